"""Finding the analytic centres of a stack of regions, or the reason that one has none.

Here `x` holds a point for each region, shaped (dimension, count), and `slack` is shaped (rows, count).
Each region stops when it is done, so that its centre does not depend on the others. The size of a
Newton step is the largest share of any slack that it changes.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.errors import RegionError
from cpipe.paths.newton import FULL_STEP_SIZE
from cpipe.paths.stack import Maps, Stack, times

UNBOUNDED = "the region is unbounded; add rows that close it on every side"
EMPTY = "the region is empty: no point meets every row; check the signs in b"
FLAT = "the region is flat: it has no interior; move its opposite rows apart"

ROUNDING_UNITS = 64  # a slack of fewer units in the last place does not prove that a point is inside
ROUNDING = ROUNDING_UNITS * np.finfo(float).eps
SINGULAR_RATIO = 1e-15  # a step ignores the directions that are this much softer than the stiffest

# Going from a point inside to the centre.
MOST_CENTRING_STEPS = 300
SETTLED_SIZE = 1e-9  # convergence is quadratic, so the next step would be rounding
RUNAWAY_SIZE = 1e-4  # a last step still this large is on its way to infinity
OPEN_RATIO = 1e-13  # a direction this much softer than the stiffest has no row across it

# Finding a point inside.
BASE_ROUNDS = 400
ROUNDS_PER_ROW = 100
STEPS_PER_ROUND = 6
ROUGHLY_CENTRAL_SIZE = 0.2  # central enough to tighten the rows again
TIGHTENING = 0.7  # of each slack in a round; below 1, so that the point stays inside
WELL_INSIDE = 0.25  # of its loosened slack that every true slack must reach
VANISHED_SLACK = 1e-30  # of the largest bound; stops the search at the origin, where nothing rounds
EMPTY_NOISE_FACTOR = 1e3  # rows that miss each other by less than this many roundings only touch
EMPTY_GAP = 1e-13  # of the largest bound: the same allowance at the origin


def analytic_centres(rows: Stack) -> Maps:
    """For each region, a map taking 0 to its analytic centre, and the unit ball to the barrier's ellipsoid there.

    Raises RegionError if any region is unbounded, empty or flat.
    """
    sizes = np.abs(rows.A).max(axis=1)
    sizes[rows.linear :] += (rows.roots**2).sum(axis=(1, 2))
    constant_bounds = rows.b[sizes == 0]  # of the rows that read 0 ≤ b
    if (constant_bounds < 0).any():
        raise RegionError(EMPTY)
    if (constant_bounds == 0).any():
        raise RegionError(FLAT)
    rows = rows.divided(np.where(sizes > 0, sizes, np.abs(rows.b)))
    with np.errstate(all="ignore"):
        try:
            return _centred(rows, inside=_interior_points(rows))
        except np.linalg.LinAlgError as error:
            raise RegionError(UNBOUNDED) from error


def _centred(rows: Stack, inside: Floats) -> Maps:
    # Working relative to a point inside keeps a far-away region's digits.
    near = rows.seen_from(inside)
    x, slack, size = _newton(near, np.zeros_like(inside), near.b, most_steps=MOST_CENTRING_STEPS, until=SETTLED_SIZE)
    root, column_lengths = _hessian_roots(near, x, slack)
    _, stiffness, axes = np.linalg.svd(root, full_matrices=False)
    has_every_axis = stiffness.shape[1] == rows.dimension
    is_closed = has_every_axis and (stiffness[:, -1] > OPEN_RATIO * stiffness[:, 0]).all()
    if (size > RUNAWAY_SIZE).any() or not is_closed:
        raise RegionError(UNBOUNDED)
    return Maps(matrix=axes.T / stiffness.T / column_lengths[:, None], shift=inside + x)


def _interior_points(rows: Stack) -> Floats:
    """A point inside each region, found by relaxing `b` until the origin is inside, then tightening it in steps."""
    inside = np.zeros(rows.A.shape[1:])
    waiting = np.flatnonzero((rows.b <= 0).any(axis=0))  # the origin serves the others
    if not len(waiting):
        return inside
    rows = replace(rows, weights=np.ones_like(rows.b)).take(waiting)
    x: Floats = inside[:, waiting]
    scale = np.abs(rows.b).max(axis=0)
    scale[scale == 0] = 1
    loosening = np.maximum(-rows.b, 0) + scale
    slack = rows.b + loosening
    for _ in range(BASE_ROUNDS + ROUNDS_PER_ROW * len(slack)):
        x, slack, _size = _newton(rows, x, slack, most_steps=STEPS_PER_ROUND, until=ROUGHLY_CENTRAL_SIZE)
        inside[:, waiting] = x
        noise = ROUNDING * (np.abs(rows.b) + times(np.abs(rows.A), np.abs(x)))
        is_inside = (rows.slacks(x) > np.maximum(noise, WELL_INSIDE * slack)).all(axis=0)
        if is_inside.all():
            return inside
        taken_back = np.minimum(loosening, TIGHTENING * slack)
        loosening = loosening - taken_back
        slack = slack - taken_back
        stuck = (slack <= np.maximum(noise / ROUNDING_UNITS, VANISHED_SLACK * scale)) & ~is_inside
        if stuck.any():
            still_loosened = loosening > EMPTY_NOISE_FACTOR * noise + EMPTY_GAP * scale
            raise RegionError(EMPTY if still_loosened[stuck].any() else FLAT)

        going = np.flatnonzero(~is_inside)
        waiting = waiting[going]
        rows = rows.take(going)
        x = x[:, going]
        slack = slack[:, going]
        loosening = loosening[:, going]
        scale = scale[going]
    raise RegionError(FLAT)


def _newton(rows: Stack, x: Floats, slack: Floats, *, most_steps: int, until: float) -> tuple[Floats, Floats, Floats]:
    """Step each point until its step is smaller than `until`. Gives the points, their slacks and the last sizes."""
    x, slack, size = _newton_step(rows, x, slack)
    for _ in range(most_steps - 1):
        going = np.flatnonzero(~(size < until))  # also where a size is not a number
        if not len(going):
            break
        x[:, going], slack[:, going], size[going] = _newton_step(rows.take(going), x[:, going], slack[:, going])
    return x, slack, size


def _hessian_roots(rows: Stack, x: Floats, slack: Floats) -> tuple[Floats, Floats]:
    """Square roots of the barriers' Hessians with unit columns, and those columns' lengths (dimension, count).

    The roots are shaped (count, terms, dimension), as LAPACK takes them.
    """
    gradients = rows.normals(x) * (np.sqrt(rows.weights) / slack)[:, None]
    curvatures = rows.roots * np.sqrt(2 * rows.weights / slack)[rows.linear :, None, None]
    root = np.concatenate([gradients, *curvatures])
    column_lengths = np.linalg.norm(root, axis=0)
    column_lengths[column_lengths == 0] = 1
    if not np.isfinite(root).all():
        raise RegionError(UNBOUNDED)
    return (root / column_lengths).transpose(2, 0, 1), column_lengths


def _newton_step(rows: Stack, x: Floats, slack: Floats) -> tuple[Floats, Floats, Floats]:
    """The points and their slacks after one damped step on the barrier, and the sizes of the full steps."""
    root, column_lengths = _hessian_roots(rows, x, slack)
    # Least squares by singular values, since NumPy's own takes one system at a time.
    terms, stiffness, axes = np.linalg.svd(root, full_matrices=False)
    pull = -times(terms[:, : len(slack)].T, np.sqrt(rows.weights))
    is_stiff = SINGULAR_RATIO * stiffness[:, 0] < stiffness.T
    step = times(axes.T, np.where(is_stiff, pull / stiffness.T, 0)) / column_lengths

    # The step takes a linear part from every slack, and a quadratic part from the curved ones.
    change = times(rows.normals(x), step)
    bulge = np.zeros_like(slack)
    bulge[rows.linear :] = rows.bulge(step)
    size = (np.abs(change) / slack + np.sqrt(bulge / slack)).max(axis=0)
    length = np.where(size < FULL_STEP_SIZE, 1.0, 1 / (1 + size))
    new_slack = slack - length * change - length**2 * bulge
    return x + length * step, new_slack, size
