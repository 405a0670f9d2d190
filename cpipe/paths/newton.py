"""Damped Newton steps on the barrier problem, for many points at once.

With t = 1/μ, a point of the path has t·c = Σ wᵢ ∇gᵢ / sᵢ, for rows gᵢ ≤ 0 with slacks sᵢ = −gᵢ.
Slacks are carried beside x rather than computed from it: near a tie they fall far below x's rounding.

The last axis of every array counts the points: `x` and `c` are shaped (dimension, count), `slack`
is (rows, count), and `t`, `tau` and `noise` are (count,). The rows have a column for each point, or one for all.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.errors import GeometryError
from cpipe.paths.stack import Stack, times, transposed

ROUNDING = 16 * np.finfo(float).eps  # the relative error of a short chain of operations
STIFF_SLACK = 1e-5  # below this, the plain Hessian loses the directions along a facet
COMPUTABLE_SLACK = 1e-9  # above this, a slack computed from x still has enough digits
FULL_STEP_SIZE = 0.25  # a step that changes every slack by a smaller share needs no damping
DEFAULT_ACCURACY = 1e-4  # leaves an error of about 1e-8 of each slack, far below any tolerance
MOST_STEPS = 1000


class Points(NamedTuple):
    """Points on paths, with their rates of change in τ = ln(1 + t)."""

    x: Floats
    slack: Floats
    velocity: Floats  # dx/dτ
    closing: Floats  # −d ln(slack)/dτ: tends to 1 for the rows that the path ends on, else to 0
    freedom: Floats  # roughly how far the point could move before any slack changed much

    def take(self, columns: Ints) -> Points:
        """A copy of the points numbered `columns`."""
        return Points(*(field.take(columns, axis=-1) for field in self))


class _Problem(NamedTuple):
    """Interior points, and the place on a path that each is to reach."""

    x: Floats
    slack: Floats
    c: Floats
    noise: Floats
    t: Floats

    def take(self, columns: Ints) -> _Problem:
        return _Problem(*(field.take(columns, axis=-1) for field in self))


class _Step(NamedTuple):
    """A full Newton step. The last three fields are as in `Points`, taken before the step."""

    move: Floats
    used: Floats  # the share of each slack that `move` takes, to first order
    velocity: Floats
    closing: Floats
    freedom: Floats


def correct(
    rows: Stack,
    x: Floats,
    slack: Floats,
    c: Floats,
    noise: Floats,
    tau: Floats,
    accuracy: float = DEFAULT_ACCURACY,
) -> Points:
    """Move interior points onto their paths. The error left is about accuracy² of each slack.

    `noise` is the size below which a part of an objective is rounding, which makes a tie.
    """
    if rows.is_curved:
        # A guess along a curved row leaves its slack slightly stale.
        computed = rows.slacks(x)
        slack = np.where(computed > COMPUTABLE_SLACK, computed, slack)
    problem = _Problem(x=x, slack=slack, c=c, noise=noise, t=np.expm1(tau))
    waiting = np.arange(len(tau))
    result: Points | None = None
    for _ in range(MOST_STEPS):
        found, size = _damped_step(rows, problem)
        if result is None or len(waiting) == len(tau):
            result = found
        else:
            _overwrite(result, columns=waiting, parts=found)
        settled = size < accuracy  # false for a size that is not a number
        unsettled = np.flatnonzero(~settled)
        if not len(unsettled):
            return result
        waiting = waiting[unsettled]
        rows = rows.take(unsettled)
        problem = problem._replace(x=found.x, slack=found.slack).take(unsettled)
    raise GeometryError("Newton's method did not settle on a path; the region may be too badly scaled")


def _overwrite(wholes: tuple[Floats, ...], columns: Ints, parts: tuple[Floats, ...]) -> None:
    for whole, part in zip(wholes, parts, strict=True):
        whole[..., columns] = part


def _damped_step(rows: Stack, problem: _Problem) -> tuple[Points, Floats]:
    """The points after a step that stays inside, and the largest share of a slack that a full step changes."""
    step = _full_step(rows, problem)
    curved_slack = problem.slack[rows.linear :]
    size = np.abs(step.used).max(axis=0)
    if rows.is_curved:
        size += np.sqrt((rows.bulge(step.move) / curved_slack).max(axis=0))
    length = np.where(size < FULL_STEP_SIZE, 1.0, 1 / (1 + size))
    move = length * step.move
    slack_kept = 1 - length * step.used
    if rows.is_curved:
        slack_kept[rows.linear :] -= rows.bulge(move) / curved_slack
    found = Points(
        x=problem.x + move,
        slack=problem.slack * slack_kept,
        velocity=step.velocity,
        closing=step.closing / slack_kept,
        freedom=step.freedom,
    )
    return found, size


def _full_step(rows: Stack, problem: _Problem) -> _Step:
    """The quick plain step wherever it is accurate, and the graded step elsewhere."""
    stiff = np.flatnonzero(problem.slack.min(axis=0) < STIFF_SLACK)
    if rows.is_curved or len(stiff) == len(problem.t):
        return _graded_step(rows, problem)
    with np.errstate(all="ignore"):  # stiff columns may divide by zero, and are replaced below
        step = _plain_step(rows, problem)
    if len(stiff):
        _overwrite(step, columns=stiff, parts=_graded_step(rows.take(stiff), problem.take(stiff)))
    return step


def _plain_step(rows: Stack, problem: _Problem) -> _Step:
    """The textbook step for linear rows, whose Hessian is Σ wᵢ AᵢAᵢᵀ / sᵢ²."""
    dimension = rows.dimension
    inverse_slack = 1 / problem.slack
    normals = transposed(rows.A)
    weighted_rows = normals * rows.weights
    outer_products = (weighted_rows[:, None] * normals).reshape(dimension * dimension, *rows.b.shape)
    hessian = times(outer_products, inverse_slack * inverse_slack)
    move, velocity, _ = _solve(
        hessian.reshape(dimension, dimension, -1),
        first=problem.t * problem.c - times(weighted_rows, inverse_slack),
        second=(1 + problem.t) * problem.c,
    )
    return _Step(
        move=move,
        used=times(rows.A, move) * inverse_slack,
        velocity=velocity,
        closing=times(rows.A, velocity) * inverse_slack,
        freedom=np.ones_like(problem.t),
    )


def _graded_step(rows: Stack, problem: _Problem) -> _Step:
    """The same step in axes that follow the tightest rows, where huge and tiny terms never meet."""
    vectors, stiffness = _hessian_terms(rows, problem)
    axes, terms, objective = _in_graded_axes(vectors, stiffness, problem.c)
    objective *= np.abs(objective) > problem.noise

    root_weights = np.sqrt(rows.weights)
    row_terms = terms[:, : len(rows.b)]
    slack_rates = row_terms / root_weights  # the share of each slack that a unit along each axis takes
    gradient = (row_terms * root_weights).sum(axis=1)
    move, velocity, last_pivot = _solve(
        np.einsum("imp,jmp->ijp", terms, terms),
        first=problem.t * objective - gradient,
        second=(1 + problem.t) * objective,
    )
    return _Step(
        move=(axes * move[:, None]).sum(axis=0),
        used=(slack_rates * move[:, None]).sum(axis=0),
        velocity=(axes * velocity[:, None]).sum(axis=0),
        closing=(slack_rates * velocity[:, None]).sum(axis=0),
        freedom=1 / np.sqrt(last_pivot),
    )


def _hessian_terms(rows: Stack, problem: _Problem) -> tuple[Floats, Floats]:
    """Vectors v (terms, dimension, count) and stiffnesses k (terms, count) for which the Hessian is Σ k² v vᵀ.

    Each row's normal comes first. Then each curved row adds `dimension` terms for its curvature.
    """
    weights = rows.weights
    curvature_vectors = [np.broadcast_to(root, (rows.dimension, *problem.x.shape)) for root in rows.roots]
    vectors = np.concatenate([rows.normals(problem.x), *curvature_vectors])

    normal_stiffness = np.sqrt(weights) / problem.slack
    curvature_stiffness = np.sqrt(2 * weights / problem.slack)[rows.linear :]
    stiffness = np.concatenate([normal_stiffness, np.repeat(curvature_stiffness, rows.dimension, axis=0)])
    return vectors, stiffness


def _in_graded_axes(vectors: Floats, stiffness: Floats, c: Floats) -> tuple[Floats, Floats, Floats]:
    """Gram-Schmidt at each point, always taking the stiffest vector that is left as the next axis.

    Returns the axes (axis, dimension, count), each vector times its stiffness in those axes
    (axis, terms, count), and the objective in those axes (axis, count).
    """
    term_count, dimension, count = vectors.shape
    axes = np.empty((dimension, dimension, count))
    terms = np.empty((dimension, term_count, count))
    objective = np.empty((dimension, count))
    columns = np.arange(count)
    squared_lengths = (vectors * vectors).sum(axis=1)
    squared_noise = ROUNDING**2 * squared_lengths
    for k in range(dimension):
        stiffest = (squared_lengths * stiffness**2).argmax(axis=0)
        axes[k] = vectors[stiffest, :, columns].T / np.sqrt(squared_lengths[stiffest, columns])
        along = (vectors * axes[k]).sum(axis=1)
        terms[k] = along * stiffness
        objective[k] = (c * axes[k]).sum(axis=0)
        if k == dimension - 1:
            break
        vectors = vectors - along[:, None] * axes[k]
        c = c - objective[k] * axes[k]
        # Zero what is only rounding, or a huge stiffness would turn it into a constraint.
        squared_lengths = (vectors * vectors).sum(axis=1)
        squared_lengths *= squared_lengths > squared_noise
        vectors *= (squared_lengths > 0)[:, None]
    return axes, terms, objective


def _solve(hessian: Floats, first: Floats, second: Floats) -> tuple[Floats, Floats, Floats]:
    """Two solutions of each positive definite system, and its last pivot. Overwrites its arguments.

    `hessian` is shaped (dimension, dimension, count), and both right-hand sides (dimension, count).
    LAPACK takes small systems one by one; eliminating across the whole batch is far quicker.
    """
    dimension = len(first)
    for k in range(dimension - 1):
        below = slice(k + 1, None)
        factors = hessian[below, k] / hessian[k, k]
        hessian[below, below] -= factors[:, None] * hessian[k, below]
        first[below] -= factors * first[k]
        second[below] -= factors * second[k]
    for k in reversed(range(dimension)):
        for side in (first, second):
            side[k] /= hessian[k, k]
            side[:k] -= hessian[:k, k] * side[k]
    return first, second, hessian[-1, -1]
