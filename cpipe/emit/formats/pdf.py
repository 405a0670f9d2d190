"""PDF at true size: a cut file, a negative for film, or a poster."""

from __future__ import annotations

import io

from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm

from cpipe.common.arrays import Floats
from cpipe.emit.formats.canvas import BinaryCanvas
from cpipe.emit.formats.toolpaths import HAIRLINE, filled_rings, path_text, rings_of, toolpaths
from cpipe.emit.model import Label
from cpipe.fabricate.model import Sheet
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork, Operation
from cpipe.thicken.inks import inks_on

# PDF's path operators.
CLOSE = "h"
STROKE = "S"
CLIP = "W n"
FILL = "f"  # by the non-zero rule, so a ring that runs the other way is a hole


def write(sheet: Sheet, process: FlatProcess, label: Label) -> bytes:
    """One page of the sheet's size, which asks to be printed unscaled."""
    stream = io.BytesIO()
    canvas = BinaryCanvas(stream, sheet.size, label)
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.setLineWidth(HAIRLINE * mm)
    _DRAWERS[process.artwork](canvas, sheet, process)
    canvas.showPage()
    canvas.save()
    return stream.getvalue()


def _draw_toolpaths(canvas: BinaryCanvas, sheet: Sheet, process: FlatProcess) -> None:
    paths = toolpaths(sheet, None)
    canvas.setFillColor(process.layer_colours[Operation.ENGRAVE])
    _draw(canvas, paths.engrave, after_each=CLOSE, after_all=FILL)
    canvas.setStrokeColor(process.layer_colours[Operation.SCORE])
    _draw(canvas, paths.score, after_each=STROKE)
    canvas.setStrokeColor(process.layer_colours[Operation.CUT])
    _draw(canvas, paths.cut, after_each=f"{CLOSE} {STROKE}")


def _draw_silhouette(canvas: BinaryCanvas, sheet: Sheet, process: FlatProcess) -> None:
    if process.inverted:
        width, height = sheet.size
        canvas.rect(0, 0, width * mm, height * mm, stroke=0, fill=1)
        canvas.setFillGray(1)
    _draw(canvas, filled_rings(sheet), after_each=CLOSE, after_all=FILL)


def _draw_inks(canvas: BinaryCanvas, sheet: Sheet, process: FlatProcess) -> None:
    width, height = sheet.size
    canvas.setFillColor(process.background)
    canvas.rect(0, 0, width * mm, height * mm, stroke=0, fill=1)
    for item in sheet.items:
        for ink in inks_on(item.cutout):
            rings = rings_of(ink.area, item.placement)
            if ink.wash and rings:
                canvas.saveState()
                _draw(canvas, rings, after_each=CLOSE, after_all=CLIP)
                x, y = (item.placement(ink.wash.centre) * mm).tolist()
                colours = [HexColor(colour) for colour in ink.wash.colours]
                canvas.radialGradient(x, y, ink.wash.radius * mm, colours, ink.wash.stops)
                canvas.restoreState()
            else:
                canvas.setFillColor(ink.colour)
                _draw(canvas, rings, after_each=CLOSE, after_all=FILL)


def _draw(canvas: BinaryCanvas, lines: list[Floats], *, after_each: str, after_all: str = "") -> None:
    """Write the operators as text: ReportLab's path objects would take a call for every point."""
    if not lines:
        return
    texts = [path_text(line * mm, move="%.4f %.4f m ", line="%.4f %.4f l ", close=after_each + "\n") for line in lines]
    canvas.addLiteral("".join(texts) + after_all)


_DRAWERS = {
    Artwork.COMPOUND_PATHS: _draw_silhouette,
    Artwork.TOOLPATHS: _draw_toolpaths,
    Artwork.SILHOUETTE: _draw_silhouette,
    Artwork.INK_AREAS: _draw_inks,
}
