"""Windows checked, and labels sized, against the outline that a layout fills. Lengths are its own millimetres."""

from __future__ import annotations

import math

import numpy as np
import shapely

from cpipe.errors import DesignError
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import (
    Area,
    centroid_of,
    mitred,
    moved,
    only_area,
    polygons_of,
    union,
)
from cpipe.layouts.choosing.rule import steady
from cpipe.layouts.openings.bands import Band, band_of
from cpipe.layouts.openings.model import Anchor, LabelSettings, Openings, OpeningSettings, PlacedLabel, Window

# These decide where cells lie, so they are part of a seed's artwork.
USUAL_HEIGHT = 0.18  # of the square root of the outline's area
MOST_OF_DEPTH = 0.3  # of the outline's depth, for all the lines of a label whose height is left out
HEIGHT_STEP = 0.97  # from one height that is tried to the next
EDGE_ROOM = 2.0  # strokes between a label and the outline, which the rim takes
LEAST_LACE = 6.0  # strokes across the narrowest place that shows any lace between two rims
LACE_BESIDE = 10.0  # strokes; with less room beside its ends, a band runs right across
LACE_BESIDE_SHARE = 0.8  # of the band's depth; likewise
DEEP_BAND = 0.25  # of the outline's depth; such a band always runs across, so that a set of cards matches

# An e has three strokes and two spaces in its height. These many of each make the least height of a capital.
STROKES_IN_A_CAPITAL = 3.6
SPACES_IN_A_CAPITAL = 2.8
HEAVIEST_SPACES = 5.5  # where a letter's own weight, and not the process, sets its stroke
LEAST_HEIGHT = 2.0  # mm on the finished work


def fitted_openings(settings: OpeningSettings, outline: Area) -> Openings:
    """The windows and labels in their places. Raises DesignError if one does not fit."""
    free = outline
    for window in settings.windows:
        free = _without_window(free, window, outline, settings)
    anchors = [Anchor("window", window.source.path, window.at, window.area) for window in settings.windows]
    labels = []
    for label in settings.labels:
        placed = _fitted_label(label, free, outline, settings)
        labels.append(placed)
        anchors.append(Anchor("label", label.source.path, _middle(label, outline), placed.letters))
        free = only_area(free.difference(placed.fitted_area))
        if not _has_lace(free, settings):
            raise label.source.error("", "leaves no room for lace; lower its height, or enlarge the outline")
    return Openings(tuple(window.area for window in settings.windows), tuple(labels), tuple(anchors))


def left_for_lace(outline: Area, settings: OpeningSettings, openings: Openings) -> Area:
    """The outline without its openings, for cells to fill. Scraps that the rims would cover are left out."""
    taken = [each.fitted_area for each in settings.windows] + [each.fitted_area for each in openings.labels]
    parts = polygons_of(outline.difference(union(taken)))
    return union([part for part in parts if not mitred(part, -EDGE_ROOM * settings.stroke).is_empty])


def _has_lace(free: Area, settings: OpeningSettings) -> bool:
    return not free.buffer(-LEAST_LACE * settings.stroke / 2).is_empty


def _without_window(free: Area, window: Window, outline: Area, settings: OpeningSettings) -> Area:
    area = window.fitted_area
    left = only_area(free.difference(area))
    if not _has_lace(left, settings):
        least = math.ceil(LEAST_LACE * settings.stroke)
        advice = f"make it smaller, or the outline larger, so that over {least} mm lies between them"
        raise window.source.error("", f"leaves no room for lace; {advice}")
    if not outline.contains(area) or area.distance(outline.boundary) < settings.stroke:
        key = "at" if window.source.has("at") else ""
        raise window.source.error(key, "the window reaches the outline's edge; move it inwards, or make it smaller")
    return left


def _least_height(label: LabelSettings, scale: float) -> float:
    for_strokes = STROKES_IN_A_CAPITAL * label.thinnest + SPACES_IN_A_CAPITAL * label.closest
    return math.ceil(10 * steady(max(for_strokes, HEAVIEST_SPACES * label.closest, LEAST_HEIGHT / scale))) / 10


def _middle(label: LabelSettings, outline: Area) -> tuple[float, float]:
    x, y = label.at or (centroid_of(outline).round(2) + 0.0).tolist()
    return x, y


def _fitted_label(label: LabelSettings, free: Area, outline: Area, settings: OpeningSettings) -> PlacedLabel:
    """The label at the largest height that fits in what is still `free` of the outline."""
    middle = _middle(label, outline)
    placement = Affine.moving(middle) @ Affine.turning(label.rotate)
    free = moved(free, placement.inverse())
    room = free.buffer(-EDGE_ROOM * settings.stroke)
    shapely.prepare(room)
    if not room.contains(shapely.Point(0, 0)):
        place = f"[{middle[0]:g}, {middle[1]:g}] mm"
        raise label.source.error(
            "at", f"the label's middle, at {place}, is not on the lace; set `at` to a place that is"
        )

    least = _least_height(label, settings.scale)
    if label.height is not None and label.height < least:
        fact = f"{label.style} letters {label.height:g} mm high would fill in, in this process and material"
        raise label.source.error("height", f"{fact}; raise it to {least:g} mm{_other_style(label)}")

    left, bottom, right, top = free.bounds
    usual = min(USUAL_HEIGHT * math.sqrt(outline.area), MOST_OF_DEPTH * (top - bottom) / len(label.lines))
    height = label.height or max(round(steady(usual), 1), least)
    height = min(height, max(top - bottom, least))
    while True:
        band = band_of(label, height)
        is_narrow_enough = band.text_width <= (label.max_width or math.inf)
        if is_narrow_enough and room.contains(band.placed().area):
            break
        if height <= least:
            raise _does_not_fit(band, is_narrow_enough)
        by_width = min((right - left) / (2 * band.reach), (label.max_width or math.inf) / band.text_width)
        height = max(math.floor(100 * steady(min(HEIGHT_STEP, by_width) * height)) / 100, least)

    band = band_of(label, height, is_final=True)
    return band.placed(_ends_across(band, free, settings.stroke)).moved(placement)


def _other_style(label: LabelSettings) -> str:
    return "" if label.style == "plate" else ", or use `style: plate`"


def _does_not_fit(band: Band, is_narrow_enough: bool) -> DesignError:
    label = band.label
    smallest = f"at {band.height:g} mm, the least height that can be made"
    if not is_narrow_enough:
        fact = f"the text is {math.ceil(band.text_width)} mm wide {smallest}"
        return label.source.error("max_width", f"{fact}; raise it to that, or shorten the text{_other_style(label)}")
    fact = f"does not fit: it needs {math.ceil(2 * band.reach)} × {math.ceil(band.depth)} mm inside the rim {smallest}"
    advice = f"shorten it, break it into lines, move it or enlarge the outline{_other_style(label)}"
    return label.source.error("text", f"{fact}; {advice}")


def _ends_across(band: Band, free: Area, stroke: float) -> tuple[float, float] | None:
    """The x of ends just beyond the outline, unless the band is small enough to keep its own."""
    left, bottom, right, top = free.bounds
    strip = shapely.box(left, -band.depth / 2, right, band.depth / 2)
    own = next(part for part in polygons_of(free.intersection(strip)) if part.intersects(shapely.Point(0, 0)))
    beside = (own.area / band.depth - 2 * band.reach) / 2
    is_slim = steady(band.depth / (top - bottom)) < DEEP_BAND
    if is_slim and steady(beside) >= max(LACE_BESIDE * stroke, LACE_BESIDE_SHARE * band.depth):
        return None
    start, _, end, _ = np.round(own.bounds, 2).tolist()
    return start - stroke, end + stroke
