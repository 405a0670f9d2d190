"""Maps of where each piece goes in the work. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.emit.guide.blocks import Column, heading, paragraph, row
from cpipe.emit.guide.map_style import LEGIBLE_PIECE, PADDING, draw_piece, label_points, padded, typical_size
from cpipe.emit.guide.page_drawing import NOTE, SMALL, Box, Pen, text_width
from cpipe.emit.guide.pages import WIDTH, Block, together
from cpipe.emit.guide.plan import Task
from cpipe.emit.guide.sheet_maps import SheetMaps
from cpipe.emit.guide.wording import LengthFormat, count, ranges
from cpipe.fabricate.job import FlatJob, piece_names
from cpipe.fabricate.model import bounds_of
from cpipe.geometry.affine import Affine

# No red among them, which is kept for seams.
TINTS = ("#3f8fa3", "#c99a2e", "#6f9c45", "#9270b8", "#5b74bd", "#8d7b68", "#3fa383")
PLAIN_SEAM = "#d4145a"
KEYED_SEAM = "#000000"
SEAM_WIDTH = 0.8
KEY_RING_WIDTH = 0.25
KEY_RING = 1.5  # the radius of the ring round a keyed seam

LARGEST_PIECE = 45.0  # across a typical piece on a map; more tells nothing new
SEAMED_PIECE = 26.0  # the least across a typical piece, if the page allows, for its seams to be told apart
TALLEST_MAP = 185.0
SHORTEST_MAP = 70.0  # unless the page's width holds it lower
MOST_PANELS_ACROSS = 4


def fitted(low: Floats, high: Floats, box: Box) -> Affine:
    """The map that puts the rectangle from `low` to `high` in the middle of the box, as large as fits."""
    scale = float(np.min(np.array([box.width, box.height]) / (high - low)))
    middle = [box.left + box.width / 2, box.bottom + box.height / 2]
    return Affine.moving(middle) @ Affine.scaling(scale) @ Affine.moving(-(low + high) / 2)


def draw_seams(pen: Pen, job: FlatJob, to_page: Affine, within: shapely.Polygon | None = None) -> None:
    """Plain seams in red; keyed ones in black, with a ring. `within` leaves out those that miss that area."""
    seams = [seam for seam in job.seams if within is None or within.intersects(seam.line)]
    plain = [to_page(shapely.get_coordinates(seam.line)) for seam in seams if not seam.keyed]
    pen.lines(plain, PLAIN_SEAM, SEAM_WIDTH)
    keyed = [to_page(shapely.get_coordinates(seam.line)) for seam in seams if seam.keyed]
    pen.lines(keyed, KEYED_SEAM, SEAM_WIDTH)
    for line in keyed:
        x, y = (line[0] + line[-1]) / 2
        pen.ring(x, y, KEY_RING, KEYED_SEAM, width=KEY_RING_WIDTH)


def part_maps(task: Task, job: FlatJob, ruler: LengthFormat, *, is_alone: bool) -> list[Block]:
    """The section on one part: its map, and its sheets."""
    blocks = assembly_map(task, job, ruler, title="Map" if is_alone else f"Map of {task.name}")
    return together(blocks + SheetMaps(task, tints_of(job)).rows(piece_names(job)))


def assembly_map(task: Task, job: FlatJob, ruler: LengthFormat, *, title: str) -> list[Block]:
    """Where each piece goes, what the marks mean, and which pieces are alike."""
    tints = tints_of(job)
    size = typical_size([piece.cutout for piece in job.pieces])
    side = "from the back, as the files are mirrored" if job.process.mirror else "face up"
    summary = f"{count(len(job.pieces), 'piece')}, {side}; {ruler.both(job.size[:2])} in all."
    if job.part.form:
        summary = f"{count(len(job.pieces), 'piece')}, {side}, before they are put together."
    blocks = [heading(title), paragraph(summary, keep_with_next=True)]
    if job.seams:
        blocks.append(_legend(job, task.workshop.joined))
    blocks += _panels(job, tints, size)
    return blocks + _alike(job, tints)


def _alike(job: FlatJob, tints: Sequence[str]) -> list[Block]:
    """A line for each set of like pieces, with their colour on the map if they share one."""
    blocks = []
    for group in job.alike:
        if len(group) > 1:
            colours = {tints[number - 1] for number in group}
            swatch = colours.pop() if len(colours) == 1 else None
            text = f"{len(group)} pieces are alike, and can change places: {ranges(group)}"
            blocks.append(row([Column(text, WIDTH, SMALL, swatch)]))
    return blocks


def tints_of(job: FlatJob) -> list[str]:
    """A colour for each piece: its own, or one that differs across its seams, or that of the pieces like it."""
    choices = dict.fromkeys(range(1, len(job.pieces) + 1), 0)
    if job.seams:
        earlier: dict[int, set[int]] = defaultdict(set)
        for seam in job.seams:
            earlier[max(seam.pieces)].add(min(seam.pieces))
        for number in choices:
            taken = {choices[neighbour] for neighbour in earlier[number]}
            in_turn = [(number + offset) % len(TINTS) for offset in range(len(TINTS))]
            choices[number] = next((choice for choice in in_turn if choice not in taken), 0)
    else:
        groups = [group for group in job.alike if len(group) > 1]
        for index, group in enumerate(groups):
            choices.update(dict.fromkeys(group, 1 + index % (len(TINTS) - 1)))
    return [piece.colour or TINTS[choices[number]] for number, piece in enumerate(job.pieces, start=1)]


def _legend(job: FlatJob, joined: str) -> Block:
    keyed = sum(seam.keyed for seam in job.seams)
    plain = len(job.seams) - keyed

    def draw(pen: Pen, box: Box) -> None:
        left = box.left
        middle = box.bottom + box.height / 2
        for number, is_keyed in ((keyed, True), (plain, False)):
            if not number:
                continue
            pen.line((left, middle), (left + 5, middle), KEYED_SEAM if is_keyed else PLAIN_SEAM, SEAM_WIDTH)
            if is_keyed:
                pen.ring(left + 2.5, middle, KEY_RING, KEYED_SEAM, width=KEY_RING_WIDTH)
            text = count(number, "keyed seam" if is_keyed else f"{joined} seam")
            pen.text(left + 7, middle - 1, text, SMALL)
            left += text_width(text, SMALL) + 14

    return Block(4.5, draw, keep_with_next=True)


def _panels(job: FlatJob, tints: Sequence[str], size: float) -> list[Block]:
    """The map, in several panels if its numbers would not be legible in one."""
    low, high = bounds_of(job.pieces)
    legible_scale = LEGIBLE_PIECE / size
    needed = np.ceil((high - low) * legible_scale / [WIDTH, TALLEST_MAP])
    columns, rows = np.minimum(needed, MOST_PANELS_ACROSS).astype(int).tolist()
    panel = (high - low) / [columns, rows]
    is_parted = columns * rows > 1
    overlap = size if is_parted else 0.0  # so that every piece is whole, with its number, on some panel
    width, height = panel + 2 * overlap
    tallest = min(TALLEST_MAP, WIDTH * height / width, LARGEST_PIECE * height / size)
    least_scale = SEAMED_PIECE / size if job.seams else legible_scale
    shortest = min(tallest, max(SHORTEST_MAP, height * least_scale))

    blocks = []
    for band in range(rows):
        for column in range(columns):
            corner = low + panel * [column, rows - 1 - band]
            if is_parted:
                place = f"Row {band + 1} of {rows} from the top, column {column + 1} of {columns}"
                blocks.append(paragraph(place, NOTE, keep_with_next=True))
            draw = partial(_draw_panel, job, tints, size, corner - overlap, corner + panel + overlap)
            blocks.append(Block(shortest + 2 * PADDING, draw, stretch=tallest - shortest))
    return blocks


def _draw_panel(job: FlatJob, tints: Sequence[str], size: float, low: Floats, high: Floats, pen: Pen, box: Box) -> None:
    to_page = fitted(low, high, padded(box))
    forms = pen.forms
    left, bottom = to_page(low) - PADDING
    width, height = to_page(high) - to_page(low) + 2 * PADDING
    is_etched = job.process.treatment.blank is not None
    spots = {}
    with pen.apart(clip=Box(left, bottom, width, height)):
        for number, piece in enumerate(job.pieces, start=1):
            middle = piece.placement(forms.of(piece.cutout).middle)
            reach = forms.of(piece.cutout).reach
            if (middle < low - reach).any() or (middle > high + reach).any():
                continue
            draw_piece(pen, piece.cutout, to_page @ piece.placement, tints[number - 1], is_etched=is_etched)
            if (middle >= low).all() and (middle <= high).all():
                spots[number] = to_page(middle)
        draw_seams(pen, job, to_page)
    for number, spot in spots.items():
        pen.piece_label(spot, str(number), label_points(across=size * to_page.stretch))
