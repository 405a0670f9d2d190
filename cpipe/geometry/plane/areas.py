"""Taking Shapely areas apart and putting them together, quickly even with thousands of holes.

Lengths are millimetres. `Shapes` is a one-dimensional array of geometries. A `tolerance` is how
far a finished outline may lie from the exact one.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar, cast, overload

import numpy as np
import shapely
from shapely import GeometryType, MultiLineString, MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from cpipe.common.arrays import Floats, Shapes, arc_step
from cpipe.geometry.affine import Affine, images_of
from cpipe.geometry.plane.notches import FEWEST_ROUGH_POINTS, without_fine_notches

Area: TypeAlias = Polygon | MultiPolygon
Geometries: TypeAlias = BaseGeometry | Sequence[BaseGeometry] | Shapes  # one, or several
G = TypeVar("G", bound=BaseGeometry)

OUTLINE_SHARE = 0.25  # of the tolerance, for each of drawing arcs and dropping nodes
MITRE_LIMIT = 8  # times the offset; cuts short the point of a corner sharper than about 14°
CONVEX_SLACK = 1e-9  # share of its hull's area that rounding can take from a convex shape
FEWEST_CURVE_POINTS = 24  # an outline with fewer has real corners, which an offset keeps
NOTCH_SAG = 0.002  # mm that an offset may gain by passing over the notches of a rough outline
NO_SHAPES: Shapes = np.empty(0, dtype=object)


def polygons_of(geometry: Geometries) -> Shapes:
    """The non-empty polygons in a geometry, or in an array of them."""
    parts = shapely.get_parts(geometry)
    has_collections = (shapely.get_type_id(parts) > GeometryType.POLYGON.value).any()
    if has_collections:
        parts = shapely.get_parts(parts)
    return _of_type(parts, GeometryType.POLYGON)


def lines_of(geometry: Geometries) -> MultiLineString:
    """The non-empty lines in a geometry, or in an array of them."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    lines = _of_type(parts, GeometryType.LINESTRING)
    if not len(lines):
        return MultiLineString()
    return cast(MultiLineString, shapely.multilinestrings(lines))


def _of_type(parts: Shapes, wanted: GeometryType) -> Shapes:
    is_wanted = shapely.get_type_id(parts) == wanted.value
    return parts[is_wanted & ~shapely.is_empty(parts)]


def as_area(polygons: Sequence[Polygon] | Shapes) -> Area:
    """Polygons that do not overlap, as one geometry."""
    if len(polygons) == 1:
        return polygons[0]
    return MultiPolygon(list(polygons))


def only_area(geometry: BaseGeometry) -> Area:
    """Without the stray lines and points that an overlay can leave."""
    if isinstance(geometry, Polygon | MultiPolygon):
        return geometry
    return as_area(polygons_of(geometry))


def union(shapes: Geometries) -> Area:
    """The area that any of the shapes covers. Lines and points among them are dropped."""
    return only_area(shapely.union_all(shapes))


def without_holes(polygon: Polygon) -> Polygon:
    """All that the polygon's exterior encloses."""
    return Polygon(polygon.exterior)


def each_without_holes(polygons: Shapes) -> Shapes:
    """`without_holes` for an array of polygons."""
    return np.asarray(shapely.polygons(shapely.get_exterior_ring(polygons)))


def oriented_rings(shape: Area) -> Shapes:
    """Each polygon's exterior and then its holes, all with the material on their left."""
    oriented = shapely.orient_polygons(polygons_of(shape))
    return np.asarray(shapely.get_rings(oriented))


def holes_of(polygon: Polygon) -> Shapes:
    """Each hole, as a polygon of its own."""
    rings = shapely.get_rings(polygon)[1:]
    if not len(rings):
        return NO_SHAPES
    return np.asarray(shapely.polygons(rings))


def punched(solid: Area, holes: Shapes) -> Area:
    """`solid` with holes that are known to lie inside it and apart. Holes outside it are ignored."""
    if not len(holes):
        return solid
    new_rings = shapely.get_exterior_ring(holes)
    start_x, start_y = shapely.get_coordinates(shapely.get_point(new_rings, 0)).T
    pieces = []
    for polygon in polygons_of(solid):
        shapely.prepare(polygon)
        own_rings = shapely.get_rings(polygon)
        inside = shapely.contains_xy(polygon, start_x, start_y)
        inner_rings = np.concatenate([own_rings[1:], new_rings[inside]])
        if len(inner_rings):
            pieces.append(shapely.polygons(own_rings[0], holes=inner_rings))
        else:
            pieces.append(polygon)
    return as_area(pieces)


def moved(geometry: G, placement: Affine) -> G:
    """The geometry's image under a plane map."""
    return shapely.transform(geometry, lambda points: np.asarray(placement(points)))


def copies(polygons: Shapes, placements: Sequence[Affine]) -> Shapes:
    """Every polygon under the first placement, then every polygon under the second, and so on."""
    if not len(polygons):
        return NO_SHAPES
    placed = images_of(shapely.get_coordinates(polygons), placements)
    repeated = np.tile(polygons, len(placements))
    return np.asarray(shapely.set_coordinates(repeated, placed.reshape(-1, 2)))


def quarter_segments(radius: float, tolerance: float) -> int:
    """How many chords a quarter circle needs to keep within its share of the tolerance."""
    step = arc_step(abs(radius), sag=OUTLINE_SHARE * tolerance)
    return int(np.ceil(np.pi / 2 / step))


@overload
def grown(geometry: BaseGeometry, distance: float, tolerance: float) -> Area: ...
@overload
def grown(geometry: Shapes, distance: float, tolerance: float) -> Shapes: ...
def grown(geometry: BaseGeometry | Shapes, distance: float, tolerance: float) -> Area | Shapes:
    """Offset outwards, or inwards if negative, with round corners. An array gives an array."""
    return shapely.buffer(
        ready_to_offset(geometry, distance), distance, quad_segs=quarter_segments(distance, tolerance)
    )


@overload
def mitred(geometry: BaseGeometry, distance: float) -> Area: ...
@overload
def mitred(geometry: Sequence[BaseGeometry] | Shapes, distance: float) -> Shapes: ...
def mitred(geometry: Geometries, distance: float) -> Area | Shapes:
    """Offset outwards, or inwards if negative, with sharp corners. Several shapes give an array."""
    with np.errstate(all="ignore"):  # GEOS tries a mitre between parallel edges, then falls back
        return shapely.buffer(
            ready_to_offset(geometry, distance), distance, join_style="mitre", mitre_limit=MITRE_LIMIT
        )


def ready_to_offset(geometry: Any, distance: float) -> Any:
    """The geometry, or each of several, without the notches that a disc of radius `distance` all but passes over."""
    mouth = np.sqrt(8 * abs(distance) * NOTCH_SAG)  # the chord of that disc with that sag
    if isinstance(geometry, BaseGeometry):
        return without_fine_notches(geometry, mouth, in_material=distance > 0)
    shapes = np.array(geometry, dtype=object)
    for index in np.flatnonzero(shapely.get_num_coordinates(shapes) >= FEWEST_ROUGH_POINTS):
        shapes[index] = ready_to_offset(shapes[index], distance)
    return shapes


def is_convex(shape: Area) -> bool:
    """Whether it is one piece with no hole and no notch."""
    return shape.area >= shape.convex_hull.area * (1 - CONVEX_SLACK)


def inset(shape: Area, distance: float) -> Area:
    """Offset inwards with sharp corners, and true to a convex curve however far.

    GEOS first drops every node that is within 1 % of the distance from its neighbours' chord.
    """
    if not is_convex(shape) or shapely.get_num_coordinates(shape) < FEWEST_CURVE_POINTS:
        return mitred(shape, -distance)
    points = shapely.get_coordinates(shape)
    edges = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    bands = shapely.buffer(edges, distance, cap_style="square")
    return only_area(shape.difference(union(bands)))


def disc(centre: Floats | Sequence[float], diameter: float, tolerance: float) -> Polygon:
    """A regular polygon with its corners on the circle."""
    segments = quarter_segments(diameter / 2, tolerance)
    return shapely.Point(centre).buffer(diameter / 2, quad_segs=segments)


def padded_bounds(shapes: Geometries, margin: float) -> Floats:
    """Left, bottom, right and top along the first axis, as `shapely.box` takes them, each moved out by `margin`."""
    return np.asarray(shapely.bounds(shapes) + margin * np.array([-1, -1, 1, 1])).T


def centroid_of(geometry: BaseGeometry) -> Floats:
    """The centre of mass, as (x, y)."""
    return np.asarray(shapely.get_coordinates(geometry.centroid)[0])


def hull_middle(shape: Area) -> Floats:
    """The centre of mass of the convex hull, as (x, y)."""
    return centroid_of(shape.convex_hull)


def inner_point(geometry: BaseGeometry) -> Floats:
    """An (x, y) that is sure to lie in the geometry, as its centre of mass need not."""
    return np.asarray(shapely.get_coordinates(geometry.representative_point())[0])


def hull_points(shape: shapely.Geometry) -> Floats:
    """The corners of an area's convex hull, shape (n, 2), clockwise and each listed once."""
    exteriors = shapely.get_exterior_ring(shapely.get_parts(shape))
    hull = shapely.convex_hull(shapely.multilinestrings(exteriors))
    return np.asarray(shapely.get_coordinates(hull)[:-1])


def silhouette(area: Area) -> Area:
    """All that the area surrounds: itself, its holes and whatever lies in them."""
    return union(each_without_holes(polygons_of(area)))
