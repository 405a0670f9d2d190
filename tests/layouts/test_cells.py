"""Cells: convex, even, fitted to any outline, and the same for ever."""

import hashlib

import numpy as np
import pytest
import shapely

import cpipe
from cpipe.common.arrays import cross
from cpipe.design.load import resolved_text
from cpipe.layouts.cells.mosaic import mosaic
from cpipe.paths.draws import Draws
from tests.helpers import cells, codes, design, made, placed, shape_of

ELL = "within: {vertices: [[0, 0], [120, 0], [120, 50], [50, 50], [50, 110], [0, 110]]}"
DISC = shapely.Point(0, 0).buffer(50, quad_segs=64)
OUTLINES = {
    "disc": DISC,
    "ring": DISC - shapely.Point(5, 0).buffer(25, quad_segs=64),
    "crescent": DISC - shapely.Point(25, 0).buffer(40, quad_segs=64),
    "pinholes": DISC - shapely.MultiPoint([(-20, 3), (14, 22), (9, -25)]).buffer(0.7),
    "islands": shapely.union_all([DISC, shapely.box(60, 0, 100, 30), shapely.box(60, -20, 63, -17)]),
    "touching": shapely.box(0, 0, 50, 50) | shapely.box(50, 50, 100, 100),
    "zigzag": shapely.LineString([(0, 0), (20, 80), (40, 0), (60, 80)]).buffer(5, join_style="mitre"),
}


def rings_of(outline, count, seed=1):
    pattern = mosaic(outline, count, Draws(seed))
    return [np.array(ring) * pattern.step for ring in pattern.rings]


def corners_of(*sections, **named):
    return [cell["vertices"] for cell in cells(*sections, **named)]


@pytest.mark.parametrize("count", [1, 7, 40])
@pytest.mark.parametrize("name", OUTLINES)
def test_convex_cells_fill_an_outline_and_reach_each_of_its_edges(name, count):
    outline = OUTLINES[name]
    rings = rings_of(outline, count)
    for ring in rings:
        sides = np.roll(ring, -1, axis=0) - ring
        assert (cross(sides, np.roll(sides, -1, axis=0)) > 0).all()
    tiles = [shapely.Polygon(ring) for ring in rings]
    assert shapely.coverage_is_valid(tiles)  # no overlaps, and neighbours share corners exactly

    covered = shapely.union_all(tiles)
    assert covered.symmetric_difference(outline).area < (0.06 if count == 40 else 0.3) * outline.area
    outer_corners = shapely.points(shapely.get_coordinates(covered))
    assert shapely.distance(outer_corners, outline.boundary).max() < 0.01
    every_corner = shapely.multipoints(np.concatenate(rings))
    assert shapely.distance(shapely.get_parts(outline.boundary), every_corner).max() < 0.01


def test_cells_are_even_with_no_short_edge_and_few_corners_on_a_curve():
    rings = rings_of(DISC, 100)
    spacing = (DISC.area / 100) ** 0.5
    areas = np.array([shapely.Polygon(ring).area for ring in rings])
    assert len(rings) == pytest.approx(100, abs=3)
    assert areas.std() < 0.15 * areas.mean()
    assert min(np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).min() for ring in rings) > 0.25 * spacing
    assert max((np.linalg.norm(ring, axis=1) > 49.9).sum() for ring in rings) <= 3


def test_cells_do_not_hang_on_the_order_or_last_digits_of_the_outline():
    ring = OUTLINES["ring"]
    shell = np.roll(ring.exterior.coords[:-1], 17, axis=0)[::-1]
    redrawn = shapely.Polygon(shell * (1 + 1e-14), ring.interiors)
    assert mosaic(redrawn, 30, Draws(5)) == mosaic(ring, 30, Draws(5))


def test_the_seed_moves_the_cells_and_the_tolerance_does_not():
    layout = "cells: 9, within: {circle: 90}"
    assert corners_of(layout, top="tolerance: 0.3") == corners_of(layout)
    assert corners_of(layout, top="seed: 77") != corners_of(layout)


@pytest.mark.parametrize(
    ("layout", "digest"),
    [(f"cells: 14, {ELL}", "96268ecb24904462"), ("cells: 25, within: {circle: 120}", "8f54b80ffce161e5")],
)
def test_a_seed_keeps_its_cells(layout, digest):
    """A record of released artwork. If this fails, mend the code and leave the digest."""
    hundredths = np.rint(100 * np.concatenate(corners_of(layout, top="seed: 2025"))).astype(int)
    assert hashlib.sha256(str(hundredths.tolist()).encode()).hexdigest()[:16] == digest


def test_leaves_end_at_the_corners_and_follow_their_rules():
    found = cells(f"cells: 14, {ELL}", paths="by_sides: {4: {per_leaf: 3}}, distribution: random, vary: tile")
    assert {len(cell["vertices"]) for cell in found} > {4}
    for cell in found:
        sides = len(cell["vertices"])
        assert len(cell["paths"]) == sides * (3 if sides == 4 else 2)
        ends = shapely.points([path["points"][-1] for path in cell["paths"]])
        assert shapely.distance(ends, shapely.multipoints(cell["vertices"])).max() < 0.01


def test_lace_is_one_piece_of_the_exact_size():
    result = made(f"cells: 8, {ELL}")
    assert not codes(result)
    assert shape_of(result).geom_type == "Polygon"
    assert shape_of(result).bounds == pytest.approx((0, 0, 120, 110), abs=1e-3)


def test_each_cell_can_be_a_frame():
    layout = "cells: 5, size: [120, 90], fit: whole"
    frames = placed(made(layout, stroke="pieces: per-tile, width: 1.5").jobs[0].body.pieces)
    tiles = shapely.buffer([shapely.Polygon(corners) for corners in corners_of(layout)], 0.05)
    assert len(frames) == len(tiles)
    assert all(shapely.contains(tiles, frame).sum() == 1 for frame in frames)


def test_omit_picks_cells_by_their_sides():
    every = corners_of(f"cells: 14, {ELL}")
    assert corners_of(f"cells: 14, {ELL}, omit: [4]") == [corners for corners in every if len(corners) != 4]


def test_the_resolved_design_reads_back():
    text = resolved_text(cpipe.loads(design(f"cells: 14, {ELL}", paths="by_sides: {5: {distribution: random}}")))
    assert resolved_text(cpipe.loads(text)) == text
