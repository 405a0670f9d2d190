"""Pictures of flat parts: the finished piece, or the print that a negative makes."""

from __future__ import annotations

from PIL import Image, ImageOps

from cpipe.design.model import Design
from cpipe.emit.pictures.finished import finished_pieces
from cpipe.emit.pictures.inked import inked_picture
from cpipe.emit.pictures.materials import dye, material, paint_pieces, paint_tiles
from cpipe.emit.pictures.raster import OPAQUE, Viewport
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import bounds_of
from cpipe.processes.facts import Inked, StockLook

BORDER = 0.06  # round a preview, as a share of the part's longer side


def flat_preview(job: FlatJob, design: Design, longest: int) -> tuple[Image.Image, Viewport]:
    """The finished piece, `longest` pixels along its longer side; for a negative, the print that it makes."""
    pieces = finished_pieces(job)
    view = Viewport.fitting(*bounds_of(pieces), longest=longest, border=BORDER)
    if isinstance(job.process.artwork, Inked):
        return inked_picture(view, pieces, job.process.artwork.background), view

    look = job.process.look
    if isinstance(look, StockLook):
        image = Image.new("RGB", view.size, design.wall)
        paint_pieces(image, view, pieces, job)
        return image, view

    image = dye(view.size, look.dyes, design.seed)
    paint_tiles(image, view, job, within=Image.new("L", view.size, OPAQUE))
    strokes = material(view, pieces)
    pale = ImageOps.invert(strokes) if look.inverted else strokes
    image.paste(design.paper, mask=pale)
    return image, view
