"""SVG at true size: millimetres in the size and the viewBox alike, and no transforms."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import partial
from html import escape

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.emit.formats.curves import ring_curves
from cpipe.emit.formats.fills import fills
from cpipe.emit.formats.pen_order import pen_order
from cpipe.emit.formats.toolpaths import HAIRLINE, path_text, rings_of, toolpaths
from cpipe.emit.lines import placed_lines
from cpipe.emit.model import Label
from cpipe.fabricate.model import Sheet
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.arc_fitting import fitted_lines
from cpipe.geometry.plane.arcs import has_bulges
from cpipe.geometry.plane.areas import Area
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork, Operation
from cpipe.thicken.inks import Wash, inks_on

BLACK = "#000000"
WHITE = "#ffffff"
INKSCAPE = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
# Inkscape then draws a line one pixel wide at any zoom. Other programs ignore it, and read the stroke's width.
VISIBLE_HAIRLINE = "-inkscape-stroke:hairline"
MOST_POINTS = 100_000  # in one filled path, which makes 2 MB, or 5 MB of arcs; XML readers refuse an attribute of 10 MB


def write(sheet: Sheet, process: FlatProcess, label: Label, arc_tolerance: float | None = None) -> bytes:
    """A page of the sheet's size, with a group for each operation or ink, or one for a silhouette.

    With an `arc_tolerance`, in millimetres, curves are arcs.
    """
    width, height = sheet.size
    namespaces = 'xmlns="http://www.w3.org/2000/svg"'
    if process.artwork is Artwork.PEN_LINES:  # only Inkscape's layers need it
        namespaces += f" {INKSCAPE}"
    elements = _ELEMENTS[process.artwork](sheet, process, arc_tolerance)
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


def _toolpath_elements(sheet: Sheet, process: FlatProcess, arc_tolerance: float | None) -> list[str]:
    paths = toolpaths(sheet, arc_tolerance)
    engraved = _portions([(item.cutout.engraved, item.placement) for item in sheet.items], sheet, arc_tolerance)
    scores = [_path_data(line, sheet, closed=False) for line in paths.score]
    cuts = [_path_data(ring, sheet, closed=True) for ring in paths.cut]
    return [
        *_filled(Operation.ENGRAVE, engraved, sheet, process.layer_colours[Operation.ENGRAVE]),
        *_stroked(Operation.SCORE, scores, process.layer_colours[Operation.SCORE]),
        *_stroked(Operation.CUT, cuts, process.layer_colours[Operation.CUT]),
    ]


def _silhouette_elements(sheet: Sheet, process: FlatProcess, arc_tolerance: float | None) -> list[str]:
    shapes = _portions([(item.cutout.shape, item.placement) for item in sheet.items], sheet, arc_tolerance)
    if not process.inverted:
        return _filled("pattern", shapes, sheet, BLACK)
    width, height = sheet.size
    page = f'<rect width="{width}" height="{height}" fill="{BLACK}"/>'
    return [page, *_filled("pattern", shapes, sheet, WHITE)]


def _compound_elements(sheet: Sheet, process: FlatProcess, arc_tolerance: float | None) -> list[str]:
    """Exactly one filled path for each piece, since a craft cutter's program moves separate paths apart."""
    pieces = [
        ring_curves(item.cutout.shape, item.placement, arc_tolerance, sheet.size)
        if arc_tolerance
        else rings_of(item.cutout.shape, item.placement)
        for item in sheet.items
    ]
    return _filled(Operation.CUT, pieces, sheet, BLACK)


def _pen_layers(sheet: Sheet, process: FlatProcess, arc_tolerance: float | None) -> list[str]:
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
        ordered = pen_order(lines, top_left)
        if arc_tolerance:
            ordered = fitted_lines(np.array([shapely.LineString(line) for line in ordered]), arc_tolerance)
        elements += [f'<path d="{_path_data(line, sheet, closed=False)}"/>' for line in ordered]
        elements.append("</g>")
    return elements


def _ink_elements(sheet: Sheet, process: FlatProcess, arc_tolerance: float | None) -> list[str]:
    width, height = sheet.size
    elements = [f'<rect width="{width}" height="{height}" fill="{process.background}"/>']
    inks = [(ink, item.placement) for item in sheet.items for ink in inks_on(item.cutout)]
    for number, (ink, placement) in enumerate(inks, start=1):
        paint = ink.colour
        if ink.wash:
            elements += _gradient(f"wash{number}", ink.wash, placement, sheet)
            paint = f"url(#wash{number})"
        elements += _filled(f"ink{number}", _portions([(ink.area, placement)], sheet, arc_tolerance), sheet, paint)
    return elements


def _gradient(name: str, wash: Wash, placement: Affine, sheet: Sheet) -> list[str]:
    x, y = placement(wash.centre)
    circle = f'cx="{x:.4f}" cy="{sheet.size[1] - y:.4f}" r="{wash.radius:.4f}"'
    elements = [f'<defs><radialGradient id="{name}" gradientUnits="userSpaceOnUse" {circle}>']
    for stop, colour in zip(wash.stops, wash.colours, strict=True):
        elements.append(f'<stop offset="{stop:.4f}" stop-color="{colour}"/>')
    return [*elements, "</radialGradient></defs>"]


def _portions(shapes: list[tuple[Area, Affine]], sheet: Sheet, arc_tolerance: float | None) -> Iterable[list[Floats]]:
    """The rings of as few filled paths as will do. Holes share their outline's path, so that they stay open."""
    fit = partial(ring_curves, tolerance=arc_tolerance, page=sheet.size) if arc_tolerance else None
    return fills(shapes, most_points=MOST_POINTS, fit=fit)


def _filled(name: str, portions: Iterable[list[Floats]], sheet: Sheet, colour: str) -> list[str]:
    """A group with a path for each list of rings."""
    paths = []
    for rings in portions:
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
    from_top_left = np.abs(points[:, :2] - [0, height])  # SVG's y runs down the page
    if has_bulges(points):
        return _arc_data(from_top_left.tolist(), points[:, 2].tolist(), closed=closed)
    return path_text(from_top_left, move="M%.4f %.4f", line="L%.4f %.4f", close="Z" if closed else "")


def _arc_data(nodes: list[list[float]], bulges: list[float], *, closed: bool) -> str:
    """No arc sweeps as much as a half circle, so none needs the flag for a large one."""
    ends = nodes[1:]
    if closed and bulges[-1]:
        ends.append(nodes[0])
    commands = ["M{:.4f} {:.4f}".format(*nodes[0])]
    for start, (x, y), bulge in zip(nodes, ends, bulges, strict=False):
        if bulge:
            radius = math.dist(start, (x, y)) * (1 + bulge**2) / (4 * abs(bulge))
            is_clockwise = bulge < 0
            commands.append(f"A{radius:.4f} {radius:.4f} 0 0 {is_clockwise:d} {x:.4f} {y:.4f}")
        else:
            commands.append(f"L{x:.4f} {y:.4f}")
    return "".join(commands) + ("Z" if closed else "")


_ELEMENTS = {
    Artwork.COMPOUND_PATHS: _compound_elements,
    Artwork.TOOLPATHS: _toolpath_elements,
    Artwork.SILHOUETTE: _silhouette_elements,
    Artwork.INK_AREAS: _ink_elements,
    Artwork.PEN_LINES: _pen_layers,
}
