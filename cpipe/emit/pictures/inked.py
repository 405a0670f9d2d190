"""Painting ink on paper."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PIL import Image

from cpipe.emit.lines import placed_lines
from cpipe.emit.pictures.materials import line_mask
from cpipe.emit.pictures.raster import Viewport
from cpipe.fabricate.model import Item
from cpipe.geometry.affine import Affine
from cpipe.thicken.inks import Wash, inks_on
from cpipe.thicken.model import Piece

WASH_PIXELS = 256  # along each side; a wash is smooth, so it is worked out small and enlarged


def inked_picture(view: Viewport, papers: Sequence[Piece] | Sequence[Item], background: str) -> Image.Image:
    """The papers' inks where they are placed, on the background."""
    image = Image.new("RGB", view.size, background)
    for paper in papers:
        for ink in inks_on(paper.cutout):
            if not ink.area.is_empty:
                paint = _wash(view, ink.wash, paper.placement) if ink.wash else ink.colour
                image.paste(paint, mask=view.mask([(ink.area, paper.placement)]))
            if not ink.lines.is_empty:
                lines = placed_lines(ink.lines, paper.placement)
                image.paste(ink.colour, mask=line_mask(view, lines, width=ink.width * view.scale))
    return image


def _wash(view: Viewport, wash: Wash, placement: Affine) -> Image.Image:
    centre_x, centre_y = view.to_pixels(placement(wash.centre))
    width, height = view.size
    steps = (np.arange(WASH_PIXELS) + 0.5) / WASH_PIXELS
    distances = np.hypot(steps * width - centre_x, steps[:, None] * height - centre_y)
    shares = distances / (wash.radius * view.scale)
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in wash.colours])
    channels = [np.interp(shares, wash.stops, channel) for channel in colours.T]
    small = Image.fromarray(np.stack(channels, axis=-1).round().astype(np.uint8))
    return small.resize(view.size, Image.Resampling.BILINEAR)
