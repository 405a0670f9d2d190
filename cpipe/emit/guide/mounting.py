"""Which print goes behind which frame, and how they are put together."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.emit.guide.blocks import Column, heading, paragraph, row, step
from cpipe.emit.guide.map_style import PADDING, label_points, padded, pale
from cpipe.emit.guide.maps import SHORTEST_MAP, fitted
from cpipe.emit.guide.page_drawing import MUTED, STRONG, Box, Pen
from cpipe.emit.guide.pages import WIDTH, Block, together
from cpipe.emit.guide.plan import Prints, Task, fronts_of, outline_of
from cpipe.emit.guide.wording import LengthFormat, count, plural, ranges
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.affine import IN_PLACE, MIRROR
from cpipe.geometry.plane.areas import hull_middle

HEADING = "Prints behind frames"
TALLEST_MAP = 130.0  # mm
COLUMNS = (12.0, 52.0, 34.0)  # mm, for a print's letter, its negative and its number

_DRY = "Let each print dry fully, and press it flat."
_GLUE = (
    "Brush a thin coat of glue on the back of the frame, strokes and rim alike. Lower it onto the print's "
    "coloured side, press out any buckles from the middle, and leave it under a board and weights until it is dry."
)
BEHIND_TILES = (
    _DRY,
    "Lay the frame face up on its print, with its corners on the corners of the pattern, and mark them in pencil.",
    _GLUE,
    "On a cutting mat, trim the border off along the outer edge of the pattern, which is the outline of the "
    "frame's tile, so that neighbouring frames can touch.",
)
BEHIND_THE_WHOLE = (
    _DRY,
    "Trim the print to the edge of its pattern, and glue it to a backing board of the same shape.",
    "Lay the frames face up on the print as this map shows, and mark their corners in pencil.",
    _GLUE,
)
PIERCING = "Cut the print away behind any hole that is there for a fixing or a shaft."
HANGING_BOARD = "Hang it by the backing board."
HANGING_ONE = "Hang it by the frame, not by the print."
HANGING_MANY = (
    "Lay the whole work out on the floor by its map. On the wall, mark a level line and the middle; "
    "hang the middle frame first and work outwards, edge to edge, fixing each by its frame and not by its print."
)


def hung_corners(tasks: Sequence[Task]) -> Floats:
    """Points, shaped (n, 2), whose bounds are those of the frames and prints together."""
    corners = [outline_of(front) for front in fronts_of([task.job for task in tasks])]
    for task in tasks:
        if task.prints:
            corners += [place(task.prints.outline) for place in task.prints.places]
    return np.concatenate(corners)


def mounting(tasks: Sequence[Task], ruler: LengthFormat) -> list[Block]:
    """The section, or nothing if no print hangs behind anything."""
    hung = [(task, task.prints) for task in tasks if task.prints and task.prints.letter]
    if not hung:
        return []
    fronts = fronts_of([task.job for task in tasks])
    corners = hung_corners(tasks)
    width, height = np.ptp(corners, axis=0)
    tallest = min(TALLEST_MAP, WIDTH * height / width)
    shortest = min(tallest, SHORTEST_MAP)
    summary = f"Seen from the front; {ruler.both([width, height])} in all. Each letter is one print."
    blocks = [
        heading(HEADING),
        paragraph(summary, keep_with_next=True),
        Block(shortest + 2 * PADDING, partial(_draw_map, hung, fronts, corners), stretch=tallest - shortest),
    ]

    letter_width, name_width, number_width = COLUMNS
    for task, prints in hung:
        number = f"{prints.count} {prints.shape}" if prints.shape else count(prints.count, "print")
        cells = [
            Column(prints.letter, letter_width + 2, STRONG, swatch=task.job.process.colours[0]),
            Column(task.name, name_width - 2, STRONG),
            Column(number, number_width),
            Column(_where(prints, fronts), WIDTH - sum(COLUMNS)),
        ]
        blocks.append(row(cells, ruled=True))

    all_fit_tiles = all(prints.window is not None for _, prints in hung)
    steps = list(BEHIND_TILES if all_fit_tiles else BEHIND_THE_WHOLE)
    if any(fitting.hole for front in fronts for fitting in front.process.fittings):
        steps.append(PIERCING)
    if not all_fit_tiles:
        steps.append(HANGING_BOARD)
    elif sum(len(front.body.pieces) for front in fronts) > 1:
        steps.append(HANGING_MANY)
    else:
        steps.append(HANGING_ONE)
    blocks += [step(number, text) for number, text in enumerate(steps, start=1)]
    return together(blocks)


def frames_before(prints: Prints, front: FlatJob) -> list[int]:
    """The numbers of the front's pieces whose middles lie over one of the prints."""
    middles = {cutout: hull_middle(cutout.shape) for cutout in {piece.cutout for piece in front.pieces}}
    spots = np.array([piece.placement(middles[piece.cutout]) for piece in front.pieces])
    if front.process.mirror:
        spots = MIRROR(spots)
    is_over = np.zeros(len(spots), dtype=bool)
    for place in prints.places:
        is_over |= shapely.contains_xy(shapely.Polygon(place(prints.outline)), spots)
    return [int(index) + 1 for index in np.flatnonzero(is_over)]


def _where(prints: Prints, fronts: Sequence[FlatJob]) -> str:
    phrases = []
    for front in fronts:
        numbers = frames_before(prints, front)
        if len(numbers) == len(front.pieces):
            phrases.append(front.part.name)
        elif numbers and front.part.stroke.per_tile:
            phrases.append(f"{plural(len(numbers), 'piece')} {ranges(numbers)} of {front.part.name}")
    if not phrases:
        return f"Where the map shows {prints.letter}"
    return "Behind " + "; ".join(phrases)


def _draw_map(
    hung: Sequence[tuple[Task, Prints]], fronts: Sequence[FlatJob], corners: Floats, pen: Pen, box: Box
) -> None:
    to_page = fitted(corners.min(axis=0), corners.max(axis=0), padded(box))
    for task, prints in hung:
        for place in prints.places:
            pen.polygon(to_page(place(prints.outline)), fill=pale(task.job.process.colours[0], 0.55))
    for front in fronts:
        seen = to_page @ (MIRROR if front.process.mirror else IN_PLACE)
        for piece in front.pieces:
            pen.forms.draw(piece.cutout, seen @ piece.placement, colour=MUTED, holes=None, edge=MUTED)
    for _, prints in hung:
        across = np.sqrt(shapely.Polygon(prints.outline).area) * to_page.stretch
        middle = hull_middle(shapely.Polygon(prints.outline))
        for place in prints.places:
            pen.piece_label(to_page(place(middle)), prints.letter, label_points(across))
