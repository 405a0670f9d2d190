"""SVG at true size: millimetres in the size and the viewBox alike, and no transforms."""

from __future__ import annotations

from html import escape

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.emit.formats.fills import fills
from cpipe.emit.formats.pen_order import pen_order
from cpipe.emit.formats.toolpaths import HAIRLINE, path_text, toolpaths
from cpipe.emit.lines import placed_lines
from cpipe.emit.model import Label
from cpipe.fabricate.model import Sheet
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork, Operation
from cpipe.thicken.inks import Wash, inks_on

BLACK = "#000000"
WHITE = "#ffffff"
INKSCAPE = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
# Inkscape then draws a line one pixel wide at any zoom. Other programs ignore it, and read the stroke's width.
VISIBLE_HAIRLINE = "-inkscape-stroke:hairline"
MOST_POINTS = 100_000  # in one filled path, which makes 2 MB; XML readers refuse an attribute of 10 MB


def write(sheet: Sheet, process: FlatProcess, label: Label) -> bytes:
    """A page of the sheet's size, with a group for each operation or ink, or one for a silhouette."""
    width, height = sheet.size
    namespaces = 'xmlns="http://www.w3.org/2000/svg"'
    if process.artwork is Artwork.PEN_LINES:  # only Inkscape's layers need it
        namespaces += f" {INKSCAPE}"
    elements = _ELEMENTS[process.artwork](sheet, process)
    size = f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}"'
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f"<svg {namespaces} {size}>",
        f"<title>{escape(label.heading)}</title>",
        f"<desc>{escape(label.provenance)}</desc>",
        *elements,
        "</svg>",
        "",
    ]
    return "\n".join(lines).encode()


def _toolpath_elements(sheet: Sheet, process: FlatProcess) -> list[str]:
    paths = toolpaths(sheet)
    engraved = [(item.cutout.engraved, item.placement) for item in sheet.items]
    scores = [_path_data(line, sheet, closed=False) for line in paths.score]
    cuts = [_path_data(ring, sheet, closed=True) for ring in paths.cut]
    return [
        *_filled(Operation.ENGRAVE, engraved, sheet, process.layer_colours[Operation.ENGRAVE]),
        *_stroked(Operation.SCORE, scores, process.layer_colours[Operation.SCORE]),
        *_stroked(Operation.CUT, cuts, process.layer_colours[Operation.CUT]),
    ]


def _silhouette_elements(sheet: Sheet, process: FlatProcess) -> list[str]:
    shapes = [(item.cutout.shape, item.placement) for item in sheet.items]
    if not process.inverted:
        return _filled("pattern", shapes, sheet, BLACK)
    width, height = sheet.size
    page = f'<rect width="{width}" height="{height}" fill="{BLACK}"/>'
    return [page, *_filled("pattern", shapes, sheet, WHITE)]


def _pen_layers(sheet: Sheet, process: FlatProcess) -> list[str]:
    """A layer for each pen. Plotting programs pick a layer by the number that starts its label."""
    pens: dict[str, list[Floats]] = {}
    widths = {}
    for item in sheet.items:
        for ink in inks_on(item.cutout):
            lines = placed_lines(ink.lines, item.placement)
            pens.setdefault(ink.colour, []).extend(lines)
            widths[ink.colour] = ink.width
    top_left = np.array([0, sheet.size[1]])
    elements = []
    for number, (colour, lines) in enumerate(pens.items(), start=1):
        if not lines:
            continue
        layer = f'id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {colour}"'
        pen = f'stroke="{colour}" stroke-width="{widths[colour]}" stroke-linecap="round" stroke-linejoin="round"'
        elements.append(f'<g {layer} fill="none" {pen}>')
        elements += [f'<path d="{_path_data(line, sheet, closed=False)}"/>' for line in pen_order(lines, top_left)]
        elements.append("</g>")
    return elements


def _ink_elements(sheet: Sheet, process: FlatProcess) -> list[str]:
    width, height = sheet.size
    elements = [f'<rect width="{width}" height="{height}" fill="{process.background}"/>']
    inks = [(ink, item.placement) for item in sheet.items for ink in inks_on(item.cutout)]
    for number, (ink, placement) in enumerate(inks, start=1):
        paint = ink.colour
        if ink.wash:
            elements += _gradient(f"wash{number}", ink.wash, placement, sheet)
            paint = f"url(#wash{number})"
        elements += _filled(f"ink{number}", [(ink.area, placement)], sheet, paint)
    return elements


def _gradient(name: str, wash: Wash, placement: Affine, sheet: Sheet) -> list[str]:
    x, y = placement(wash.centre)
    circle = f'cx="{x:.4f}" cy="{sheet.size[1] - y:.4f}" r="{wash.radius:.4f}"'
    elements = [f'<defs><radialGradient id="{name}" gradientUnits="userSpaceOnUse" {circle}>']
    for stop, colour in zip(wash.stops, wash.colours, strict=True):
        elements.append(f'<stop offset="{stop:.4f}" stop-color="{colour}"/>')
    return [*elements, "</radialGradient></defs>"]


def _filled(name: str, shapes: list[tuple[Area, Affine]], sheet: Sheet, colour: str) -> list[str]:
    """A group of as few paths as will do. Holes share their outline's path, so that they stay open."""
    paths = []
    for rings in fills(shapes, most_points=MOST_POINTS):
        data = "\n".join(_path_data(ring, sheet, closed=True) for ring in rings)
        paths.append(f'<path fill="{colour}" stroke="none" d="{data}"/>')
    if not paths:
        return []
    return [f'<g id="{name}">', *paths, "</g>"]


def _stroked(name: str, outlines: list[str], colour: str) -> list[str]:
    """A group with a path for each line, so that a laser keeps their order."""
    if not outlines:
        return []
    style = f'fill="none" stroke="{colour}" stroke-width="{HAIRLINE}" style="{VISIBLE_HAIRLINE}"'
    paths = [f'<path {style} d="{data}"/>' for data in outlines]
    return [f'<g id="{name}">', *paths, "</g>"]


def _path_data(points: Floats, sheet: Sheet, *, closed: bool) -> str:
    _, height = sheet.size
    from_top_left = np.abs(points - [0, height])  # SVG's y runs down the page
    return path_text(from_top_left, move="M%.4f %.4f", line="L%.4f %.4f", close="Z" if closed else "")


_ELEMENTS = {
    Artwork.TOOLPATHS: _toolpath_elements,
    Artwork.SILHOUETTE: _silhouette_elements,
    Artwork.INK_AREAS: _ink_elements,
    Artwork.PEN_LINES: _pen_layers,
}
