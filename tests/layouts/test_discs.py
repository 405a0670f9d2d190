"""Rosettes and hyperbolic tilings, against their closed forms."""

import math
import re

import numpy as np
import pytest
import shapely

import cpipe
from cpipe.fabricate.openness import openness
from cpipe.layouts.discs.hyperbolic import poincare_rings
from cpipe.layouts.discs.rings import bent
from tests.helpers import design, made, placed, shape_of

MANDALA = "tiling: hexagonal, rosette: 12, diameter: 200mm"
CIRCLE_LIMIT = "hyperbolic: [7, 3], diameter: 200mm"
WOOD = "process: laser-cut"


def cells_of(*sections, **named):
    part = cpipe.loads(design(*sections, **named)).parts[0]
    return part.layout.layers(part.site())[0].cells


def diameter_of(shape):
    return 2 * np.hypot(*shapely.get_coordinates(shape).T).max()


def error_of(layout):
    with pytest.raises(cpipe.DesignError) as caught:
        cpipe.loads(design(layout, WOOD))
    return str(caught.value)


@pytest.mark.parametrize("layout", [MANDALA, CIRCLE_LIMIT])
@pytest.mark.parametrize("target", [WOOD, pytest.param("process: fdm", marks=pytest.mark.slow)])
def test_a_first_guess_is_one_sound_open_piece_of_its_diameter(layout, target):
    result = made(layout, target)
    assert not result.findings
    assert shape_of(result).geom_type == "Polygon"
    assert diameter_of(shape_of(result)) == pytest.approx(200, abs=0.02)
    assert 0.5 <= openness(result.jobs[0]) <= 0.8


@pytest.mark.parametrize(
    ("layout", "stroke", "is_round"),
    [(MANDALA, "rim: 3mm", True), (MANDALA, "corners: round, width: 2mm", False), (CIRCLE_LIMIT, "rim: 0", False)],
)
def test_the_rim_key_chooses_a_rim_or_a_crown(layout, stroke, is_round):
    shape = shape_of(made(layout, WOOD, stroke))
    assert diameter_of(shape) == pytest.approx(200, abs=0.05)
    assert (shapely.Polygon(shape.exterior).area > 0.999 * math.pi * 100**2) == is_round


def test_a_strip_bends_into_part_of_a_turn():
    quarter = math.pi / 2
    assert bent(np.array([0, 1, 1j]), quarter) == pytest.approx([1j, 1, 1j * math.exp(quarter)])


def test_rings_of_hexagons_and_their_strokes_shrink_by_the_closed_form():
    *rings, centre = cells_of(MANDALA, "process: poster", "width: 3mm")
    ratio = math.exp(-2 * math.pi / 12 * math.sqrt(3) / 2)
    radii = [np.hypot(*cell.vertices.T).max() for cell in rings[::12]]
    assert np.divide(radii[1:], radii[:-1]) == pytest.approx(ratio)
    assert [cell.width.tip for cell in rings[:36:12]] == pytest.approx([3, 3 * ratio, 3 * ratio**2], rel=1e-3)
    assert len({cell.motif for cell in rings}) == 1
    assert centre.motif.figure.sides == 12


@pytest.mark.parametrize(("p", "q"), [(7, 3), (5, 4), (3, 7)])
def test_hyperbolic_tiles_have_the_side_of_the_closed_form(p, q):
    side = 2 * math.acosh(math.cos(math.pi / p) / math.sin(math.pi / q))
    tiles = np.array([tile for ring in poincare_rings(p, q, 0.05) for tile in ring])
    following = np.roll(tiles, 1, axis=1)
    assert 2 * np.arctanh(np.abs((tiles - following) / (1 - tiles.conj() * following))) == pytest.approx(side)
    assert (np.abs(tiles - tiles[0, 0]) < 1e-9).sum() == q


@pytest.mark.parametrize(
    "layout",
    [f"hyperbolic: {pair}" for pair in ([7, 3], [4, 6], [3, 12], [12, 3])]
    + [f"tiling: {name}, rosette: 9" for name in ("triangular", "square", "snub-square", "3-4-6-12")],
)
def test_tiles_never_overlap(layout):
    tiles = [shapely.Polygon(cell.vertices) for cell in cells_of(f"{layout}, diameter: 600mm", WOOD)]
    assert shapely.union_all(tiles, grid_size=1e-6).area == pytest.approx(shapely.area(tiles).sum(), rel=1e-6)


@pytest.mark.slow
def test_heptagons_end_with_a_whole_layer_and_detail_steers_which():
    details = ("coarse", "medium", "fine")
    large = "hyperbolic: [7, 3], diameter: 800mm"  # so that the process sets no limit
    counts = [len(cells_of(f"{large}, detail: {detail}", "process: poster")) for detail in details]
    assert counts == np.cumsum([1, 7, 21, 56, 147])[2:].tolist()  # 7 times every second Fibonacci number


@pytest.mark.slow
@pytest.mark.parametrize("layout", [MANDALA, CIRCLE_LIMIT])
@pytest.mark.parametrize(("top", "diameter"), [("", 200), ("resize: 137%", 274), ("resize: {width: 170mm}", 170)])
def test_the_resolved_design_rebuilds_the_same_bytes(layout, top, diameter):
    first = made(layout, WOOD, top=top)
    assert diameter_of(shape_of(first)) == pytest.approx(diameter, abs=0.1)
    (resolved,) = [file for file in first.files if file.format == "yaml"]
    again = cpipe.check(cpipe.loads(resolved.data.decode()))
    assert [file.data for file in again.files if file.role == "fabricate"] == [
        file.data for file in first.files if file.role == "fabricate"
    ]


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("hyperbolic: [6, 3], diameter: 200mm", r"layout.hyperbolic.*flat plane.*\[7, 3\] or \[6, 4\]"),
        ("hyperbolic: [3, 5], diameter: 200mm", r"layout.hyperbolic.*sphere.*\[4, 5\] or \[3, 7\]"),
        ("hyperbolic: [7, 3]", "layout.diameter.*missing"),
        ("tiling: penrose, rosette: 12, diameter: 200mm", "layout.rosette.*repeats"),
        (f"{MANDALA}, edge: 5mm", "layout.edge.*no effect"),
    ],
)
def test_mistakes_are_located(layout, words):
    assert re.search(words, error_of(layout))


@pytest.mark.parametrize(
    "layout",
    [
        "tiling: hexagonal, diameter: 400mm, rosette: 3",
        "tiling: hexagonal, rosette: 12, diameter: 40",
        "hyperbolic: [7, 3], diameter: 30",
    ],
)
def test_the_least_number_in_an_error_works(layout):
    least = re.search(r"at least (\d+)", error_of(layout))[1]
    assert cells_of(re.sub(r"\d+$", least, layout), WOOD)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layout", "periods"),
    [(MANDALA.replace("200", "500"), 12), (CIRCLE_LIMIT.replace("200", "500"), 7)],
)
def test_a_large_one_splits_into_a_middle_and_equal_wedges(layout, periods):
    result = made(layout, f"{WOOD}, bed: [400mm, 300mm]")
    _, *wedges = sorted(placed(result.jobs[0].pieces), key=lambda piece: np.hypot(*piece.centroid.coords[0]))
    assert not result.findings
    assert periods % len(wedges) == 0
    assert shapely.area(wedges) == pytest.approx(wedges[0].area, rel=2e-3)
