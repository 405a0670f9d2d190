"""Pictures of flat parts: the finished piece, the print that a negative makes, or a stencil's paint."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import Image, ImageOps

from cpipe.design.model import Design
from cpipe.emit.pictures.finished import finished_pieces
from cpipe.emit.pictures.inked import inked_picture
from cpipe.emit.pictures.materials import dye, material, paint_pieces, paint_tiles
from cpipe.emit.pictures.painted import painted_picture, stencil_of
from cpipe.emit.pictures.raster import OPAQUE, Viewport
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import bounds_of
from cpipe.processes.facts import INK_LOOK, STOCK_LOOK, SUN_PRINT_LOOK
from cpipe.thicken.model import Piece

BORDER = 0.06  # round a preview, as a share of the part's longer side


def flat_preview(job: FlatJob, design: Design, longest: int) -> tuple[Image.Image, Viewport]:
    """The finished piece, `longest` pixels along its longer side; for a negative, the print that it makes."""
    pieces = finished_pieces(job)
    view = Viewport.fitting(*bounds_of(pieces), longest=longest, border=BORDER)
    stencil = stencil_of(job)
    if stencil:
        return painted_picture(view, stencil, job, design.wall), view
    return _PAINTERS[job.process.look](view, pieces, job, design), view


def _stock(view: Viewport, pieces: Sequence[Piece], job: FlatJob, design: Design) -> Image.Image:
    image = Image.new("RGB", view.size, design.wall)
    paint_pieces(image, view, pieces, job)
    return image


def _inks(view: Viewport, pieces: Sequence[Piece], job: FlatJob, design: Design) -> Image.Image:
    return inked_picture(view, pieces, job.process.background)


def _sun_print(view: Viewport, pieces: Sequence[Piece], job: FlatJob, design: Design) -> Image.Image:
    image = dye(view.size, job.process.colours, design.seed)
    paint_tiles(image, view, job, within=Image.new("L", view.size, OPAQUE))
    strokes = material(view, pieces)
    pale = ImageOps.invert(strokes) if job.process.inverted else strokes
    image.paste(design.paper, mask=pale)
    return image


_PAINTERS = {STOCK_LOOK: _stock, INK_LOOK: _inks, SUN_PRINT_LOOK: _sun_print}
