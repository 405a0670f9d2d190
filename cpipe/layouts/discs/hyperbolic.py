"""The hyperbolic tiling {p, q}: polygons of p sides, q at a corner, that shrink towards the rim."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import groupby

import numpy as np

from cpipe.layouts.base import Context
from cpipe.layouts.discs.layout import Disc, read_disc
from cpipe.layouts.discs.limits import HEAVIEST_FIRST_LOAD, TileLimits, read_tile_limits
from cpipe.layouts.discs.polygons import Corners, Outline, is_convex, pitch_of
from cpipe.reading.section import Section

DISTANCE_DECIMALS = 7  # tiles whose middles agree this far are one, or in one ring
SAME_CORNER = 1e-7
WHOLE_LAYER_SHARE = 0.55  # of the tiles that could be made: the least that a lace keeps for the sake of an even edge
LENIENCE = 1.25  # by which a ring may pass the limits, if it completes a layer
SEARCH_MARGIN = 2.5  # tiles are found down to this many times too small, to tell whether a layer is whole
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
    rings = poincare_rings(sides, at_a_corner, least_share=limits.least_share / SEARCH_MARGIN)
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


@lru_cache(maxsize=4)  # the page reads a design again at every change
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
    """As many rings as the limits allow, and two at least, enlarged to a radius of 1.

    They end with a whole layer of tiles if that costs few of them, since its edge is even.
    """
    layers = _layer_numbers(rings)
    count = 2
    while count < len(rings) and _is_allowed(rings[: count + 1], limits):
        count += 1

    last = layers[count - 1]
    whole = [number for number, layer in enumerate(layers) if layer <= last]
    lenient = limits._replace(last_load=LENIENCE * limits.last_load, least_share=limits.least_share / LENIENCE)
    if _is_allowed(rings[: whole[-1] + 1], lenient):
        return _fitted([rings[number] for number in whole])
    inner = [rings[number] for number in whole if layers[number] < last]
    if last > 1 and sum(map(len, inner)) >= WHOLE_LAYER_SHARE * sum(map(len, rings[:count])):
        return _fitted(inner)
    return _fitted(rings[:count])


def _is_allowed(rings: list[list[Corners]], limits: TileLimits) -> bool:
    """Whether the last ring is worth making in a lace of these rings."""
    samples = _fitted([ring[:1] for ring in rings])
    pitch = pitch_of(samples[-1])
    return limits.allow(pitch, share=pitch / pitch_of(samples[0]))


def _layer_numbers(rings: list[list[Corners]]) -> list[int]:
    """For each ring: 0 for the central tile, 1 for the tiles that touch it, 2 for those that touch these, and so on."""
    numbers = [0]
    corners = [np.concatenate(ring) for ring in rings]
    for ring in rings[1:]:
        gaps = [np.abs(inner[:, None] - ring[0]).min() for inner in corners[: len(numbers)]]
        numbers.append(1 + min(number for number, gap in zip(numbers, gaps, strict=True) if gap < SAME_CORNER))
    return numbers
