"""Craft cutters, routers, and the keys `stencil`, `curves` and `dye`."""

import io
import itertools
import math

import pytest
import shapely
from pypdf import PdfReader

import cpipe
from cpipe import pipeline
from cpipe.geometry.plane.areas import moved
from cpipe.thicken.routing import dog_bones_in, routed

HEXAGON = "layout: {polygon: 6, edge: 90mm}\n"
TOLERANCE = 0.02
ELL = shapely.box(0, 0, 40, 40).difference(shapely.box(20, 20, 50, 50))


def part_of(target, design=HEXAGON):
    return cpipe.loads(f"{design}target: {{{target}}}").parts[0]


def out_of_reach(shape, bit):
    """The area of void, deeper than 0.1 mm, that a disc of that diameter cannot sweep."""
    closed = shape.buffer(bit / 2 - 0.03, quad_segs=32).buffer(0.03 - bit / 2, quad_segs=32)
    return closed.difference(shape.buffer(0.1)).area


def test_a_bit_leaves_its_radius_in_an_inside_corner():
    assert routed(ELL, 6, TOLERANCE).area - ELL.area == pytest.approx(3**2 * (1 - math.pi / 4), abs=0.25)


def test_a_slot_narrower_than_the_bit_stays_uncut_and_a_round_hole_is_untouched():
    hole = shapely.Point(10, 10).buffer(4, quad_segs=16)
    left = routed(ELL.difference(hole).difference(shapely.box(5, 22, 9, 35)), 6, TOLERANCE)
    (ring,) = left.interiors
    assert ring.hausdorff_distance(hole.exterior) < TOLERANCE


def test_a_dog_bone_clears_the_corner_and_bites_little():
    left = routed(ELL, 6, TOLERANCE, dog_bones_in(ELL, 6, TOLERANCE))
    assert left.intersection(shapely.box(20, 20, 40, 40)).area == pytest.approx(0, abs=1e-3)
    assert out_of_reach(left, 6) == 0
    assert ELL.area - left.area == pytest.approx(3.15**2 * (math.pi / 2 - 1), rel=0.1)  # two circular segments


@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [
        "layout: {within: {shape: heart, width: 300mm}}\nstroke: {min_gap: 0.5mm}\n",
        "layout: {within: {circle: 400mm}, label: {text: Ada, height: 60mm}}\n",
        "form: {box: [150mm, 150mm, 180mm]}\n",
        "form: {prism: 5, edge: 150mm, height: 250mm}\n",
    ],
)
def test_the_bit_reaches_every_edge(design):
    job = pipeline.make(part_of("process: router, bit: 4mm", design))
    assert job.findings == ()
    assert [out_of_reach(piece.cutout.shape, 4) for piece in job.pieces] == [0] * len(job.pieces)


@pytest.mark.slow
def test_a_routed_box_has_no_fillet_in_its_joints():
    part = part_of("process: router", "form: {box: [150mm, 150mm, 180mm]}\n")
    for panel, piece in zip(part.form.panels, pipeline.make(part).pieces, strict=True):
        assert panel.shape.outline.buffer(0.03).covers(piece.cutout.shape)


@pytest.mark.slow
def test_routed_keys_can_be_cut_and_go_together():
    design = "layout: {within: {rectangle: [600mm, 300mm]}}\nstroke: {rim: 25mm}\n"
    job = pipeline.make(part_of("process: router, bed: [420mm, 400mm]", design))
    shapes = [moved(piece.cutout.shape, piece.placement) for piece in job.pieces]
    assert job.findings == ()
    assert job.seam_counts["keyed"] >= 2
    assert max(out_of_reach(shape, 3.175) for shape in shapes) == 0
    assert max(a.intersection(b).area for a, b in itertools.combinations(shapes, 2)) < 0.1


@pytest.mark.slow
@pytest.mark.parametrize(("process", "size"), [("craft-cutter", 120), ("router", 400)])
def test_the_chosen_lace_is_open_and_its_holes_can_be_cleared(process, size):
    job = pipeline.make(part_of(f"process: {process}", f"layout: {{within: {{shape: heart, width: {size}mm}}}}\n"))
    (piece,) = job.pieces
    shape = piece.cutout.shape
    assert job.findings == ()
    assert shape.area < 0.55 * shapely.Polygon(shape.exterior).area
    assert not any(shapely.Polygon(ring).buffer(-0.5).is_empty for ring in shape.interiors)


@pytest.mark.parametrize(
    ("target", "has_arcs"),
    [
        ("process: router", True),
        ("process: craft-cutter", True),
        ("process: craft-cutter, curves: lines", False),
        ("process: laser-cut", False),
        ("process: laser-cut, curves: arcs", True),
    ],
)
def test_arcs_are_the_default_only_for_blades_and_routers(target, has_arcs):
    assert part_of(target).process.has_arcs is has_arcs


def test_keys_that_are_not_written_stay_out_of_an_older_design():
    for process in ("laser-cut", "film", "fdm"):
        record = cpipe.loads(f"{HEXAGON}target: {{process: {process}}}").record
        assert not any(f"'{key}'" in str(record) for key in ("curves", "stencil", "dye", "bit"))


def test_the_dye_chooses_the_steps_and_colour_of_a_film():
    film = part_of("process: film, dye: cyanotype").process
    assert film.colours == part_of("process: cyanotype").process.colours
    assert "cyanotype" in film.method(100).heading
    assert "cyanotype" not in part_of("process: film").process.method(100).heading


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("material: vinyl", "transfer tape"),
        ("material: vinyl, mirror: true", "carrier"),
        ("material: mylar", "peel the mat"),
    ],
)
def test_a_blades_steps_suit_the_material(keys, words):
    assert words in " ".join(part_of(f"process: craft-cutter, {keys}").process.method(100).steps)


@pytest.mark.parametrize(
    ("design", "target", "message"),
    [
        (HEXAGON, "process: poster, stencil: true", "target.stencil"),
        (HEXAGON, "process: fdm, stencil: true, backing: {}", "would close the stencil"),
        ("form: {box: [90, 90, 90]}\n", "process: laser-cut, stencil: true", "needs one flat sheet"),
        (HEXAGON, "process: router, bit: 6mm, holes: [{at: [0, 0]}]", "cannot cut a hole of 4 mm"),
        (HEXAGON, "process: router, kerf: 1mm", "target.kerf"),
        (HEXAGON, "process: craft-cutter, material: plywood-3mm", "cardstock, vinyl, mylar"),
        ("form: {box: [200, 200, 200]}\n", "process: router, bit: 8mm", "too wide for the joints"),
        ("form: {box: [90, 90, 90]}\n", "process: craft-cutter", "use laser-cut or router"),
        (
            "layout: {within: {circle: 150}, label: {text: A, style: plate}}\n",
            "process: craft-cutter",
            "cannot engrave",
        ),
    ],
)
def test_what_a_machine_cannot_do_is_refused(design, target, message):
    with pytest.raises(cpipe.DesignError, match=message):
        part_of(target, design)


@pytest.mark.slow
def test_a_stencils_guide_says_how_to_cut_it_and_how_to_paint():
    design = cpipe.loads("layout: {within: {circle: 300mm}}\ntarget: {process: router, stencil: true}")
    (guide,) = [file for file in cpipe.check(design).files if file.format == "pdf"]
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(guide.data)).pages)
    assert "Routing the board" in text
    assert "Paint through the stencil" in text
