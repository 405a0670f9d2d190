"""Tiles of different colours are cut from different sheets."""

import shapely

from tests.helpers import dxf_area, files, made

PATCH = "[{name: box, sides: 4}, {name: a, sides: 3, to: box, side: 0}, {name: b, sides: 3, to: box, side: 2}]"


def corner_count(frame):
    hull = frame.convex_hull
    return 4 if hull.area > 0.9 * shapely.minimum_rotated_rectangle(hull).area else 3


def test_each_colour_has_a_sheet_of_its_own():
    layout = f"edge: 40, patch: {PATCH}, colours: {{3: red, 4: blue}}"
    target = "process: laser-cut, bed: [300, 200], formats: dxf"
    result = made(layout, target, "width: 3, pieces: per-tile", "per_leaf: 1")
    sheets = [shapely.get_parts(dxf_area(data)) for data in files(result, "dxf")]
    assert sorted([corner_count(frame) for frame in frames] for frames in sheets) == [[3, 3], [4]]
