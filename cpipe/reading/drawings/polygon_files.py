"""A Shapely polygon → a DXF file, which a design can name and an output folder can keep."""

from __future__ import annotations

import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from cpipe.reading.scalars import Misread

# The first lines of a DXF that is not to be centred. To other programs they are a comment.
IN_PLACE_COMMENT = b"999\ncpipe: keep these coordinates\n"

# A DXF is a list of group codes, each followed by its value.
_HEADER_IN_MILLIMETRES = (0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 9, "$INSUNITS", 70, 4, 0, "ENDSEC")
_START_OF_ENTITIES = (0, "SECTION", 2, "ENTITIES")
_START_OF_CLOSED_POLYLINE = (0, "POLYLINE", 8, "0", 66, 1, 70, 1)
_END_OF_POLYLINE = (0, "SEQEND")
_END_OF_FILE = (0, "ENDSEC", 0, "EOF")


def polygon_dxf(geometry: BaseGeometry, *, in_place: bool) -> bytes:
    """A closed polyline for each ring, in millimetres. Raises Misread unless the geometry is a valid area."""
    if not isinstance(geometry, Polygon | MultiPolygon):
        raise Misread(f"expected a Polygon or MultiPolygon, not a {geometry.geom_type}; its buffer() is one")
    if geometry.is_empty:
        raise Misread("the polygon is empty; give one that has an area")
    if not geometry.is_valid:
        raise Misread(f"the polygon is not valid: {shapely.is_valid_reason(geometry)}; try shapely.make_valid")

    lines: list[object] = [*_HEADER_IN_MILLIMETRES, *_START_OF_ENTITIES]
    for ring in shapely.get_rings(shapely.get_parts(geometry)):
        lines += _START_OF_CLOSED_POLYLINE
        for x, y in shapely.get_coordinates(ring)[:-1].tolist():
            lines += (0, "VERTEX", 8, "0", 10, x, 20, y)
        lines += _END_OF_POLYLINE
    lines += _END_OF_FILE
    data = "".join(f"{line}\n" for line in lines).encode("ascii")
    return IN_PLACE_COMMENT + data if in_place else data
