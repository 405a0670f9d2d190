"""How narrow a job's material may be, and where it is narrower. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from cpipe.design.shading import FINEST_MARK
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import longest_side
from cpipe.geometry.plane.necks import Neck, necks_of
from cpipe.parallel.threads import in_parallel
from cpipe.processes.facts import StrokeLimit
from cpipe.thicken.model import Piece


def material_limit(job: FlatJob) -> StrokeLimit | None:
    """The narrowest material that holds, if the process has such a limit."""
    return job.process.material_limit(longest_side(job.body.pieces))


def finest_stroke(job: FlatJob) -> float:
    """The narrowest stroke that shows, can be made and, where it must, holds."""
    limit = material_limit(job) if job.process.strokes_must_hold else None
    return max(FINEST_MARK, job.process.kerf, limit.least if limit else 0.0)


def least_neck(job: FlatJob) -> float:
    """The narrowest neck that is not reported, given that each side may be drawn a tolerance off."""
    limit = material_limit(job)
    return limit.least - 2 * job.part.tolerance if limit else 0.0


def necks_in(pieces: Sequence[Piece], least: float) -> list[Neck]:
    """Every neck under `least`, placed in the finished work."""
    cutouts = list(dict.fromkeys(piece.cutout for piece in pieces))
    found = dict(zip(cutouts, in_parallel(lambda cutout: necks_of(cutout.shape, least), cutouts), strict=True))
    return [Neck(piece.placement(neck.place), neck.width) for piece in pieces for neck in found[piece.cutout]]


def own_and_new(necks: Sequence[Neck], job: FlatJob) -> tuple[list[Neck], list[Neck]]:
    """The necks that the job's body has before it is split, even if a seam runs through one, and then the others."""
    limit = material_limit(job)
    if limit is None or not necks:
        return list(necks), []
    unsplit = necks_in(job.body.pieces, least_neck(job))
    places = shapely.STRtree([shapely.Point(neck.place) for neck in unsplit])
    own = []
    new = []
    for neck in necks:
        if len(places.query(shapely.Point(neck.place), "dwithin", limit.least)):
            own.append(neck)
        else:
            new.append(neck)
    return own, new
