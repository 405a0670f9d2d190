"""A quick likeness of a flat part: coarse centre lines, which the page strokes and clips. Lengths are millimetres.

Its `motifs` are lists of lines, each sent once. A shape with `copies` draws them: a copy is a motif's number, the
two rows of its matrix, and its shift. Other shapes are as in paint_layers.py. Any shape may have a `clip`.
"""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np
import shapely
from PIL import ImageColor

from cpipe.common.arrays import Floats
from cpipe.design.model import Design, Part
from cpipe.emit.overlays import handles
from cpipe.emit.paint_layers import Drawn, FillLayer
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.layouts.model import Drawing, Layer, Motif
from cpipe.layouts.openings.model import LabelStyle
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import INK_LOOK, SUN_PRINT_LOOK
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.thicken.blanks import engraved_blank
from cpipe.thicken.outlines import outline_of
from cpipe.thicken.shading.tones import tones_at

DECIMALS = 4
TONES = 8  # widths that stand for a picture's greys
THICKEST_SHARE = 0.14  # of a tile's span, where shading leaves the thickest stroke open
LEAST_CONTRAST = 25  # grey levels of 255
MIDDLE_GREY = 110
DARK = "#3d342a"
PALE = "#f4efe4"


def draft(design: Design, part: Part, drawing: Drawing) -> Drawn:
    """The likeness of a flat part with no form. It has no seams, filled gaps or findings."""
    process = part.process
    assert isinstance(process, FlatProcess)
    colour, ground = _colours(design, process)
    points = np.concatenate([_extent(layer) for layer in drawing.layers])
    whole = only_area(shapely.LineString(points).convex_hull)
    shapes = []
    behind = ground
    if blank := process.treatment.blank:
        cutout, _ = engraved_blank(whole, drawing, blank, process.fittings, part.stroke, part.tolerance)
        whole = cutout.shape
        behind = colour
        shapes.append(_filled(whole, behind))
    ink = _showing_on(behind, colour)

    numbers = {motif: number for number, motif in enumerate(drawing.curves)}
    for layer in drawing.layers:
        shapes += _layer_shapes(layer, part, numbers, ink=ink, behind=behind)
    return {
        "kind": "flat",
        "isDraft": True,
        "bounds": whole.bounds,
        "ground": ground,
        "motifs": [[line.round(DECIMALS).tolist() for line in lines] for lines in drawing.curves.values()],
        "shapes": shapes,
        "handles": handles(drawing.layers),
    }


def _colours(design: Design, process: FlatProcess) -> tuple[str, str]:
    """Of the material or ink, and of what lies behind it."""
    colour = process.colours[0]
    if process.look is SUN_PRINT_LOOK:
        return (colour, design.paper) if process.inverted else (design.paper, colour)
    return colour, process.background if process.look is INK_LOOK else design.wall


def _showing_on(behind: str, colour: str) -> str:
    """The colour, or else a dark or pale one if it would not show."""
    greys = np.array([ImageColor.getcolor(each, "L") for each in (behind, colour)])
    if np.ptp(greys) >= LEAST_CONTRAST:
        return colour
    return DARK if greys[0] > MIDDLE_GREY else PALE


def _extent(layer: Layer) -> Floats:
    """Points, shaped (n, 2), whose hull holds the layer."""
    area = layer.fill if layer.crop_outline is None else layer.crop_outline
    if area is not None:
        return np.asarray(shapely.get_coordinates(area))
    return np.concatenate([cell.vertices for cell in layer.cells])


def _layer_shapes(layer: Layer, part: Part, numbers: dict[Motif, int], *, ink: str, behind: str) -> list[Drawn]:
    if layer.fill is not None:
        return [_filled(layer.fill, ink)]
    copies = defaultdict(list)
    for cell, width in zip(layer.cells, _widths(layer, part), strict=True):
        placement = [*cell.placement.matrix.ravel().tolist(), *cell.placement.shift.tolist()]
        copies[width].append([numbers[cell.motif], *placement])
    shapes: list[Drawn] = [{"copies": alike, "stroke": ink, "width": width} for width, alike in copies.items()]

    rim = part.stroke.rim if layer.crop_outline is None else part.stroke.crop_rim
    if isinstance(part.process, FlatProcess) and isinstance(part.process.treatment, Stencilling):
        rim = 0.0  # its border takes no paint
    if not layer.tiled or not (rim or layer.openings or layer.crop_outline):
        return shapes
    outline = outline_of(layer, part.tolerance)
    lace = _filled(only_area(outline.difference(layer.openings.area)), ink)["d"]
    if rim:
        shapes.append({"d": lace, "stroke": ink, "width": 2 * rim})  # the clip takes its outer half
    shapes = [shape | {"clip": lace} for shape in shapes]
    for label in layer.openings.labels:
        if label.style is LabelStyle.OPEN:
            shapes.append(_filled(label.letters, ink))
        else:
            shapes += [_filled(only_area(label.area.intersection(outline)), ink), _filled(label.letters, behind)]
    return shapes


def _widths(layer: Layer, part: Part) -> list[float]:
    """One for each cell. A taper gets its mean, and a shaded cell the tone at its middle."""
    shading = part.stroke.shading
    if shading is None or not part.stroke.shades(layer):
        return [round(sum(cell.width) / 2, DECIMALS) for cell in layer.cells]
    extent = _extent(layer)
    box = np.array([extent.min(axis=0), extent.max(axis=0)])
    span = math.sqrt(np.ptp(box, axis=0).prod() / len(layer.cells))
    middles = np.array([cell.placement.shift for cell in layer.cells])
    tones = np.round(tones_at(middles, shading, box, blur=span / 2) * TONES) / TONES
    thickest = shading.thickest or max(THICKEST_SHARE * span, 2 * shading.thinnest)
    return list((shading.thinnest + tones * (thickest - shading.thinnest)).tolist())


def _filled(area: Area, colour: str) -> Drawn:
    return FillLayer(colour, [(area, IN_PLACE)]).shape()
