"""Tracing a place on a flat part back to the settings that put material there. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from cpipe.common.arrays import Floats, directions
from cpipe.fabricate.checks.report import Remedy, typed
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import hull_of
from cpipe.geometry.affine import IN_PLACE, MIRROR, Affine
from cpipe.geometry.plane.areas import holes_of, polygons_of
from cpipe.layouts.model import Layer
from cpipe.processes.fittings import Fitting
from cpipe.reading.document import Source

BED_SLACK = 1.0  # more than the splitter keeps back for rounding
ROUND_ENOUGH = 4  # tolerances by which a fitting's hole may differ from its diameter


@dataclass(frozen=True)
class PlacedFitting:
    """A fitting, its section in the design, and its centre in the finished work."""

    fitting: Fitting
    source: Source
    centre: Floats

    @property
    def is_hub(self) -> bool:
        """A hub's keys give its outer diameter, where the others give a wall."""
        return self.source.path[-1] == "hub"

    @property
    def wall(self) -> float:
        """The material round its hole."""
        return (self.fitting.outer - self.fitting.hole) / 2


@dataclass
class Locator:
    """Finds the layer, fitting or centre line at a place in one job. Its indexes are built when first needed."""

    job: FlatJob

    @property
    def flip(self) -> Affine:
        """From the drawing to the finished work, and back."""
        return MIRROR if self.job.process.mirror else IN_PLACE

    def fitting_at(self, place: Floats, reach: float) -> PlacedFitting | None:
        """The nearest of the fittings whose rings come within `reach` of the place."""
        near = [each for each in self.fittings if math.dist(each.centre, place) <= each.fitting.outer / 2 + reach]
        return min(near, key=lambda each: math.dist(each.centre, place), default=None)

    def layer_at(self, place: Floats) -> Layer:
        """The layer with the nearest centre line."""
        layers = self.job.drawing.layers
        if len(layers) == 1:
            return layers[0]
        tree, owners = self._lines
        return owners[int(tree.nearest(shapely.Point(place)))]

    def on_centre_line(self, place: Floats) -> Floats:
        """The nearest point on any centre line."""
        tree, _ = self._lines
        point = shapely.Point(place)
        way = shapely.shortest_line(point, tree.geometries[tree.nearest(point)])
        return np.asarray(shapely.get_coordinates(way)[1])

    def layout_of(self, layer: Layer) -> Source:
        """The section that describes the layer."""
        if layer.member:
            return layer.member.entry.child("layout")
        return self.job.part.layout_source

    @cached_property
    def seams(self) -> Remedy:
        """The remedy for a fault that splitting caused. Only a bed that needs no seam is sure to help."""
        process = self.job.process
        sizes = [np.ptp(hull_of(piece.cutout), axis=0) for piece in self.job.body.pieces]
        sides = np.ceil(np.max(sizes, axis=0) + 2 * process.stock.margin + process.kerf + BED_SLACK).tolist()
        whole = f"a bed of {sides[0]:g} × {sides[1]:g} mm needs none"
        if process.bed and process.bed.height:
            sides.append(process.bed.height)
        advice = f"a seam causes this, so change {{key}} or target.margin to move the seams; {whole}"
        return Remedy(process.source.child("bed"), advice, typed(*sides))

    @cached_property
    def _lines(self) -> tuple[shapely.STRtree, list[Layer]]:
        drawing = self.job.drawing
        lines = []
        owners = []
        for layer in drawing.layers:
            paths = drawing.lines(layer)
            lines += [shapely.LineString(self.flip(path)) for path in paths]
            owners += [layer] * len(paths)
        return shapely.STRtree(lines), owners

    @cached_property
    def fittings(self) -> list[PlacedFitting]:
        """The hub, holes and loop, each with its centre."""
        target = self.job.process.source
        fittings = self.job.process.fittings
        # A process lists its hub first, then its holes, then its loop.
        sources = [target.child("hub")] if target.has("hub") else []
        sources += [target.child("holes", index) for index in range(len(fittings))]

        placed = []
        for fitting, source in zip(fittings, sources, strict=False):
            if fitting.at is None:
                placed += self._loop(fitting)
            else:
                placed.append(PlacedFitting(fitting, source, self.flip(np.array(fitting.at))))
        return placed

    def _loop(self, loop: Fitting) -> list[PlacedFitting]:
        """The design gives no centre for a loop, so look for its hole: the outermost of that size."""
        shape = self.job.body.pieces[0].cutout.shape
        boxes = shapely.bounds(np.concatenate([holes_of(polygon) for polygon in polygons_of(shape)]))
        misfit = np.abs(boxes[:, 2:] - boxes[:, :2] - loop.hole).max(axis=1)
        boxes = boxes[misfit <= ROUND_ENOUGH * self.job.part.tolerance]
        if not len(boxes):
            return []
        centres = (boxes[:, :2] + boxes[:, 2:]) / 2
        outermost = centres[np.argmax(self.flip(centres) @ directions(loop.angle))]
        return [PlacedFitting(loop, self.job.process.source.child("loop"), outermost)]


def is_split(job: FlatJob) -> bool:
    """Whether any of the body had to be divided to fit the bed."""
    return {piece.cutout for piece in job.pieces} != {piece.cutout for piece in job.body.pieces}
