"""Letters that a fitting or another member of their group hides. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator
from cpipe.fabricate.checks.report import Remedy, Report
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.plane.areas import Area, moved, oriented_rings, union
from cpipe.layouts.model import Layer
from cpipe.thicken.inks import inks_on
from cpipe.thicken.layers import united_layers

MOST_HIDDEN = 0.5  # of a letter's outline; strokes that only cross a letter hide less
SAMPLE_OFFSET = 2  # tolerances to each side of an outline, at which the finished work is sampled


def check_buried_text(job: FlatJob, report: Report) -> None:
    """Report each letter that has lost most of its outline in the finished work."""
    if any(ink.width for ink in inks_on(job.body.pieces[0].cutout)):  # a pen's lines fill no area
        return
    locator = Locator(job)
    with_causes = []
    for layer in job.drawing.layers:
        if locator.layout_of(layer).has("text") and _has_neighbours(layer, locator):
            with_causes += [(place, _cause(place, layer, locator)) for place in _buried_letters(layer, locator)]
    trouble = "letters are hidden, and cannot be read"
    report.add_by_cause(Code.BURIED_TEXT, with_causes, trouble=trouble)


def _has_neighbours(layer: Layer, locator: Locator) -> bool:
    """Whether a fitting or another layer comes near the box round the layer's letters. It spares most tags the work."""
    if not layer.hull_point_sets:
        return False
    job = locator.job
    box = _box_of(layer, job)
    for placed in locator.fittings:
        if box.distance(shapely.Point(locator.flip(placed.centre))) <= placed.fitting.outer / 2:
            return True
    return any(box.intersects(_box_of(other, job)) for other in job.drawing.layers if other is not layer)


def _box_of(layer: Layer, job: FlatJob) -> shapely.Polygon:
    """A rectangle that holds the layer's strokes and rim, in the drawing's coordinates."""
    if layer.crop_outline is not None:
        points = shapely.get_coordinates(layer.crop_outline)
    else:
        points = np.concatenate(layer.hull_point_sets or job.drawing.lines(layer))
    reach = max(layer.width / 2, job.part.stroke.rim if layer.tiled else 0.0) + job.part.stroke.min_gap
    return shapely.box(*(points.min(axis=0) - reach), *(points.max(axis=0) + reach))


def _buried_letters(layer: Layer, locator: Locator) -> list[Floats]:
    """An (x, y) on each hidden letter, in the finished work."""
    job = locator.job
    if job.process.treatment.is_scored:
        lines = [shapely.LineString(locator.flip(line)) for line in job.drawing.lines(layer)]
        starts, ends = _segments(lines, longest=layer.width)
        is_hidden = ~_is_scored((starts + ends) / 2, job)
    else:
        stroke = replace(job.part.stroke, shading=None)
        alone, _ = united_layers(replace(job.drawing, layers=(layer,)), stroke, job.process, job.part.tolerance)
        starts, ends = _segments(list(oriented_rings(moved(alone, locator.flip))), longest=layer.width)
        is_hidden = _is_alike_on_both_sides(starts, ends, job, width=layer.width)

    middles = (starts + ends) / 2
    lengths = np.linalg.norm(ends - starts, axis=1)
    if job.body.clipped:  # letters that run off a blank have a finding of their own
        blank = job.body.pieces[0].cutout.shape.convex_hull
        is_hidden &= shapely.contains_xy(blank, middles)
    if not is_hidden.any():
        return []

    letters = [shapely.MultiPoint(locator.flip(points)).convex_hull for points in layer.hull_point_sets]
    letter_of = np.asarray(shapely.STRtree(letters).nearest(shapely.points(middles)))
    places = []
    for letter in np.unique(letter_of[is_hidden]):
        is_own = letter_of == letter
        if lengths[is_own & is_hidden].sum() > MOST_HIDDEN * lengths[is_own].sum():
            hidden = middles[is_own & is_hidden]
            places.append(hidden[np.linalg.norm(hidden - hidden.mean(axis=0), axis=1).argmin()])
    return places


def _segments(lines: list[shapely.LineString], longest: float) -> tuple[Floats, Floats]:
    """The (n, 2) starts and ends of the lines' segments, divided until none is over `longest`."""
    points, line_of = shapely.get_coordinates(shapely.segmentize(lines, longest), return_index=True)
    is_segment = (line_of[:-1] == line_of[1:]) & (points[:-1] != points[1:]).any(axis=1)
    return points[:-1][is_segment], points[1:][is_segment]


def _is_scored(points: Floats, job: FlatJob) -> Bools:
    scored = shapely.union_all([moved(piece.cutout.scored, piece.placement) for piece in job.body.pieces])
    shapely.prepare(scored)
    return np.asarray(shapely.dwithin(scored, shapely.points(points), SAMPLE_OFFSET * job.part.tolerance))


def _is_alike_on_both_sides(starts: Floats, ends: Floats, job: FlatJob, *, width: float) -> Bools:
    """For each segment of an outline round strokes `width` wide, whether the finished work shows no edge there."""
    along = (ends - starts) / np.linalg.norm(ends - starts, axis=1, keepdims=True)
    inwards = along[:, ::-1] * [-1, 1]
    offset = SAMPLE_OFFSET * job.part.tolerance
    middles = (starts + ends) / 2
    inside, outside = np.split(
        _colours_at(np.vstack([middles + min(offset, width / 2) * inwards, middles - offset * inwards]), job), 2
    )
    return np.asarray(inside == outside)


def _colours_at(points: Floats, job: FlatJob) -> Ints:
    """A number for what shows at each point: 0 for nothing, and one for each ink, or for material or engraving."""
    inks = inks_on(job.body.pieces[0].cutout)
    colours = [ink.colour for ink in inks]
    areas: list[tuple[int, Area]] = [(1 + colours.index(ink.colour), ink.area) for ink in inks]
    if not inks:
        is_etched = job.process.treatment.blank is not None
        marks = [
            moved(piece.cutout.engraved if is_etched else piece.cutout.shape, piece.placement)
            for piece in job.body.pieces
        ]
        areas = [(1, marks[0] if len(marks) == 1 else union(marks))]
    found = np.zeros(len(points), dtype=np.int64)
    for number, area in areas:
        found[shapely.contains_xy(area, points)] = number
    return found


def _cause(place: Floats, layer: Layer, locator: Locator) -> Remedy:
    placed = locator.fitting_at(place, reach=layer.width)
    if placed:
        return Remedy(placed.source, "move {key} off the lettering, or make it smaller")
    if layer.member:
        return Remedy(layer.member.entry.child("move"), "change {key} until the lettering is clear of other members")
    return Remedy(locator.layout_of(layer).child("height"), "raise {key}")
