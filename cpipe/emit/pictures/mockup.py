"""A design of several parts as it will hang: cut pieces over dyed paper."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely
from PIL import Image, ImageChops

from cpipe.design.model import Design
from cpipe.emit.pictures.finished import finished_pieces
from cpipe.emit.pictures.materials import dye, material, paint_pieces
from cpipe.emit.pictures.raster import Viewport
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.model import bounds_of, outer_points
from cpipe.fabricate.print_positions import places_behind
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.processes.base import FlatProcess
from cpipe.thicken.model import Piece

BORDER = 0.05  # round the work, as a share of its longer side
WASH_REDUCTION = (
    8  # the dye's colour varies so slowly that it is worked out this many times smaller, and enlarged where it shows
)


@dataclass(frozen=True, eq=False)
class _HungPrint:
    """A sun print, with a place for each copy of it."""

    pieces: Sequence[Piece]
    process: FlatProcess
    places: list[Affine]

    @property
    def hung_pieces(self) -> list[Piece]:
        return [Piece(piece.cutout, place @ piece.placement) for place in self.places for piece in self.pieces]


def has_mockup(jobs: Sequence[Job]) -> bool:
    """Only where something goes in front of a print; other parts are separate pieces."""
    looks = [job.process.look for job in jobs if isinstance(job, FlatJob) and not job.part.form]
    return any(look.hangs_behind for look in looks) and any(look.hangs_in_front for look in looks)


def mockup(jobs: Sequence[Job], design: Design, longest: int) -> Image.Image:
    """The flat parts together on the wall, in a picture whose longer side is `longest` pixels."""
    flat_jobs = [job.sample for job in jobs if isinstance(job, FlatJob) and not job.part.form]
    fronts = [job for job in flat_jobs if job.process.look.hangs_in_front]
    prints = []
    for job in flat_jobs:
        if job.process.look.hangs_behind:
            places = places_behind(job.drawing, [front.drawing for front in fronts])
            prints.append(_HungPrint(pieces=finished_pieces(job), process=job.process, places=places))

    everything = [piece for hung in prints for piece in hung.hung_pieces]
    front_pieces = {job: finished_pieces(job) for job in fronts}
    everything += [piece for pieces in front_pieces.values() for piece in pieces]
    view = Viewport.fitting(*bounds_of(everything), longest=longest, border=BORDER)

    image = Image.new("RGB", view.size, design.wall)
    for hung in prints:
        _paint_print(image, view, hung, design)
    for job in fronts:
        paint_pieces(image, view, front_pieces[job], job)
    return image


def _paint_print(image: Image.Image, view: Viewport, hung: _HungPrint, design: Design) -> None:
    """The paper is trimmed to the convex hull of the pattern. Each copy is painted in its own box of pixels."""
    outline = cast(shapely.Polygon, shapely.convex_hull(shapely.linestrings(outer_points(hung.pieces))))
    width, height = view.size
    wash = dye(
        (math.ceil(width / WASH_REDUCTION), math.ceil(height / WASH_REDUCTION)), hung.process.colours, design.seed
    )

    for place in hung.places:
        pixels = (view.to_pixels @ place)(shapely.get_coordinates(outline))
        low = np.maximum(np.floor(pixels.min(axis=0)), 0).astype(int)
        high = np.minimum(np.ceil(pixels.max(axis=0)), view.size).astype(int)
        left, top = low.tolist()
        right, bottom = high.tolist()
        box = Viewport(size=(right - left, bottom - top), to_pixels=Affine.moving(-low) @ view.to_pixels @ place)

        paper = box.mask([(outline, IN_PLACE)])
        in_wash = (left / WASH_REDUCTION, top / WASH_REDUCTION, right / WASH_REDUCTION, bottom / WASH_REDUCTION)
        image.paste(wash.resize(box.size, Image.Resampling.BILINEAR, box=in_wash), (left, top), mask=paper)

        strokes = material(box, hung.pieces)
        pale = ImageChops.subtract(paper, strokes) if hung.process.inverted else strokes
        image.paste(design.paper, (left, top, right, bottom), mask=pale)
