"""Pieces as PDF forms (XObjects), each stored in the PDF once however often it is shown."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.emit.formats.canvas import BinaryCanvas
from cpipe.emit.formats.toolpaths import path_text
from cpipe.fabricate.model import hull_of
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import centroid_of, inner_point
from cpipe.thicken.model import Cutout

EDGE_WIDTH = 0.15  # mm on the page
MARK_COLOUR = "#1d2329"
DETAIL = 1 / 1200  # of a piece's longer side: too little to see when it is as wide as a page
STEPS_IN_A_TOLERANCE = 2  # coordinates are stored as whole steps, which are short to write
FORM_REACH = 10**7  # steps from a stored outline's origin, beyond which it would be cropped
OPEN_SHARE = 0.5  # of its hull; a piece that encloses less is open
FILL = "f*"  # PDF's operator, by the even-odd rule
STROKE = "S"


@dataclass(frozen=True)
class PdfForm:
    """One cutout's stored outlines. `name` starts the names of its forms in the PDF."""

    name: str
    from_steps: Affine  # to the cutout's millimetres
    area: shapely.Geometry  # all that its outer edges enclose, roughly
    middle: Floats  # (x, y) inside that, for its label
    reach: float  # no part of it is further from its middle
    is_marked: bool
    is_open: bool  # its hull is mostly empty, as that of a fan or a hook is


class PdfForms:
    """Draws cutouts on a canvas, true to `tolerance` millimetres, or else as finely as a map needs."""

    def __init__(self, canvas: BinaryCanvas, tolerance: float | None = None) -> None:
        self.canvas = canvas
        self.tolerance = tolerance
        self._known: dict[Cutout, PdfForm] = {}

    def of(self, cutout: Cutout) -> PdfForm:
        """The cutout's form, which is stored when it is first asked for."""
        if cutout not in self._known:
            self._known[cutout] = self._stored(cutout, name=f"piece{len(self._known)}")
        return self._known[cutout]

    def draw(self, cutout: Cutout, to_page: Affine, *, colour: str, holes: str | None, edge: str) -> None:
        """Its material in `colour`, its holes in `holes` if given, and its outer edges in `edge`."""
        form = self.of(cutout)
        canvas = self.canvas
        placed = to_page @ form.from_steps
        canvas.saveState()
        # Written in full, since ReportLab would round a small scale to a few digits.
        numbers = [*placed.matrix.T.ravel(), *placed.shift]
        canvas.addLiteral(" ".join(f"{number:.9f}" for number in numbers) + " cm")
        canvas.setLineWidth(EDGE_WIDTH / np.linalg.norm(placed.matrix[0]))
        if holes:
            canvas.use_colours(fill=holes)
            canvas.doForm(f"{form.name}area")
        canvas.use_colours(fill=colour, stroke=edge)
        canvas.doForm(f"{form.name}material")
        if form.is_marked:
            canvas.use_colours(fill=MARK_COLOUR, stroke=MARK_COLOUR)
            canvas.doForm(f"{form.name}marks")
        canvas.restoreState()

    def _stored(self, cutout: Cutout, name: str) -> PdfForm:
        low, high = np.reshape(cutout.shape.bounds, (2, 2))
        tolerance = self.tolerance or DETAIL * float((high - low).max())
        from_steps = Affine.moving(low) @ Affine.scaling(tolerance / STEPS_IN_A_TOLERANCE)
        to_steps = from_steps.inverse()

        def paths(lines: Shapes) -> list[str]:
            return _paths(lines, tolerance, to_steps)

        rings, polygon_of_ring = shapely.get_rings(shapely.get_parts(cutout.shape), return_index=True)
        is_outer = np.diff(polygon_of_ring, prepend=-1) > 0
        outer = rings[is_outer]
        ring_paths = paths(rings)
        outer_paths = list(compress(ring_paths, is_outer))
        self._store(f"{name}area", _painted(outer_paths, FILL))
        self._store(f"{name}material", _painted(ring_paths, FILL), _painted(outer_paths, STROKE))
        is_marked = not (cutout.engraved.is_empty and cutout.scored.is_empty)
        if is_marked:
            engraved = paths(shapely.get_rings(shapely.get_parts(cutout.engraved)))
            scored = paths(shapely.get_parts(cutout.scored))
            self._store(f"{name}marks", _painted(engraved, FILL), _painted(scored, STROKE))

        area = shapely.Polygon(outer[0]) if len(outer) == 1 else cutout.shape.convex_hull
        middle = centroid_of(area)
        if not shapely.contains_xy(area, *middle):
            middle = inner_point(area)
        reach = float(np.linalg.norm(high - low))
        is_open = area.area < OPEN_SHARE * shapely.Polygon(hull_of(cutout)).area
        return PdfForm(name, from_steps, area, middle, reach=reach, is_marked=is_marked, is_open=is_open)

    def _store(self, name: str, *paths: str) -> None:
        """The paths set no colour, and so take the page's."""
        self.canvas.store_form(name, "\n".join(paths), reach=FORM_REACH)


def _paths(lines: Shapes, tolerance: float, to_steps: Affine) -> list[str]:
    """The PDF path of each line, thinned. As plain lines, rings are thinned quickly and never dropped."""
    if not len(lines):
        return []
    points, owners = shapely.get_coordinates(lines, return_index=True)
    plain = shapely.linestrings(points, indices=owners)
    thinned = shapely.simplify(plain, tolerance, preserve_topology=False)
    steps = np.rint(to_steps(shapely.get_coordinates(thinned))).astype(np.int64)
    ends = np.cumsum(shapely.get_num_coordinates(thinned)).tolist()
    return [path_text(steps[start:end], move="%d %d m ", line="%d %d l ") for start, end in pairwise([0, *ends])]


def _painted(paths: Sequence[str], operator: str) -> str:
    return "".join(paths) + operator if paths else ""
