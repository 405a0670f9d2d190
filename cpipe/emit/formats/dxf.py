"""DXF in millimetres: polylines and, with arcs, circles, on a layer for each operation."""

from __future__ import annotations

import io

import numpy as np
from ezdxf.colors import aci2rgb
from ezdxf.document import Drawing
from ezdxf.enums import InsertUnits, Measurement

from cpipe.common.arrays import Floats
from cpipe.emit.formats.toolpaths import Toolpaths, path_text, toolpaths
from cpipe.emit.model import Label, as_ascii
from cpipe.fabricate.model import Sheet
from cpipe.geometry.plane.arcs import has_bulges, is_circle
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Operation

OLDEST_VERSION = "R12"  # which has neither units nor lightweight polylines
COMMENT_CODE = 999
LONGEST_COMMENT = 250  # characters; old readers stop at 255
VIEW_SHARE = 1.1  # the height of the opening view, over the sheet's longer side
THINNEST_LINE = 0  # a layer's line weight; some drivers engrave a line of the default weight
BLACK_INDEX = 7  # white on a dark screen, but black on paper

ENTITIES_START = "  0\nSECTION\n  2\nENTITIES\n"
# What comes before a lightweight polyline's points: each group code, followed by its value.
POLYLINE_START = (
    "  0\nLWPOLYLINE\n  5\n{handle}\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n"
    "100\nAcDbPolyline\n 90\n{count}\n 70\n{closed:d}\n"
)
POINT = " 10\n%.4f\n 20\n%.4f\n"
BULGE_DECIMALS = 8  # which places the middle of an arc 10 m long as finely as its ends
BULGED_POINT = POINT + f" 42\n%.{BULGE_DECIMALS}f\n"
NO_BULGE = f" 42\n{0:.{BULGE_DECIMALS}f}\n"
CIRCLE = (
    "  0\nCIRCLE\n  5\n{handle}\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n"
    "100\nAcDbCircle\n 10\n{x:.4f}\n 20\n{y:.4f}\n 30\n0.0\n 40\n{radius:.4f}\n"
)

FIXED_DATE = 2451545.0  # 1 January 2000, as a Julian day
FIXED_GUID = "{00000000-0000-0000-0000-000000000000}"
FIXED_MARKER = "0.0 @ 2000-01-01T00:00:00.000000+00:00"  # in place of ezdxf's version and the time


def write(sheet: Sheet, process: FlatProcess, label: Label, arc_tolerance: float | None = None) -> bytes:
    """The sheet with its lower left corner at the origin, after comments that hold the label."""
    stream = io.StringIO()
    for comment in (f"title: {label.heading}", label.provenance, "units: mm"):
        stream.write(f"{COMMENT_CODE}\n{as_ascii(comment)[:LONGEST_COMMENT]}\n")
    paths = toolpaths(sheet, arc_tolerance)
    document = _document(paths, process)
    polylines = _add_lines(document, paths)
    _frame(document, sheet)
    body = io.StringIO()
    document.write(body)
    head, start, rest = body.getvalue().partition(ENTITIES_START)
    stream.writelines([head, start, *polylines, rest])
    return stream.getvalue().encode("ascii")


class _UndatedDrawing(Drawing):
    """A document that is the same whenever it is written. ezdxf's own switch for that is global."""

    def update_all(self) -> None:
        """ezdxf dates the document here, just before writing it."""
        super().update_all()
        for name in ("$TDCREATE", "$TDUCREATE", "$TDUPDATE", "$TDUUPDATE"):
            self.header[name] = FIXED_DATE
        for name in ("$VERSIONGUID", "$FINGERPRINTGUID"):
            self.header[name] = FIXED_GUID
        metadata = self.ezdxf_metadata()
        for name in ("CREATED_BY_EZDXF", "WRITTEN_BY_EZDXF"):
            metadata[name] = FIXED_MARKER


def _document(paths: Toolpaths, process: FlatProcess) -> Drawing:
    """An empty document with the layers that the sheet needs."""
    document = _UndatedDrawing.new(process.dxf_version)
    if process.dxf_version != OLDEST_VERSION:
        document.units = int(InsertUnits.Millimeters)
    document.header["$MEASUREMENT"] = int(Measurement.Metric)

    colours = process.layer_colours
    for operation, lines in paths.by_operation.items():
        if lines:
            document.layers.add(operation.upper(), color=_colour_index(colours[operation]), lineweight=THINNEST_LINE)
    return document


def _add_lines(document: Drawing, paths: Toolpaths) -> list[str]:
    """Add the sheet's lines to an R12 document. For a later one, reserve their handles and return their text.

    An ezdxf entity for each of many thousand lines would take most of a build's time.
    """
    space = document.modelspace()
    texts = []
    for operation, lines in paths.by_operation.items():
        layer = operation.upper()
        closed = operation is not Operation.SCORE
        for line in lines:
            if document.acad_release == OLDEST_VERSION:
                _add_entity(document, line, layer=layer, closed=closed)
            else:
                texts.append(_entity_text(document, line, owner=space.layout_key, layer=layer, closed=closed))
    return texts


def _add_entity(document: Drawing, line: Floats, *, layer: str, closed: bool) -> None:
    space = document.modelspace()
    attributes = {"layer": layer}
    if not has_bulges(line):
        space.add_polyline2d(line.tolist(), close=closed, dxfattribs=attributes)
    elif closed and is_circle(line):
        x, y, radius = _circle(line)
        space.add_circle((x, y), radius, dxfattribs=attributes)
    else:
        space.add_polyline2d(_rounded(line).tolist(), format="xyb", close=closed, dxfattribs=attributes)


def _circle(quarters: Floats) -> list[float]:
    """The x and y of the centre, and the radius."""
    centre = quarters[:, :2].mean(axis=0)
    radius = np.linalg.norm(quarters[:, :2] - centre, axis=1).mean()
    return [round(float(value), DECIMALS) for value in (*centre, radius)]


def _rounded(curve: Floats) -> Floats:
    return np.round(curve, BULGE_DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0


def _entity_text(document: Drawing, line: Floats, *, owner: str, layer: str, closed: bool) -> str:
    handle = document.entitydb.next_handle()
    if has_bulges(line) and closed and is_circle(line):
        x, y, radius = _circle(line)
        return CIRCLE.format(handle=handle, owner=owner, layer=layer, x=x, y=y, radius=radius)
    start = POLYLINE_START.format(handle=handle, owner=owner, layer=layer, count=len(line), closed=closed)
    if has_bulges(line):
        return start + path_text(_rounded(line), move=BULGED_POINT, line=BULGED_POINT).replace(NO_BULGE, "")
    return start + path_text(line, move=POINT, line=POINT)


def _frame(document: Drawing, sheet: Sheet) -> None:
    """State the sheet's extent, and open with all of it in view."""
    width, height = sheet.size
    low = (0, 0, 0)
    high = (width, height, 0)
    space = document.modelspace()
    space.dxf.extmin = low
    space.dxf.extmax = high
    space.dxf.limmax = (width, height)
    document.header["$EXTMIN"] = low
    document.header["$EXTMAX"] = high
    document.set_modelspace_vport(height=VIEW_SHARE * max(width, height), center=(width / 2, height / 2))


def _colour_index(colour: str) -> int:
    """The nearest to "#rrggbb" of the colours 1 to 255, which are all that these versions have."""
    indices = range(1, 256)
    palette = np.array([(0, 0, 0) if index == BLACK_INDEX else aci2rgb(index) for index in indices])
    wanted = list(bytes.fromhex(colour[1:]))
    distances = ((palette - wanted) ** 2).sum(axis=1)
    return indices[int(distances.argmin())]
