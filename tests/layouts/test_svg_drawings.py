import gzip
import math

import numpy as np
import pytest
import shapely

from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg import read_svg

PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
BIG = '<rect width="40" height="40"/>'
SMALL = '<rect x="10" y="10" width="10" height="10"/>'
RINGS = "M0 0H40V40H0Z M10 10H20V20H10Z"
CUT = 'fill="none" stroke="red" stroke-width="0.1"'


def svg(body, page=PAGE):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{body}</svg>'


def read(text, width=None):
    return read_svg(text.encode(), tolerance=0.01, width=width, height=None)


@pytest.mark.parametrize(
    ("body", "area"),
    [
        (f'<path d="{RINGS}"/>', 1600),
        (f'<path d="{RINGS}" fill-rule="evenodd"/>', 1500),
        (f'{BIG}<g fill="#fff">{SMALL}</g>', 1500),
        (f'<rect width="100%" height="100%" fill="white"/>{SMALL}', 100),
        (f'<style>.a > rect {{fill: currentColor}}</style>{BIG}<g class="a" color="white">{SMALL}</g>', 1500),
        (f'<g style="display:none">{BIG}<text>A</text></g><g opacity="0">{BIG}</g>{SMALL}', 100),
        (f'<symbol id="s" viewBox="0 0 40 40">{BIG}</symbol><use href="#s" width="20" height="20"/>', 400),
        (f'<svg width="10" height="20">{BIG}</svg>', 200),
        (f'<g transform="rotate(30) scale(2 1)">{SMALL}</g>', 200),
        (f'<clipPath id="c">{SMALL}</clipPath><g clip-path="url(#c)">{BIG}</g>', 100),
        (f'<linearGradient id="g"><stop stop-color="red"/></linearGradient><g fill="url(#g)">{BIG}</g>', 1600),
        (f'<g stroke="black" stroke-width="2">{SMALL}</g>', 144),
        (f"<g {CUT}>{BIG}{SMALL}{SMALL}</g>", 1500),
        (f'<g {CUT}><path d="M0 0H40V40"/><polyline points="0,0 0,40 40,40"/></g>', 1600),
        (f'<mask id="m" fill="white">{SMALL}</mask><g mask="url(#m)">{BIG}</g>', 100),
        ('<line x2="20" stroke="black" stroke-width="2"/>', 40),
        ('<rect width="20" height="20" rx="5"/>', 300 + 25 * math.pi),
    ],
)
def test_the_outline_is_what_is_painted(body, area):
    assert read(svg(body)).area == pytest.approx(area, rel=1e-3)


def test_up_stays_up_and_left_stays_left():
    expected = shapely.Polygon([(0, 0), (30, 0), (0, -10)])
    assert read(svg('<polygon points="0,0 30,0 0,10"/>')).hausdorff_distance(expected) < 1e-6


@pytest.mark.parametrize(("comment", "dpi"), [("", 96), ("<!-- Generator: Adobe Illustrator 27.0 -->", 72)])
def test_pixels_are_those_of_the_program(comment, dpi):
    assert read(comment + svg(BIG, page='viewBox="0 0 50 50"')).bounds[2] == pytest.approx(40 * 25.4 / dpi)


def test_curves_keep_the_tolerance_after_scaling():
    disc = read(svg('<circle r="1"/>'), width=1000)
    points = shapely.get_coordinates(disc.segmentize(0.5))
    assert disc.bounds[2] - disc.bounds[0] == pytest.approx(1000)
    assert np.abs(np.linalg.norm(points, axis=1) - 500).max() < 0.01


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_any_encoding_reads_alike(encoding, packed):
    data = packed(('<?xml version="1.0" encoding="UTF-8"?>' + svg(BIG)).encode(encoding))
    assert read_svg(data, tolerance=0.01, width=None, height=10).area == pytest.approx(100)


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        (f"{BIG}<text>A</text>", "Object to Path"),
        ('<image href="a.png"/>', "Trace Bitmap"),
        (f'<path {CUT} d="M0 0H40V40"/>', "join its ends"),
        (f'<mask id="m" fill="gray">{SMALL}</mask><g mask="url(#m)">{BIG}</g>', "release it"),
        ('<use href="other.svg#a"/>', "not in the file"),
        ('<g id="a"><use href="#a"/></g>', "unlink"),
        (f'<g fill="white">{BIG}</g>', "paints nothing"),
        ('<rect width="wide" height="1"/>', "damaged"),
        ('<path d="M0 0H9V9 ? H0Z"/>', "damaged"),
        ("<g>", "not a readable SVG"),
    ],
)
def test_what_cannot_be_honoured_says_what_to_do(body, advice):
    with pytest.raises(DrawingError, match=advice):
        read(svg(body))


def test_an_entity_opens_no_file(tmp_path):
    part = tmp_path / "part.xml"
    part.write_text(BIG)
    with pytest.raises(DrawingError, match="not a readable SVG"):
        read(f'<!DOCTYPE svg [<!ENTITY part SYSTEM "{part}">]>' + svg("&part;"))
