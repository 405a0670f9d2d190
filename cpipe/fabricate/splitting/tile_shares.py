"""The smallest stretches of a pattern that a seam should not enter: tiles, and a large tile's leaves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, Shapes, cross
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, as_area, each_without_holes, union, without_holes
from cpipe.layouts.model import Drawing, Motif

LARGEST_HUB = 0.95  # of the way from a tile's hub to its sides
HUB_STEPS = 9  # of halving, in the search for the smallest hub
SIDE_END = 0.1  # of a side; no leaf is given less of it
OVERLAP_SHARE = 0.01  # of a tile; typed tiles overlap their neighbours by less
MEETING_SHARE = 4e-3  # of the smallest territory's size; typed tiles meet only to about three digits
OUTLINE_STEP = 4  # stroke widths between the points that stand for a straight stretch of outline


class TilePlan(NamedTuple):
    """A tile's (n, 2) corners in order, and the (x, y) hub from which its paths start."""

    corners: Floats
    hub: Floats
    partings: Floats  # (n, 2): on the side before each corner, the point that the gap between two leaves heads for

    def moved(self, by: Affine) -> TilePlan:
        """The plan under a map."""
        return TilePlan(by(self.corners), by(self.hub), by(self.partings))


@dataclass(frozen=True, eq=False)
class Territories:
    """Convex polygons that do not overlap and that together hold a body, but for the strokes along its edge."""

    polygons: Shapes
    extents: list[Floats]  # for each, the corners of the hull of its material
    areas: Floats  # of those hulls

    @property
    def slack(self) -> float:
        """Millimetres within which two territories count as meeting."""
        return MEETING_SHARE * float(np.sqrt(shapely.area(self.polygons).min()))

    def extent_of(self, members: Sequence[int]) -> Floats:
        """Points whose hull holds the material of all these."""
        return np.concatenate([self.extents[member] for member in members])


def tile_plans(drawing: Drawing) -> list[TilePlan]:
    """The drawing's polygonal tiles. Where layers overlap, the one with the larger tiles leads."""
    layers = []
    for layer in drawing.layers:
        if layer.tiled and layer.cells[0].motif.figure.sides:
            plan_of = {motif: _motif_plan(motif, drawing) for motif in {cell.motif for cell in layer.cells}}
            layers.append([plan_of[cell.motif].moved(cell.placement) for cell in layer.cells])
    if len(layers) == 1:
        return layers[0]

    plans: list[TilePlan] = []
    taken: Area = Polygon()
    for tiles in sorted(layers, key=lambda tiles: -round(Polygon(tiles[0].corners).area)):
        covered = shapely.union_all([Polygon(tile.corners) for tile in tiles])
        if covered.intersection(taken).area < OVERLAP_SHARE * covered.area:
            plans += tiles
            taken = union([taken, covered])
    return plans


def _motif_plan(motif: Motif, drawing: Drawing) -> TilePlan:
    """Two leaves part where the path to a side's own optimum sets out: along H⁻¹a, with H the barrier's Hessian."""
    region = motif.region
    hub = drawing.curves[motif][0][0]
    scaled_rows = region.A / (region.b - region.A @ hub)[:, None]
    hessian = scaled_rows.T @ (region.weights[:, None] * scaled_rows)
    corners = motif.figure.vertices
    starts = np.roll(corners, 1, axis=0)
    sides = corners - starts
    headings = np.linalg.solve(hessian, (sides[:, ::-1] * [1, -1]).T).T
    along = cross(hub - starts, headings) / cross(sides, headings)
    along = np.clip(np.round(along, 9), SIDE_END, 1 - SIDE_END)
    return TilePlan(corners, hub, partings=starts + along[:, None] * sides)


def tiles_under(body: Polygon, tiles: Sequence[TilePlan]) -> list[TilePlan]:
    """Those whose insides the body reaches into."""
    if not tiles:
        return []
    polygons = np.array([Polygon(tile.corners) for tile in tiles])
    insides = shapely.buffer(polygons, -OVERLAP_SHARE * np.sqrt(shapely.area(polygons)), join_style="mitre")
    filled = without_holes(body)
    shapely.prepare(filled)
    return [tile for tile, under in zip(tiles, shapely.intersects(filled, insides), strict=True) if under]


def whole_tiles(body: Polygon, tiles: Sequence[TilePlan], needs: SplitConstraints) -> Territories:
    """A territory for each tile that fits the bed, and for each leaf of one that does not."""
    territories = _territories(body, [Polygon(tile.corners) for tile in tiles], needs)
    shorter_side = needs.room.min()
    too_large = [
        np.ptp(extent, axis=0).max() > shorter_side and not needs.fits(extent) for extent in territories.extents
    ]
    if not any(too_large):
        return territories
    polygons = []
    for tile, is_too_large in zip(tiles, too_large, strict=True):
        polygons += _leaves(body, tile, needs) if is_too_large else [Polygon(tile.corners)]
    return _territories(body, polygons, needs)


def single_leaves(body: Polygon, tiles: Sequence[TilePlan], needs: SplitConstraints) -> Territories:
    """A territory for each leaf of each tile, in order round it. A hub that must stand alone comes last."""
    polygons = [leaf for tile in tiles for leaf in _leaves(body, tile, needs)]
    return _territories(body, polygons, needs)


def has_room_for_leaves(tile: TilePlan, needs: SplitConstraints) -> bool:
    """Whether the bed holds each leaf whole, even one that filled its share of the tile."""
    return all(needs.fits(np.array(leaf.exterior.coords)) for leaf in _round_hub(tile, share=0.0))


def _leaves(body: Polygon, tile: TilePlan, needs: SplitConstraints) -> list[Polygon]:
    """Parted through the hub if they fit so; otherwise round the smallest hub that lets them."""
    leaves = _round_hub(tile, share=0.0)
    if has_room_for_leaves(tile, needs):
        return leaves
    left, bottom, right, top = Polygon(tile.corners).buffer(OUTLINE_STEP * needs.stroke).bounds
    nearby = shapely.clip_by_rect(without_holes(body), left, bottom, right, top)
    nearby = nearby.buffer(0).intersection(Polygon(tile.corners).buffer(needs.stroke, join_style="mitre"))

    def leaves_fit(share: float) -> bool:
        extents = _territories(nearby, _round_hub(tile, share), needs).extents
        return all(needs.fits(extent) for extent in extents[: len(leaves)])

    too_small = 0.0
    enough = LARGEST_HUB
    if nearby.is_empty or leaves_fit(too_small) or not leaves_fit(enough):
        return leaves
    for _ in range(HUB_STEPS):
        share = (too_small + enough) / 2
        if leaves_fit(share):
            enough = share
        else:
            too_small = share
    return _round_hub(tile, enough)


def _round_hub(tile: TilePlan, share: float) -> list[Polygon]:
    """Leaves meet on the lines from the hub to the partings. The hub takes `share` of those."""
    partings = tile.partings
    roots = tile.hub + share * (partings - tile.hub)
    leaves = []
    for number, corner in enumerate(tile.corners):
        following = (number + 1) % len(partings)
        outline = [roots[number], partings[number], corner, partings[following], roots[following]]
        leaves.append(Polygon(outline))
    return [*leaves, Polygon(roots)] if share else leaves


def _territories(body: shapely.Geometry, polygons: Sequence[Polygon], needs: SplitConstraints) -> Territories:
    """Material that lies outside every polygon counts towards the nearest."""
    filled = as_area(each_without_holes(shapely.get_parts(body)))
    filled = shapely.simplify(filled, needs.tolerance)
    shapely.prepare(filled)
    shapes = np.array(polygons)
    held = shapes.copy()
    at_the_edge = ~shapely.contains(filled, shapes)
    held[at_the_edge] = shapely.intersection(shapes[at_the_edge], filled)
    is_used = ~shapely.is_empty(held)
    shapes = shapes[is_used]
    points, owners = shapely.get_coordinates(held[is_used], return_index=True)

    outline = shapely.get_coordinates(shapely.segmentize(filled, OUTLINE_STEP * needs.stroke))
    tree = shapely.STRtree(shapes)
    inside = tree.query(shapely.points(outline), "intersects")[0]
    outline = np.delete(outline, inside, axis=0)
    outer, nearest = tree.query_nearest(shapely.points(outline))
    points = np.concatenate([points, outline[outer]])
    owners = np.concatenate([owners, nearest])

    order = np.argsort(owners, kind="stable")
    hulls = shapely.convex_hull(shapely.multipoints(points[order], indices=owners[order]))
    corners = np.split(shapely.get_coordinates(hulls), np.cumsum(shapely.get_num_coordinates(hulls))[:-1])
    extents = [np.vstack([hull, hull[:1]]) for hull in corners]  # two points at least
    return Territories(shapes, extents, np.asarray(shapely.area(hulls)))
