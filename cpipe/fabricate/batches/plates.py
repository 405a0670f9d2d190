"""Solids on shared plates, nested by their footprints. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import shapely

from cpipe.fabricate.model import Item, Sheet, on_bed
from cpipe.fabricate.nesting.stage import nest
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import hull_points
from cpipe.geometry.plane.fitting_angle import fitting_angle
from cpipe.geometry.solid.mesh import Mesh
from cpipe.processes.base import SolidProcess
from cpipe.processes.facts import Bed, Stock
from cpipe.thicken.model import Cutout, Solid

SPACING = 5.0  # between prints, which leaves room for supports and for clearing powder
LEAST_MARGIN = 5.0  # along the edges of a bed


def plates_for(solids: Sequence[Solid], process: SolidProcess) -> tuple[Sheet, ...]:
    """Plates whose items are the solids' convex footprints, numbered from 1. With no bed, one plate holds them in rows.

    A solid that would reach into the margin has a plate to itself.
    """
    bed = process.bed
    margin = max(LEAST_MARGIN, bed.skirt_room) if bed else 0.0
    stock = Stock(process.source, bed, margin=margin, spacing=SPACING, centred=True)
    footprints = {solid: _footprint(solid) for solid in dict.fromkeys(solids)}
    items = [Item(number, footprints[solid], IN_PLACE) for number, solid in enumerate(solids, start=1)]
    room = stock.room
    if bed is None or room is None:
        return nest(items, stock)

    large = {
        footprint for footprint in footprints.values() if fitting_angle(hull_points(footprint.shape), room) is None
    }
    shared = nest([item for item in items if item.cutout not in large], stock)
    return (*shared, *(_plate_to_itself(item, bed) for item in items if item.cutout in large))


def meshes_on(plate: Sheet, solids: Sequence[Solid]) -> list[Mesh]:
    """The plate's solids as they are printed."""
    meshes = []
    for item in plate.items:
        solid = solids[item.number - 1]
        vertices = on_bed(solid)
        vertices[:, :2] = item.placement(vertices[:, :2])
        meshes.append(Mesh(vertices, solid.mesh.faces))
    return meshes


def _footprint(solid: Solid) -> Cutout:
    hull = shapely.convex_hull(shapely.linestrings(on_bed(solid)[:, :2]))
    return Cutout(shapely.Polygon(shapely.get_coordinates(hull)))


def _plate_to_itself(item: Item, bed: Bed) -> Sheet:
    extent = hull_points(item.cutout.shape).max(axis=0)
    centred = replace(item, placement=Affine.moving(bed.corner_to_centre(extent)))
    return Sheet(bed.area, (centred,), colour=None, taken=item.cutout.shape.area, used_length=max(bed.area))
