"""A negative or a poster as a PNG, true to scale at the resolution that it records."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageOps

from cpipe.common.units import MM_PER_INCH
from cpipe.emit.model import Label
from cpipe.emit.pictures.inked import inked_picture
from cpipe.emit.pictures.png_file import png_bytes
from cpipe.emit.pictures.raster import Viewport
from cpipe.fabricate.model import Sheet
from cpipe.geometry.affine import Affine
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork


def write(sheet: Sheet, process: FlatProcess, label: Label) -> bytes:
    """The sheet at the process's dpi: its inks, or else black material on white, or the reverse if inverted."""
    scale = process.dpi / MM_PER_INCH
    width, height = (max(1, round(side * scale)) for side in sheet.size)
    across, up = scale, scale
    if process.is_seamless:  # a part of a pixel would show as a line at every join
        across, up = np.array([width, height]) / sheet.size
    to_pixels = Affine(matrix=np.diag([across, -up]), shift=np.array([0.0, height]))
    view = Viewport(size=(width, height), to_pixels=to_pixels)
    text = {"Title": label.heading, "Comment": label.provenance}
    image = _PAINTERS[process.artwork](view, sheet, process)
    return png_bytes(image, text=text, dpi=process.dpi)


def _inks(view: Viewport, sheet: Sheet, process: FlatProcess) -> Image.Image:
    return inked_picture(view, sheet.items, process.background)


def _silhouette(view: Viewport, sheet: Sheet, process: FlatProcess) -> Image.Image:
    white_on_black = view.mask((item.cutout.shape, item.placement) for item in sheet.items)
    return white_on_black if process.inverted else ImageOps.invert(white_on_black)


_PAINTERS = {
    Artwork.COMPOUND_PATHS: _silhouette,
    Artwork.INK_AREAS: _inks,
    Artwork.TOOLPATHS: _silhouette,
    Artwork.SILHOUETTE: _silhouette,
}
