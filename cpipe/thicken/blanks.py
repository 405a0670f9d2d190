"""A blank's shape, and the engraving or scoring that lies on it. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPoint

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.plane.areas import (
    Area,
    centroid_of,
    disc,
    grown,
    inner_point,
    lines_of,
    mitred,
    only_area,
    polygons_of,
    union,
)
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.overlapping_lines import once_each
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing
from cpipe.processes.blanks import Blank, BlankShape
from cpipe.processes.fittings import Fitting
from cpipe.thicken.fittings import fitted
from cpipe.thicken.model import Cutout
from cpipe.thicken.outlines import outline_of
from cpipe.thicken.scoring import centre_lines, hull_of_strokes, lines_within

BLANK_MARGIN = 4.0  # mm between a pattern and the blank that is fitted round it
TILE_OVERHANG = 4  # tip widths; stroke ends and sharp corners pass a tile's edge by design
OUTLINE_OVERHANG = 3  # tolerances; a window and a blank of one outline draw its curves with different chords
FITTING_GAP = 1.0  # mm; a narrower notch between a blank and a fitting's ring is filled
HOLE_MARGIN = 0.5  # of a loop's wall, kept free of marks

OFF_THE_BLANK = "none of the pattern lies on the blank; enlarge the blank, or move its centre"


class _Surface(NamedTuple):
    """A blank that is ready to be marked."""

    shape: Area  # with its fittings
    face: Area  # the part of `shape` that may be marked
    allowed: Area  # a pattern that passes this has run off the blank


def engraved_blank(
    pattern: Area, drawing: Drawing, blank: Blank, fittings: Sequence[Fitting], stroke: Stroke, tolerance: float
) -> tuple[Cutout, tuple[Floats, ...]]:
    """The engraved blank, and an (x, y) in each part of the pattern that runs off it.

    Raises GeometryError if all of it does.
    """
    surface = _surface(pattern, drawing, blank, fittings, stroke, tolerance)
    cutout = engraved(surface.shape, pattern, face=surface.face, tolerance=tolerance)
    if cutout.engraved.is_empty:
        raise GeometryError(OFF_THE_BLANK)
    off_blank = polygons_of(pattern.difference(surface.allowed))
    cutout = replace(cutout, is_ready_made=blank.shape is BlankShape.NONE)
    return cutout, tuple(inner_point(part) for part in off_blank)


def scored_blank(
    drawing: Drawing, blank: Blank, fittings: Sequence[Fitting], stroke: Stroke, tolerance: float
) -> tuple[Cutout, tuple[Floats, ...]]:
    """The scored blank, and an (x, y) on each line that runs off it. Raises GeometryError if they all do."""
    by_layer = {layer: centre_lines(layer, drawing) for layer in drawing.layers}
    lines = np.concatenate(list(by_layer.values()))
    if not len(lines):
        raise GeometryError("no path lies inside the outline; use a larger outline or a smaller edge")
    hull = hull_of_strokes(by_layer, drawing, stroke, tolerance)
    surface = _surface(hull, drawing, blank, fittings, stroke, tolerance)
    cutout = scored(surface.shape, lines, face=surface.face, tolerance=tolerance)
    if cutout.scored.is_empty:
        raise GeometryError(OFF_THE_BLANK)
    shapely.prepare(surface.allowed)
    off_blank = shapely.difference(lines[~shapely.covers(surface.allowed, lines)], surface.allowed)
    cutout = replace(cutout, is_ready_made=blank.shape is BlankShape.NONE)
    return cutout, tuple(inner_point(part) for part in lines_of(off_blank).geoms)


def scored(shape: Area, lines: Shapes, *, face: Area, tolerance: float) -> Cutout:
    """`shape` with whatever of the lines lies on `face`, the part of it that may be marked."""
    return Cutout(tidy(shape, tolerance), scored=once_each(lines_within(lines, face)))


def engraved(shape: Area, pattern: Area, *, face: Area, tolerance: float) -> Cutout:
    """`shape` with whatever of the pattern lies on `face`, the part of it that may be marked."""
    blank = tidy(shape, tolerance)
    marks = only_area(pattern.intersection(face))
    if mitred(marks.envelope, -tolerance).is_empty:  # nothing, or too small to have an outline
        return Cutout(blank)
    return Cutout(blank, engraved=tidy(marks, tolerance))


def _surface(
    pattern: Area, drawing: Drawing, blank: Blank, fittings: Sequence[Fitting], stroke: Stroke, tolerance: float
) -> _Surface:
    if blank.shape is BlankShape.NONE:  # its footprint must hold the holes too
        rings = [disc(fitting.at, fitting.outer, tolerance) for fitting in fittings if fitting.at is not None]
        pattern = union([pattern, *rings])
    bare = _blank_shape(blank, pattern, drawing, tolerance)
    overhang = tolerance
    if blank.shape is BlankShape.TILE:
        overhang = TILE_OVERHANG * stroke.width.tip
    if blank.shape is BlankShape.OUTLINE:
        overhang = OUTLINE_OVERHANG * tolerance

    shape, centres = fitted(bare, fittings, gap=FITTING_GAP, tolerance=tolerance)
    unmarked = []
    for centre, fitting in zip(centres, fittings, strict=True):
        unmarked.append(disc(centre, _unmarked_diameter(fitting), tolerance))
    face = only_area(shape.difference(union(unmarked)))
    return _Surface(shape=shape, face=face, allowed=grown(bare, overhang, tolerance))


def _unmarked_diameter(fitting: Fitting) -> float:
    """A hole or a hub keeps its whole ring clear. A loop's ring overlaps the blank, and keeps only part."""
    is_loop = fitting.at is None
    if is_loop:
        return fitting.hole + HOLE_MARGIN * (fitting.outer - fitting.hole)
    return fitting.outer


def _blank_shape(blank: Blank, pattern: Area, drawing: Drawing, tolerance: float) -> Area:
    """Whatever the design leaves open of the blank's size and centre is fitted round the pattern."""
    if blank.outline is not None:
        return blank.outline
    if blank.shape is BlankShape.TILE:
        return _tile_blank(drawing, tolerance)
    if blank.shape is BlankShape.CIRCLE:
        return _circular_blank(blank, pattern, tolerance)
    return _rectangular_blank(blank, pattern, tolerance)


def _tile_blank(drawing: Drawing, tolerance: float) -> Area:
    outlines = [outline_of(layer, tolerance) for layer in drawing.layers if layer.tiled]
    windows = [window for layer in drawing.layers for window in layer.openings.windows]
    if windows:
        outlines = [only_area(outline.difference(union(windows))) for outline in outlines]
    if len(outlines) == 1:
        return outlines[0]
    return close_gaps(union(outlines), 0, tolerance)  # rounding leaves hairlines where members share a side


def _circular_blank(blank: Blank, pattern: Area, tolerance: float) -> Area:
    centre = blank.centre or centroid_of(shapely.minimum_bounding_circle(pattern))
    if blank.size:
        diameter = blank.size[0]
    else:
        radius = shapely.minimum_bounding_radius(pattern) + BLANK_MARGIN
        diameter = float(2 * radius)
    return disc(centre, diameter, tolerance)


def _rectangular_blank(blank: Blank, pattern: Area, tolerance: float) -> Area:
    low, high = np.reshape(pattern.bounds, (2, 2))
    centre = np.array(blank.centre or (low + high) / 2)
    size = np.array(blank.size or high - low + 2 * BLANK_MARGIN)
    reach = size / 2 - blank.radius
    arc_centres = MultiPoint(centre + reach * [[1, 1], [-1, 1], [-1, -1], [1, -1]])
    if not blank.radius:
        return only_area(arc_centres.convex_hull)
    # A hull of four discs, since a radius of half the size leaves no rectangle to grow.
    return only_area(grown(arc_centres, blank.radius, tolerance).convex_hull)
