"""Fabrication files read from their bytes. Coordinates are millimetres, with y up."""

import io
import re
import zipfile
from dataclasses import dataclass
from enum import Enum, auto
from xml.etree import ElementTree

import numpy as np
import pypdf

from tests.arc_reading import circle_points, flattened, svg_stretch

MILLIMETRES_PER_POINT = 25.4 / 72
STL_HEADER = 84  # bytes
STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
NUMBER = re.compile(r"-?[\d.]+")


class Role(Enum):
    """What a line is for."""

    OUTLINE = auto()  # bounds the material
    ENGRAVE = auto()
    SCORE = auto()


ROLES = {"cut": Role.OUTLINE, "pattern": Role.OUTLINE, "engrave": Role.ENGRAVE, "score": Role.SCORE}
ROLES |= {"layer": ROLES["score"], "ink": ROLES["engrave"]}  # a plot's pens, and a poster's colours


@dataclass(frozen=True)
class Line:
    """`points` has shape (n, 2)."""

    role: Role
    points: np.ndarray
    closed: bool
    has_direction: bool = True  # a DXF circle has none


@dataclass(frozen=True)
class Page:
    """`size` is None if the format has no page."""

    lines: list
    size: tuple | None = None


def read_svg(data):
    """A page of absolute lines and circular arcs, in groups that are named for their operations."""
    root = ElementTree.fromstring(data)
    width, height = (float(root.get(side).removesuffix("mm")) for side in ("width", "height"))
    left, top, *view_size = map(float, root.get("viewBox").split())
    if view_size != [width, height]:
        raise ValueError("the viewBox is not in millimetres")
    lines = []
    for group in root.iterfind("{*}g"):
        for path in group.iterfind(".//{*}path"):
            for stretch in path.get("d").split("M")[1:]:
                x, y = svg_stretch(stretch).T
                points = np.column_stack([x - left, top + height - y])
                lines.append(Line(ROLES[group.get("id").rstrip("0123456789")], points, closed="Z" in stretch))
    return Page(lines, (width, height))


def read_dxf(data):
    """The polylines and circles, in the form of R12 or of R2000."""
    lines = []
    for kind, tags in _dxf_entities(data):
        if kind == "CIRCLE":
            x, y, radius = (float(tags[code][0]) for code in ("10", "20", "40"))
            lines.append(
                Line(ROLES[tags["8"][0].lower()], circle_points((x, y), radius), closed=True, has_direction=False)
            )
        if kind in ("LWPOLYLINE", "POLYLINE"):
            role = ROLES[tags["8"][0].lower()]
            closed = bool(int(tags.get("70", ["0"])[0]) & 1)
            points = []
            bulges = []
        if kind in ("LWPOLYLINE", "VERTEX"):
            points += zip(tags["10"], tags["20"], strict=True)
            bulges += tags["42"]
        if kind in ("LWPOLYLINE", "SEQEND"):
            lines.append(Line(role, flattened(points, bulges, closed=closed), closed))
    return Page(lines)


def _dxf_entities(data):
    """Each entity's kind, and its values by group code. Every point has a bulge, under 42."""
    rows = [row.strip() for row in data.decode("ascii").splitlines()]
    start = rows.index("ENTITIES") + 1
    end = rows.index("ENDSEC", start) - 1
    entities = []
    for code, value in zip(rows[start:end:2], rows[start + 1 : end : 2], strict=True):
        if code == "0":
            tags = {}
            entities.append((value, tags))
        elif code == "42" and "10" in tags:
            tags["42"][-1] = value
        else:
            tags.setdefault(code, []).append(value)
            if code == "10":
                tags.setdefault("42", []).append("0")
    return entities


def read_pdf(data):
    """The first page. Red strokes are cuts, other strokes are scores, and fills beside cuts are engravings."""
    page = pypdf.PdfReader(io.BytesIO(data)).pages[0]
    scale = MILLIMETRES_PER_POINT
    is_red = False
    stretches = []  # of the path that is being built
    painted = []
    operands = []
    for word in page.get_contents().get_data().decode("latin-1").split():
        if NUMBER.fullmatch(word):
            operands.append(float(word))
            continue
        if word == "cm":
            scale *= operands[0]
        elif word == "RG":
            is_red = operands == [1, 0, 0]
        elif word == "m":
            stretches.append({"points": [operands], "closed": False})
        elif word == "l":
            stretches[-1]["points"].append(operands)
        elif word == "h":
            stretches[-1]["closed"] = True
        elif word in ("S", "f", "f*"):
            stroke_role = Role.OUTLINE if is_red else Role.SCORE
            role = stroke_role if word == "S" else Role.ENGRAVE
            painted += [Line(role, scale * np.array(each["points"]), each["closed"]) for each in stretches]
            stretches = []
        operands = []
    if not any(line.role is Role.OUTLINE for line in painted):
        painted = [Line(Role.OUTLINE, line.points, line.closed) for line in painted]
    size = (page.mediabox.width * MILLIMETRES_PER_POINT, page.mediabox.height * MILLIMETRES_PER_POINT)
    return Page(painted, size)


def read_stl(data):
    """Triangles, with shape (n, 3, 3)."""
    return np.frombuffer(data, STL_RECORD, offset=STL_HEADER)["corners"].astype(float)


def read_3mf(data):
    """Triangles, with shape (n, 3, 3), where the build puts them and rounded to a slicer's single precision."""
    root = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("3D/3dmodel.model"))
    objects = {each.get("id"): each for each in root.iterfind(".//{*}object")}
    triangles = []
    for item in root.iterfind("{*}build/{*}item"):
        mesh = objects[item.get("objectid")]
        vertices = np.array([[each.get(axis) for axis in "xyz"] for each in mesh.iterfind(".//{*}vertex")], dtype=float)
        faces = [[int(each.get(key)) for key in ("v1", "v2", "v3")] for each in mesh.iterfind(".//{*}triangle")]
        matrix = np.array(item.get("transform", "1 0 0 0 1 0 0 0 1 0 0 0").split(), dtype=float).reshape(4, 3)
        placed = vertices @ matrix[:3] + matrix[3]
        triangles.append(placed[np.array(faces)])
    return np.concatenate(triangles).astype(np.float32).astype(float)


PAGE_READERS = {"svg": read_svg, "dxf": read_dxf, "pdf": read_pdf}
MESH_READERS = {"stl": read_stl, "3mf": read_3mf}
