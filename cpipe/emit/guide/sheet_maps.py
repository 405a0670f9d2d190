"""Maps of where each piece lies on its sheet or plate. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.emit.guide.blocks import GUTTER, draw_lines
from cpipe.emit.guide.map_style import (
    LABEL_POINTS,
    LEGIBLE_PIECE,
    PADDING,
    draw_piece,
    label_points,
    padded,
    typical_size,
)
from cpipe.emit.guide.page_drawing import MUTED, NOTE, WHITE, Box, Pen, Style, text_width, wrapped
from cpipe.emit.guide.pages import WIDTH, Block
from cpipe.emit.guide.pdf_forms import PdfForm
from cpipe.emit.guide.plan import Task
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.affine import Affine

SHEET_SHRINK = 0.8  # the least share of its column that a sheet takes
TALLEST_SHEET = 110.0
FEWEST_COLUMNS = 3  # unless labels need more room
MOST_COLUMNS = 6
LABEL_SHARE = 0.8  # of a piece's size, that the words on it may take
SPOTS_ON_AN_OUTLINE = 32
LABEL_GAP = 2.0  # times the size of type, between the middles of two numbers


class SheetMaps:
    """A part's sheets, as many abreast as leaves a typical piece `least_piece` across. Each piece has a tint."""

    def __init__(self, task: Task, tints: Sequence[str], least_piece: float = LEGIBLE_PIECE) -> None:
        job = task.job
        self.task = task
        self.tints = tints
        if isinstance(job, FlatJob):
            self.sheets = job.sheets
            self.cutouts = {number: piece.cutout for number, piece in enumerate(job.pieces, start=1)}
            self.is_etched = job.process.treatment.blank is not None
        else:
            self.sheets = job.plates
            self.cutouts = {item.number: item.cutout for plate in job.plates for item in plate.items}
            self.is_etched = False
        self.size = typical_size(list(self.cutouts.values()))
        self.own_sizes = {cutout: typical_size([cutout]) for cutout in set(self.cutouts.values())}

        sheet_width, sheet_height = self.sheets[0].size
        least_width = least_piece * sheet_width / self.size + GUTTER
        pleasing = max(FEWEST_COLUMNS + 1, math.ceil(math.sqrt(len(self.sheets))))
        columns = int(np.clip(WIDTH // least_width, 1, min(pleasing, MOST_COLUMNS)))
        self.columns = min(columns, max(len(self.sheets), FEWEST_COLUMNS))
        self.pitch = (WIDTH + GUTTER) / self.columns
        self.tallest = min((self.pitch - GUTTER) * sheet_height / sheet_width, TALLEST_SHEET)
        legible = least_piece * sheet_height / self.size
        self.shortest = min(self.tallest, max(SHEET_SHRINK * self.tallest, legible))

        self.captions = []
        for stem, sheet in zip(task.stems.outputs, self.sheets, strict=True):
            caption = stem if task.workshop.by_weight else f"{stem}: {sheet.use:.0%} used"
            self.captions.append(wrapped(caption, NOTE, self.pitch - GUTTER))
        self.caption_height = max(map(len, self.captions)) * NOTE.leading + 1

    def has_room_for(self, name: str, number: int) -> bool:
        """Whether the piece with that number can hold the name, in the smallest type."""
        across = self.own_sizes[self.cutouts[number]] * self.shortest / self.sheets[0].size[1]
        return _fitting_points(name, across) >= LABEL_POINTS[0]

    def rows(self, names: Sequence[str]) -> list[Block]:
        """The maps. `names` has a label for each piece, in the order of their numbers."""
        height = self.shortest + self.caption_height + 2 * PADDING
        stretch = self.tallest - self.shortest
        starts = range(0, len(self.sheets), self.columns)
        return [Block(height, partial(self._draw_row, names, first), stretch=stretch) for first in starts]

    def _draw_row(self, names: Sequence[str], first: int, pen: Pen, box: Box) -> None:
        room = padded(box)
        for column, sheet in enumerate(self.sheets[first : first + self.columns]):
            scale = min((self.pitch - GUTTER) / sheet.size[0], (room.height - self.caption_height) / sheet.size[1])
            width, height = scale * np.array(sheet.size)
            outline = Box(room.left + column * self.pitch, room.top - height, width, height)
            to_page = Affine.moving(outline[:2]) @ Affine.scaling(scale)
            pen.rectangle(outline, fill=WHITE, edge=MUTED)
            spots: list[Floats] = []
            labels = []
            for item in sheet.items:
                cutout = self.cutouts[item.number]
                placed = to_page @ item.placement
                draw_piece(pen, cutout, placed, self.tints[item.number - 1], is_etched=self.is_etched)
                name = names[item.number - 1]
                points = min(label_points(self.size * scale), _fitting_points(name, self.own_sizes[cutout] * scale))
                points = max(LABEL_POINTS[0], points)
                choices = placed(_spots_for_label(pen.forms.of(cutout)))
                spots.append(_clear_of(spots, choices, gap=LABEL_GAP * Style(points).size))
                labels.append((name, points))
            for spot, (name, points) in zip(spots, labels, strict=True):
                if name:
                    pen.piece_label(spot, name, points)
            draw_lines(pen, outline.left, outline.bottom - 0.5, self.captions[first + column], NOTE)


def _spots_for_label(stencil: PdfForm) -> Floats:
    """Shaped (n, 2), the best first. An open piece may have others between its strokes, and so offers more than one."""
    if not stencil.is_open:
        return stencil.middle[None]
    outline = shapely.get_rings(stencil.area)[0]
    shares = np.arange(SPOTS_ON_AN_OUTLINE) / SPOTS_ON_AN_OUTLINE
    on_outline = shapely.get_coordinates(shapely.line_interpolate_point(outline, shares, normalized=True))
    distances = np.linalg.norm(on_outline - stencil.middle, axis=1)
    return np.vstack([stencil.middle, on_outline[np.argsort(distances.round(3), kind="stable")]])


def _clear_of(taken: Sequence[Floats], choices: Floats, *, gap: float) -> Floats:
    """The first of the (n, 2) choices that is `gap` from every spot that is taken, or else the one most nearly so."""
    if len(choices) == 1 or not taken:
        return np.asarray(choices[0])
    clearances = np.linalg.norm(choices[:, None] - np.array(taken), axis=-1).min(axis=1)
    return np.asarray(choices[np.minimum(clearances, gap).argmax()])


def _fitting_points(name: str, across: float) -> float:
    """The largest type for a name on a piece that is `across` on the page."""
    width_at_one_point = text_width(name, Style(1, bold=True))
    return LABEL_SHARE * across / width_at_one_point if width_at_one_point else math.inf
