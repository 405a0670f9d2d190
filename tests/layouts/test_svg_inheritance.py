"""What a shape in an SVG drawing takes from the groups round it."""

import pytest
import shapely

from tests.helpers import dxf_area, files, made

BLACK = '<rect width="40" height="40"/>'
WHITE = '<rect x="2" y="2" width="10" height="10" fill="white"/>'


def blank_of(tmp_path, body):
    """The drawing as it is cut."""
    page = 'xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100"'
    path = tmp_path / "drawing.svg"
    path.write_text(f"<svg {page}>{body}</svg>")
    target = f"process: laser-etch, blank: {{file: {path}}}, formats: dxf"
    (data,) = files(made("polygon: 4, edge: 5", target, "width: 0.3", "per_leaf: 1"), "dxf")
    return dxf_area(data)


@pytest.mark.parametrize(("outer", "inner", "area"), [(0.3, 1, 1600), (0.6, 0.6, 1600), (0.9, 0.9, 1500)])
def test_opacities_multiply_and_white_makes_a_hole_only_if_it_is_nearly_opaque(tmp_path, outer, inner, area):
    body = f'{BLACK}<g opacity="{outer}"><g opacity="{inner}">{WHITE}</g></g>'
    assert blank_of(tmp_path, body).area == pytest.approx(area, abs=0.5)


def test_a_shape_is_moved_by_its_own_transform_before_its_group_s(tmp_path):
    moved = '<rect width="10" height="10" transform="translate(20 0)"/>'  # from 40 to 60 mm, once it is doubled
    blank = blank_of(tmp_path, f'{BLACK}<g transform="scale(2)">{moved}</g>')
    left, _, right, _ = shapely.bounds(blank)
    assert (right - left, blank.area) == pytest.approx((60, 1600 + 400), abs=0.5)


def test_a_clip_inside_a_clip_leaves_what_both_show(tmp_path):
    wide = '<clipPath id="wide"><rect width="40" height="20"/></clipPath>'
    tall = '<clipPath id="tall"><rect width="30" height="40"/></clipPath>'
    body = f'{wide}{tall}<g clip-path="url(#wide)"><g clip-path="url(#tall)">{BLACK}</g></g>'
    assert blank_of(tmp_path, body).area == pytest.approx(30 * 20, abs=0.5)
