"""A shape as it is drawn, and the areas that its fill and its stroke cover."""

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
from cpipe.reading.drawings.svg.strokes import band_of

STROKE_TO_PATH = "turn the stroke into a shape (Inkscape: Path > Stroke to Path; Illustrator: Outline Stroke)"


@dataclass(frozen=True, eq=False)
class SheerGroup:
    """An element that is painted by itself, and then laid on the page at less than full opacity."""

    opacity: float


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
    groups: tuple[SheerGroup, ...]  # outermost first

    @property
    def has_widthless_stroke(self) -> bool:
        """Whether its stroke is Inkscape's hairline, which marks a cut."""
        return self.style.get("-inkscape-stroke") == "hairline"

    def on_page(self, geometry: BaseGeometry) -> BaseGeometry:
        """Geometry in the shape's own units, moved to the page."""
        return affinity.affine_transform(geometry, self.matrix)

    def filled(self, rule: str = "fill-rule") -> Area:
        """What the fill covers on the page, under the style property `rule`."""
        rings = [np.vstack([contour.points, contour.points[:1]]) for contour in self.contours]
        return self._shown(filled_area(rings, even_odd=self.style.get(rule) == "evenodd"))

    def stroked(self, *, bevels: bool) -> Area:
        """What the stroke covers on the page. `bevels` is as for `band_of`."""
        if self.has_widthless_stroke:
            return shapely.Polygon()
        if self.style.get("stroke-dasharray", "none").strip("0, ") not in ("none", ""):
            raise DrawingError(f"{self.name} has a dashed stroke; make it solid, or {STROKE_TO_PATH}")
        if self.style.get("vector-effect") == "non-scaling-stroke":
            raise DrawingError(f"{self.name} has a stroke that does not scale; remove it, or {STROKE_TO_PATH}")
        bands = [
            band_of(contour, self.style, width=self.stroke_width, sag=self.sag, bevels=bevels)
            for contour in self.contours
        ]
        return self._shown(union(bands))

    def _shown(self, area: Area) -> Area:
        placed = union(shapely.make_valid(self.on_page(area)))
        if self.clip is None:
            return placed
        return union(placed.intersection(self.clip))
