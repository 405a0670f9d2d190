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
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.solid import Solid
from ezdxf.entities.spline import Spline
from ezdxf.math import UVec, Vec3, arc_angle_span_deg

from cpipe.common.arrays import Floats, arc_step
from cpipe.reading.drawings.errors import DrawingError

COARSEST = 0.01  # of the radius; even a rough arc must show its size
LEAST_CHORDS = 16  # on an ellipse, likewise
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
        yield entity.flattening(sag)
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
    return edge.construction_tool().flattening(sag)
