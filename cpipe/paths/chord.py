"""The chord sampler: few points, with every chord within a tolerance of the path.

A point's state is one column: its position and its velocity, both in the region's units, and then
the closing rate of each row. One array for all three makes inserting points quick.
"""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import TINY, Bools, Floats, Ints, runs
from cpipe.errors import GeometryError
from cpipe.paths.newton import Points
from cpipe.paths.track import Track

MARGIN = 1.04  # over the cubic estimate of a chord's error
SPARE_PIECES = 1.04  # cutting slightly finer than the estimate asks saves a further round
MOST_PIECES = 32  # from one chord in one round; the estimate for a coarser chord is poor
MOST_ROUNDS = 40
PROBES = (0.22, 0.36, 0.5, 0.64, 0.78)  # along a chord: a bow peaks at 0.5, an S-bend near 0.21 and 0.79
CORNER_MARGIN = 4  # times the squared jump in a closing rate, so that a jump of ½ doubles the estimate


def sample_by_chord(track: Track, tolerance: Floats) -> tuple[Ints, Floats]:
    """Path numbers (count,) and points (dimension, count), in order along each path.

    Points are relative to the centre. They and `tolerance`, shaped (paths,), are in each region's units.
    """
    dimension = track.rows.dimension
    path = track.path
    tau = track.tau
    state = _state(track, path, track.knots)
    error = np.zeros(len(path))  # of the chord that starts at each point
    unmeasured = np.flatnonzero(path[1:] == path[:-1])
    for _ in range(MOST_ROUNDS):
        error[unmeasured] = _chord_error(
            start=state.take(unmeasured, axis=1),
            end=state.take(unmeasured + 1, axis=1),
            step=tau[unmeasured + 1] - tau[unmeasured],
            dimension=dimension,
        )
        coarse = unmeasured[error[unmeasured] > tolerance[path[unmeasured]]]
        if not len(coarse):
            break

        # A chord's error falls with the square of its length.
        wanted = np.ceil(np.sqrt(error[coarse] / tolerance[path[coarse]]) * SPARE_PIECES)
        pieces = np.ones(len(path), dtype=np.int64)
        pieces[coarse] = np.minimum(wanted, MOST_PIECES)
        chord_of, piece_number = runs(pieces)
        new = np.flatnonzero(piece_number)
        cut = chord_of[new]
        new_tau = tau[cut] + (tau[cut + 1] - tau[cut]) * piece_number[new] / pieces[cut]
        found = track.at(path[cut], new_tau)

        # Repeat each point once for each piece of its chord, then overwrite the repeats.
        path = path[chord_of]
        error = error[chord_of]
        tau = tau[chord_of]
        tau[new] = new_tau
        state = state.take(chord_of, axis=1)
        state[:, new] = _state(track, path[new], found)
        unmeasured = np.flatnonzero(pieces[chord_of] > 1)
    else:
        raise GeometryError("the tolerance is finer than the arithmetic allows at this size; raise it")
    x = state[:dimension]
    is_last = np.append(path[1:] != path[:-1], True)
    x[:, is_last] = track.ends_from_centre
    return _thinned(path, x, error, tolerance)


def _state(track: Track, path: Ints, points: Points) -> Floats:
    position = track.from_centre(path, points.x)
    velocity = track.from_centre(path, points.velocity)
    return np.vstack([position, velocity, points.closing])


def _chord_error(start: Floats, end: Floats, step: Floats, dimension: int) -> Floats:
    """How far the cubic with the ends' velocities strays from the chord, which exposes an S-bend."""
    position = slice(0, dimension)
    velocity = slice(dimension, 2 * dimension)
    closing = slice(2 * dimension, None)

    # Only the part of a velocity that is across the chord leads away from it.
    chord = end[position] - start[position]
    chord_squared = np.maximum(_dot(chord, chord), TINY)
    leaving = start[velocity] - chord * (_dot(start[velocity], chord) / chord_squared)
    arriving = end[velocity] - chord * (_dot(end[velocity], chord) / chord_squared)

    leaving_squared = _dot(leaving, leaving)
    arriving_squared = _dot(arriving, arriving)
    product = _dot(leaving, arriving)
    worst_squared = np.zeros_like(step)
    for u in PROBES:
        # At u the cubic is step × (a × leaving − b × arriving) away from the chord.
        a = u * (1 - u) ** 2
        b = u * u * (1 - u)
        squared = a * a * leaving_squared - 2 * a * b * product + b * b * arriving_squared
        worst_squared = np.maximum(worst_squared, squared)

    # Where a row takes over within the step, the path can have a sharper corner than a cubic.
    jump = np.abs(end[closing] - start[closing]).max(axis=0)
    margin = MARGIN + np.minimum(CORNER_MARGIN * jump**2, 1)
    return np.asarray(np.sqrt(worst_squared) * step * margin)


def _thinned(path: Ints, x: Floats, error: Floats, tolerance: Floats) -> tuple[Ints, Floats]:
    """Drop points wherever the joined chord is still sure to be within the tolerance.

    Passes take the even and the odd points in turn, so that two neighbours never go at once.
    """
    parity = 0
    idle_passes = 0
    while idle_passes < 2:
        candidates = _candidates(path, error, tolerance, parity)
        larger_error = np.maximum(error[candidates - 1], error[candidates])
        joined_error = _distance_from_joined_chord(x, candidates) + larger_error
        is_spare: Bools = joined_error <= tolerance[path[candidates]]
        dropped = candidates[is_spare]
        error[dropped - 1] = joined_error[is_spare]

        kept = np.delete(np.arange(len(path)), dropped)
        path = path[kept]
        x = x.take(kept, axis=1)
        error = error[kept]
        parity = 1 - parity
        idle_passes = 0 if len(dropped) else idle_passes + 1
    return path, x


def _candidates(path: Ints, error: Floats, tolerance: Floats, parity: int) -> Ints:
    """The even or odd inner points of each path whose two chords both have tolerance to spare."""
    is_inner = path[:-2] == path[2:]
    has_room = np.maximum(error[:-2], error[1:-1]) < (tolerance / 2)[path[1:-1]]
    points = np.flatnonzero(is_inner & has_room) + 1
    # Counting from each path's own start keeps it independent of the rest of the batch.
    path_starts = np.searchsorted(path, np.arange(path[-1] + 1))
    place_in_path = points - path_starts[path[points]]
    return points[place_in_path % 2 == parity]


def _distance_from_joined_chord(x: Floats, points: Ints) -> Floats:
    """How far each of `points` is from the segment between its two neighbours."""
    before = x.take(points - 1, axis=1)
    chord = x.take(points + 1, axis=1) - before
    offset = x.take(points, axis=1) - before
    along = _dot(offset, chord) / np.maximum(_dot(chord, chord), TINY)
    offset -= chord * np.clip(along, 0, 1)
    return np.sqrt(_dot(offset, offset))


def _dot(a: Floats, b: Floats) -> Floats:
    """Dot products, column by column."""
    return np.asarray(np.einsum("ip,ip->p", a, b))
