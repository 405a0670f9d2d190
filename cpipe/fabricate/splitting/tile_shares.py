"""Each tile's share of a body, or each leaf's if the tile is large. Seams run between these shares."""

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
MEETING_SHARE = 4e-3  # of the smallest share's size; typed tiles meet only to about three digits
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
class TileShares:
    """Convex polygons that do not overlap and that together hold a body, but for the strokes along its edge."""

    polygons: Shapes
    extents: list[Floats]  # for each, the corners of the hull of its material
    areas: Floats  # of those hulls

    @property
    def slack(self) -> float:
        """Millimetres within which two shares count as meeting."""
        return MEETING_SHARE * float(np.sqrt(shapely.area(self.polygons).min()))

    def extent_of(self, members: Sequence[int]) -> Floats:
        """Points whose hull holds the material of all these."""
        return np.concatenate([self.extents[member] for member in members])


def tile_plans(drawing: Drawing) -> list[TilePlan]:
    """The drawing's polygonal tiles. Where layers overlap, the one with the larger tiles is used."""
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
    """Its plan in its own coordinates. The line between two leaves starts along H⁻¹a, for Hessian H and row a."""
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


def whole_tiles(body: Polygon, tiles: Sequence[TilePlan], constraints: SplitConstraints) -> TileShares:
    """A share for each tile that fits the bed, and for each leaf of one that does not."""
    shares = _shares_of(body, [Polygon(tile.corners) for tile in tiles], constraints)
    shorter_side = constraints.room.min()
    too_large = [
        np.ptp(extent, axis=0).max() > shorter_side and not constraints.fits(extent) for extent in shares.extents
    ]
    if not any(too_large):
        return shares
    polygons = []
    for tile, is_too_large in zip(tiles, too_large, strict=True):
        polygons += _leaves(body, tile, constraints) if is_too_large else [Polygon(tile.corners)]
    return _shares_of(body, polygons, constraints)


def single_leaves(body: Polygon, tiles: Sequence[TilePlan], constraints: SplitConstraints) -> TileShares:
    """A share for each leaf of each tile, in order round it. A hub that must stand alone comes last."""
    polygons = [leaf for tile in tiles for leaf in _leaves(body, tile, constraints)]
    return _shares_of(body, polygons, constraints)


def has_room_for_leaves(tile: TilePlan, constraints: SplitConstraints) -> bool:
    """Whether the bed holds each leaf whole, even one that filled its share of the tile."""
    return all(constraints.fits(np.array(leaf.exterior.coords)) for leaf in _round_hub(tile, fraction=0.0))


def _leaves(body: Polygon, tile: TilePlan, constraints: SplitConstraints) -> list[Polygon]:
    """A polygon for each leaf. If those are too large, the smallest central polygon that makes them fit comes last."""
    leaves = _round_hub(tile, fraction=0.0)
    if has_room_for_leaves(tile, constraints):
        return leaves
    left, bottom, right, top = Polygon(tile.corners).buffer(OUTLINE_STEP * constraints.stroke).bounds
    nearby = shapely.clip_by_rect(without_holes(body), left, bottom, right, top)
    nearby = nearby.buffer(0).intersection(Polygon(tile.corners).buffer(constraints.stroke, join_style="mitre"))

    def leaves_fit(fraction: float) -> bool:
        extents = _shares_of(nearby, _round_hub(tile, fraction), constraints).extents
        return all(constraints.fits(extent) for extent in extents[: len(leaves)])

    too_small = 0.0
    enough = LARGEST_HUB
    if nearby.is_empty or leaves_fit(too_small) or not leaves_fit(enough):
        return leaves
    for _ in range(HUB_STEPS):
        fraction = (too_small + enough) / 2
        if leaves_fit(fraction):
            enough = fraction
        else:
            too_small = fraction
    return _round_hub(tile, enough)


def _round_hub(tile: TilePlan, fraction: float) -> list[Polygon]:
    """Leaves meet on the lines from the hub to the partings. The hub takes `fraction` of those."""
    partings = tile.partings
    roots = tile.hub + fraction * (partings - tile.hub)
    leaves = []
    for number, corner in enumerate(tile.corners):
        following = (number + 1) % len(partings)
        outline = [roots[number], partings[number], corner, partings[following], roots[following]]
        leaves.append(Polygon(outline))
    return [*leaves, Polygon(roots)] if fraction else leaves


def _shares_of(body: shapely.Geometry, polygons: Sequence[Polygon], constraints: SplitConstraints) -> TileShares:
    """The shares of the body in these polygons. Material outside all of them counts towards the nearest."""
    filled = as_area(each_without_holes(shapely.get_parts(body)))
    filled = shapely.simplify(filled, constraints.tolerance)
    shapely.prepare(filled)
    shapes = np.array(polygons)
    held = shapes.copy()
    at_the_edge = ~shapely.contains(filled, shapes)
    held[at_the_edge] = shapely.intersection(shapes[at_the_edge], filled)
    is_used = ~shapely.is_empty(held)
    shapes = shapes[is_used]
    points, owners = shapely.get_coordinates(held[is_used], return_index=True)

    outline = shapely.get_coordinates(shapely.segmentize(filled, OUTLINE_STEP * constraints.stroke))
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
    return TileShares(shapes, extents, np.asarray(shapely.area(hulls)))
