"""The article's primal-dual Newton method, one point at a time: the baseline for the solver."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

DAMPING = 0.99  # the share of a step that is taken, so that slacks and duals stay positive
ACCURACY = 1e-8
MOST_STEPS = 200
FIRST_MU = 1e4
LAST_MU = 1e-10
WIDEST_MU_RATIO = 10  # over a wider interval, a straight middle may hide a bend
TINY = 1e-300  # keeps a divisor from zero


class Point(NamedTuple):
    """The point `x` of the path at `mu`, with its slacks `s` and duals `y`."""

    mu: float
    x: Vector
    s: Vector
    y: Vector


def plain_path(A: Vector, b: Vector, c: Vector, tolerance: float) -> Vector:
    """The path for `c` in the polygon Ax ≤ b, which must hold the origin, with shape (n, 2).

    Each interval of log μ is halved until its middle point is within `tolerance` of its chord.
    """

    def points_after(start: Point, end: Point) -> list[Vector]:
        middle = _solve(A, b, c, mu=(start.mu * end.mu) ** 0.5, guess=start)
        chord = end.x - start.x
        offset = middle.x - start.x
        length = np.linalg.norm(chord)
        error = abs(chord[0] * offset[1] - chord[1] * offset[0]) / max(length, TINY)
        is_straight = error <= tolerance and start.mu < WIDEST_MU_RATIO * end.mu
        if length < tolerance or is_straight:
            return [end.x]
        return points_after(start, middle) + points_after(middle, end)

    origin = Point(mu=FIRST_MU, x=np.zeros(A.shape[1]), s=b, y=FIRST_MU / b)
    first = _solve(A, b, c, mu=FIRST_MU, guess=origin)
    last = _solve(A, b, c, mu=LAST_MU, guess=first)
    return np.array([first.x, *points_after(first, last)])


def _solve(A: Vector, b: Vector, c: Vector, *, mu: float, guess: Point) -> Point:
    _, x, s, y = guess
    for _ in range(MOST_STEPS):
        hessian = A.T @ (A * (y / s)[:, None])
        dx = np.linalg.solve(hessian, c - mu * A.T @ (1 / s))
        ds = -A @ dx
        dy = mu / s - y - y / s * ds
        primal_step = _step_length(s, ds)
        dual_step = _step_length(y, dy)
        x = x + primal_step * dx
        s = s + primal_step * ds
        y = y + dual_step * dy
        residuals = np.concatenate([A.T @ y - c, A @ x + s - b, s * y - mu])
        if max(np.linalg.norm(residuals), primal_step * np.linalg.norm(dx)) < ACCURACY:
            break
    return Point(mu=mu, x=x, s=s, y=y)


def _step_length(values: Vector, changes: Vector) -> float:
    falling = changes < 0
    steps_to_zero = -values[falling] / changes[falling]
    return DAMPING * min(1.0, float(steps_to_zero.min(initial=np.inf)))
