"""Boxes, prisms and unrolled shades, judged from their written DXF files with the kerf taken off again."""

import itertools
import math
import pickle

import numpy as np
import pytest
import shapely
import trimesh
import yaml
from manifold3d import CrossSection, Manifold
from shapely import affinity

import cpipe
from cpipe import pipeline
from cpipe.emit.formats import dxf
from cpipe.emit.model import Label
from tests.helpers import ROOT, dxf_area, placed

PLYWOOD = "material: plywood-3mm"
PAPER = "material: paper"
ROUNDING = 0.01  # mm for each piece, so that a pair keeps the default tolerance
LABEL = Label(design="test", title="test", part="test", seed=0, design_hash="0")
slow = pytest.mark.slow


def load(form, target=PLYWOOD, layout="", more=""):
    return cpipe.loads(f"form: {{{form}}}\nlayout: {{{layout}}}\ntarget: {{process: laser-cut, {target}}}\n{more}")


def job_of(*sections, **named):
    return pipeline.make(load(*sections, **named).parts[0])


def written(job, corners="mitre"):
    """By name, each piece of an unsplit job with the kerf taken off, in its own coordinates.

    With `corners="round"`, inside corners keep the radius of the beam.
    """
    pieces = {}
    names = dict(zip(job.body.pieces, job.body.assembly.names, strict=True))
    for sheet in job.sheets:
        cut = shapely.get_parts(dxf_area(dxf.write(sheet, job.process, LABEL)))
        assert len(cut) == len(sheet.items)
        for item, expected in zip(sheet.items, placed(sheet.items), strict=True):
            path = min(cut, key=lambda part: part.centroid.distance(expected.centroid) + abs(part.area - expected.area))
            left = path.buffer(-job.process.kerf / 2, join_style=corners)
            pieces[names[job.pieces[item.number - 1]]] = shapely.transform(left, item.placement.inverse())
    return pieces


def assembled(job, grown_by=0.0):
    """By name, each written piece as a solid in its place, larger all round by so much."""
    solids = {}
    shapes = written(job)
    for panel in job.part.form.panels:
        shape = shapes[panel.name].buffer(grown_by, join_style="mitre")
        rings = [
            np.array(ring.coords[:-1]) for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
        ]
        depth = job.process.thickness + grown_by
        flat = CrossSection(rings).extrude(depth + grown_by).translate((0, 0, -depth))
        solids[panel.name] = flat.transform(np.column_stack([panel.pose.matrix, panel.pose.shift]))
    return solids


def block(low, high):
    return Manifold.cube(np.subtract(high, low)).translate(low)


def united(solids):
    return sum(solids, Manifold())


def require_no_overlap(job):
    solids = assembled(job, grown_by=-ROUNDING)
    for first, second in itertools.combinations(solids, 2):
        assert (solids[first] ^ solids[second]).volume() < 1e-6, (first, second)


def size_of(solid):
    return np.ptp(np.reshape(solid.bounding_box(), (2, 3)), axis=0)


@pytest.mark.parametrize(
    ("size", "target", "thickness", "clearance"),
    [
        ((50, 40, 45), PLYWOOD, 3, 0.1),
        pytest.param((150, 100, 90), f"{PLYWOOD}, bed: k40, clearance: 0.3mm", 3, 0.3, marks=slow),
        pytest.param((120, 120, 120), "material: acrylic-6mm, clearance: 0", 6, 0.0, marks=slow),
        pytest.param((70, 22, 40), "thickness: 1.5mm, kerf: 0.4mm", 1.5, 0.1, marks=slow),
    ],
)
def test_a_written_box_closes_with_no_overlap_and_no_gap_over_the_clearance(size, target, thickness, clearance):
    job = job_of(f"box: {list(size)}, lid: true", target)
    assert job.findings == ()
    require_no_overlap(job)
    assert size_of(united(assembled(job).values())) == pytest.approx(size, abs=2 * ROUNDING)

    # The joints lie in the twelve bars along the box's edges. Pieces grown by half the clearance must fill them.
    low = np.array([-size[0] / 2, -size[1] / 2, 0])
    high = low + size
    bars = block(low, high)
    for axis in np.eye(3):
        inwards = thickness * (1 - 2 * axis)
        bars -= block(low + inwards, high - inwards)
    assert bars.volume() == pytest.approx(4 * thickness**2 * (sum(size) - 4 * thickness))
    assert (bars - united(assembled(job, clearance / 2 + ROUNDING).values())).volume() < 1e-3


@slow
def test_a_lid_lifts_off_and_has_just_its_clearance_to_slide_in():
    solids = assembled(job_of("box: [70, 50, 40], lid: true", f"{PLYWOOD}, clearance: 0.4mm"), -ROUNDING)
    lid = solids.pop("lid")
    walls = united(solids.values())
    for x, y in [(1, 0), (-1, 0), (0, 1), (0, -1)]:
        assert (walls ^ lid.translate((0.18 * x, 0.18 * y, 0))).is_empty()
        assert (walls ^ lid.translate((0.24 * x, 0.24 * y, 0))).volume() > 0.1
    assert (walls ^ lid.translate((0, 0, -0.1))).volume() > 1
    assert (walls ^ lid.translate((0, 0, 1))).is_empty()


@pytest.mark.parametrize(
    ("sides", "edge", "clearance"),
    [(4, 45, 0.1), *(pytest.param(*case, marks=slow) for case in [(3, 70, 0.3), (6, 60, 0.1), (11, 30, 0.0)])],
)
def test_a_written_prism_stands_in_its_slots(sides, edge, clearance):
    height = 50
    job = job_of(f"prism: {sides}, edge: {edge}, height: {height}", f"{PLYWOOD}, clearance: {clearance}")
    assert job.findings == ()
    require_no_overlap(job)
    solids = assembled(job)
    assert size_of(united(solids.values())) == pytest.approx(job.body.assembly.size, abs=0.05)
    assert job.body.assembly.size[2] == height

    floor = solids["floor"].hull()
    assert floor.volume() / 3 == pytest.approx(sides * edge**2 / 4 / math.tan(math.pi / sides), rel=1e-3)
    grown = assembled(job, clearance / 2 + ROUNDING)
    assert (floor - united(grown.values())).volume() < 1e-3  # the tabs fill the slots
    band = solids["top ring"].hull() - max(
        (solids["top ring"].hull() - grown["top ring"]).decompose(), key=Manifold.volume
    )
    assert (band - united(grown.values())).volume() < 1e-3

    *walls, _, _ = solids.values()
    for wall, neighbour in zip(walls, [*walls[1:], walls[0]], strict=True):
        assert wall.min_gap(neighbour, 1.0) <= clearance + 2 * ROUNDING
        assert (wall.translate((0, 0, -0.05)) ^ solids["floor"]).volume() > 0.1  # it stands on its shoulders
        assert (wall.translate((0, 0, 0.05)) ^ solids["top ring"]).volume() > 0.1


def test_a_round_beam_leaves_only_its_own_radius_and_only_in_the_recorded_corners():
    job = job_of("box: [50, 40, 30]")
    floor = job.part.form.ends[0].shape
    spare = written(job, corners="round")["floor"].difference(floor.outline.buffer(ROUNDING))
    corners = shapely.multipoints(floor.inside_corners)
    assert len(spare.geoms) == len(corners.geoms)
    assert corners.buffer(job.process.kerf / 2 + ROUNDING).contains(spare)


def test_the_inside_corners_of_joints_are_recorded():
    # Stretches are about 9 mm long, and odd in number: 5 along 44 mm, and 3 along 34 mm and along 24 mm.
    box = load("box: [50, 40, 30]").parts[0].form
    counts = {panel.name: len(panel.shape.inside_corners) for panel in box.panels}
    assert counts == {"front": 8, "back": 8, "left": 6, "right": 6, "floor": 12}
    floor = box.ends[0].shape
    assert {tuple(corner) for corner in np.abs(floor.inside_corners).round(3)} == {
        (13.175, 17),
        (4.425, 17),
        (22, 5.642),
    }
    for end in load("prism: 5, edge: 70, height: 60").parts[0].form.ends:
        assert len(end.shape.inside_corners) == 5 * 2 * 4  # of its slots, and not of the ring's opening


@slow
def test_the_default_lace_is_open_centred_and_at_one_scale_with_the_label_on_the_front_alone():
    job = job_of("box: [150, 100, 90], lid: true", layout="label: {text: Ada}")
    assert [bool(layer.openings) for layer in job.drawing.layers] == [True, False, False, False, False]
    assert len({round(cell.placement.stretch, 6) for layer in job.drawing.layers for cell in layer.cells}) == 1
    shapes = written(job)
    for name in ("back", "left", "lid"):
        voids = shapely.Polygon(shapes[name].exterior).difference(shapes[name])
        assert voids.area > 0.5 * voids.envelope.area
        assert voids.centroid.distance(shapely.Point(0, 0)) < 0.05
    assert not shapes["floor"].interiors
    # Seen from the front, at −y, the front's x runs to the right and its y upwards, so that a label reads.
    assert job.part.form.panels[0].pose(np.array([10.0, 20, 0])) == pytest.approx([10, -50, 65])


@pytest.mark.parametrize(
    ("bottom", "top", "layout"),
    [
        (50, 50, ""),
        pytest.param(180, 110, "", marks=slow),
        pytest.param(80, 140, "tiling: 4.8.8, label: {text: Zoe}", marks=slow),
        pytest.param(90, 90, "tiling: 3.4.6.4", marks=slow),
    ],
)
def test_a_written_shade_laps_onto_the_same_pattern(bottom, top, layout):
    height, thickness = 70, 0.3
    form = f"cylinder: {top}" if top == bottom else f"cone: [{bottom}, {top}]"
    job = job_of(f"{form}, height: {height}", PAPER, layout, more="paths: {distribution: random}" * ("3.4" in layout))
    assert job.findings == ()
    sheet = written(job)["wall"]
    assert sheet.geom_type == "Polygon"

    slant = math.hypot(height, (bottom - top) / 2)
    girth = math.pi * ((bottom + top) / 2 - thickness)
    if top == bottom:
        turned = affinity.translate(sheet, -girth)
    else:
        angle = math.pi * (bottom - top) / slant
        turned = affinity.rotate(sheet, -angle, origin=(0, girth / angle), use_radians=True)

    # Wherever the lap has whole flowers, they lie on those of the start. Other strokes would cut across their leaves.
    def voids(shape):
        return shapely.polygons(list(shape.interiors))

    lap = sheet.intersection(turned)
    assert lap.area > 0.04 * sheet.area
    shared = [void for void in voids(turned) if shapely.Polygon(sheet.exterior).contains(void)]
    assert len(shared) >= 6
    assert sheet.intersection(shapely.union_all(shared).buffer(-0.05)).is_empty

    # Rolled up, the lap lies one thickness outside the start: they neither overlap nor gape.
    development = job.part.form.development
    on_start = shapely.get_coordinates(lap.representative_point())
    place = development.places(on_start @ [1, 1j])
    on_lap = development.flat(place + girth).view(float).reshape(1, 2)
    assert sheet.contains(shapely.Point(on_lap[0]))
    outside_of_start = development.rolled(on_start, np.array([thickness / 2]), thickness)
    assert development.rolled(on_lap, np.array([-thickness / 2]), thickness) == pytest.approx(outside_of_start)

    (mesh,) = pickle.loads(pickle.dumps(job.body.assembly)).meshes()
    solid = trimesh.Trimesh(mesh.vertices, mesh.faces, process=False)
    assert solid.is_watertight
    assert solid.volume == pytest.approx(sheet.area * thickness, rel=0.02)
    assert solid.extents == pytest.approx([max(bottom, top), max(bottom, top), height], abs=thickness)


@slow
@pytest.mark.parametrize("target", [PLYWOOD, "thickness: 2mm", f"{PAPER}, thickness: 3mm"])
def test_a_stiff_sheet_is_a_finding_whose_cure_works(target):
    design = f"form: {{cylinder: 80, height: 60}}\ntarget: {{process: laser-cut, {target}}}"
    (finding,) = pipeline.make(cpipe.loads(design).parts[0]).findings
    assert finding.code == "too-stiff"
    cured = yaml.safe_load(design)
    cured["target"].update({key.removeprefix("target."): value for key, value in finding.cure.items()})
    assert pipeline.make(cpipe.loads(yaml.safe_dump(cured)).parts[0]).findings == ()


@slow
@pytest.mark.parametrize(
    ("form", "target"),
    [
        ("box: [260, 220, 120], lid: true", f"{PLYWOOD}, bed: k40"),
        ("cone: [180, 110], height: 140", f"{PAPER}, bed: a4"),
    ],
)
def test_pieces_too_large_for_the_bed_are_split_and_none_overlap(form, target):
    job = job_of(form, target)
    assert job.findings == ()
    assert len(job.pieces) > len(job.body.pieces)
    for pieces in (job.pieces, *(sheet.items for sheet in job.sheets)):
        shapes = placed(pieces)
        assert shapely.union_all(shapes).area == pytest.approx(shapely.area(shapes).sum(), rel=1e-5)


@slow
@pytest.mark.parametrize(
    ("form", "target", "layout"),
    [
        ("box: [100, 70, 60], lid: true", PLYWOOD, "label: {text: Al}, detail: fine"),
        ("box: [80, 60, 80], floor: false", PLYWOOD, "cells: 8, symmetry: both"),
        ("prism: 5, edge: 60, height: 80", PLYWOOD, "tiling: square, rotate: 45"),
        ("cone: [90, 60], height: 60", PAPER, ""),
    ],
)
def test_the_resolved_design_gives_the_same_cuts(form, target, layout):
    first = cpipe.check(load(form, target, layout))
    resolved = next(file.data for file in first.files if file.path == "design.resolved.yaml")
    second = cpipe.check(cpipe.loads(resolved.decode()))
    cuts = [[file.data for file in result.files if file.format == "dxf"] for result in (first, second)]
    assert cuts[0] == cuts[1] != []


@pytest.mark.parametrize(
    ("form", "target", "layout", "message"),
    [
        ("box: [80, 20, 80]", PLYWOOD, "", "form.box.*at least 24 mm"),
        ("box: [80, 80, 80]", PAPER, "", "target.material.*too thin"),
        ("box: [80, 80, 80]", f"{PLYWOOD}, clearance: 2mm", "", "target.clearance.*1.5 mm or less"),
        ("box: [80, 80, 80]", f"{PLYWOOD}, loop: true", "", "target.loop.*remove it"),
        ("box: [80, 80, 80]", PLYWOOD, "polygon: 6, edge: 20", "layout.polygon.*use tiling or cells"),
        ("box: [80, 80, 80]", PLYWOOD, "tiling: square, repeat: [2, 2]", "layout.repeat.*remove it"),
        ("prism: 6, edge: 20, height: 80", PLYWOOD, "", "form.edge.*raise it to 25 mm"),
        ("prism: 6, edge: 60", PLYWOOD, "", "height.*missing"),
        ("cylinder: 80, height: 80, floor: true", PAPER, "", "form.floor.*no effect"),
        ("cylinder: 80, height: 80", PAPER, "tiling: penrose", "layout.tiling.*repeat"),
        ("cylinder: 800, height: 800", PAPER, "edge: 1mm", "layout.edge.*20,000 tiles"),
        ("cone: [300, 20], height: 80", PAPER, "", "form.cone.*at least 60 mm"),
        ("cone: [300, 100], height: 12", PAPER, "", "form.cone.*make it taller"),
    ],
)
def test_a_mistake_names_its_key_and_its_fix(form, target, layout, message):
    with pytest.raises(cpipe.DesignError, match=message):
        load(form, target, layout)


def test_a_form_too_small_to_show_its_picture_is_refused():
    shading = f"stroke: {{shading: {{file: '{ROOT / 'designs' / 'portrait.png'}'}}}}"
    with pytest.raises(cpipe.DesignError, match=r"stroke.shading.*no picture shows.*% of its size"):
        load("box: [120, 120, 140]", more=shading)


@slow
def test_a_cone_that_is_nearly_too_flat_is_refused_or_has_its_ends_apart():
    refusals = {}
    for height in (40, 52, 56, 60, 64, 80):
        try:
            job = job_of(f"cone: [300, 100], height: {height}", PAPER)
        except cpipe.DesignError as error:
            refusals[height] = str(error)
            continue
        apex = shapely.Point(0, math.hypot(height, 100))  # as far up as the slope is long
        assert job.findings == ()
        assert not shapely.Polygon(job.pieces[0].cutout.shape.exterior).contains(apex)
    assert 40 in refusals
    assert 80 not in refusals
    assert all("taller" in message for message in refusals.values())
