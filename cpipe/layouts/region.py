"""The `region` layout: one convex body, flat or solid, given by its vertices, by name or by inequalities.

A region is described in its own coordinates; `scale` is the millimetres in one of their units.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context
from cpipe.layouts.model import Tile
from cpipe.layouts.placing import read_matrix, read_vector, turn_of
from cpipe.layouts.tiles import Tiled, span_of
from cpipe.layouts.workload import LONGEST_SIDE
from cpipe.paths.polytopes import Figure, from_region, from_vertices
from cpipe.paths.region import Quadratic, Region
from cpipe.reading.scalars import Millimetres
from cpipe.reading.section import Section, Stop

SHORTEST_SPAN = 0.01  # mm; anything smaller is taken for a mistake in the scale
SMALLEST_RADIUS = 1e-100  # keeps 1 / radius² finite

_ELLIPSOID_DIMENSIONS = {"disc": 2, "ellipse": 2, "ball": 3}
_INEQUALITY_KEYS = ("A", "b", "weight", "quadratic")


def read_region(layout: Section, context: Context) -> Tiled:
    """The region as a single tile, transformed, scaled and, if it is flat, turned."""
    region = _description(layout)
    with layout.region_errors_under("region"):
        figure = _read_figure(region)
    placement = _read_placement(layout, figure.region.dimension)
    tile = Tile(name="region", figure=figure, placement=placement)

    span = span_of(tile.vertices)
    within_limits = SHORTEST_SPAN <= span <= LONGEST_SIDE
    if not within_limits and not layout.is_broken("scale"):
        message = f"the region is {span:.3g} mm across, outside the limits of 0.01 mm and 100 m; change the scale"
        raise layout.stop("scale", message)
    return Tiled((tile,))


def _description(layout: Section) -> Section:
    """The `region` section. A bare name, as in `region: disc`, stands for that shape with radius 1."""
    given = layout.peek("region")
    region = layout.child("region")
    if given == "cylinder":
        region.data = {"cylinder": {}}
    elif isinstance(given, str):
        region.data = {given: 1.0}
    return region


def _read_placement(layout: Section, dimension: int) -> Affine:
    """The map from the region's own coordinates to millimetres."""
    scale = layout.get("scale", layout.reading.unit)
    placement = Affine.scaling(scale, dimension)
    if layout.has("transform"):
        transform = layout.child("transform")
        written = read_vector(transform, "translate", dimension)
        # A bare number is in the region's coordinates already; a length with a unit is not.
        shift = [value / scale if isinstance(value, Millimetres) else value for value in written]
        transform.record["translate"] = shift
        placement = placement @ Affine.moving(shift) @ read_matrix(transform, dimension)
    if dimension == 2:
        placement = turn_of(layout) @ placement
    return placement


def _read_figure(region: Section) -> Figure:
    """Raises RegionError if what is described is not a bounded convex body."""
    if any(region.is_broken(key) for key in _INEQUALITY_KEYS):
        raise Stop
    # Linear and quadratic rows may be given together, so they count as one description.
    rows_key = "A" if "A" in region.data else "quadratic"
    kind = region.one_of(("vertices", *_ELLIPSOID_DIMENSIONS, "cylinder", rows_key), "description")
    region.finish(f"on a region given by {kind}")

    if kind == "vertices":
        return _read_vertices(region)
    if kind == "cylinder":
        return from_region(_read_cylinder(region.child("cylinder")))
    if kind in _ELLIPSOID_DIMENSIONS:
        given = region.required(kind, float | list[float])
        radii = np.broadcast_to(given, _ELLIPSOID_DIMENSIONS[kind])
        return from_region(Region.of([], [], [_ellipsoid(radii)]))
    return from_region(_read_inequalities(region))


def _read_vertices(region: Section) -> Figure:
    vertices = region.required("vertices", list[list[float]])
    dimensions = {len(vertex) for vertex in vertices}
    if len(dimensions) > 1:
        raise RegionError("some vertices have two numbers and some three; give all the same number")
    return from_vertices(np.array(vertices))


def _read_cylinder(cylinder: Section) -> Region:
    """A cylinder about the z axis, centred on the origin."""
    half_height = cylinder.get("height", 2.0) / 2
    radius = cylinder.get("radius", 1.0)
    end_normals = [[0, 0, 1], [0, 0, -1]]
    wall = _ellipsoid([radius, radius, np.inf])
    return Region.of(end_normals, [half_height, half_height], [wall])


def _read_inequalities(region: Section) -> Region:
    """The linear rows A·x ≤ b and then the quadratic rows, each with its weight in the barrier."""
    A: list[list[float]] = []
    b: list[float] = []
    if "A" in region.data:
        A = region.required("A", list[list[float]])
        b = region.required("b", list[float], "[1, 1, 1, 1]")
    _require_one_for_each_row(region, "b", b, rows=len(A))

    weights: list[float] = []
    if A:
        weights += region.get("weight", [1.0] * len(A))
    _require_one_for_each_row(region, "weight", weights, rows=len(A))

    quadratics: list[Quadratic] = []
    for row in region.children("quadratic"):
        matrix = row.required("Q", list[list[float]], "[[1, 0], [0, 1]]")
        linear_term = row.get("a", [0.0] * len(matrix))
        bound = row.required("b", float, "1")
        quadratics.append((matrix, linear_term, bound))
        weights.append(row.get("weight", 1.0))
    return Region.of(A, b, quadratics, weights)


def _require_one_for_each_row(region: Section, key: str, numbers: list[float], rows: int) -> None:
    if len(numbers) != rows:
        raise region.stop(key, f"has {len(numbers)} numbers, and A has {rows} rows; give one for each row")


def _ellipsoid(radii: ArrayLike) -> Quadratic:
    """The row Σ (x / radius)² ≤ 1. An infinite radius leaves its axis free."""
    safe_radii = np.maximum(radii, SMALLEST_RADIUS)
    matrix = np.diag(safe_radii**-2.0)
    return matrix, np.zeros(len(safe_radii)), 1.0
