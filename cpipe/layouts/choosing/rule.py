"""The rule that chooses a lace. Lengths are millimetres of the finished work.

It is part of users' artwork, so no number or formula here may change. docs/choices.md states it.

A lace's *load* is the width of its stroke over the pitch of its paths, which is roughly the share that they cover.
"""

from __future__ import annotations

import math

from cpipe.layouts.choosing.model import Detail, Extent, Grain, Making
from cpipe.layouts.path_rules import PathDefaults

# Loads.
MATERIAL_LOAD = 0.28  # where the strokes are the piece, and nothing forces more
INK_LOAD = 0.19  # where something else carries them
HEAVIEST_LOAD: dict[Detail, float] = {"coarse": 0.29, "medium": 0.39, "fine": 0.44}
HEAVIEST_INK_LOAD = 0.3
SMALL_TILE_LOAD = 0.52  # the most for the smallest shape of a mixed tiling
ONE_PATH_LOAD = 0.72  # beyond it, two paths would close their leaf
PICTURE_LOAD = 0.3  # of the thinnest stroke, which leaves room for darker tones
LIGHTEST_LIMIT = 0.3  # however much the rim covers, tiles grow no further than to this load
LEAST_OPEN = 0.5  # what rim and load together should leave

# Tile sizes.
TILE_SIZE = 2.5  # times the fourth root of the area
TILE_IN_MEAN_WIDTHS = 0.7  # at most, so that a narrow outline holds whole flowers
TILES_ACROSS_A_BED = 3  # at least, so that seams can run between tiles
LARGEST_TILE = 2.2  # mean widths; of a mixed tiling's larger tile only the spokes would show
LONG_OUTLINE = 2.8  # mean widths; one cell in a longer outline would crowd its paths
LARGEST_CELL = 1.8  # mean widths; an outline is cut into cells no larger, however few are asked for
FEWEST_ROUND_A_CENTRE = 3  # mirrors, from which on cells lie in rings
DETAIL_FACTOR: dict[Detail, float] = {"coarse": 1.45, "medium": 1.0, "fine": 0.6}
TILES_ACROSS_A_PICTURE = 40
FEWEST_TILES_IN_A_PICTURE = 60

# Strokes and rims.
STROKES_IN_A_SPAN = 70  # at least; a few large tiles get more paths, and not heavier ones
PICTURE_RIM = 0.025  # mean widths
RIM_IN_STROKES = 2
RIM_IN_MEAN_WIDTHS = 0.06  # at most, which covers about an eighth of the piece

# The least mean width of an outline, in strokes. In a narrower one no leaf stays open.
LEAST_WIDTH_FOR_CELLS = 8
LEAST_WIDTH_FOR_TILINGS = 10  # whose tiles do not bend to the outline

# Loops.
SMALL_PIECE = 75.0  # long; the usual loop would dwarf a smaller one
SMALL_LOOP = 2.5  # across its hole, which takes a jump ring or a thread
SMALL_LOOP_WALL = 1.8  # at least

MOST_PER_LEAF = 4
ETA_BY_SIDES = {3: 0.1, 4: 0.13, 5: 0.16, 6: 0.18, 7: 0.18}  # at two paths a leaf
ETA_OF_MANY_SIDES = 0.2

STEADY_DIGITS = 6  # a value is rounded to these first, so that its last digits cannot tip the result


def least_stroke(extent: Extent, making: Making) -> float:
    """The narrowest stroke that the lace may have."""
    return making.stroke or making.finest_stroke(extent.span)


def growth_needed(extent: Extent, grain: Grain, making: Making, least_width: float = LEAST_WIDTH_FOR_TILINGS) -> float:
    """How many times as large the outline must be to hold a lace; at most 1 if it is large enough."""
    stroke = least_stroke(extent, making)
    if making.shows_picture:
        least_tile = stroke / PICTURE_LOAD * grain.tile_size / grain.pitch
        return steady(least_tile * math.sqrt(FEWEST_TILES_IN_A_PICTURE / extent.area))
    least_pitch = stroke / _for_small_tiles(HEAVIEST_LOAD["medium"], grain)
    width_for_largest = least_pitch * grain.largest / grain.pitch / LARGEST_TILE
    if len(grain.pitches) == 1:
        width_for_largest = 0.0
    return steady(max(least_width * stroke, width_for_largest) / extent.mean_width)


def tile_size(extent: Extent, grain: Grain, making: Making, detail: Detail) -> float:
    """The square root of a tile's mean area, for tiles in the proportions of `grain`."""
    stroke = least_stroke(extent, making)
    if making.shows_picture:
        wanted = math.sqrt(extent.area) / TILES_ACROSS_A_PICTURE
        least_pitch = stroke / PICTURE_LOAD * max(1.0, DETAIL_FACTOR[detail])
    else:
        in_proportion = TILE_SIZE * math.sqrt(math.sqrt(extent.area))
        wanted = min(in_proportion, TILE_IN_MEAN_WIDTHS * extent.mean_width, making.room / TILES_ACROSS_A_BED)
        least_pitch = _least_pitch(extent, grain, making, detail)
    return max(wanted * DETAIL_FACTOR[detail], least_pitch * grain.tile_size / grain.pitch)


def _least_pitch(extent: Extent, grain: Grain, making: Making, detail: Detail) -> float:
    stroke = least_stroke(extent, making)
    load = HEAVIEST_LOAD[detail]
    if making.strokes_are_material:
        inside_rim = 1 - 2 * rim_for(stroke, extent, making) / extent.mean_width
        left_by_rim = 1 - LEAST_OPEN / max(inside_rim, LEAST_OPEN)
        load = min(load, max(left_by_rim, LIGHTEST_LIMIT))
    else:
        load = min(load, HEAVIEST_INK_LOAD)
    return stroke * _crowding(making) / _for_small_tiles(load, grain)


def _for_small_tiles(load: float, grain: Grain) -> float:
    """The mean load, lowered until the smallest shape of a mixed tiling keeps its leaves."""
    return min(load, SMALL_TILE_LOAD * min(grain.pitches.values()) / grain.pitch)


def cell_count(extent: Extent, size: float, mirrors: int) -> int:
    """How many cells of about that size fill the outline. Rings round a central cell are whole, and never crowded."""
    fewest = 2 if steady(extent.span / extent.mean_width) > LONG_OUTLINE else 1
    count = max(round(steady(extent.area / size**2)), fewest)
    if mirrors < FEWEST_ROUND_A_CENTRE:
        return count
    return count - (count - 1) % mirrors


def cell_size(extent: Extent, count: int) -> float:
    """The size that so many cells come to."""
    return min(math.sqrt(extent.area / count), LARGEST_CELL * extent.mean_width)


def stroke_for(pitch: float, extent: Extent, making: Making) -> float:
    """The width of the strokes of paths that lie `pitch` apart."""
    if making.stroke:
        return making.stroke
    in_proportion = min(_usual_load(making) * pitch / _crowding(making), extent.span / STROKES_IN_A_SPAN)
    return max(least_stroke(extent, making), rounded(in_proportion))


def rim_for(stroke: float, extent: Extent, making: Making) -> float:
    """The width of the rim that holds the cut ends of such strokes."""
    if making.rim is not None:
        return making.rim
    if making.shows_picture:
        return max(RIM_IN_STROKES * stroke, rounded(PICTURE_RIM * extent.mean_width))
    return max(stroke, min(RIM_IN_STROKES * stroke, rounded(RIM_IN_MEAN_WIDTHS * extent.mean_width)))


def loop_for(stroke: float, extent: Extent) -> dict[str, float]:
    """The `diameter` and `wall` of a small piece's loop. A larger piece keeps the usual ones."""
    if steady(extent.span) >= SMALL_PIECE:
        return {}
    return {"diameter": SMALL_LOOP, "wall": max(SMALL_LOOP_WALL, rounded(stroke))}


def paths_for(sides: int, pitch: float, stroke: float, making: Making) -> PathDefaults:
    """`per_leaf` and `eta` for a tile with so many sides, whose paths would lie `pitch` apart at two a leaf."""
    load = steady(stroke / pitch)
    if making.per_leaf:
        per_leaf = making.per_leaf
    elif load > ONE_PATH_LOAD:
        per_leaf = 1
    elif making.shows_picture:
        per_leaf = 2
    else:
        with_room = math.floor(steady(2 * _usual_load(making) / load))
        per_leaf = min(max(with_room, 2), MOST_PER_LEAF)
    eta = ETA_BY_SIDES.get(sides, ETA_OF_MANY_SIDES) * 2 / max(per_leaf, 2)
    return PathDefaults(per_leaf=per_leaf, eta=rounded(eta))


def _usual_load(making: Making) -> float:
    return MATERIAL_LOAD if making.strokes_are_material else INK_LOAD


def _crowding(making: Making) -> float:
    """How many times as many paths the design asks for as the two a leaf that a pitch is measured with."""
    return max(making.per_leaf or 2, 2) / 2


def steady(value: float) -> float:
    """The value without the last digits, in which libraries differ."""
    return float(f"{value:.{STEADY_DIGITS}g}")


def rounded(value: float, digits: int = 2) -> float:
    """The value to so many significant digits, as a person would write it."""
    return float(f"{steady(value):.{digits}g}")
