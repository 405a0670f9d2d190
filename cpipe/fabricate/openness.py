"""How open a flat lace is: the share of its outline that is void, or unmarked. Lengths are millimetres."""

from __future__ import annotations

from collections import Counter

import numpy as np
import shapely

from cpipe.fabricate.job import FlatJob, Job
from cpipe.geometry.affine import MIRROR
from cpipe.geometry.plane.areas import Area, moved, only_area, polygons_of, union
from cpipe.layouts.model import Layer
from cpipe.processes.base import FlatProcess
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.thicken.inks import inks_on
from cpipe.thicken.model import Cutout
from cpipe.thicken.outlines import outline_of

SCORED_WIDTH = 0.2  # of the mark that a beam leaves along a line


def openness(job: Job) -> float | None:
    """From 0, solid, to 1. A batch gives its first piece's, and a stack its front sheet's.

    None for lettering and 3D parts, which fill no one outline, and for a stencil, which is no lace.
    """
    if not isinstance(job, FlatJob) or isinstance(job.process.treatment, Stencilling):
        return None
    job = job.sample
    outline = _outline(job)
    if outline is None:
        return None
    pieces = job.body.pieces  # of a stack, only the front sheet lies in the outline
    if job.part.stroke.per_tile and not inks_on(pieces[0].cutout):  # each frame or pane lies wholly in the outline
        counts = Counter(piece.cutout for piece in pieces)
        areas = [count * _covered(each, shapely.box(*each.shape.bounds), job.process) for each, count in counts.items()]
    else:
        areas = [_covered(each.cutout, moved(outline, each.placement.inverse()), job.process) for each in pieces]
    return float(np.clip(1 - sum(areas) / outline.area, 0, 1))


def _outline(job: FlatJob) -> Area | None:
    """What the job's tiles fill, on the finished work."""
    outlines = [_lace_area(layer, job.part.tolerance) for layer in job.drawing.layers if layer.tiled]
    if not outlines:
        return None
    outline = outlines[0] if len(outlines) == 1 else union(outlines)
    blank = job.process.treatment.blank
    if job.process.mirror:
        outline = moved(outline, MIRROR)
    if blank and not job.part.stroke.per_tile:  # what runs off the blank is not marked
        outline = only_area(outline.intersection(job.body.pieces[0].cutout.shape))
    return outline if outline.area else None


def _lace_area(layer: Layer, tolerance: float) -> Area:
    outline = outline_of(layer, tolerance)
    return only_area(outline.difference(layer.openings.area)) if layer.openings else outline


def _covered(cutout: Cutout, outline: Area, process: FlatProcess) -> float:
    """Square millimetres of the outline under the cutout's material, marks or inks."""
    if process.treatment.strokes_are_material:
        return _area_within(cutout.shape, outline)
    inks = inks_on(cutout)
    if not inks:
        return _area_within(cutout.engraved, outline) + SCORED_WIDTH * cutout.scored.length
    drawn = sum(ink.width * ink.lines.length for ink in inks)
    filled = [ink.area for ink in inks if not ink.area.is_empty]
    if not filled:
        return drawn
    return drawn + _area_within(filled[0] if len(filled) == 1 else union(filled), outline)


def _area_within(shape: Area, outline: Area) -> float:
    """Only the rings that cross the outline are cropped, which is far quicker than cropping a whole lace."""
    if shape.is_empty:
        return 0.0
    rings, owners = shapely.get_rings(polygons_of(shape), return_index=True)
    enclosed = np.asarray(shapely.polygons(rings))
    shapely.prepare(outline)
    is_across = ~shapely.covers(outline, enclosed)
    enclosed[is_across] = shapely.intersection(enclosed[is_across], outline)
    areas = np.asarray(shapely.area(enclosed))
    is_hole = np.diff(owners, prepend=-1) == 0
    return float(areas[~is_hole].sum() - areas[is_hole].sum())
