"""Harm that seams do, and the bed or edge that would avoid it. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.errors import GeometryError
from cpipe.fabricate.checks.causes import BED_SLACK, Locator
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.checks.strength import least_neck, necks_in, own_and_new
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.joints import Seam, limbs_at_seams
from cpipe.fabricate.model import hull_of
from cpipe.fabricate.splitting.stage import split, widest_stroke
from cpipe.geometry.plane.areas import moved
from cpipe.geometry.plane.fitting_angle import extents, squared_angles
from cpipe.geometry.plane.limbs import LONGEST_LIMB, Limb
from cpipe.thicken.model import Piece

LARGER_BEDS = (1.5, 2.25)  # times each side; these are tried, and the bed that just holds a tile
MANY_PIECES = 30  # with more, a bed too small for a tile is slow to try and seldom helps, so it is not tried
EQUAL_EDGES = 1e-3  # share by which the edges of regular tiles may differ
TILE_EDGES_TRIED = 3  # laid along the bed; a regular tile's are all alike

_BETTER_BEDS: WeakKeyDictionary[FlatJob, Remedy] = WeakKeyDictionary()  # two checks ask, and each trial is a split


def check_limbs(job: FlatJob, report: Report) -> None:
    """Whiskers that seams have set free."""
    limbs = list(_long_limbs(job.pieces, job.seams, widest_stroke(job.drawing)))
    if not limbs:
        return
    longest = max(limbs, key=lambda limb: limb.length)
    trouble = (
        f"a stroke is left free for over {LONGEST_LIMB} times its width, "
        f"the longest {longest.length:.0f} mm by {longest.width:.1f} mm"
    )
    report.add(Code.LONG_LIMB, [limb.tip for limb in limbs], trouble=trouble, cause=better_bed(job))


def better_bed(job: FlatJob) -> Remedy:
    """A bed that leaves no long limb and no new neck. Each is tried before it is offered."""
    if job not in _BETTER_BEDS:
        _BETTER_BEDS[job] = _search_beds(job)
    return _BETTER_BEDS[job]


def _search_beds(job: FlatJob) -> Remedy:
    process = job.process
    room = process.stock.room
    assert process.bed is not None
    assert room is not None
    border = 2 * process.stock.margin
    whole = np.max([np.ptp(hull_of(piece.cutout), axis=0) for piece in job.body.pieces], axis=0)
    tile = _largest_tile(job)
    rooms = [times * room for times in LARGER_BEDS]
    if len(job.pieces) > MANY_PIECES:
        rooms = [larger for larger in rooms if (_room_for(tile, larger, job) == larger).all()]
    rooms.insert(0, _room_for(tile, room, job))
    smaller_tiles = _edge_advice(tile, room, job)

    for larger in sorted(rooms, key=math.prod):
        sides = np.ceil(larger + border)
        is_worth_trying = (larger > room).any() and (np.sort(larger) < np.sort(whole)).any()
        if is_worth_trying and _parts_well(job, sides - border):
            advice = f"a seam causes this, and a {{key}} of {sides[0]:g} × {sides[1]:g} mm would do{smaller_tiles}"
            height = [process.bed.height] if process.bed.height else []
            # A preset's margin would not come with the new bed.
            margin = ((process.source.child("margin"), typed(process.stock.margin)),) if process.bed.skirt_room else ()
            return Remedy(process.source.child("bed"), advice, typed(*sides, *height), others=margin)

    no_seams = Locator(job).seams
    return Remedy(no_seams.key, no_seams.advice + smaller_tiles, no_seams.value)


def _long_limbs(pieces: Sequence[Piece], seams: Sequence[Seam], stroke: float) -> Iterator[Limb]:
    """In the finished work."""
    if not seams:
        return iter([])
    shapes = [moved(piece.cutout.shape, piece.placement) for piece in pieces]
    return limbs_at_seams(shapes, seams, stroke)


def _parts_well(job: FlatJob, room: Floats) -> bool:
    min_gap = job.part.stroke.min_gap
    tolerance = job.part.tolerance
    try:
        pieces, seams, _ = split(job.body, job.drawing, job.process, min_gap=min_gap, tolerance=tolerance, room=room)
    except GeometryError:
        return False
    if any(_long_limbs(pieces, seams, widest_stroke(job.drawing))):
        return False
    _, at_seams = own_and_new(necks_in(pieces, least_neck(job)), job)
    return not at_seams


def _largest_tile(job: FlatJob) -> Floats:
    """Its corners, shaped (n, 2)."""
    tiles = [cell.vertices for layer in job.drawing.layers for cell in layer.cells]
    tiles += [glyph for layer in job.drawing.layers if layer.fill is not None for glyph in layer.hull_point_sets]
    return max(tiles, key=lambda corners: round(float(np.ptp(corners, axis=0).max()), 2))


def _tile_sizes(tile: Floats, job: FlatJob) -> Floats:
    """Its width and height for each way that it may lie, shaped (ways, 2)."""
    angles = np.zeros(1) if job.process.stock.grain else squared_angles(tile, TILE_EDGES_TRIED)
    return extents(tile, angles)


def _round_tile(job: FlatJob) -> float:
    """What a tile's piece needs beyond the tile itself, on both sides together."""
    return 2 * widest_stroke(job.drawing) + job.process.kerf + BED_SLACK


def _room_for(tile: Floats, room: Floats, job: FlatJob) -> Floats:
    """The least room that holds the tile, and is nowhere smaller than `room`."""
    rooms = np.maximum(_tile_sizes(tile, job) + _round_tile(job), room)
    return np.asarray(rooms[np.round(rooms.prod(axis=1)).argmin()])


def _edge_advice(tile: Floats, room: Floats, job: FlatJob) -> str:
    """The largest edge whose tile fits the room, if the tiles are regular and do not fit now."""
    layers = job.drawing.layers
    edges = np.linalg.norm(tile - np.roll(tile, 1, axis=0), axis=1)
    is_regular = len(layers) == 1 and layers[0].tiled and np.ptp(edges) < EQUAL_EDGES * edges.max()
    scale = ((room - _round_tile(job)) / _tile_sizes(tile, job)).min(axis=1).max()
    edge = math.floor(scale * edges.max())
    if not is_regular or scale >= 1 or edge < 1:
        return ""
    return f"; with an edge of {edge} mm or less, a whole tile fits this bed"
