"""The `solid` layout: a Platonic solid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Literal

import numpy as np

from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.placing import single_size
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, span_of
from cpipe.paths.polytopes import Figure, from_vertices
from cpipe.paths.solve import central_paths
from cpipe.reading.section import Section

SolidName = Literal["tetrahedron", "cube", "octahedron", "dodecahedron", "icosahedron"]
Corners = set[tuple[float, ...]]

GOLDEN = (1 + 5**0.5) / 2
MEASURING_TOLERANCE = 1e-4  # in the figure's own units, for the paths that are solved only to be measured


@dataclass(frozen=True, eq=False)
class Platonic(Tiled):
    """`span` is its size in millimetres, met once its paths are known, since they may miss some corners."""

    span: float

    @property
    def written_size(self) -> float:
        return self.span

    def layers(self, site: Site) -> list[Layer]:
        (tile,) = self.tiles
        cell = site.cell(tile, site.placement @ tile.placement)
        paths = central_paths(cell.motif.region, cell.motif.objectives, tolerance=MEASURING_TOLERANCE)
        drawn_span = span_of(tile.placement(np.concatenate(paths)))
        growth = Affine.scaling(self.span / drawn_span, dimension=3)
        grown = replace(cell, placement=cell.placement @ growth)
        return [Layer(cells=(grown,), tiled=True)]


def read_solid(layout: Section, context: Context) -> Platonic:
    """A solid centred on the origin, whose bounding box has `size` as its longest side."""
    name: SolidName = layout.required("solid", SolidName)
    figure = platonic(name)
    size = single_size(layout)
    placement = Affine.scaling(size / span_of(figure.vertices), dimension=3)
    tile = Tile(name=name, figure=figure, placement=placement)
    return Platonic(tiles=(tile,), span=size)


@cache
def platonic(name: SolidName) -> Figure:
    """The solid in its usual coordinates, centred on the origin."""
    corners: dict[SolidName, Corners] = {
        "tetrahedron": {(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)},
        "cube": _signed_cycles(1, 1, 1),
        "octahedron": _signed_cycles(1, 0, 0),
        "dodecahedron": _signed_cycles(1, 1, 1) | _signed_cycles(0, 1 / GOLDEN, GOLDEN),
        "icosahedron": _signed_cycles(0, 1, GOLDEN),
    }
    return from_vertices(np.array(sorted(corners[name]), dtype=float))


def _signed_cycles(x: float, y: float, z: float) -> Corners:
    """The points (±x, ±y, ±z), (±y, ±z, ±x) and (±z, ±x, ±y)."""
    corners: Corners = set()
    for cycle in ((x, y, z), (y, z, x), (z, x, y)):
        for signs in product((1, -1), repeat=3):
            corner = np.multiply(cycle, signs) + 0.0  # adding zero turns -0.0 into 0.0
            corners.add(tuple(corner))
    return corners
