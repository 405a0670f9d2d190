"""Sharing pieces among sheets, with an effort that suits what there is to gain.

Quick passes lay convex hulls, the largest first. If that leaves a few pieces on each of several sparse sheets, a pass
on a grid interleaves them. A search with true outlines then tries to save a sheet, if the areas say that it
might, and to shorten the last one, whose offcut can be used again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from cpipe.common.arrays import Floats
from cpipe.fabricate.nesting.compaction import FULLEST, shortened, topped_up
from cpipe.fabricate.nesting.effort import Effort
from cpipe.fabricate.nesting.filling import Filling, Lie, Rule, SheetPacking
from cpipe.fabricate.nesting.interleaving import OccupancyGrid
from cpipe.fabricate.nesting.shapes import NestShape

PLAIN_RULE = Rule()
QUICK_RULE = Rule(lie=Lie.COMPACT)
MANY_SHAPES = 80  # more than this are laid by the quick rule
OTHER_RULES = (Rule(by_far_edge=False), Rule(across=0.1), Rule(by_far_edge=False, across=0.1))
GRID_RULES = (Rule(lie=Lie.LENGTHWISE), Rule(lie=Lie.CROSSWISE))

LEAST_WORK = 40_000  # in the units of `Effort`
MOST_WORK = 1_400_000
MANY_PIECES = 14  # pieces on a sheet that earn the most work; fewer have fewer ways to lie
LIKELY_GAIN = 0.15  # how much more a search may get onto a full sheet
USABLE_CONCAVITIES = 0.5  # or, if that is more, this share of the room in the pieces' concavities
FEW_LEFT_OVER = 2  # so few pieces on the last sheet are worth a search, whatever their size
SPARSE = 0.55  # share of their room; sheets that are less covered may do better on a grid,
MOST_ON_A_GRID = 12  # if they hold no more pieces than this each; smaller ones lose too much to the grid's cells
LONG_RUN = 1.7  # times the sheet's width: the length of pieces that earns the most work on shortening it


def pack(shapes: Sequence[NestShape], room: Floats) -> list[SheetPacking]:
    """Packed sheets that hold every copy of the shapes. Each shape must fit `room`, a width and a height."""
    largest_first = sorted(shapes, key=lambda shape: -round(shape.hull_area, 1))
    pieces = Counter({shape: shape.copies for shape in largest_first})
    effort = Effort(MOST_WORK)
    first_rule = QUICK_RULE if len(shapes) > MANY_SHAPES else PLAIN_RULE
    sheets = _sheets(pieces, room, first_rule, effort)
    pass_work = effort.spent
    effort.allowed = _work_for(pieces.total() / len(sheets))

    are_rectangles = all(shape.is_rectangular for shape in shapes)
    if are_rectangles and len(shapes) == 1:
        for rule in GRID_RULES:
            sheets = min(sheets, _sheets(pieces, room, rule, effort), key=_material)
    for rule in OTHER_RULES:
        if pass_work < effort.left / 2:
            sheets = min(sheets, _sheets(pieces, room, rule, effort), key=_material)
    if are_rectangles:  # they have no better way to lie than in rows
        return sheets

    if _might_save_a_sheet(sheets, room + shapes[0].spacing) and pass_work < effort.left / 2:
        # Sheets of like pieces repeat, so few shapes need few searches.
        searches = min(len(sheets) - 1, len(shapes))
        searched = _sheets(pieces, room, first_rule, effort, search_work=(effort.left - pass_work) / searches)
        sheets = min(sheets, searched, key=_material)

    if _are_sparse(sheets, room):
        sheets = min(sheets, _one_after_another(pieces, OccupancyGrid(room).fill), key=len)

    last = sheets[-1]
    if len(last.spots) > 1:
        at_stake = min(1, last.length / (LONG_RUN * room.min()))
        work = min(effort.left, _work_for(len(last.spots)) * at_stake**3)
        sheets[-1] = shortened(last, room, Effort(work))
    return sheets


def _might_save_a_sheet(sheets: list[SheetPacking], padded_room: Floats) -> bool:
    *others, last = sheets
    area_on_others = sum(sheet.padded_area for sheet in others)
    has_room = area_on_others + last.padded_area <= FULLEST * len(others) * padded_room.prod()
    in_concavities = 1 - sum(shape.area for shape in last.shapes) / sum(shape.hull_area for shape in last.shapes)
    gain = max(LIKELY_GAIN, USABLE_CONCAVITIES * in_concavities)
    is_little = len(last.spots) <= FEW_LEFT_OVER or last.padded_area <= gain * area_on_others
    return has_room and is_little


def _are_sparse(sheets: list[SheetPacking], room: Floats) -> bool:
    """Whether the sheets hold few pieces and are poorly covered. The last is only a remainder, and is ignored."""
    full = sheets[:-1]
    has_few_pieces = sum(len(sheet.spots) for sheet in full) <= MOST_ON_A_GRID * len(full)
    return has_few_pieces and sum(sheet.padded_area for sheet in full) < SPARSE * len(full) * room.prod()


def _work_for(pieces_on_a_sheet: float) -> float:
    return min(MOST_WORK, LEAST_WORK + MOST_WORK * (pieces_on_a_sheet / MANY_PIECES) ** 3)


def _sheets(
    pieces: Counter[NestShape], room: Floats, rule: Rule, effort: Effort, search_work: float = 0
) -> list[SheetPacking]:
    """Filled by a rule, with up to `search_work` spent on topping up each."""

    def fill(left: Counter[NestShape]) -> SheetPacking:
        packing = Filling(room, rule, effort).fill(left.elements())
        search = Effort(min(search_work, effort.left))
        if not search.is_spent:
            packing = topped_up(packing, left - packing.shapes, room, search)
            effort.spend(search.spent)
        return packing

    return _one_after_another(pieces, fill)


def _one_after_another(
    pieces: Counter[NestShape], fill: Callable[[Counter[NestShape]], SheetPacking]
) -> list[SheetPacking]:
    """`fill` lays out one sheet from the pieces that are left. A packing is repeated while its pieces last."""
    left = pieces.copy()
    sheets = []
    while left:
        packing = fill(left)
        used = packing.shapes
        repeats = min(left[shape] // count for shape, count in used.items())
        sheets += [packing] * repeats
        for shape, count in used.items():
            left[shape] -= repeats * count
            if not left[shape]:
                del left[shape]
    return sheets


def _material(sheets: list[SheetPacking]) -> tuple[int, float]:
    """Lower is better: the count of sheets, then the length used of the last."""
    return len(sheets), round(sheets[-1].length, 2)
