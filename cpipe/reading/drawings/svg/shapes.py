"""A shape as it is drawn, and the areas that its fill and its stroke cover."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.contours import filled_area
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.colours import Paint
from cpipe.reading.drawings.svg.curves import Contour
from cpipe.reading.drawings.svg.document import Style

STROKE_TO_PATH = "turn the stroke into a shape (Inkscape: Path > Stroke to Path; Illustrator: Outline Stroke)"
CAPS = {"round": shapely.BufferCapStyle.round, "square": shapely.BufferCapStyle.square}
JOINS = {"round": shapely.BufferJoinStyle.round, "bevel": shapely.BufferJoinStyle.bevel}
FEWEST_QUARTER_CHORDS = 8
MOST_QUARTER_CHORDS = 1000


@dataclass(frozen=True)
class PaintedShape:
    """One shape. `contours`, `stroke_width` and `sag` are in its own units, and `matrix` takes them to the page.

    The page is in millimetres with y downwards. `clip` is the part of the page where the shape shows.
    """

    name: str
    contours: list[Contour]
    matrix: list[float]
    style: Style
    fill: Paint
    stroke: Paint
    stroke_width: float
    sag: float
    clip: Area | None

    def on_page(self, geometry: BaseGeometry) -> BaseGeometry:
        """Geometry in the shape's own units, moved to the page."""
        return affinity.affine_transform(geometry, self.matrix)

    def filled(self, rule: str = "fill-rule") -> Area:
        """What the fill covers on the page, under the style property `rule`."""
        rings = [np.vstack([contour.points, contour.points[:1]]) for contour in self.contours]
        return self._shown(filled_area(rings, even_odd=self.style.get(rule) == "evenodd"))

    def stroked(self) -> Area:
        """What the stroke covers on the page."""
        if self.style.get("stroke-dasharray", "none").strip("0, ") not in ("none", ""):
            raise DrawingError(f"{self.name} has a dashed stroke; make it solid, or {STROKE_TO_PATH}")
        if self.style.get("vector-effect") == "non-scaling-stroke":
            raise DrawingError(f"{self.name} has a stroke that does not scale; remove it, or {STROKE_TO_PATH}")
        radius = self.stroke_width / 2
        chords = math.ceil(math.pi / 2 * math.sqrt(radius / (8 * self.sag)))
        bands = []
        for contour in self.contours:
            band = shapely.LineString(contour.points).buffer(
                radius,
                quad_segs=min(max(chords, FEWEST_QUARTER_CHORDS), MOST_QUARTER_CHORDS),
                cap_style=CAPS.get(self.style.get("stroke-linecap", ""), shapely.BufferCapStyle.flat),
                join_style=JOINS.get(self.style.get("stroke-linejoin", ""), shapely.BufferJoinStyle.mitre),
                mitre_limit=float(self.style.get("stroke-miterlimit", "4")),
            )
            bands.append(band)
        return self._shown(union(bands))

    def _shown(self, area: Area) -> Area:
        placed = union(shapely.make_valid(self.on_page(area)))
        if self.clip is None:
            return placed
        return union(placed.intersection(self.clip))
