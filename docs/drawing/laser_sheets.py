"""The SVG files that a build writes for a laser, read back and drawn. Lengths are millimetres, with y upwards."""

from __future__ import annotations

import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
import shapely

import cpipe
from docs.drawing.canvas import BLUE, INK, PALE, WHITE, WOOD, Panel


@dataclass(frozen=True)
class LaserSheet:
    """What one SVG file tells the laser to do."""

    outline: shapely.Polygon
    cut: shapely.MultiLineString
    scored: shapely.MultiLineString
    engraved: shapely.Geometry

    @property
    def pieces(self) -> shapely.Geometry:
        """The area inside the cuts, without the holes."""
        return shapely.build_area(self.cut)

    def draw(self, panel: Panel) -> None:
        """Paint the sheet white, and the pieces as wood with their marks."""
        panel.fill(self.outline, WHITE)
        panel.line(self.outline.boundary, PALE, width=1.5)
        panel.fill(self.pieces, WOOD)
        panel.fill(self.engraved, INK)
        panel.line(self.scored, BLUE)


def laser_sheets(result: cpipe.Result) -> list[LaserSheet]:
    """A sheet for each SVG file of the build."""
    return [_read(file.data) for file in result.files if file.format == "svg" and file.role == "fabricate"]


def _read(svg: bytes) -> LaserSheet:
    root = ElementTree.fromstring(svg)
    _, _, width, height = map(float, root.attrib["viewBox"].split())
    return LaserSheet(
        outline=shapely.box(0, 0, width, height),
        cut=_lines(root, "cut", height),
        scored=_lines(root, "score", height),
        engraved=shapely.build_area(_lines(root, "engrave", height)),
    )


def _lines(root: ElementTree.Element, layer: str, height: float) -> shapely.MultiLineString:
    """The polylines of one layer. cpipe writes only the commands M, L and Z."""
    lines = []
    for path in root.iterfind(f"{{*}}g[@id='{layer}']/{{*}}path"):
        for polyline in path.attrib["d"].split("M")[1:]:
            points = np.array(re.findall(r"-?[\d.]+", polyline), dtype=float).reshape(-1, 2)
            if "Z" in polyline:
                points = np.vstack([points, points[0]])
            lines.append(points * [1, -1] + [0, height])
    return shapely.MultiLineString(lines)
