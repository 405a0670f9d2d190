"""The `patch` layout: regular polygons attached edge to edge.

A patch is put together with edges of length 1, and scaled to its `edge` at the end.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from cpipe.common.arrays import directions
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context
from cpipe.layouts.model import Tile
from cpipe.layouts.placing import turn_of
from cpipe.layouts.tiles import Tiled, chosen_tiles, first_overlap, moved_tiles, regular_tile
from cpipe.reading.scalars import fold, shown, suggestion
from cpipe.reading.section import Section

Axis = Literal["x", "y"]
Symmetry = Literal["none", "x", "y", "both"]

# Tiles that meet exactly still differ by rounding.
OVERLAP_SLACK = 1e-6  # of a tile's size
CENTRE_DECIMALS = 6  # centres that agree this far are the same

_FLIPS: dict[Axis, list[float]] = {"x": [-1.0, 1.0], "y": [1.0, -1.0]}


def read_patch(layout: Section, context: Context) -> Tiled:
    """A patch whose first tile is centred on the origin, with the mirror images that `symmetry` adds."""
    written = _read_tiles(layout)
    tiles = list(written.values())

    symmetry: Symmetry | int = layout.get("symmetry", "none")
    if isinstance(symmetry, int):
        raise layout.stop("symmetry", "a number is for cells; a patch takes x, y, both or none")
    for axis in _FLIPS:
        if symmetry in (axis, "both"):
            tiles += _mirror_images(tiles, axis)
    _refuse_overlap(layout, tiles, written_names=list(written))

    to_millimetres = Affine.scaling(layout.required("edge", float, "50mm"))
    kept = chosen_tiles(layout, tiles)
    return Tiled(moved_tiles(kept, by=turn_of(layout) @ to_millimetres))


def _read_tiles(layout: Section) -> dict[str, Tile]:
    """The tiles in the order written, by their folded names."""
    tiles: dict[str, Tile] = {}
    for entry in layout.children("patch"):
        name = entry.required("name", str, "hub")
        sides = entry.required("sides", int, "6")
        if fold(name) in tiles:
            raise entry.stop("name", f"another tile is named {shown(name)}; give each its own name")
        if tiles:
            tile = _read_attached_tile(entry, name, sides, earlier=tiles)
        else:
            tile = regular_tile(name, sides=sides, edge=1.0)
        tiles[fold(name)] = tile
        entry.finish("on the first tile, which the others attach to")
    return tiles


def _read_attached_tile(entry: Section, name: str, sides: int, earlier: dict[str, Tile]) -> Tile:
    """A tile whose side 0 lies along the chosen `side` of an earlier tile."""
    earlier_names = [tile.name for tile in earlier.values()]
    host_name = entry.required("to", str, earlier_names[0])
    if fold(host_name) not in earlier:
        advice = suggestion(host_name, earlier_names)
        raise entry.stop("to", f"no earlier tile is named {shown(host_name)}; {advice}")
    host = earlier[fold(host_name)]

    side = entry.required("side", int, "1")
    if side >= host.figure.sides:
        raise entry.stop("side", f"{shown(host_name)} has sides 0 to {host.figure.sides - 1}; choose one of those")

    # The host's figure has inradius 1, so a side's unit normal is also its midpoint.
    normal = host.figure.leaves[side][0]
    midpoint = host.placement(normal)
    outward = midpoint - host.placement.shift
    bearing = math.atan2(outward[1], outward[0])
    centre = midpoint + directions(bearing) / (2 * math.tan(math.pi / sides))
    return regular_tile(name, sides=sides, edge=1.0, centre=centre, facing=bearing + math.pi)


def _mirror_images(tiles: list[Tile], axis: Axis) -> list[Tile]:
    """The tiles with that coordinate negated, except those that land on a tile of the same shape."""
    taken = {_place_and_shape(tile) for tile in tiles}
    mirror = Affine.of(np.diag(_FLIPS[axis]))
    images = []
    for image in moved_tiles(tiles, by=mirror):
        if _place_and_shape(image) not in taken:
            images.append(replace(image, name=f"{image.name}/{axis}"))
    return images


def _place_and_shape(tile: Tile) -> tuple[float, ...]:
    centre = np.round(tile.placement.shift, CENTRE_DECIMALS)
    return (*centre, tile.figure.sides)


def _refuse_overlap(layout: Section, tiles: list[Tile], written_names: list[str]) -> None:
    """Stop at the later of two overlapping tiles, or at `symmetry` if that tile is a mirror image."""
    pair = first_overlap([tile.vertices for tile in tiles], slack=OVERLAP_SLACK)
    if pair is None:
        return
    first, second = (tiles[index].name for index in pair)
    message = f"the tiles {shown(first)} and {shown(second)} overlap; attach one to another side"
    if fold(second) not in written_names:
        raise layout.stop("symmetry", message)
    entry = layout.children("patch")[written_names.index(fold(second))]
    raise entry.stop("", message)
