"""Undoing seams that turn out not to be needed."""

from __future__ import annotations

import numpy as np
import shapely
from shapely import Polygon

from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.geometry.plane.areas import holes_of, hull_points, lines_of, polygons_of, punched, without_holes

FRAGMENT_SHARE = 0.04  # of the material that one bed would hold
TOUCHING = 1e-6  # mm
HAIRLINE_AREA = 1e-5  # mm²; a hole this small is rounding along a removed seam


def fragment_area(body: Polygon, constraints: SplitConstraints) -> float:
    """The area, in mm², below which a piece of this body is a fragment: too small to be worth a seam."""
    share_on_a_bed = min(1.0, constraints.room.prod() / body.convex_hull.area)
    return float(FRAGMENT_SHARE * share_on_a_bed * body.area)


def without_fragments(pieces: list[Polygon], least_area: float, constraints: SplitConstraints) -> list[Polygon]:
    """The pieces, with each under `least_area` mm² united with a larger one that it touches. At least two remain."""
    pieces = sorted(pieces, key=lambda piece: -piece.area)
    while len(pieces) > 2 and pieces[-1].area < least_area:
        fragment = pieces.pop()
        for index, piece in enumerate(pieces):
            whole = _joined(piece, fragment, constraints.least)
            if whole:
                pieces[index] = whole
                break
        else:
            return [*pieces, fragment]
    return pieces


def rejoined(pieces: list[Polygon], constraints: SplitConstraints) -> list[Polygon]:
    """Undo each seam whose two sides fit the bed together after all, smallest pieces first."""
    pieces = sorted(pieces, key=lambda piece: round(piece.area, 3))
    hulls = [hull_points(piece) for piece in pieces]
    neighbours: list[set[int]] = [set() for _ in pieces]
    outlines = shapely.convex_hull(pieces)
    for first, second in shapely.STRtree(outlines).query(outlines, "dwithin", TOUCHING).T.tolist():
        neighbours[first].add(second)

    kept = []
    for index, piece in enumerate(pieces):
        for other in sorted(number for number in neighbours[index] if number > index):
            both = np.concatenate([hulls[index], hulls[other]])
            whole = _joined(pieces[other], piece, constraints.least) if constraints.fits(both) else None
            if whole:
                pieces[other] = whole
                hulls[other] = both
                neighbours[other] |= neighbours[index]
                for number in neighbours[index]:
                    neighbours[number].add(other)
                break
        else:
            kept.append(piece)
    return kept


def _joined(first: Polygon, second: Polygon, least: float) -> Polygon | None:
    """The two as one; None if they are apart, or would meet anywhere by less than `least`."""
    left, bottom, right, top = second.bounds
    nearby = shapely.clip_by_rect(shapely.LineString(first.exterior), left - 1, bottom - 1, right + 1, top + 1)
    if not shapely.dwithin(nearby, second.exterior, TOUCHING):
        return None
    contact = nearby.intersection(without_holes(second).buffer(TOUCHING, join_style="bevel"))
    stretches = shapely.get_parts(shapely.line_merge(lines_of(contact)))
    if not len(stretches) or shapely.length(stretches).min() < least:
        return None
    whole = polygons_of(first.union(second))
    if len(whole) > 1:
        return None
    holes = holes_of(whole[0])
    (joined,) = polygons_of(punched(without_holes(whole[0]), holes[shapely.area(holes) > HAIRLINE_AREA]))
    return joined
