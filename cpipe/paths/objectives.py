"""Choosing objectives: the weights of the paths in each leaf of a figure.

A leaf is the paths that end at one vertex. Their objectives are weighted sums of the normals of the
facets there. Weights are shaped (paths, facets), and η is how near the outer paths come to a facet's own.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cpipe.common.arrays import Floats, directions, spread_directions, unit
from cpipe.errors import RegionError
from cpipe.paths.draws import Draws, Law
from cpipe.paths.polytopes import Figure

Distribution = Literal["even", "random"]
Identity = tuple[str | int, ...]  # names a shape or a tile, so that it has draws of its own

# Paths run closer to a facet in a polygon with more sides, so the default η grows with them.
TRIANGLE_ETA = 0.03
ETA_PER_SIDE = 0.0125
LARGEST_DEFAULT_ETA = 0.15
ETA_DIGITS = 6  # so that it reads back from a design as the same number
SOLID_SIDES = 4  # a solid takes the square's η
LEAST_WEIGHT = 1e-12  # keeps a sum of drawn weights above zero


@dataclass(frozen=True)
class Choice:
    """Which paths a figure gets. `vectors`, or else `angles` (radians), replace the distribution."""

    distribution: Distribution = "even"
    per_leaf: tuple[int, int] = (4, 4)  # the fewest and the most paths
    eta: float | None = None
    outer: Law | None = None
    inner: Law | None = None
    count: int = 24  # for curved regions, which have no leaves
    angles: tuple[float, ...] = ()  # anticlockwise from each side's normal
    vectors: tuple[tuple[float, ...], ...] = ()

    @property
    def is_drawn(self) -> bool:
        """Whether the seed matters."""
        if self.angles or self.vectors:
            return False
        fewest, most = self.per_leaf
        return self.distribution == "random" or fewest != most

    def most_paths(self, leaves: int) -> int:
        """The most paths that any seed gives a figure with this many leaves."""
        if self.vectors:
            return len(self.vectors)
        per_leaf = len(self.angles) or self.per_leaf[1]
        return leaves * per_leaf or self.count


def default_eta(sides: int) -> float:
    """The η of a polygon with this many sides, when none is given."""
    extra_sides = max(sides, 3) - 3
    eta = min(TRIANGLE_ETA + ETA_PER_SIDE * extra_sides, LARGEST_DEFAULT_ETA)
    return round(eta, ETA_DIGITS)


def default_laws(eta: float) -> tuple[Law, Law]:
    """The laws of the weights of a leaf's outer paths, and of its inner ones."""
    outer = Law("normal", eta, eta / 3)
    inner = Law("uniform", 2 * eta, 1 - 2 * eta)
    return outer, inner


def objectives(figure: Figure, choice: Choice, seed: int, identity: Identity) -> Floats:
    """One figure's objectives, leaf by leaf, shaped (paths, dimension). They depend only on the arguments."""
    if choice.vectors:
        return np.array(choice.vectors)
    if not figure.leaves:
        return _without_leaves(figure.region.dimension, choice, Draws(seed, *identity))
    if choice.angles:
        return _turned_normals(figure, choice.angles)
    chosen = []
    for number, normals in enumerate(figure.leaves):
        # A stream for each leaf, so that a changed count in one leaves the others alone.
        draws = Draws(seed, *identity, "leaf", number) if choice.is_drawn else None
        weights = _leaf_weights(figure, choice, facets=len(normals), draws=draws)
        chosen.append(weights @ normals)
    return np.concatenate(chosen)


def _turned_normals(figure: Figure, angles: tuple[float, ...]) -> Floats:
    if not figure.sides:
        raise RegionError("angles turn the sides of a polygon; in a solid, give objectives instead")
    normals = [leaf[0] for leaf in figure.leaves]
    normal_angles = np.array([np.arctan2(y, x) for x, y in normals])
    return directions(np.add.outer(normal_angles, angles).ravel())


def _leaf_weights(figure: Figure, choice: Choice, facets: int, draws: Draws | None) -> Floats:
    eta = choice.eta
    if eta is None:
        eta = default_eta(figure.sides or SOLID_SIDES)
    count = choice.per_leaf[0]
    if draws is not None:
        count = draws.integer(*choice.per_leaf)

    if draws is None or choice.distribution != "random":
        if figure.sides:
            return _even_plane_weights(count, eta)
        return _even_solid_weights(count, eta, facets)

    default_outer, default_inner = default_laws(eta)
    outer = choice.outer or default_outer
    inner = choice.inner or default_inner
    if figure.sides:
        return _random_plane_weights(count, draws, outer=outer, inner=inner)
    return _random_solid_weights(count, facets, draws, outer=outer, inner=inner)


def _even_plane_weights(count: int, eta: float) -> Floats:
    if count > 1:
        return _with_complements(np.linspace(eta, 1 - eta, count))
    return _with_complements(np.array([0.5]))


def _random_plane_weights(count: int, draws: Draws, outer: Law, inner: Law) -> Floats:
    # A negative outer weight is kept: it strays into the next leaf, which gives the article's clover shapes.
    # A lone path uses neither outer weight, but drawing them sets its place in the stream.
    first = draws.by_law(outer)
    last = 1 - draws.by_law(outer)
    if count <= 1:
        return _with_complements(np.array([draws.by_law(inner)]))
    between = sorted(draws.by_law(inner) for _ in range(count - 2))
    return _with_complements(np.array([first, *between, last]))


def _with_complements(weights: Floats) -> Floats:
    return np.column_stack([1 - weights, weights])


def _even_solid_weights(count: int, eta: float, facets: int) -> Floats:
    """Rings of `facets` paths, from the outside in. The first ring is close to the facets, one path each."""
    middle = np.full(facets, 1 / facets)
    if count == 1:
        return middle[None]
    pure = np.eye(facets)
    weights = []
    for number in range(count):
        ring, facet = divmod(number, facets)
        alone_in_ring = facet == 0 and number == count - 1
        if ring == 0:
            weights.append(_near_facet(facet, away=np.full(facets, eta)))
        elif alone_in_ring:
            weights.append(middle)
        else:
            # Odd rings lie between two facets and even rings on one. Each pair lies further in.
            partner = (facet + ring % 2) % facets
            rim = (pure[facet] + pure[partner]) / 2
            outermost = eta * facets
            ring_pairs = count // facets // 2 + 1
            inward = outermost + (1 - outermost) * (ring // 2) / ring_pairs
            weights.append(rim * (1 - inward) + middle * inward)
    return np.array(weights)


def _random_solid_weights(count: int, facets: int, draws: Draws, outer: Law, inner: Law) -> Floats:
    """Outer paths are close to the facets at the vertex, one each; further paths lie inside those."""
    weights = []
    for number in range(count):
        if number < facets and count > 1:
            away = np.array([draws.by_law(outer) for _ in range(facets)])
            weights.append(_near_facet(facet=number, away=away))
        else:
            drawn = np.array([draws.by_law(inner) for _ in range(facets)])
            shares = drawn**2 + LEAST_WEIGHT  # squaring spreads the paths out from the middle
            weights.append(shares / shares.sum())
    return np.array(weights)


def _near_facet(facet: int, away: Floats) -> Floats:
    """Weights that sum to 1: `away` on every facet, and all the rest on `facet`."""
    pure = np.eye(len(away))[facet]
    return pure * (1 - away.sum()) + away


def _without_leaves(dimension: int, choice: Choice, draws: Draws) -> Floats:
    """Unit objectives for a curved region. Its angles are measured from +x."""
    if choice.angles:
        if dimension != 2:
            raise RegionError("angles need a flat region; in a solid, give objectives instead")
        return directions(np.array(choice.angles))
    if choice.distribution == "even":
        return spread_directions(choice.count, dimension)
    # Normal coordinates make every direction equally likely.
    normal = Law("normal", 0, 1)
    coordinates = np.array([draws.by_law(normal) for _ in range(choice.count * dimension)])
    return unit(coordinates.reshape(choice.count, dimension))
