"""What a stencil leaves on the wall. Colours are "#rrggbb"."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

import numpy as np
from PIL import Image

from cpipe.emit.pictures.materials import paint_tiles
from cpipe.emit.pictures.raster import Viewport
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.thicken.stencilling import StencilSheet

USUAL_PAINT = "#1d4e6b"
NEIGHBOUR_STRENGTH = 0.3  # of the paint of the steps round a repeat


def stencil_of(job: FlatJob) -> StencilSheet | None:
    """The job's whole sheet, if it is a stencil."""
    cutout = job.body.pieces[0].cutout
    if not isinstance(cutout, StencilSheet):
        return None
    if job.process.bit:  # what it leaves in the slots' corners keeps the paint off
        return replace(cutout, paint=only_area(cutout.paint.difference(cutout.shape)))
    return cutout


def paint_colour(job: FlatJob) -> str:
    """The target's colour, unless that is only the sheet's own."""
    colour = job.process.colours[0]
    return USUAL_PAINT if colour in (job.process.material.colour, job.process.default_colour) else colour


def neighbouring_steps(stencil: StencilSheet) -> list[tuple[Area, Affine]]:
    """The paint of the eight steps round a repeat. Empty if the pattern does not repeat."""
    if stencil.step is None:
        return []
    steps = [np.multiply(stencil.step, way) for way in product((-1, 0, 1), repeat=2) if any(way)]
    return [(stencil.paint, Affine.moving(step)) for step in steps]


def neighbour_colour(job: FlatJob, wall: str) -> str:
    """The paint, faded towards the wall."""
    paint, behind = (np.array(list(bytes.fromhex(colour[1:]))) for colour in (paint_colour(job), wall))
    return "#" + np.rint(behind + NEIGHBOUR_STRENGTH * (paint - behind)).astype(np.uint8).tobytes().hex()


def painted_picture(view: Viewport, stencil: StencilSheet, job: FlatJob, wall: str) -> Image.Image:
    """The paint on the wall; round a repeat, that of the next steps in a paler shade."""
    image = Image.new("RGB", view.size, wall)
    if stencil.step:
        image.paste(neighbour_colour(job, wall), mask=view.mask(neighbouring_steps(stencil)))
    paint = view.mask([(stencil.paint, IN_PLACE)])
    image.paste(paint_colour(job), mask=paint)
    paint_tiles(image, view, job, within=paint)
    return image
