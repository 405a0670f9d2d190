"""Windows and labels in a layer's material, or among its lines. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.design.strokes import Stroke
from cpipe.geometry.plane.areas import Area, grown, mitred, only_area, oriented_rings, polygons_of, silhouette, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.ties import bridged, tied, without_necks
from cpipe.layouts.model import Drawing, Layer
from cpipe.layouts.openings.model import LabelStyle, PlacedLabel
from cpipe.processes.base import FlatProcess
from cpipe.thicken.cropping import closed_in_window, within_rim
from cpipe.thicken.outlines import outline_of

FRAME_IN_STROKES = 1.5  # round an opening, in a layer that has no rim
TIE_SHARE = 0.45  # of the letters' strokes, where the process allows a tie so fine
TIE_TO_SPARE = 1.05  # times the narrowest material that holds
NARROWEST_SLOT = 0.6  # mm, of letters that are cut through a blank


def with_openings(lace: Area, layer: Layer, stroke: Stroke, process: FlatProcess, tolerance: float) -> Area:
    """The layer's finished strokes, with a rim round each opening and each label's own material."""
    outline = _outline(layer, tolerance)
    frame = _frame_width(layer, stroke)
    least = _least(process, outline)
    windows = union(layer.openings.windows)
    if process.strokes_must_hold:  # a window may have islands, such as the middle of a letter O
        windows = bridged(windows, width=max(frame, least))
    inside = within_rim(only_area(outline.difference(union(layer.openings.windows))), frame, tolerance)
    labels = [_kept_within(label, inside) for label in layer.openings.labels]

    rims = [mitred(union(layer.openings.windows), frame), *(grown(label.area, frame, tolerance) for label in labels)]
    solid = union([lace, only_area(union(rims).intersection(outline))])
    if layer.crop_outline is None:
        solid = close_gaps(solid, stroke.min_gap, tolerance)
    else:
        solid = closed_in_window(solid, outline, rim=stroke.crop_rim, gap=stroke.min_gap, tolerance=tolerance)
    voids = [_voids_of(label, stroke, process, least, tolerance) for label in labels]
    return only_area(solid.difference(union([windows, *voids])))


def _outline(layer: Layer, tolerance: float) -> Area:
    return silhouette(outline_of(layer, tolerance)) if layer.crop_outline is None else layer.crop_outline


def _frame_width(layer: Layer, stroke: Stroke) -> float:
    rim = stroke.rim if layer.crop_outline is None else stroke.crop_rim
    return max(rim, layer.width) if rim else FRAME_IN_STROKES * layer.width


def _least(process: FlatProcess, outline: Area) -> float:
    """The narrowest material that holds, with a little to spare; 0 if nothing can break."""
    left, bottom, right, top = outline.bounds
    limit = process.material_limit(max(right - left, top - bottom))
    return TIE_TO_SPARE * limit.least if limit else 0.0


def _kept_within(label: PlacedLabel, inside: Area) -> PlacedLabel:
    """The label without what passes the rim."""
    area = only_area(label.area.intersection(inside))
    return replace(label, area=area, clear=only_area(label.clear.intersection(inside)))


def _voids_of(label: PlacedLabel, stroke: Stroke, process: FlatProcess, least: float, tolerance: float) -> Area:
    """What the label takes from a solid plate. On a blank, that is what is left unmarked."""
    if process.treatment.blank is not None:
        if label.style is LabelStyle.CUT:
            return label.area
        return only_area(label.area.difference(label.letters))
    if label.style is LabelStyle.PLATE and process.thickness:
        return shapely.Polygon()
    if not process.strokes_must_hold:
        return only_area(label.clear.difference(label.letters)) if label.style is LabelStyle.OPEN else label.letters
    if label.style is LabelStyle.OPEN:
        return _between_letters(label, least, stroke.min_gap, tolerance)
    return cut_letters(label, least, stroke.min_gap, tolerance)


def _tie_width(label: PlacedLabel, least: float) -> float:
    mean_stroke = 2 * label.letters.area / label.letters.length
    return max(least, TIE_SHARE * mean_stroke)


def _surround(label: PlacedLabel, least: float) -> Area:
    """Solid material all round the label, wide enough to have no neck."""
    return mitred(union([label.area.envelope, label.letters.envelope]).envelope, 4 * _tie_width(label, least))


def _between_letters(label: PlacedLabel, least: float, gap: float, tolerance: float) -> Area:
    """The voids of an open label, whose every letter, dot and accent is held."""
    surround = _surround(label, least)
    material = union([only_area(surround.difference(label.clear)), label.letters])
    material = tied(material, width=_tie_width(label, least), up=label.up)
    material = without_necks(material, least=least, gap=gap, tolerance=tolerance)
    return _voids_in(material)


def cut_letters(label: PlacedLabel, least: float, gap: float, tolerance: float) -> Area:
    """The slots that spell the label, with their counters bridged. No material between them is under `least`."""
    slots = bridged(label.letters, width=_tie_width(label, least), up=label.up)
    material = only_area(_surround(label, least).difference(slots))
    return _voids_in(without_necks(material, least=least, gap=gap, tolerance=tolerance))


def _voids_in(material: Area) -> Area:
    filled = union([shapely.Polygon(part.exterior) for part in polygons_of(material)])
    return only_area(filled.difference(material))


def slots_in_blank(drawing: Drawing, process: FlatProcess, tolerance: float) -> Area:
    """The letters that are cut right through an etched blank."""
    labels = [label for layer in drawing.layers for label in layer.openings.labels if label.style is LabelStyle.CUT]
    least = TIE_TO_SPARE * process.least_bridge
    return union([cut_letters(label, least, NARROWEST_SLOT + process.kerf, tolerance) for label in labels])


def opening_lines(layer: Layer, *styles: LabelStyle) -> Shapes:
    """The outlines of the layer's openings, and of the letters in those styles, for a beam to follow."""
    area = layer.openings.area
    if layer.crop_outline is not None:
        area = only_area(area.intersection(layer.crop_outline))
    rings = np.concatenate([oriented_rings(area), oriented_rings(layer.openings.letters(*styles))])
    return np.array([shapely.LineString(ring) for ring in rings])


def for_a_pen(drawing: Drawing, stroke: Stroke, tolerance: float) -> Drawing:
    """The drawing with its openings as holes in its layers' outlines, and its labels as lettering."""
    layers = []
    for layer in drawing.layers:
        if not layer.openings:
            layers.append(layer)
            continue
        outline = _outline(layer, tolerance)
        if layer.crop_outline is None:  # paths that run along a tile's edge stay whole
            outline = mitred(outline, tolerance)
        area = layer.openings.area
        layers.append(replace(layer, crop_outline=only_area(outline.difference(area))))
        fills = [layer.openings.letters(*LabelStyle)]
        if not stroke.crop_rim:
            fills.append(only_area(area.intersection(outline)))
        layers += [Layer(cells=(), fill=fill, colour=layer.colour) for fill in fills if not fill.is_empty]
    return replace(drawing, layers=tuple(layers))
