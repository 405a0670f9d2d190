"""Small SVG pictures of the tilings, outlines and forms that the page offers."""

from __future__ import annotations

from functools import cache

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.design.load import loads
from cpipe.layouts.model import Layer
from cpipe.layouts.outlines.shapes import ShapeName
from cpipe.reading.yaml.schema import proper_names
from cpipe.web.controls.draft import schema_at

_REACH = 50  # from the middle of a picture to its side
_INK = "#17457e"
_TILE_COLOURS = ("#ffffff", "#c9d9ec", "#f0d9a8")  # by size, the largest first
_EDGES = {"truncated-trihexagonal": 12, "truncated-hexagonal": 13, "3-4-3-12": 13, "3-4-6-12": 12, "pythagorean": 32}
_USUAL_EDGE = 19
_OUTLINES = {
    "rectangle": "{rectangle: [80, 64]}",
    "circle": "{circle: 80}",
    "polygon": "{polygon: 6, edge: 42}",
    **{shape.value: f"{{shape: {shape.value}, width: 80}}" for shape in ShapeName},
    "text": "{text: S, height: 80}",
}
_OUTLINE_SIDE = 80
# Each form as it is seen from a little above.
_FORMS = {
    "flat": "M-42 16L-20-16H42L20 16Z",
    "cylinder": "M-26-28V28A26 9 0 0 0 26 28V-28A26 9 0 0 0-26-28A26 9 0 0 0 26-28",
    "cone": "M-20-28L-38 26A38 11 0 0 0 38 26L20-28A20 6 0 0 0-20-28A20 6 0 0 0 20-28",
    "vase": "M-14-36C-4-14-30-8-28 14Q-26 30-15 39H15Q26 30 28 14C30-8 4-14 14-36ZM-14-36Q0-28 14-36",
    "ball": "M-36 0A36 36 0 0 0 36 0A36 36 0 0 0-36 0A36 12 0 0 0 36 0",
    "box": "M-36-16L-18-32H36V16L18 32H-36ZM-36-16H18L36-32M18-16V32",
    "prism": "M-28-31L-14-39H14L28-31V31L14 39H-14L-28 31ZM-28-31L-14-23H14L28-31M-14-23V39M14-23V39",
    "stack": "M-38-12L0-30L38-12L0 6ZM-38 2L0 20L38 2L0 20ZM-38 16L0 34L38 16L0 34Z",
}


def has_picture(control: str, option: str) -> bool:
    """Whether this option of the control with this name has one."""
    if control == "tiling":
        return option in proper_names(schema_at(("layout", "tiling")))
    return option in {"outline": _OUTLINES, "form": _FORMS}.get(control, {})


@cache
def picture(control: str, option: str) -> str:
    """The SVG of an option that `has_picture`."""
    if control == "tiling":
        paths = _tiling(option)
    else:
        steps = _outline(option) if control == "outline" else _FORMS[option]
        paths = f'<path d="{steps}" fill="{_TILE_COLOURS[1]}" stroke-width="4"/>'
    box = f"{-_REACH} {-_REACH} {2 * _REACH} {2 * _REACH}"
    style = f'stroke="{_INK}" stroke-width="2" stroke-linejoin="round"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" {style}>{paths}</svg>'


def _tiling(name: str) -> str:
    layer = _layer(f"tiling: {name}, edge: {_EDGES.get(name, _USUAL_EDGE)}, size: [{2 * _REACH}, {2 * _REACH}]")
    areas = [round(shapely.Polygon(cell.vertices).area) for cell in layer.cells]
    sizes = sorted(set(areas), reverse=True)
    colours = [_TILE_COLOURS[sizes.index(area) % len(_TILE_COLOURS)] for area in areas]
    tiles = zip(layer.cells, colours, strict=True)
    return "".join(f'<path d="{_closed(cell.vertices)}" fill="{colour}"/>' for cell, colour in tiles)


def _outline(name: str) -> str:
    outline = _layer(f"tiling: square, edge: 40, within: {_OUTLINES[name]}").crop_outline
    corners = shapely.get_coordinates(outline)
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return _closed((corners - middle) * _OUTLINE_SIDE / np.ptp(corners, axis=0).max())


def _layer(layout: str) -> Layer:
    (part,) = loads(f"layout: {{{layout}}}\ntarget: {{process: plotter}}\n").parts
    return next(iter(part.layout.layers(part.site())))


def _closed(corners: Floats) -> str:
    """SVG's y points down."""
    return "M" + "L".join(f"{x:.1f} {-y:.1f}" for x, y in corners) + "Z"
