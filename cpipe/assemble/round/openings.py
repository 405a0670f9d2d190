"""Windows and labels among a round form's voids. Lengths are millimetres of its chart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from cpipe.assemble.round.voids import Band
from cpipe.common.arrays import Shapes
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, grown, mitred, moved, only_area, polygons_of, silhouette, union
from cpipe.geometry.plane.ties import bridged, tied, without_necks
from cpipe.layouts.openings.model import LabelStyle, Openings, PlacedLabel
from cpipe.thicken.openings import cut_letters


class OpenedLace(NamedTuple):
    """A lace's voids once it has made room for its openings, and the openings' own."""

    whole: Shapes  # voids that no opening touches
    trimmed: Shapes  # what the openings' frames leave of the others
    lettering: Shapes  # the voids of labels
    windows: Shapes
    sunk: Shapes  # the ground of plates, which lies under the surface so that their letters stand up to it


def opened_lace(voids: Shapes, openings: Openings, band: Band, *, frame: float, least: float) -> OpenedLace:
    """`frame` is the width of the rim round each opening, and `least` that of the narrowest material."""
    girth = band.profile.girth
    scale = float(band.profile.scale_at(openings.area.centroid.y))
    frame /= scale
    least /= scale
    inside = shapely.box((frame - girth) / 2, band.bottom, (girth - frame) / 2, band.top)
    framed = grown(openings.area, frame, band.tolerance)
    taken = union([moved(framed, Affine.moving([turns * girth, 0.0])) for turns in (-1, 0, 1)])
    shapely.prepare(taken)
    is_touched = shapely.intersects(taken, voids)
    trimmed = band.opened(polygons_of(shapely.difference(voids[is_touched], taken)))

    lettering = union([_label_voids(label, least, band.gap / scale, band.tolerance) for label in openings.labels])
    windows = bridged(union(openings.windows), width=frame)
    plates = [label for label in openings.labels if label.style is LabelStyle.PLATE]
    grounds = union([mitred(label.area.intersection(inside), -least / 2).difference(label.letters) for label in plates])
    return OpenedLace(
        whole=voids[~is_touched],
        trimmed=trimmed,
        lettering=band.opened(polygons_of(lettering.intersection(inside))),
        windows=polygons_of(windows.intersection(inside)),
        sunk=polygons_of(grown(mitred(grounds, -2 * band.tolerance), band.tolerance, band.tolerance)),
    )


def _label_voids(label: PlacedLabel, least: float, gap: float, tolerance: float) -> Area:
    if label.style is LabelStyle.PLATE:
        return shapely.Polygon()
    if label.style is LabelStyle.CUT:
        return cut_letters(label, least, gap, tolerance)
    surround = mitred(label.area.envelope, float(np.sqrt(label.area.area)))
    material = tied(union([only_area(surround.difference(label.clear)), label.letters]), width=least, up=label.up)
    material = without_necks(material, least=least, gap=gap, tolerance=tolerance)
    return only_area(silhouette(material).difference(material))
