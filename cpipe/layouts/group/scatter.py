"""Seeded scattering that keeps copies apart, judged by balls that enclose them.

Balls are arrays shaped (count, dimension + 1): each row is a centre followed by a radius, in millimetres.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import cycle

import numpy as np

from cpipe.common.arrays import Floats, directions
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import hull_points
from cpipe.layouts.model import Layer
from cpipe.paths.draws import Draws
from cpipe.reading.document import Source

MOST_TRIES = 3000  # places drawn for one copy before the disc counts as full
# Early copies may stand where they leave no room for the rest. Then all start afresh, with fewer tries each.
FRESH_TRIES = 400
MOST_FRESH_TRIES = 12_000  # over all fresh starts, which bounds the wait for a refusal
EDGE_TRIES = 100  # of a copy's tries in every other fresh start: copies on the disc's edge leave the most room
_Z_TOWARDS_X = (2, 0)  # the plane of a turn that tips an upright copy towards +x


@dataclass(frozen=True)
class Scatter:
    """The settings for placing copies at random on a disc."""

    count: int
    diameter: float  # mm, of the disc that holds the copies' origins
    spacing: float  # mm, the least gap between copies
    scale: tuple[float, float]  # the range from which each copy's size is drawn
    lean: float  # radians outward from upright at the disc's edge; less further in


@dataclass(frozen=True, eq=False)
class ScatteredCopy:
    """A copy at the origin of its disc, and the stream from which it draws places."""

    layers: list[Layer]
    draws: Draws


class OccupiedSpace:
    """Bounding balls of everything that is placed so far."""

    def __init__(self, layers: list[Layer]) -> None:
        self.balls = _enclosing_balls(layers)
        self.tries = 0  # places drawn so far

    def place_all(
        self, copies: list[ScatteredCopy], scatter: Scatter, source: Source, disc_placement: Affine
    ) -> list[Layer]:
        """Move each copy from the origin of `disc_placement` to its first random place that is free.

        `disc_placement` places the disc in the part. If fresh starts find no room either, the error points to `source`.
        """
        shapes = [(_enclosing_balls(copy.layers), copy.draws) for copy in copies]
        moves = self._moves(shapes, scatter, disc_placement, tries=MOST_TRIES, edge_tries=0)
        last_try = self.tries + MOST_FRESH_TRIES
        edge_tries = cycle((0, EDGE_TRIES))
        while moves is None and self.tries < last_try:
            moves = self._moves(shapes, scatter, disc_placement, tries=FRESH_TRIES, edge_tries=next(edge_tries))
        if moves is None:
            fact = f"found no room for {scatter.count} copies that do not collide"
            raise source.error("scatter", f"{fact}; enlarge its diameter, or lower its count or spacing")

        layers = []
        for copy, move in zip(copies, moves, strict=True):
            layers += [layer.moved(move) for layer in copy.layers]
        return layers

    def _moves(
        self,
        shapes: list[tuple[Floats, Draws]],
        scatter: Scatter,
        disc_placement: Affine,
        *,
        tries: int,
        edge_tries: int,
    ) -> list[Affine] | None:
        """A move for each copy's balls, which are then added. None, with nothing added, if one finds no place."""
        taken_before = self.balls
        moves = []
        for balls, draws in shapes:
            centres, radii = _centres_and_radii(balls)
            for attempt in range(tries):
                self.tries += 1
                move = _draw_move(scatter, disc_placement, draws, on_edge=attempt < edge_tries)
                moved = np.column_stack([move(centres), radii])
                if self._is_free(moved, scatter.spacing):
                    self.balls = np.vstack([self.balls, moved]) if len(self.balls) else moved
                    moves.append(move)
                    break
            else:
                self.balls = taken_before
                return None
        return moves

    def _is_free(self, balls: Floats, spacing: float) -> bool:
        """Whether all of `balls` are at least `spacing` from those already here."""
        if not len(self.balls):
            return True
        centres, radii = _centres_and_radii(balls)
        taken_centres, taken_radii = _centres_and_radii(self.balls)

        # One ball round the whole copy rules out most other balls cheaply.
        middle = centres.mean(axis=0)
        reach = (np.linalg.norm(centres - middle, axis=1) + radii).max() + spacing
        is_near = np.linalg.norm(taken_centres - middle, axis=1) < reach + taken_radii
        near_centres, near_radii = _centres_and_radii(self.balls[is_near])

        distances = np.linalg.norm(near_centres[:, None] - centres, axis=2)
        least_distances = near_radii[:, None] + radii + spacing
        return bool((distances >= least_distances).all())


def _draw_move(scatter: Scatter, disc_placement: Affine, draws: Draws, *, on_edge: bool) -> Affine:
    """A rigid motion from the origin of `disc_placement` to a random place on the disc, with the lean due there."""
    dimension = len(disc_placement.shift)
    share_of_radius = draws.uniform() ** 0.5  # the root spreads places evenly by area
    if on_edge:
        share_of_radius = 1.0
    bearing = draws.uniform(0, 2 * np.pi)
    on_disc = directions(bearing) * share_of_radius * scatter.diameter / 2
    place = disc_placement(np.append(on_disc, 0)[:dimension])

    lean = Affine.scaling(1, dimension)
    if scatter.lean:
        offset = place - disc_placement.shift
        outward = Affine.turning(float(np.arctan2(offset[1], offset[0])), dimension=3)
        tip = Affine.turning(scatter.lean * share_of_radius, dimension=3, plane=_Z_TOWARDS_X)
        lean = outward @ tip @ outward.inverse()
    return Affine.moving(place) @ lean @ Affine.moving(-disc_placement.shift)


def _centres_and_radii(balls: Floats) -> tuple[Floats, Floats]:
    return balls[:, :-1], balls[:, -1]


def _enclosing_balls(layers: list[Layer]) -> Floats:
    """Balls that together hold the layers, strokes included."""
    balls = []
    for layer in layers:
        # Point sets enclose centre lines, which a stroke passes by half its width. Tiles get room for a rim too.
        margin = layer.width / 2 if layer.hull_point_sets else layer.width
        for points in _point_sets(layer):
            centre, radius = _tight_ball(points)
            balls.append([*centre, radius + margin])
    return np.array(balls)


def _point_sets(layer: Layer) -> list[Floats]:
    """Sets of points whose hulls hold the layer's centre lines."""
    if layer.hull_point_sets:
        return list(layer.hull_point_sets)
    if layer.crop_outline is not None:
        return [hull_points(layer.crop_outline) if layer.crop_corners is None else layer.crop_corners]
    return [cell.vertices for cell in layer.cells]


def _tight_ball(points: Floats) -> tuple[Floats, float]:
    """The centre and radius of a ball round the points: about their box's middle or their mean, whichever is less."""
    coordinates = np.ascontiguousarray(points.T)  # NumPy combines a few long rows far sooner than many short ones
    box_middle = (coordinates.min(axis=1) + coordinates.max(axis=1)) / 2
    centres = np.array([box_middle, points.mean(axis=0)])
    radii = np.linalg.norm(coordinates - centres[:, :, None], axis=1).max(axis=1)
    smaller = radii.argmin()
    return centres[smaller], float(radii[smaller])
