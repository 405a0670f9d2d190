"""Seeded SVGs, made of the features that docs/drawings.md claims, against Chromium's picture of them."""

import io
import random
import shutil

import numpy as np
import pytest
import shapely
from PIL import Image
from scipy import ndimage

from cpipe.reading.drawings.svg import read_svg

pytestmark = pytest.mark.tools

SIDE = 100  # mm
PIXELS = 300
ROW = 6  # drawings along each side of the one picture
DARKS = ["navy", "#222", "rgb(0 0 0)", "color(display-p3 .1 .1 .1)", "light-dark(black, white)", "oklch(.3 .1 20)"]
WHITES = ["white", "#fff", "hsl(0 0% 100%)", "lab(100 0 0)", "var(--paper)"]
DEFINITIONS = """<style>svg {--paper: white} .hidden {display: none}</style>
<linearGradient id="gradient"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
<clipPath id="clip"><circle cx="50" cy="50" r="24"/></clipPath>
<mask id="mask" maskUnits="userSpaceOnUse" x="0" y="0" width="100" height="100">
<rect x="30" y="20" width="35" height="60" fill="white"/></mask>"""


def shape(chance):
    def points(count):
        return " ".join(f"{chance.uniform(25, 75):.2f},{chance.uniform(25, 75):.2f}" for _ in range(count))

    x, y, size = chance.randint(35, 55), chance.randint(35, 55), chance.randint(10, 20)
    # Curves are not stroked: along a bend that is tighter than the stroke, browsers differ from each other.
    curves = [f'path d="M{points(1)}C{points(3)}Q{points(2)}Z"', f'path d="M{x} {y}a{size} 9 30 1 0 12 5z"']
    others = [
        f'rect x="{x}" y="{y}" width="{size}" height="20" rx="{chance.choice([0, 4])}"',
        f'circle cx="{x}%" cy="{y}" r="{size}"',
        f'ellipse cx="{x}" cy="{y}" rx="{size}" ry="12"',
        f'polygon points="{points(5)}"',
        f'polyline points="{points(4)}"',
    ]
    geometry = chance.choice(curves + others)
    style = {
        "fill": chance.choice([*DARKS, *WHITES, "url(#gradient)"]),
        "fill-rule": chance.choice(["nonzero", "evenodd"]),
    }
    if geometry in others and chance.random() < 0.6:
        style |= {
            "stroke": chance.choice(DARKS + WHITES[:2]),
            "stroke-width": chance.randint(2, 4),
            "stroke-linejoin": chance.choice(["miter", "miter", "round", "bevel"]),
            "stroke-linecap": chance.choice(["butt", "round", "square"]),
            "paint-order": chance.choice(["normal", "stroke"]),
        }
    if chance.random() < 0.5:
        return f"<{geometry} " + " ".join(f'{key}="{value}"' for key, value in style.items()) + "/>"
    return f'<{geometry} style="' + ";".join(f"{key}:{value}" for key, value in style.items()) + '"/>'


def group(chance, number):
    body = shape(chance) + shape(chance)
    return chance.choice(
        [
            body,
            f'<g transform="rotate({chance.randint(0, 359)} 50 50)">{body}</g>',
            f'<g transform="translate(90) scale(-.8 1) skewX(5)">{body}</g>',
            f'<g clip-path="url(#clip)">{body}</g>',
            f'<g mask="url(#mask)">{body}</g>',
            f'<g opacity=".5">{body}</g>',
            f'<g class="hidden">{body}</g>',
            f'<svg x="20" y="10" width="50" height="70" viewBox="30 30 40 40">{body}</svg>',
            f'<symbol id="s{number}" viewBox="0 0 100 100">{body}</symbol><use href="#s{number}" x="9" width="70"/>',
        ]
    )


def drawing(seed):
    chance = random.Random(seed)
    body = '<rect x="15" y="15" width="40" height="45"/>' + "".join(group(chance, number) for number in range(3))
    page = f'width="{SIDE}mm" height="{SIDE}mm" viewBox="0 0 {SIDE} {SIDE}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{DEFINITIONS}{body}</svg>'


@pytest.fixture(scope="module")
def pictures():
    """Each drawing's darkest channel, from 0 to 255, by its seed."""
    from urllib.parse import quote

    from playwright.sync_api import sync_playwright

    sources = [f"data:image/svg+xml,{quote(drawing(seed))}" for seed in range(ROW**2)]
    images = "".join(f'<img style="float:left" width="{PIXELS}" height="{PIXELS}" src="{each}">' for each in sources)
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(viewport={"width": ROW * PIXELS, "height": ROW * PIXELS})
        page.set_content(f'<body style="margin:0">{images}')
        sheet = np.array(Image.open(io.BytesIO(page.screenshot())).convert("RGB")).min(axis=2)
    return sheet.reshape(ROW, PIXELS, ROW, PIXELS).swapaxes(1, 2).reshape(-1, PIXELS, PIXELS)


@pytest.mark.parametrize("seed", range(ROW**2))
def test_the_outline_is_what_chromium_paints(seed, pictures):
    outline = read_svg(drawing(seed).encode(), tolerance=0.02, width=None, height=None)
    centres = (np.arange(PIXELS) + 0.5) * SIDE / PIXELS
    ours = shapely.contains_xy(outline, *np.meshgrid(centres, -centres))
    differs = ours != (pictures[seed] < 240)
    # Smoothed edges differ along lines of one pixel, or of two beside a thin gap.
    assert not ndimage.binary_erosion(differs, np.ones((3, 3))).any()
