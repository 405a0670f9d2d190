"""Flat pieces reflected left for right."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cpipe.geometry.affine import MIRROR
from cpipe.geometry.plane.areas import moved
from cpipe.thicken.model import Cutout, FlatBody, Piece


def mirrored_pieces(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """Left for right. The cutouts themselves are mirrored, so that placements still only turn and move."""
    images: dict[Cutout, Cutout] = {}
    mirrored = []
    for piece in pieces:
        if piece.cutout not in images:
            images[piece.cutout] = _mirrored_cutout(piece.cutout)
        placement = MIRROR @ piece.placement @ MIRROR
        mirrored.append(replace(piece, cutout=images[piece.cutout], placement=placement))
    return tuple(mirrored)


def mirrored_body(body: FlatBody) -> FlatBody:
    """Its pieces, and the places that the checks report, left for right."""
    return FlatBody(
        pieces=mirrored_pieces(body.pieces),
        fused=tuple(MIRROR(place) for place in body.fused),
        clipped=tuple(MIRROR(place) for place in body.clipped),
    )


def _mirrored_cutout(cutout: Cutout) -> Cutout:
    return replace(
        cutout,
        shape=moved(cutout.shape, MIRROR),
        engraved=moved(cutout.engraved, MIRROR),
        scored=moved(cutout.scored, MIRROR),
    )
