"""A flat layer's strokes, joined into one pattern. Lengths are millimetres.

A hole inside one tile's leaves is *private*: no neighbour's stroke can reach it. Private holes
are filled at the start and subtracted again at the end, which spares the slow steps most of their work.
"""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Point

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import (
    NO_SHAPES,
    Area,
    copies,
    each_without_holes,
    holes_of,
    inset,
    mitred,
    only_area,
    polygons_of,
    punched,
    union,
    without_holes,
)
from cpipe.geometry.plane.gaps import close_gaps, open_holes
from cpipe.geometry.plane.union import union_of_many
from cpipe.layouts.model import Layer
from cpipe.parallel.pool import in_processes
from cpipe.thicken.borders import Border
from cpipe.thicken.cropping import closed_in_window, within_rim
from cpipe.thicken.shading.lace import Lace
from cpipe.thicken.thickened_motifs import ThickenedMotif, ThickenedMotifs

FUSED_SHARE = 0.3  # of a pattern's area; fewer solid tiles than this get no finding
SECONDS_PER_MOTIF = 0.007  # roughly, on one core
NOTHING_INSIDE = "no stroke lies inside the outline; use a larger outline, a smaller edge or a rim"

_Placements = dict[ThickenedMotif, list[Affine]]


class Pattern(NamedTuple):
    """One layer's material, and an (x, y) in each kind of tile whose strokes fused into a solid area."""

    shape: Area
    fused: list[Floats]


class _Material(NamedTuple):
    """An area with its private holes filled, and those holes, their gaps already closed."""

    filled: Area
    private_holes: Shapes
    is_fused: bool = False  # whether one tile's strokes merged into a solid area


def joined_pattern(
    layer: Layer, motifs: ThickenedMotifs, border: Border | None, stroke: Stroke, tolerance: float
) -> Pattern:
    """All the layer's strokes as one area: cropped, with corners and rim, and with narrow gaps closed."""
    if layer.fill is not None:
        return Pattern(shape=close_gaps(layer.fill, stroke.min_gap, tolerance), fused=[])
    placements = _placements(layer, motifs)
    if layer.tiled:
        material_of = partial(_tile_material, min_gap=stroke.min_gap, tolerance=tolerance)
        made = in_processes(material_of, placements, seconds=SECONDS_PER_MOTIF * len(placements))
        materials = dict(zip(placements, made, strict=True))
        fused = _fused_places(materials, placements, layer.crop_outline)
    else:  # cells may overlap, so no hole is private
        materials = {motif: _Material(motif.shape, NO_SHAPES) for motif in placements}
        fused = []

    material = _united(materials, placements, border.kites if border else NO_SHAPES)
    return Pattern(shape=_finished(material, layer, border, stroke, tolerance), fused=fused)


def shaded_pattern(layer: Layer, lace: Lace, border: Border | None, stroke: Stroke, tolerance: float) -> Pattern:
    """The same as `joined_pattern`, for strokes that are already united."""
    parts = polygons_of(lace.shape)
    filled = union(each_without_holes(parts))
    has_islands = len(polygons_of(filled)) != len(parts)
    if has_islands:
        material = _Material(lace.shape, NO_SHAPES)
    else:
        holes = np.concatenate([holes_of(part) for part in parts])
        material = _Material(filled, open_holes(holes, stroke.min_gap, tolerance))

    if border and stroke.rim:  # wide strokes would bulge beyond a rim that is flush with the thinnest
        material = _cropped(material, border.edge, rim=0, tolerance=tolerance)
    return Pattern(shape=_finished(material, layer, border, stroke, tolerance), fused=lace.fused)


def _finished(material: _Material, layer: Layer, border: Border | None, stroke: Stroke, tolerance: float) -> Area:
    """Cropped, with its rim, and with narrow gaps closed."""
    if layer.crop_outline is not None:
        material = _cropped(material, layer.crop_outline, rim=stroke.crop_rim, tolerance=tolerance)
    elif border is not None:
        material = _bordered(material, border, rim=stroke.rim)

    if layer.crop_outline is None:
        closed = close_gaps(material.filled, stroke.min_gap, tolerance)
    else:
        closed = closed_in_window(
            material.filled, layer.crop_outline, rim=stroke.crop_rim, gap=stroke.min_gap, tolerance=tolerance
        )
    return punched(closed, material.private_holes)


def _placements(layer: Layer, motifs: ThickenedMotifs) -> _Placements:
    placements: _Placements = defaultdict(list)
    for cell in layer.cells:
        motif, placement = motifs.for_cell(cell)
        placements[motif].append(placement)
    return placements


def _tile_material(motif: ThickenedMotif, min_gap: float, tolerance: float) -> _Material:
    material = _with_private_holes_filled(motif, min_gap, tolerance)
    return material._replace(is_fused=motif.is_fused(punched(material.filled, material.private_holes)))


def _with_private_holes_filled(motif: ThickenedMotif, min_gap: float, tolerance: float) -> _Material:
    whole, *others = polygons_of(motif.shape)
    holes = holes_of(whole)
    if others or not len(holes):
        return _Material(motif.shape, NO_SHAPES)

    # A neighbour's stroke enters this tile by half its width at most.
    out_of_reach = mitred(motif.tile, tolerance - motif.width.widest / 2)
    is_private = shapely.contains(out_of_reach, holes)
    return _Material(
        filled=punched(without_holes(whole), holes[~is_private]),
        private_holes=open_holes(holes[is_private], min_gap, tolerance),
    )


def _fused_places(
    materials: dict[ThickenedMotif, _Material], placements: _Placements, outline: Area | None
) -> list[Floats]:
    """A place in one copy of each motif that is fused, if those cover over `FUSED_SHARE` of the tiles."""
    fused = [motif for motif, material in materials.items() if material.is_fused]
    tiled_area = {motif: motif.tile.area * len(places) for motif, places in placements.items()}
    fused_area = sum(tiled_area[motif] for motif in fused)
    if fused_area > FUSED_SHARE * sum(tiled_area.values()):
        return [_place_inside(outline, motif, placements[motif]) for motif in fused]
    return []


def _place_inside(outline: Area | None, motif: ThickenedMotif, placements: list[Affine]) -> Floats:
    """An (x, y) in the motif's first copy that has it inside the crop outline, or else in its first copy."""
    places = (motif.place_in_tile(placement) for placement in placements)
    inside = (place for place in places if outline is None or outline.contains(Point(place)))
    return next(inside, motif.place_in_tile(placements[0]))


def _united(materials: dict[ThickenedMotif, _Material], placements: _Placements, corners: Shapes) -> _Material:
    """Every motif in each of its places, together with the kites in `corners`."""
    filled = []
    holes = []
    for motif, material in materials.items():
        filled.append(copies(np.array([material.filled]), placements[motif]))
        holes.append(copies(material.private_holes, placements[motif]))
    return _Material(
        filled=union_of_many(np.concatenate([*filled, corners])),
        private_holes=np.concatenate(holes),
    )


def _bordered(material: _Material, border: Border, rim: float) -> _Material:
    """Tiles that no window crops, with the rim that follows their own outline."""
    if not rim:
        return material
    inside_rim = inset(border.edge, rim)
    inner = _with_holes_inside(material, inside_rim)
    return inner._replace(filled=union([inner.filled, border.edge.difference(inside_rim)]))


def _cropped(material: _Material, window: Area, rim: float, tolerance: float) -> _Material:
    """What lies in the window, with a band `rim` wide just inside its edge."""
    inside_rim = within_rim(window, rim, tolerance) if rim else window
    inner = _with_holes_inside(material, inside_rim)
    cropped = only_area(inner.filled.intersection(window))
    if rim:
        cropped = union([cropped, window.difference(inside_rim)])
    return inner._replace(filled=cropped)


def _with_holes_inside(material: _Material, inner: Area) -> _Material:
    """Only the holes wholly in `inner` stay private. Those across its edge are subtracted; the rest are dropped."""
    holes = material.private_holes
    shapely.prepare(inner)
    is_inside = shapely.contains_properly(inner, holes)
    is_across = ~is_inside & shapely.intersects(inner, holes)
    return _Material(filled=punched(material.filled, holes[is_across]), private_holes=holes[is_inside])
