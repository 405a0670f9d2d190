"""Flat material that nothing holds. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator, is_split
from cpipe.fabricate.checks.fittings import moved_onto
from cpipe.fabricate.checks.outlines import islands_of
from cpipe.fabricate.checks.report import Remedy, Report, raising, typed
from cpipe.fabricate.checks.strength import material_limit
from cpipe.fabricate.checks.strokes import widened, width_of
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.plane.areas import centroid_of, inner_point, moved, polygons_of, silhouette
from cpipe.layouts.model import Layer, Membership
from cpipe.processes.materials import Family
from cpipe.reading.document import Source
from cpipe.thicken.fragments import main_parts

SHORTEST_PIECE = 5.0  # a piece shorter than this falls through a laser's bed, or is lost
RING_SLACK = 1.1  # a loose part that is at most this much wider than a fitting is only its ring
MOST_WIDENING = 3.0  # in stroke widths; a wider gap is better closed by moving

# What to do with separate pieces on a machine that cannot etch them.
WITHOUT_ETCHING: dict[Family | None, str] = {
    Family.CRAFT: "lift them off the mat together with transfer tape",
    Family.BOARD: "glue them to a board",
}

# Lettering is moved across no wider a gap than either of these, which would change the layout.
LONGEST_NUDGE = 5.0
NUDGE_SHARE = 0.2  # of its height


def check_loose(job: FlatJob, report: Report) -> None:
    """Whatever is apart from the largest part of its piece, before any splitting. An outline's islands may be."""
    if not job.process.can_fall_apart:
        return
    locator = Locator(job)
    islands = islands_of(locator)
    found = []
    for piece in job.body.pieces:
        shape = piece.cutout.shape
        parts = polygons_of(silhouette(shape) if job.process.backing else shape)  # a backing holds all within its edge
        if len(parts) < 2:
            continue
        placed = np.array(sorted((moved(part, piece.placement) for part in parts), key=lambda part: -part.area))
        meant = sorted({0, *main_parts(placed, islands)})
        mains = shapely.STRtree(placed[meant])
        for part in np.delete(placed, meant):
            main = mains.geometries[mains.nearest(part)]
            found.append((main.distance(part), part, main))

    found.sort(key=lambda entry: -entry[0])  # so that each cure is for the furthest
    with_causes = [(inner_point(part), _cause(part, main, locator)) for _, part, main in found]
    report.add_by_cause(Code.LOOSE_PIECE, with_causes, trouble="loose piece(s), not joined to the main body")


def check_fragments(job: FlatJob, report: Report) -> None:
    """Fragments that splitting has cut off, and that are too small or too thin to glue back."""
    limit = material_limit(job)
    if limit is None or not is_split(job):
        return
    unsplit = {piece.cutout for piece in job.body.pieces}
    places = []
    for piece in job.pieces:
        if piece.cutout not in unsplit:
            parts = polygons_of(piece.cutout.shape)
            places += [piece.placement(inner_point(part)) for part in parts if _is_fragment(part, limit.least, job)]
    if places:
        report.add(Code.LOOSE_PIECE, places, trouble="a piece is only a tiny fragment", cause=Locator(job).seams)


def _is_fragment(part: Polygon, least: float, job: FlatJob) -> bool:
    if 2 * shapely.minimum_bounding_radius(part.exterior) < SHORTEST_PIECE:
        return True
    return Polygon(part.exterior).buffer(job.part.tolerance - least / 2).is_empty


def _cause(part: Polygon, main: Polygon, locator: Locator) -> Remedy:
    job = locator.job
    fitting = locator.fitting_at(centroid_of(part), reach=0)
    if fitting and fitting.fitting.at is not None:
        is_only_ring = 2 * shapely.minimum_bounding_radius(part) < RING_SLACK * fitting.fitting.outer
        if is_only_ring or job.process.treatment.blank:
            return moved_onto(fitting, main, locator)

    on_main, on_part = shapely.get_coordinates(shapely.shortest_line(main, part))
    layer = locator.layer_at(on_part)
    has_pattern = any(each.tiled for each in job.drawing.layers)
    if layer.member and has_pattern and locator.layout_of(layer).has("text") and not job.process.treatment.blank:
        return _nudged_lettering(layer, layer.member, locator.flip(on_main - on_part), job)
    is_within_layer = layer is locator.layer_at(on_main)
    if is_within_layer:
        cause = _layout_cause(layer, locator)
        if cause:
            return cause
    if job.process.treatment.blank:
        return Remedy(job.process.source.child("blank"), "use one {key} for all, such as rectangle", "rectangle")

    limit = material_limit(job)
    widening = main.distance(part) + (limit.least if limit else 0.0)
    _, width = width_of(layer, job.part)
    if layer.member and not is_within_layer:
        same_key = width_of(locator.layer_at(on_main), job.part)[0].path == width_of(layer, job.part)[0].path
        if not same_key:
            widening *= 2  # only one side of the gap moves
        if widening > MOST_WIDENING * width.widest:
            way = locator.on_centre_line(on_main) - locator.on_centre_line(on_part)
            return _member_cause(layer.member, locator.flip(way), job)
    return widened(layer, job.part, width.widest + widening)


def _layout_cause(layer: Layer, locator: Locator) -> Remedy | None:
    """The key that breaks one layout into several parts, if there is one."""
    layout = locator.layout_of(layer)
    stroke = locator.job.part.stroke
    if layout.has("text"):
        return _lettering_cause(layout, locator.job)
    if layout.has("omit"):
        return Remedy(layout.child("omit"), "the tiles in {key} held them, so omit fewer", "[]")
    has_outline = layout.has("tiling") and not layout.has("repeat")
    if has_outline and layer.crop_outline is None:
        return Remedy(layout.child("fit"), "whole tiles do not meet here, so set {key} to crop", "crop")
    if layer.crop_outline is not None and not stroke.crop_rim:
        return raising(stroke.source.child("rim"), 2 * layer.width)
    return None


def _lettering_cause(layout: Source, job: FlatJob) -> Remedy:
    """Letters stand further apart as their strokes widen, so no width joins them."""
    advice = "letters do not touch, so put them in a group with a shape that holds them"
    if not job.process.is_cut_out:
        return Remedy(layout.child("text"), advice)
    if job.process.family in WITHOUT_ETCHING:
        return Remedy(layout.child("text"), f"{advice}, or {WITHOUT_ETCHING[job.process.family]}")
    value = None if job.process.bed else "laser-etch"  # a blank is never split, and takes no joint
    return Remedy(job.process.source.child("process"), f"{advice}, or use {{key}}: laser-etch", value)


def _nudged_lettering(layer: Layer, member: Membership, gap: Floats, job: FlatJob) -> Remedy:
    """A short move, or else only advice. Strokes wide enough to reach would clog the letters."""
    height = np.ptp(np.concatenate(job.drawing.lines(layer))[:, 1])
    distance = float(np.linalg.norm(gap))
    if 0 < distance <= min(LONGEST_NUDGE, NUDGE_SHARE * height):
        overlap = layer.width
        return _member_cause(member, gap * (distance + overlap) / distance, job)
    otherwise = WITHOUT_ETCHING.get(job.process.family, "etch them")
    advice = f"no small change of {{key}} joins these letters, so add a member that crosses them all, or {otherwise}"
    return Remedy(member.entry.child("move"), advice)


def _member_cause(member: Membership, way: Floats, job: FlatJob) -> Remedy:
    """Shift the member by `way`, which is in the drawing's millimetres."""
    if member.entry.has("scatter"):
        otherwise = WITHOUT_ETCHING.get(job.process.family, "etch them on a blank")
        advice = f"{{key}} keeps its copies apart, so lay them over a member that holds them, or {otherwise}"
        return Remedy(member.entry.child("scatter"), advice)
    x, y = np.round(member.move + np.linalg.solve(member.frame.matrix, way), 1) + 0.0
    advice = f"change {{key}} until the strokes cross, as at [{x:g}, {y:g}] mm from the group's origin"
    return Remedy(member.entry.child("move"), advice, typed(x, y))
