"""Clearing the inside corners of a router's seams and keys, so that the pieces go together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cpipe.fabricate.joints import Seam
from cpipe.fabricate.splitting.dovetail import DEPTH, LARGEST
from cpipe.geometry.plane.areas import grown, moved, union
from cpipe.processes.base import FlatProcess
from cpipe.thicken.model import Cutout, Piece
from cpipe.thicken.routing import dog_bones_in, routed

SEAM_REACH = 0.5  # mm; a corner this near a seam, or the depth of its key, belongs to it


def with_dog_bones(
    pieces: Sequence[Piece], seams: Sequence[Seam], process: FlatProcess, tolerance: float
) -> tuple[Piece, ...]:
    """The pieces, numbered from 1 as in `seams`, as the process's bit cuts them."""
    cutouts: dict[Cutout, Cutout] = {}
    for number, piece in enumerate(pieces, start=1):
        own = [seam for seam in seams if number in seam.pieces]
        if not own or piece.cutout in cutouts:
            continue
        along_seams = union([grown(seam.line, _reach(seam, process), tolerance) for seam in own])
        shape = piece.cutout.shape
        dog_bones = dog_bones_in(shape, process.bit, tolerance, near=moved(along_seams, piece.placement.inverse()))
        cutouts[piece.cutout] = replace(piece.cutout, shape=routed(shape, process.bit, tolerance, dog_bones))
    return tuple(replace(piece, cutout=cutouts.get(piece.cutout, piece.cutout)) for piece in pieces)


def _reach(seam: Seam, process: FlatProcess) -> float:
    if not seam.keyed:
        return SEAM_REACH
    return SEAM_REACH + DEPTH * LARGEST + (process.key_clearance or 0.0)
