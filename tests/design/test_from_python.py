"""Designs from dicts, with NumPy values and Shapely polygons, and polygons back out."""

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, Polygon, box

import cpipe
from cpipe.design.load import resolved_text

LASER = {"process": "laser-cut"}
HOLE = box(120, 40, 140, 60)
FRAME = box(100, 20, 180, 80) - HOLE  # far from the origin


def lace(within, **layout):
    return {"layout": {"tiling": "square", "edge": 20, "within": within, **layout}, "target": LASER}


def shapes_of(design):
    return cpipe.check(design).jobs[0].shapes


def test_a_dict_means_what_its_text_does():
    text = (
        "{seed: 3, layout: {tiling: square, edge: 20.1, size: [60, 40]}, paths: {per_leaf: 2}, target: {process: fdm}}"
    )
    mapping = {
        "seed": np.int64(3),
        "layout": {"tiling": np.str_("square"), "edge": np.float32(20.1), "size": np.array([60, 40])},
        "paths": {"per_leaf": np.array(2)},
        "target": {"process": "fdm"},
    }
    assert resolved_text(cpipe.loads(mapping)) == resolved_text(cpipe.loads(text))
    assert cpipe.centre_lines(mapping) == cpipe.centre_lines(cpipe.loads(text))


def test_a_polygon_keeps_its_place_and_hole_and_the_folder_rebuilds_alone(tmp_path):
    (shape,) = cpipe.build(lace(FRAME), tmp_path / "out").jobs[0].shapes
    assert shape.bounds == pytest.approx(FRAME.bounds, abs=0.02)
    assert min(Polygon(ring).symmetric_difference(HOLE).area for ring in shape.interiors) < 1
    assert cpipe.verify(tmp_path / "out").differences == ()


def test_a_window_shares_the_outlines_coordinates():
    (shape,) = shapes_of(lace(box(*FRAME.bounds), window=[HOLE]))
    assert min(Polygon(ring).symmetric_difference(HOLE).area for ring in shape.interiors) < 1


def test_a_polygon_is_in_millimetres_and_islands_are_pieces():
    islands = box(0, 0, 40, 40) | box(60, 0, 100, 40)
    shapes = shapes_of({**lace(islands, edge="20mm"), "units": "in"})
    bounds = sorted(shape.bounds for shape in shapes)
    assert np.allclose(bounds, [(0, 0, 40, 40), (60, 0, 100, 40)], atol=0.02)


def test_a_sized_polygon_is_centred():
    (shape,) = shapes_of(lace({"shape": FRAME, "width": 40}))
    assert shape.bounds == pytest.approx((-20, -15, 20, 15), abs=0.02)


def test_a_blank_can_be_a_polygon_from_settings():
    blank = box(-40, -30, 50, 30) - box(40, -2, 44, 2)
    design = cpipe.loads(
        "{layout: {polygon: 4, edge: 30}, target: {process: laser-etch}}", settings={"target.blank": blank}
    )
    (shape,) = shapes_of(design)
    assert shape.symmetric_difference(blank).area < 0.01


def test_tiles_lie_in_their_places():
    layout = {"tiling": "square", "edge": 30, "repeat": [2, 1]}
    first, second = shapes_of({"layout": layout, "stroke": {"pieces": "per-tile"}, "target": LASER})
    assert shapely.distance(first.envelope.centroid, second.envelope.centroid) == pytest.approx(30, abs=0.05)


@pytest.mark.parametrize(
    ("design", "key", "words"),
    [
        (lace(Polygon([(0, 0), (50, 50), (50, 0), (0, 50)])), "layout.within", "not valid"),
        (lace(Polygon()), "layout.within", "empty"),
        (lace(LineString([(0, 0), (9, 9)])), "layout.within", "not a LineString"),
        (lace(FRAME, window=[Point(0, 0)]), "layout.window[0]", "not a Point"),
        (lace(FRAME, edge=FRAME), "layout.edge", "takes no Shapely"),
        (lace(FRAME, edge=np.nan), "layout.edge", "expected a length"),
        (lace(FRAME, edge=None), "layout.edge", "has no value"),
        (lace(FRAME, edge={20}), "layout.edge", "not set"),
        (lace(FRAME, process="fdm"), "layout.process", 'under "target"; move it there'),
        (lace(FRAME, rotat=3), "layout.rotat", 'did you mean "rotate"'),
    ],
)
def test_a_mistake_names_its_key(design, key, words):
    with pytest.raises(cpipe.DesignError, match=words) as caught:
        cpipe.check(design)
    assert [problem.key for problem in caught.value.problems] == [key]


def test_a_dict_that_holds_itself_is_refused():
    design = {}
    design["layout"] = design
    with pytest.raises(cpipe.DesignError, match="nesting is deeper"):
        cpipe.loads(design)
