"""Printed round forms: their size, surface, strokes and findings."""

import json

import numpy as np
import pytest
import shapely

import cpipe
from cpipe.geometry.solid.manifolds import manifold_of
from tests.helpers import codes

CUP = {"cylinder": 36, "height": 30}


def printed(form, target=None, **sections):
    return cpipe.check(
        cpipe.loads(json.dumps({"form": form, "target": {"process": "fdm", **(target or {})}, **sections}))
    )


def body_of(result):
    (solid,) = result.jobs[0].solids
    return manifold_of(solid.mesh.vertices, solid.mesh.faces)


def section_at(body, height):
    return [shapely.Polygon(ring) for ring in body.slice(height).to_polygons()]


@pytest.mark.parametrize(
    ("form", "layout", "size"),
    [
        (CUP, {}, (36, 36, 30)),
        (CUP, {"cells": 12}, (36, 36, 30)),
        ({"cone": [50, 36], "height": 30}, {"tiling": "square"}, (50, 50, 30)),
        pytest.param({"ball": 60}, {}, (60, 60, 60 * np.sin(np.radians(50))), marks=pytest.mark.slow),
    ],
)
def test_a_form_is_one_body_of_its_size(form, layout, size):
    result = printed(form, layout=layout)
    body = body_of(result)
    assert not codes(result)
    assert len(body.decompose()) == 1
    assert np.ptp(np.reshape(body.bounding_box(), (2, 3)), axis=0) == pytest.approx(size, abs=0.02)
    assert len(section_at(body, 0.3)) == len(section_at(body, size[2] - 0.3)) == 2  # whole rings


@pytest.mark.slow
def test_strokes_keep_their_width_where_a_cone_narrows():
    """With one path a leaf, a hexagon's upright strokes are straight, and a level cut shows their width.

    Powder needs no props, which are narrower.
    """
    form = {"cone": [70, 40], "height": 60}
    body = body_of(printed(form, {"process": "sls"}, paths={"per_leaf": 1, "eta": 0}, stroke={"width": 1.5}))
    for heights in (np.arange(4, 20), np.arange(42, 57)):
        widths = []
        for height in heights:
            for part in section_at(body, height):
                points = shapely.get_coordinates(part) @ [1, 1j]
                widths.append(np.ptp(np.angle(points / points.mean())) * np.abs(points).max())
        assert min(widths) == pytest.approx(1.5, abs=0.04)


def test_a_floor_is_closed():
    (floor,) = section_at(body_of(printed({**CUP, "floor": True})), 1.0)
    assert floor.area == pytest.approx(np.pi * 18**2, rel=0.002)


def test_a_fitting_has_its_hole_and_lies_on_the_bed():
    result = printed({**CUP, "fitting": "10mm"})
    rings = [ring for ring in section_at(body_of(result), 29) if ring.contains(shapely.Point(0, 0))]
    assert min(ring.area for ring in rings) == pytest.approx(np.pi * 5**2, rel=0.005)
    assert result.jobs[0].solids[0].pose.matrix[2, 2] == -1


@pytest.mark.slow
def test_a_heart_window_starts_in_mid_air_unless_it_is_backed():
    layout = {"window": {"shape": "heart", "width": 16}}
    assert "mid-air" in codes(printed(CUP, layout=layout))
    backed = printed(CUP, {"backing": {"thickness": 0.8}}, layout=layout)
    assert not codes(backed)
    lining = backed.jobs[0].solids[0].backing
    assert np.hypot(*lining.vertices[:, :2].T).min() == pytest.approx(18 - 2 - 0.8)


@pytest.mark.slow
def test_a_flat_cone_overhangs():
    assert "overhang" in codes(printed({"cone": [110, 50], "height": 20}))


@pytest.mark.parametrize(
    ("form", "layout", "message"),
    [
        (CUP, {"tiling": "penrose"}, "never repeats"),
        (CUP, {"tiling": "hexagonal", "edge": 80}, "too long"),
        ({**CUP, "fitting": "e27"}, {}, "widen the top"),
        ({**CUP, "fitting": "bayonet"}, {}, "is no holder"),
        ({**CUP, "wall": 17}, {}, "no room inside"),
    ],
)
def test_mistakes_name_their_cure(form, layout, message):
    with pytest.raises(cpipe.DesignError, match=message):
        printed(form, layout=layout)


@pytest.mark.slow
@pytest.mark.parametrize("style", ["open", "plate", "cut"])
def test_a_labelled_form_rebuilds_from_its_resolved_design(style):
    layout = {"label": {"text": "Eva", "style": style}}
    design = cpipe.loads(
        json.dumps({"form": {"vase": [50, 64, 50], "height": 60}, "layout": layout, "target": {"process": "fdm"}})
    )
    first = body_of(cpipe.check(design))
    assert len(first.decompose()) == 1
    assert body_of(cpipe.check(cpipe.loads(json.dumps(design.record)))).volume() == pytest.approx(
        first.volume(), rel=1e-9
    )
