"""Pieces → items: numbered, and with the kerf allowed for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cpipe.fabricate.model import Item
from cpipe.geometry.plane.areas import grown
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.snapping import safe_to_turn, tidy
from cpipe.parallel.threads import in_parallel
from cpipe.processes.base import FlatProcess
from cpipe.thicken.model import Cutout, Piece


def prepare(
    pieces: Sequence[Piece], process: FlatProcess, *, may_turn: bool, tolerance: float, position: int = 1
) -> list[Item]:
    """An item for each piece, numbered from 1. `may_turn` says that nesting can lay it at any angle.

    `position` is that of the pieces' entry in a batch. Where numbers are scored, a lone piece bears it.
    """
    distinct = list(dict.fromkeys(piece.cutout for piece in pieces))
    finish = partial(_as_made, kerf=process.kerf, may_turn=may_turn, tolerance=tolerance)
    as_made = dict(zip(distinct, in_parallel(finish, distinct), strict=True))
    items = []
    for number, piece in enumerate(pieces, start=1):
        items.append(Item(number, as_made[piece.cutout], piece.placement, piece.colour))
    if not process.numbers:
        return items
    from cpipe.fabricate.numbering import numbered, room_on

    # Room is found before the kerf, which the beam takes away again.
    rooms = dict(zip(distinct, in_parallel(room_on, distinct), strict=True))
    return [
        numbered(item, rooms[piece.cutout], tolerance, number=position if len(pieces) == 1 else item.number)
        for item, piece in zip(items, pieces, strict=True)
    ]


def _as_made(cutout: Cutout, *, kerf: float, may_turn: bool, tolerance: float) -> Cutout:
    shape = cutout.shape
    if kerf:
        offset = grown(shape, kerf / 2, tolerance)
        shape = tidy(close_gaps(offset, 0, tolerance), tolerance)
    if may_turn:
        shape = safe_to_turn(shape, tolerance)
    return replace(cutout, shape=shape)
