"""Whole flowers: a head on a stem with leaves, of exactly the height asked for. Lengths are in millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from cpipe.common.arrays import Floats, distances_along, points_along
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.flowers.anatomy import GREEN, Growth
from cpipe.layouts.flowers.figures import GOLDEN_ANGLE, UP, leaning, placed
from cpipe.layouts.flowers.settings import FlowerSettings
from cpipe.layouts.flowers.stems import grow_stem
from cpipe.layouts.model import Cell, ConvexPart, Layer, Motif, Plant
from cpipe.layouts.site import Site
from cpipe.layouts.surfaces import surface
from cpipe.paths.draws import Draws
from cpipe.paths.objectives import objectives
from cpipe.paths.polytopes import regular_polygon
from cpipe.paths.solve import central_paths

STEM_WIDTH = 0.026  # at its top, as a share of the flower's height
LEAST_STEM_WIDTH = 1.5  # stroke widths
FOOT_RADIUS = 0.6  # of the stem's width at its top, so that it thickens downwards
SHORTEST_STEM = 0.05  # of the flower's height
SWAY_RANGE = (0.008, 0.02)  # sideways, as a share of the stem's rise
LEAST_BEND = 0.02  # radians; with none, the stem's placement would flatten its cube
OVERHANG_RESERVE = np.radians(14)  # for the stem's sideways sway and taper

LEAF_BEARING_SPREAD = 0.4  # radians
LEAF_LEAN = 0.03  # radians
LEAF_SIZE_SPREAD = 0.1  # of its size
LEAF_SHRINKAGE = 0.2  # of its size, from the stem's foot to its top
MIDRIB_ROOT = 1.6  # stem radii wide
MIDRIB_TIP = 1.1  # stroke widths

# Short stretches have hulls that fit closely, so that flowers can be scattered close together.
STEM_STRETCHES = 16
LEAF_STRETCHES = 3
MEASURING_TOLERANCE = 2e-4  # of a region's inradius


def grow(flower: FlowerSettings, site: Site) -> Layer:
    """The flower, upright, with its foot on the origin."""
    species = flower.species
    growth, bend = _random_dimensions(flower, site)
    sway = growth.draws.uniform(*SWAY_RANGE)
    sway *= (-1) ** growth.draws.integer(0, 1)
    # A head that lies on the bed must be level, so then it is the foot that leans.
    foot_lean = -bend if growth.head_down else 0.0
    top_lean = 0.0 if growth.head_down else bend

    head = species.grow_head(growth)
    spin = Affine.turning(growth.draws.uniform(0, 2 * np.pi), dimension=3)
    head = head.moved(leaning(top_lean) @ spin)
    head_points = _outer_points(head.cells, head.convex_parts, site.tolerance)
    head_height = head.face if growth.head_down else head_points[:, 2].max()

    top_width = 2 * growth.stem_radius
    foot_radius = FOOT_RADIUS * top_width
    rise = flower.size - foot_radius - head_height
    if rise < SHORTEST_STEM * flower.size:
        raise flower.source.error("head", "the head leaves no room for a stem; use a smaller head or a narrower stroke")
    width = Width(centre=2 * foot_radius, tip=top_width)
    stem, line = grow_stem(rise=rise, foot_lean=foot_lean, top_lean=top_lean, sway=sway, width=width)
    # Its round foot rests on the origin.
    stem = stem.moved(Affine.moving(foot_radius * UP))
    line += foot_radius * UP

    head = head.moved(Affine.moving(line[-1]))
    head_points = head_points + line[-1]
    leaves = _leaves(flower, growth, line)
    stem_points = points_along(line, np.linspace(0, distances_along(line)[-1], STEM_STRETCHES + 1))
    thorns = species.grow_thorns(growth, stem_points) if species.grow_thorns else []

    upside_down = Affine.moving(flower.size * UP) @ leaning(np.pi)
    plant = Plant(
        convex_parts=(*head.convex_parts, *thorns),
        cavities=tuple(head.cavities),
        pose=upside_down if growth.head_down else None,
        foot=stem_points[:2],
        head=head_points,
    )
    return Layer(
        cells=(stem, *leaves, *head.cells),
        colour=species.petal_colour if site.identity else None,  # alone, it takes the part's colour
        hull_point_sets=(head_points, *_stem_point_sets(stem_points), *_leaf_point_sets(leaves, site.tolerance)),
        plant=plant,
    )


def _random_dimensions(flower: FlowerSettings, site: Site) -> tuple[Growth, float]:
    """This copy's dimensions, and its stem's bend in radians."""
    species = flower.species
    identity = (*site.identity, "flower", flower.kind)
    draws = Draws(site.seed, *identity)
    # All three are drawn even when given, so that setting one leaves the rest of the flower alone.
    drawn_head = draws.uniform(*species.head_range)
    drawn_petals = draws.integer(*species.petal_range)
    drawn_bend = np.radians(draws.uniform(*species.bend_range))

    bend = drawn_bend if flower.bend is None else flower.bend
    if flower.overhang is not None:
        bend = min(bend, flower.overhang - OVERHANG_RESERVE)

    def polygon_objectives(sides: int) -> Floats:
        return objectives(regular_polygon(sides), site.rules[0].choice, site.seed, identity)

    stroke = site.width.widest
    stem_width = max(LEAST_STEM_WIDTH * stroke, STEM_WIDTH * flower.size)
    growth = Growth(
        radius=(flower.head or drawn_head) * flower.size / 2,
        petals=flower.petals or drawn_petals,
        stroke=stroke,
        stem_radius=stem_width / 2,
        head_down=flower.overhang is not None,
        tolerance=site.tolerance,
        draws=draws,
        polygon_objectives=polygon_objectives,
    )
    return growth, max(bend, LEAST_BEND)


def _leaves(flower: FlowerSettings, growth: Growth, line: Floats) -> list[Cell]:
    """A blade and a midrib for each leaf, rooted on the stem's centre line."""
    foliage = flower.species.foliage
    full_size = np.array([foliage.reach, foliage.breadth, foliage.height]) * flower.size
    midrib_width = Width(centre=MIDRIB_ROOT * growth.stem_radius, tip=MIDRIB_TIP * growth.stroke)
    stem_length = distances_along(line)[-1]
    first_bearing = growth.vary(LEAF_BEARING_SPREAD)
    turn = np.pi if flower.leaves == 2 else GOLDEN_ANGLE  # a pair grows on opposite sides
    cells = []
    for number, share in enumerate(np.linspace(*foliage.between, flower.leaves)):
        root = points_along(line, np.array([share * stem_length]))[0]
        reach, breadth, height = full_size * (1 + growth.vary(LEAF_SIZE_SPREAD) - LEAF_SHRINKAGE * share)
        placement = placed((reach, breadth, height), lean=LEAF_LEAN, bearing=first_bearing + number * turn, at=root)
        cells.append(foliage.blade.cell(placement, growth.stroke, growth.tolerance, GREEN))
        cells.append(foliage.blade.midrib(placement, midrib_width, GREEN))
    return cells


def _stem_point_sets(stem_points: Floats) -> list[Floats]:
    """The two ends of each stretch of the stem."""
    return [stem_points[start : start + 2] for start in range(len(stem_points) - 1)]


def _leaf_point_sets(leaves: Sequence[Cell], tolerance: float) -> list[Floats]:
    """Each leaf's points, in stretches from its root to its tip."""
    clouds = []
    for leaf in leaves:
        points = _outer_points(cells=[leaf], convex_parts=[], tolerance=tolerance)
        from_root = np.linalg.norm(points - leaf.placement.shift, axis=1)
        clouds += np.array_split(points[np.argsort(from_root, kind="stable")], LEAF_STRETCHES)
    return clouds


def _outer_points(cells: Sequence[Cell], convex_parts: Sequence[ConvexPart], tolerance: float) -> Floats:
    """Points (n, 3) on the material that include its highest."""
    points = [part.points for part in convex_parts]
    for cell in cells:
        paths = [cell.placement(path) for path in _measuring_paths(cell.motif)]
        if cell.skin:
            middle, normals = surface(paths, cell.skin, tolerance)
            offset = cell.width.centre / 2 * normals
            points.append((middle - offset).reshape(-1, 3))
            points.append((middle + offset).reshape(-1, 3))
        else:
            points += [path + cell.width.widest / 2 * UP for path in paths]
    return np.concatenate(points)


@lru_cache(maxsize=64)  # flowers of a kind share their petals' and leaves' motifs
def _measuring_paths(motif: Motif) -> list[Floats]:
    return central_paths(motif.region, motif.objectives, MEASURING_TOLERANCE)
