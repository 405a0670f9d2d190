"""Batches: every entry is made as it would be alone, and they share sheets, plates and a guide."""

import io
import itertools
import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pypdf import PdfReader

import cpipe
from cpipe import pipeline
from cpipe.design.model import BatchEntry
from cpipe.fabricate.batches.display import MOST_SHOWN, shown
from cpipe.fabricate.model import bounds_of
from tests.helpers import dxf_area, placed, stl_mesh

TAG = """
layout: {polygon: 4, diameter: %smm}
paths: {per_leaf: 1}
target: {process: laser-etch, blank: {rectangle: [50mm, 50mm]}, holes: [{at: [20mm, 20mm]}], formats: [dxf], %s}
"""
BED = "bed: [200mm, 120mm], margin: 5mm"  # three tags by two
SOLID = "{layout: {solid: tetrahedron, size: %smm}, paths: {per_leaf: 1}, target: {process: sls, %s}}"


def batch_of(texts, copies=1):
    """A design with a row for each text. The first is row 2, and is called Ann."""
    designs = [cpipe.loads(text) for text in texts]
    names = itertools.cycle(["Ann", "Bo", "Cy"])
    entries = []
    for row, (design, name) in enumerate(zip(designs, names, strict=False), start=2):
        entries.append(BatchEntry(design.parts[0], label=name, origin=f"row {row} ({name})", copies=copies))
    part = replace(designs[0].parts[0], batch=tuple(entries))
    return replace(designs[0], parts=(part,))


def of_format(result, kind):
    return [file for file in result.files if file.format == kind]


def guide_text(result):
    (guide,) = [file for file in result.files if file.path == "guide.pdf"]
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(guide.data)).pages)


def test_copies_share_a_cutout_and_rows_share_sheets():
    steps = []
    result = cpipe.check(batch_of([TAG % (30, BED), TAG % (40, BED)], copies=4), progress=steps.append)
    (job,) = result.jobs
    assert [step.count_text for step in steps if step.startswith("making")][-1] == "2 of 2"
    assert len({item.cutout for sheet in job.sheets for item in sheet.items}) == 2
    tags = [shapely.get_parts(dxf_area(file.data)) for file in of_format(result, "dxf")]
    assert [len(sheet) for sheet in tags] == [6, 2]
    assert all(len(tag.interiors) == 1 for sheet in tags for tag in sheet)

    entries = json.loads(result.files[-1].data)["files"]
    labelled = [pair for entry in entries[:2] for pair in zip(entry["pieces"], entry["labels"], strict=True)]
    assert sorted(labelled) == list(enumerate(["Ann"] * 4 + ["Bo"] * 4, start=1))
    assert result.figures(0)[:2] == ["50 × 50 × 3 mm each", "8 pieces"]
    text = guide_text(result)
    assert (text.count("Ann"), text.count("Bo")) == (4, 4)
    assert "Map" not in text
    assert "seam" not in text
    for view in result.preview(0, "piece").choices:
        assert result.preview(0, view).view == view


@pytest.mark.parametrize("mirror", ["false", "true"])
def test_a_finding_names_its_row_once_and_is_marked_on_its_pieces(mirror):
    target = f"mirror: {mirror}"
    result = cpipe.check(batch_of([TAG % (30, target), TAG % (70, target)], copies=2))
    (alone,) = cpipe.check(cpipe.loads(TAG % (70, target))).findings
    (finding,) = result.findings
    assert finding.message == f"row 3 (Bo): {alone.message}"
    assert finding.places == alone.places

    # Four tags lie two by two, so Bo's are the lower row.
    drawn = result.preview(0, "piece").drawn
    marks = np.array([mark["at"] for mark in drawn["marks"]])
    assert len(marks) == 2 * len(alone.places)
    assert (marks[:, 1] < -25).all()
    assert (marks[:, 0] > drawn["bounds"][0] - 10).all()


def test_many_rows_with_one_finding_take_one_line():
    (finding,) = cpipe.check(batch_of([TAG % (size, BED) for size in range(70, 75)])).findings
    assert len(finding.rows) == 5
    assert "row 2 (Ann)" in finding.message
    assert "row 6" not in finding.message


def test_one_error_names_every_row_at_fault():
    too_large = (TAG % (30, BED)).replace("[50mm, 50mm]", "[300mm, 300mm]")
    with pytest.raises(cpipe.CpipeError, match=r"^row 2 \(Ann\), row 4 \(Cy\): the 300 × 300 mm blank"):
        cpipe.check(batch_of([too_large, TAG % (30, BED), too_large]))


def test_a_picture_of_hundreds_shows_the_row_with_a_finding():
    design = batch_of([TAG % (30, BED), TAG % (70, BED)], copies=100)
    on_show = shown(cpipe.check(design).jobs[0])
    assert len(on_show.pieces) == MOST_SHOWN
    assert on_show.findings


def test_split_pieces_share_sheets_and_keep_their_own_maps():
    text = "{layout: {polygon: 4, diameter: 130mm}, paths: {per_leaf: 1}, target: {process: fdm, bed: [90mm, 90mm]}}"
    alone = cpipe.check(cpipe.loads(text)).jobs[0]
    result = cpipe.check(batch_of([text, text]))
    (job,) = result.jobs
    items = [item for sheet in job.sheets for item in sheet.items]
    assert len(alone.pieces) > 1
    assert sorted(item.number for item in items) == list(range(1, 2 * len(alone.pieces) + 1))
    assert shapely.area(placed(items)).sum() == pytest.approx(2 * shapely.area(placed(alone.pieces)).sum(), rel=1e-3)
    assert len(job.seams) == 2 * len(alone.seams)
    assert job.size == alone.size
    assert np.ptp(bounds_of(job.pieces), axis=0).max() > 2 * alone.size[0]
    assert "Map of Bo" in guide_text(result)


@pytest.mark.parametrize("bed", ["bed: [70mm, 70mm, 70mm]", ""])
def test_solids_share_plates_without_touching(bed):
    result = cpipe.check(batch_of([SOLID % (20, bed), SOLID % (24, bed)], copies=3))
    meshes = [stl_mesh(file.data) for file in of_format(result, "stl")]
    assert len(meshes) < 6
    assert sum(mesh.body_count for mesh in meshes) == 6
    for mesh in meshes:
        bodies = mesh.split()
        assert [body.bounds[0, 2] for body in bodies] == pytest.approx([0] * len(bodies), abs=1e-4)
        shadows = [shapely.multipoints(body.vertices[:, :2]).convex_hull for body in bodies]
        assert all(first.distance(second) > 4.9 for first, second in itertools.combinations(shadows, 2))
        assert not bed or shapely.box(0, 0, 70, 70).covers(shapely.union_all(shadows))
    assert guide_text(result).count("Bo") == 3


def test_a_solid_that_is_too_large_has_its_own_plate_and_a_finding():
    bed = "bed: [40mm, 40mm, 70mm]"
    (job,) = cpipe.check(batch_of([SOLID % (20, bed), SOLID % (70, bed)])).jobs
    assert [len(plate.items) for plate in job.plates] == [1, 1]
    assert [finding.rows for finding in job.findings if finding.code == "too-large"] == [("row 3 (Bo)",)]


def test_rows_solve_what_they_share_once_and_get_the_paths_that_they_would_alone():
    text = """
    layout: {group: [{layout: {polygon: 5, diameter: 30mm}}, {layout: {text: %s, height: 7mm}, move: [0, -22mm]}]}
    target: {process: laser-etch, blank: {circle: 80mm}}
    """
    design = batch_of([text % "Ann", text % "Bo"])
    first, second = (copy.job.drawing for copy in pipeline.make(design.parts[0]).batch)
    assert first.curves[first.layers[0].cells[0].motif] is second.curves[second.layers[0].cells[0].motif]
    alone = pipeline.draw(design.parts[0].batch[1].part)
    for layer, own_layer in zip(second.layers, alone.layers, strict=True):
        for cell, own_cell in zip(layer.cells, own_layer.cells, strict=True):
            assert np.array_equal(np.concatenate(second.paths(cell)), np.concatenate(alone.paths(own_cell)))


def test_a_batch_of_negatives_counts_a_print_for_each():
    result = cpipe.check(batch_of(["{layout: {polygon: 4, diameter: 50mm}, target: {process: film}}"], copies=3))
    assert "3 sun prints" in guide_text(result)
