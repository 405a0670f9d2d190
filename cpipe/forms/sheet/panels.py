"""Flat panels, and the forms that are put together from them. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, cross
from cpipe.forms.base import Form
from cpipe.forms.sheet.edges import Edge
from cpipe.forms.sheet.panel_lace import LaceArea, read_panel_lace
from cpipe.forms.sheet.target import Fit
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved, oriented_rings, union
from cpipe.layouts.base import Context, Layout
from cpipe.reading.section import Section

SPACE_BETWEEN = 10.0  # between panels as they lie side by side
LEAST_MARGIN = 1.0  # between a joint and the rim of the lace
MARGIN_IN_THICKNESSES = 0.5
LEAST_LACE_IN_THICKNESSES = 5.0  # across a panel's lace
LEAST_LACE = 13.0
LEAST_TURN = 1e-6  # mm²; a smaller cross product of two sides is a straight run


@dataclass(frozen=True, eq=False)
class PanelShape:
    """A panel before its lace is cut, centred on the origin and seen from outside. Alike panels share one."""

    outline: Polygon  # with its fingers and slots
    lace_size: tuple[float, float] | None = None  # of the centred rectangle that lace fills, rim included
    joints: Polygon | None = None  # the outline without any opening that is no joint, if it has one

    @property
    def inside_corners(self) -> Floats:
        """The corners of its joints that a round bit cannot reach, shaped (n, 2)."""
        found = []
        for ring in oriented_rings(self.joints or self.outline):
            points = shapely.get_coordinates(ring)[:-1]
            arriving = points - np.roll(points, 1, axis=0)
            leaving = np.roll(points, -1, axis=0) - points
            found.append(points[cross(arriving, leaving) < -LEAST_TURN])  # the material is on the left
        return np.concatenate(found)


class Panel(NamedTuple):
    """One piece of a form."""

    name: str
    shape: PanelShape
    pose: Affine  # into the object, from a panel whose face is at z = 0 and whose back is below that


def rectangle_with(width: float, height: float, *, bottom: Edge, sides: Edge, top: Edge) -> Polygon:
    """A centred rectangle with those edges."""
    notches = []
    for quarters, edge in enumerate((bottom, sides, top, sides)):
        length, across = (height, width) if quarters % 2 else (width, height)
        turn = Affine(np.round(Affine.turning(quarters * math.pi / 2).matrix), np.zeros(2))
        for start, end in np.clip(np.reshape(edge.notches, (-1, 2)), -length, length):
            notches.append(moved(shapely.box(start, -across, end, edge.depth - across / 2), turn))
    outline = shapely.box(-width / 2, -height / 2, width / 2, height / 2).difference(union(notches))
    assert isinstance(outline, Polygon)
    return outline


def upright(bearing: float, distance: float, height: float) -> Affine:
    """The pose of a wall whose face is `distance` from the z axis, with its middle at that height.

    `bearing` is in radians anticlockwise from the front, which faces −y.
    """
    front = Affine.moving([0, -distance, height]) @ Affine.turning(math.pi / 2, 3, plane=(1, 2))
    return Affine.turning(bearing, 3) @ front


def level(height: float) -> Affine:
    """The pose of a panel whose upper face is at that height."""
    return Affine.moving([0, 0, height])


def lace_margin(fit: Fit) -> float:
    """From the root of a finger to the rim of the lace."""
    return max(LEAST_MARGIN, MARGIN_IN_THICKNESSES * fit.thickness)


def least_lace(fit: Fit) -> float:
    """The shortest side that a panel's lace may have."""
    return max(LEAST_LACE, LEAST_LACE_IN_THICKNESSES * fit.thickness)


@dataclass(frozen=True, eq=False)
class Panelled(Form):
    """A form of flat panels. The first wall is its front."""

    walls: tuple[Panel, ...]
    ends: tuple[Panel, ...]  # the floor, and the lid or ring
    size: tuple[float, float, float]  # outer width, depth and height
    fit: Fit

    @property
    def panels(self) -> tuple[Panel, ...]:
        """In the order of the body's pieces."""
        return (*self.walls, *self.ends)

    @property
    def places(self) -> list[Affine]:
        """Where each panel lies in the plane: the walls in a row, and the others in a row below."""
        return [*_in_a_row(self.walls, is_above=True), *_in_a_row(self.ends, is_above=False)]

    def read_layout(self, section: Section, context: Context) -> Layout:
        areas = [
            LaceArea(panel.shape.lace_size, place)
            for panel, place in zip(self.panels, self.places, strict=True)
            if panel.shape.lace_size
        ]
        return read_panel_lace(section, context, areas)


def _in_a_row(panels: Sequence[Panel], *, is_above: bool) -> list[Affine]:
    """Moves that lay the panels from x = 0 to the right, just above or below the x axis."""
    places = []
    x = 0.0
    for panel in panels:
        left, bottom, right, top = panel.shape.outline.bounds
        y = SPACE_BETWEEN / 2 - bottom if is_above else -SPACE_BETWEEN / 2 - top
        places.append(Affine.moving(np.round([x - left, y], 2)))
        x += right - left + SPACE_BETWEEN
    return places
