"""The hyperbolic tiling {p, q}: polygons of p sides, q at a corner, that shrink towards the rim."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np

from cpipe.layouts.base import Context
from cpipe.layouts.discs.layout import Disc, read_disc
from cpipe.layouts.discs.limits import HEAVIEST_FIRST_LOAD, LEAST_SHARE, TileLimits, read_tile_limits
from cpipe.layouts.discs.polygons import Corners, Outline, is_convex, pitch_of
from cpipe.reading.section import Section

DISTANCE_DECIMALS = 7  # tiles whose middles agree this far are one, or in one ring
KLEIN_SHARES = (0.0, 0.1, 0.25, 0.5, 1.0)  # steps from Poincaré's disc to Klein's, where every tile is convex


def read_hyperbolic(layout: Section, context: Context) -> Disc:
    """`hyperbolic: [p, q]` in a circle."""
    sides, at_a_corner = layout.required("hyperbolic", list[int], "[7, 3]")
    if (sides - 2) * (at_a_corner - 2) <= 4:
        surface = "the flat plane" if (sides - 2) * (at_a_corner - 2) == 4 else "a sphere"
        cures = f"[{_least_partner(at_a_corner)}, {at_a_corner}] or [{sides}, {_least_partner(sides)}]"
        fact = f"[{sides}, {at_a_corner}] tiles {surface}, and is not hyperbolic"
        raise layout.stop("hyperbolic", f"{fact}; (p − 2)(q − 2) must be over 4, as in {cures}")

    limits = read_tile_limits(layout, context, layout.required("diameter", float, "200mm"))
    rings = poincare_rings(sides, at_a_corner, least_share=min(LEAST_SHARE.values()))
    fewest = _fitted(rings[:2])
    if limits.load(pitch_of([fewest[-1][0]])) > HEAVIEST_FIRST_LOAD:
        raise limits.too_small(layout, pitch_of([fewest[-1][0]]), "use smaller numbers under hyperbolic")

    rings = _worth_making(rings, limits)
    pitch = pitch_of(rings[0])
    outlines = []
    for number, ring in enumerate(rings):
        name = f"ring-{number}" if number else "centre"
        share = min(pitch_of(ring[:1]) / pitch, 1.0)
        outlines += [Outline(name, corners, stroke_share=share) for corners in ring]
    return read_disc(layout, context, outlines, limits, pitch=pitch, rim=True)


def _least_partner(number: int) -> int:
    """The least q that is hyperbolic with this p, or the other way round."""
    return 4 // (number - 2) + 3


def poincare_rings(sides: int, at_a_corner: int, least_share: float) -> list[list[Corners]]:
    """The tiles in Poincaré's unit disc, in rings of equal distance from the middle, the central tile first.

    Beyond the first ring, they end where the disc shows them at under `least_share` of their true size.
    """
    half_side = math.pi / sides
    half_corner = math.pi / at_a_corner
    radius = math.sqrt(math.cos(half_side + half_corner) / math.cos(half_side - half_corner))
    central = 1j * radius * np.exp(2j * half_side * np.arange(sides))

    found = [(0j, central)]
    seen = {0j}
    for middle, corners in found:  # which grows as it goes
        for start, end in zip(corners, np.roll(corners, -1), strict=True):
            images = _reflected(np.append(middle, corners[::-1]), start, end)
            place = complex(np.round(images[0], DISTANCE_DECIMALS - 2))
            is_large_enough = middle == 0 or 1 - abs(images[0]) ** 2 >= least_share
            if is_large_enough and place not in seen:
                seen.add(place)
                found.append((complex(images[0]), images[1:]))

    def distance(tile: tuple[complex, Corners]) -> float:
        return round(abs(tile[0]), DISTANCE_DECIMALS)

    return [[corners for _, corners in ring] for _, ring in groupby(sorted(found, key=distance), key=distance)]


def _reflected(points: Corners, start: complex, end: complex) -> Corners:
    """The points' images in the hyperbolic line through `start` and `end`."""
    centred = (points - start) / (1 - start.conjugate() * points)
    heading = (end - start) / (1 - start.conjugate() * end)
    images = centred.conj() * heading / heading.conjugate()
    return np.asarray((images + start) / (1 + start.conjugate() * images))


def _fitted(rings: list[list[Corners]]) -> list[list[Corners]]:
    """The rings, as near to Poincaré's disc as keeps straight-sided tiles convex, enlarged to a radius of 1."""

    def shown(corners: Corners, klein_share: float) -> Corners:
        return np.asarray(corners / (1 + klein_share * np.abs(corners) ** 2))

    suitable = (share for share in KLEIN_SHARES if all(is_convex(shown(ring[0], share)) for ring in rings))
    share = next(suitable, KLEIN_SHARES[-1])
    radius = max(float(np.abs(shown(ring[0], share)).max()) for ring in rings)
    return [[shown(corners, share) / radius for corners in ring] for ring in rings]


def _worth_making(rings: list[list[Corners]], limits: TileLimits) -> list[list[Corners]]:
    """As many rings as the limits allow, and two at least, enlarged to a radius of 1."""
    count = 2
    while count < len(rings):
        (central,), *_, (last,) = _fitted([ring[:1] for ring in rings[: count + 1]])
        if not limits.allow(pitch_of([last]), share=pitch_of([last]) / pitch_of([central])):
            break
        count += 1
    return _fitted(rings[:count])
