"""SVGs that are read as their owners mean them, with a note for each guess. Areas are closed forms."""

import math

import pytest
import shapely

from cpipe.reading.drawings.svg import read_svg

PAGE = 'width="100mm" height="60mm" viewBox="0 0 100 60"'
PLATE = '<rect width="100" height="60" fill="navy"/>'
SQUARE = 'x="10" y="10" width="10" height="10"'
CUT = 'fill="none" stroke="red" stroke-width=".1"'
ART = '<circle cx="50" cy="30" r="25"/>'
HAIRLINE = "stroke:red;vector-effect:non-scaling-stroke;-inkscape-stroke:hairline"


def read(body, page=PAGE, width=None):
    notes = []
    text = f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{body}</svg>'
    return read_svg(text.encode(), tolerance=0.01, width=width, height=None, note=notes.append), " ".join(notes)


@pytest.mark.parametrize(
    ("body", "area", "words"),
    [
        (f'<rect width="100" height="60" {CUT}/>{ART}', 6000, "closed hairline"),
        (f'<g {CUT}><path d="M0 0H100V60H0ZM5 5H9"/><rect {SQUARE}/></g>{ART}', 5900, "closed hairline"),
        (f'<rect width="100" height="60" style="fill:none;{HAIRLINE}"/>{ART}', 6000, "closed hairline"),
        (f"{PLATE}<rect {SQUARE} {CUT}/>", 6000, "not read as cuts"),
        (f'<path d="M1 1H99V59H1Z" fill="none" stroke="red" stroke-width="2"/><rect {SQUARE}/>', 724, ""),
        (f"<rect {SQUARE} {CUT}/>", 100, "closed lines"),
        (f'<rect {SQUARE} style="{HAIRLINE}"/>', 100, ""),
        (f'{PLATE}<rect {SQUARE} fill="white" opacity=".5"/>', 6000, "highlight"),
        (f'{PLATE}<rect {SQUARE} fill="#fff9"/>', 6000, "read as a highlight"),
        (f'{PLATE}<rect {SQUARE} fill="#fffc"/>', 5900, "read as a hole"),
        (f'<g opacity=".5">{PLATE}<rect {SQUARE} fill="white"/></g>', 5900, ""),
        (f'<g opacity=".2">{PLATE}<rect {SQUARE} fill="white"/></g>', 5900, ""),
        (f'{PLATE}<rect {SQUARE} style="fill:white;fill:nonsense"/>', 5900, "cannot be read"),
        (f'<style>svg{{--a:white}}</style>{PLATE}<rect {SQUARE} fill="var(--a, red)"/>', 5900, ""),
        (f'<style>@media screen{{#a{{fill:white}}}}</style>{PLATE}<rect id="a" {SQUARE}/>', 5900, ""),
        (f'{PLATE}<rect x="200" width="20" height="20"/>', 6400, "beyond its page"),
        ('<path d="M0 0H50V60H0Z"/><path d="M51 0H100V60H51Z"/>', 5940, ""),
        ('<circle cx="25" cy="30" r="25"/><circle cx="75" cy="30" r="25"/>', 1250 * math.pi, ""),
    ],
)
def test_the_area_and_the_note(body, area, words):
    outline, notes = read(body)
    assert outline.area == pytest.approx(area, rel=1e-3)
    assert words in notes if words else not notes


@pytest.mark.parametrize(
    ("dark", "white"),
    [
        ("color(display-p3 .1 .1 .1)", "color(display-p3 1 1 1)"),
        ("rgb(0 0 0)", "rgb(255 255 255 / 100%)"),
        ("light-dark(black, white)", "light-dark(white, black)"),
        ("oklch(0.97 0.2 110)", "oklch(1 0 0)"),
        ("hsl(0deg 0% 50%)", "lab(100 0 0)"),
    ],
)
def test_modern_colours(dark, white):
    outline, notes = read(
        f'<rect width="100" height="60" style="fill:#fff;fill:{dark}"/><rect {SQUARE} fill="{white}"/>'
    )
    assert (outline.area, notes) == (pytest.approx(5900), "")


@pytest.mark.parametrize(
    "body",
    [
        '<path d="M0 0H50Q80 30 50 60H0Z"/><path d="M100 0H50Q59 9 62.6 18Q71 39 50 60H100Z"/>',
        '<path d="M0 0H50V60H0Z"/><path d="M50.04 0H100V60H50.04Z"/>',
        '<path d="M0 0H50V60H0Z"/><path d="M50 0H100V60H50.03Z"/>',
    ],
)
def test_shapes_that_share_an_edge_make_one_rectangle(body):
    outline, notes = read(body)
    assert outline.hausdorff_distance(shapely.box(0, -60, 100, 0)) < 1e-4
    assert len(shapely.get_coordinates(outline)) == 5
    assert "cracks" in notes


@pytest.mark.parametrize(("limit", "power"), [(4, 1), (11, -1)])
def test_a_corner_past_the_mitre_limit_is_bevelled(limit, power):
    outline, _ = read(f'<path d="M50 20L56 80H44Z" stroke="black" stroke-width="6" stroke-miterlimit="{limit}"/>')
    left, bottom, right, top = outline.bounds
    assert top - bottom == pytest.approx(63 + 3 * math.sin(math.atan(0.1)) ** power)
    assert right - left == pytest.approx(12 + 6 / math.tan(math.atan(10) / 2))


def test_a_size_in_pixels_is_a_guess_until_a_width_is_given():
    page = 'width="100%" height="100%" viewBox="0 0 1181 709"'
    body = '<rect width="1181" height="709"/>'
    assert "312.5 × 187.6 mm" in read(body, page)[1]
    assert not read(body, page, width=100)[1]
