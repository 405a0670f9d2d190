"""Building small designs, and reading the results back with libraries that did not write them."""

import io
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import dxfgrabber
import lib3mf
import numpy as np
import shapely
import svgelements
import trimesh

import cpipe
from tests.arc_reading import chord_count, circle_points, flattened, svg_stretch

ROOT = Path(__file__).parent.parent
PATIENCE = 300  # seconds after which a command counts as hung; far more than any needs
SMALL = "layout: {polygon: 4, edge: 60mm}\npaths: {distribution: random}\ntarget: {process: fdm}\n"


def design(layout, target="process: solarfast", stroke="", paths="", top=""):
    return f"layout: {{{layout}}}\npaths: {{{paths}}}\nstroke: {{{stroke}}}\ntarget: {{{target}}}\n{top}\n"


def made(*sections, **named):
    return cpipe.check(cpipe.loads(design(*sections, **named)))


def shape_of(result):
    """The first part's material in its finished place, before any splitting."""
    return shapely.union_all(placed(result.jobs[0].body.pieces))


def placed(pieces):
    return [shapely.transform(piece.cutout.shape, piece.placement) for piece in pieces]


def cells(*sections, **named):
    return cpipe.centre_lines(cpipe.loads(design(*sections, **named)))["parts"][0]["cells"]


def lines_in(found):
    return [shapely.LineString(path["points"]) for cell in found for path in cell["paths"]]


def files(result, kind):
    return [file.data for file in result.files if file.role == "fabricate" and file.format == kind]


def codes(result):
    return {finding.code for finding in result.findings}


def dxf_lines(data, layer=""):
    """(layer, points, closed) for each entity, in the file's order. Arcs and circles come as fine chords."""
    entities = dxfgrabber.read(io.StringIO(data.decode())).entities
    return [(entity.layer, *_dxf_line(entity)) for entity in entities if entity.layer.startswith(layer)]


def _dxf_line(entity):
    if entity.dxftype == "CIRCLE":
        return circle_points(entity.center[:2], entity.radius), True
    closed = bool(entity.is_closed)
    return flattened(np.array(entity.points)[:, :2], entity.bulge, closed=closed), closed


def dxf_area(data, layer="CUT"):
    """What a layer's contours enclose. They must be closed, and neither cross nor touch."""
    lines = dxf_lines(data, layer)
    assert all(closed for _, _, closed in lines)
    rings = shapely.multilinestrings([shapely.LinearRing(points) for _, points, _ in lines])
    assert rings.is_simple
    return shapely.build_area(rings)


def svg_rings(data):
    """In millimetres, with y upwards."""
    document = svgelements.SVG.parse(io.BytesIO(data), ppi=25.4)
    paths = [element for element in document.elements() if isinstance(element, svgelements.Path)]
    subpaths = [subpath for path in paths for subpath in path.as_subpaths()]
    rings = [np.concatenate([_svg_segment(segment) for segment in subpath]) for subpath in subpaths]
    return [np.column_stack([ring[:, 0], document.height - ring[:, 1]]) for ring in rings]


def _svg_segment(segment):
    """Its end, after points along it if it is an arc."""
    end = [(segment.end.x, segment.end.y)]
    if not isinstance(segment, svgelements.Arc):
        return end
    shares = np.linspace(0, 1, chord_count(segment.rx, segment.sweep) + 1)[1:-1]
    return np.concatenate([np.reshape(segment.npoint(shares), (-1, 2)), end]) if len(shares) else end


def svg_points(data):
    """Every corner, (n, 2) in millimetres with y upwards. Unlike `svg_rings`, it is quick on a large file."""
    root = ElementTree.fromstring(data)
    text = " ".join(path.get("d") for path in root.iterfind(".//{*}path"))
    x, y = np.concatenate([svg_stretch(stretch) for stretch in text.split("M")[1:]]).T
    height = float(root.get("height").removesuffix("mm"))
    return np.column_stack([x, height - y])


def stl_mesh(data):
    """Welded on equal float32 coordinates, and required to be closed."""
    corners = np.frombuffer(data, [("n", "<3f4"), ("v", "<9f4"), ("a", "<u2")], offset=84)["v"].reshape(-1, 3)
    _, first, index = np.unique(corners.copy().view("V12").ravel(), return_index=True, return_inverse=True)
    mesh = trimesh.Trimesh(corners[first], index.reshape(-1, 3), process=False)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.volume > 0
    return mesh


def threemf_triangles(data):
    """Each object's triangle count, from lib3mf in strict mode."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromBuffer(data)
    assert reader.GetWarningCount() == 0
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    objects, counts = model.GetMeshObjects(), []
    while objects.MoveNext():
        assert objects.GetCurrentMeshObject().IsManifoldAndOriented()
        counts.append(objects.GetCurrentMeshObject().GetTriangleCount())
    return counts


def run(*arguments, cwd, status=0, **environment):
    command = [sys.executable, "-m", "cpipe", *map(str, arguments)]
    variables = {**os.environ, **environment}
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=variables, timeout=PATIENCE)
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def code_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


IDLE_STROKE = """\
stroke: {width: 2}
parts:
  only: {layout: {polygon: 4, edge: 60}, stroke: {width: 1}, target: {process: fdm}}
"""
