"""A DXF entity as chains of points, in the coordinates of the block that holds it.

`sag` is how far a chord may lie from its curve, in those same units.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np
from ezdxf.entities.arc import Arc
from ezdxf.entities.boundary_paths import ArcEdge, EdgePath, EllipseEdge, LineEdge, PolylinePath, SplineEdge
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import DXFVertex, Polyline
from ezdxf.entities.solid import Solid
from ezdxf.entities.spline import Spline
from ezdxf.math import BSpline, UVec, Vec3, arc_angle_span_deg
from scipy.interpolate import make_interp_spline

from cpipe.common.arrays import Floats, arc_step
from cpipe.reading.drawings.errors import DrawingError

COARSEST = 0.01  # of the radius; even a rough arc must show its size
LEAST_CHORDS = 16  # on an ellipse, likewise
SPAN_CHORDS = 4  # at the least, between two knots of a spline
SPLINE_FRAME = 16  # the flag of a vertex that steers a spline-fit polyline, and is not on it
MOST_CHORDS = 100_000  # on one arc


def chains_of(entity: DXFGraphic, sag: float) -> list[Floats]:
    """Chains of shape (n, 3), in any order and direction. Raises DrawingError for what is no line or curve."""
    return [np.array([Vec3(point).xyz for point in chain]).reshape(-1, 3) for chain in _chains(entity, sag)]


def _chains(entity: DXFGraphic, sag: float) -> Iterator[Iterable[UVec]]:
    if isinstance(entity, Line):
        yield [entity.dxf.start, entity.dxf.end]
    elif isinstance(entity, Circle):  # an Arc is one too
        yield _arc(entity, sag)
    elif isinstance(entity, Ellipse):
        yield entity.flattening(sag, segments=LEAST_CHORDS)
    elif isinstance(entity, Spline):
        yield _spline(_spline_curve(entity), sag)
    elif isinstance(entity, Polyline) and not _is_mesh(entity) and any(map(_is_frame, entity.vertices)):
        yield _fitted(entity)
    elif isinstance(entity, LWPolyline) or (isinstance(entity, Polyline) and not _is_mesh(entity)):
        for segment in entity.virtual_entities():
            yield from _chains(segment, sag)
    elif isinstance(entity, Solid):
        yield entity.wcs_vertices(close=True)
    elif isinstance(entity, Hatch):
        yield from _hatch(entity, sag)
    else:
        advice = "explode it into lines and curves, or delete it, in your drawing program"
        raise DrawingError(f"has a {entity.dxftype()} on layer {entity.dxf.layer}, which is no flat contour; {advice}")


def _is_mesh(polyline: Polyline) -> bool:
    return polyline.is_polygon_mesh or polyline.is_poly_face_mesh


def damaged(entity: DXFGraphic) -> DrawingError:
    """The error for an entity whose numbers give no curve."""
    name = f"{entity.dxftype()} (handle {entity.dxf.handle}) on layer {entity.dxf.layer}"
    return DrawingError(f"has a damaged {name}; draw it again, or delete it, in your drawing program")


def _is_frame(vertex: DXFVertex) -> bool:
    return bool(vertex.dxf.flags & SPLINE_FRAME)


def _fitted(polyline: Polyline) -> Iterable[UVec]:
    """The curve of a spline-fit polyline."""
    points = [Vec3(vertex.dxf.location) for vertex in polyline.vertices if not _is_frame(vertex)]
    if not points:
        raise damaged(polyline)
    if polyline.is_closed:
        points.append(points[0])
    return polyline.ocs().points_to_wcs(points) if polyline.is_2d_polyline else points


def _spline_curve(spline: Spline) -> BSpline:
    try:
        through = Vec3.list(spline.fit_points)
        if spline.closed and not spline.control_point_count() and not through[0].isclose(through[-1]):
            return _loop_through(through)
        return spline.construction_tool()
    except (ValueError, IndexError):
        raise damaged(spline) from None


def _loop_through(points: list[Vec3]) -> BSpline:
    """The smooth closed cubic through the points, which ezdxf would leave open."""
    ring = np.array([point.xyz for point in [*points, points[0]]])
    distances = np.append(0, np.linalg.norm(np.diff(ring, axis=0), axis=1).cumsum())
    loop = make_interp_spline(distances, ring, bc_type="periodic")
    return BSpline(loop.c.tolist(), order=loop.k + 1, knots=loop.t.tolist())


def _spline(curve: BSpline, sag: float) -> Iterable[UVec]:
    """The curve between knots[degree] and knots[count]. ezdxf draws between the first knot and the last."""
    knots = np.array(curve.knots())
    domain = np.unique(knots[curve.degree : curve.count + 1])
    if domain[0] == knots[0] and domain[-1] == knots[-1]:
        return curve.flattening(sag)
    steps = np.unique(np.linspace(domain[:-1], domain[1:], SPAN_CHORDS + 1))
    while True:
        points = np.array([point.xyz for point in curve.points(steps)])
        halves = (steps[:-1] + steps[1:]) / 2
        middles = np.array([point.xyz for point in curve.points(halves)])
        is_coarse = np.linalg.norm(middles - (points[:-1] + points[1:]) / 2, axis=1) > sag
        finer = np.union1d(steps, halves[is_coarse])
        if len(finer) == len(steps) or len(steps) > MOST_CHORDS:
            return points.tolist()
        steps = finer


def _arc(arc: Circle, sag: float) -> Iterable[UVec]:
    radius = abs(arc.dxf.radius)
    if not radius:
        return []
    start = 0.0
    span = 360.0
    if isinstance(arc, Arc):
        start = arc.dxf.start_angle
        span = arc_angle_span_deg(start, arc.dxf.end_angle)
    step = math.degrees(arc_step(radius, min(sag, COARSEST * radius)))
    chords = 4 * math.ceil(span / step / 4)  # whole quarters, so that a circle's width and height are exact
    return arc.vertices(np.linspace(start, start + span, min(chords, MOST_CHORDS) + 1))


def _hatch(hatch: Hatch, sag: float) -> Iterator[Iterable[UVec]]:
    """Its boundaries, whatever pattern fills them."""
    plane = hatch.ocs()
    for path in hatch.paths:
        chains: list[Iterable[UVec]] = []
        if isinstance(path, PolylinePath):
            polyline = LWPolyline.new()
            polyline.set_points(path.vertices, format="xyb")
            polyline.close()
            chains += _chains(polyline, sag)
        elif isinstance(path, EdgePath):
            chains += [_edge(edge, sag) for edge in path.edges]
        for chain in chains:
            yield plane.points_to_wcs(Vec3.generate(chain))


def _edge(edge: object, sag: float) -> Iterable[UVec]:
    if isinstance(edge, LineEdge):
        return [edge.start, edge.end]
    if isinstance(edge, ArcEdge):
        angles = {"start_angle": edge.start_angle, "end_angle": edge.end_angle}
        return _arc(Arc.new(dxfattribs={"center": edge.center, "radius": edge.radius, **angles}), sag)
    if isinstance(edge, EllipseEdge):
        return edge.construction_tool().flattening(sag, segments=LEAST_CHORDS)
    assert isinstance(edge, SplineEdge)
    return _spline(edge.construction_tool(), sag)
