"""The page's views of a flat part: the finished piece, its centre lines, and its sheets. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from PIL import ImageColor

from cpipe.common.arrays import Floats
from cpipe.design.model import Design
from cpipe.emit.lines import placed_lines
from cpipe.emit.paint_layers import Drawn, FillLayer, LineLayer, PaintLayer, flat_drawing
from cpipe.emit.pictures.finished import finished_backings, finished_pieces
from cpipe.emit.pictures.materials import backing_colour, mark_colour, outlines, tile_colours
from cpipe.emit.pictures.painted import neighbour_colour, neighbouring_steps, paint_colour, stencil_of
from cpipe.fabricate.job import FlatJob, Job, piece_names
from cpipe.fabricate.model import bounds_of
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import hull_middle
from cpipe.processes.facts import INK_LOOK, STOCK_LOOK, SUN_PRINT_LOOK, Look
from cpipe.thicken.inks import inks_on
from cpipe.thicken.model import Piece

SHEET_PITCH = 1.06  # from one sheet to the next, in sheets, which leaves a narrow gap
DARKEST_FOR_DARK_SEAMS = 70  # grey level of 255; on darker stock only a pale seam shows

DARK_SEAM_COLOUR = "#3d342a"
PALE_SEAM_COLOUR = "#b9b0a0"
TILE_COLOUR = "#d5cab6"
PATH_COLOUR = "#17457e"
BEHIND_LINES = "#fbf8ef"
SHEET_EDGE_COLOUR = "#b9b0a0"
BEHIND_SHEETS = "#e9e4da"


def piece(job: FlatJob, design: Design) -> Drawn:
    """The finished piece; for a negative, the print that it makes, and for a stencil, its paint."""
    pieces = finished_pieces(job)
    finished = _paint if stencil_of(job) else _FINISHED[job.process.look]
    layers, background = finished(pieces, job, design)
    return flat_drawing(layers, around=np.array(bounds_of(pieces)), background=background)


def centre_lines(job: Job) -> Drawn:
    """The paths, over the outlines of their tiles."""
    paths = paths_of(job)
    tiles = []
    for layer in job.drawing.layers:
        if layer.tiled:
            tiles += [np.concatenate([cell.vertices, cell.vertices[:1]]) for cell in layer.cells]
    layers = [LineLayer(TILE_COLOUR, tiles), LineLayer(PATH_COLOUR, paths)]
    return flat_drawing(layers, around=np.concatenate([*paths, *tiles]), background=BEHIND_LINES)


def sheets(job: FlatJob) -> Drawn:
    """The sheets in a square grid, in reading order, with each piece's number or label if there are several."""
    pitch = np.max([sheet.size for sheet in job.sheets], axis=0) * SHEET_PITCH
    columns = math.ceil(math.sqrt(len(job.sheets)))
    names = piece_names(job)
    blanks = []
    pieces = []
    labels = []
    for index, sheet in enumerate(job.sheets):
        row, column = divmod(index, columns)
        into_grid = Affine.moving(pitch * [column, -row])
        blanks.append((shapely.box(0, 0, *sheet.size), into_grid))
        for item in sheet.items:
            placement = into_grid @ item.placement
            pieces.append(Piece(cutout=item.cutout, placement=placement, colour=sheet.colour))
            middle = placement(hull_middle(item.cutout.shape))
            if names[item.number - 1]:
                room = np.ptp(bounds_of(pieces[-1:]), axis=0)[0]
                labels.append({"text": names[item.number - 1], "at": middle.tolist(), "room": room})

    edges = [placement(shapely.get_coordinates(blank)) for blank, placement in blanks]
    contents = _ON_SHEETS[job.process.look](pieces, job)
    layers = [FillLayer(job.process.background, blanks), *contents, LineLayer(SHEET_EDGE_COLOUR, edges)]
    drawn = flat_drawing(layers, around=np.concatenate(edges), background=BEHIND_SHEETS)
    drawn["labels"] = labels if len(labels) > 1 else []
    return drawn


def paths_of(job: Job) -> list[Floats]:
    """Every placed path, each of shape (n, 2) or (n, 3)."""
    return [line for layer in job.drawing.layers for line in job.drawing.lines(layer)]


def _finished_stock(pieces: Sequence[Piece], job: FlatJob, design: Design) -> tuple[list[PaintLayer], str]:
    backings = [
        FillLayer(backing_colour(sheet, job), [(sheet.cutout.shape, sheet.placement)])
        for sheet in finished_backings(job)
    ]
    return [*backings, *_stock(pieces, job, tints=_tile_colours(job)), *_seams(pieces, job)], design.wall


def _finished_inks(pieces: Sequence[Piece], job: FlatJob, design: Design) -> tuple[list[PaintLayer], str]:
    return _inks(pieces, job), job.process.background


def _sun_print(pieces: Sequence[Piece], job: FlatJob, design: Design) -> tuple[list[PaintLayer], str]:
    strokes = [(each.cutout.shape, each.placement) for each in pieces]
    dye = job.process.colours[0]
    if job.process.inverted:
        return [FillLayer(dye, strokes, tints=_tile_colours(job))], design.paper
    return [*_tile_colours(job), FillLayer(design.paper, strokes)], dye


def _paint(pieces: Sequence[Piece], job: FlatJob, design: Design) -> tuple[list[PaintLayer], str]:
    stencil = stencil_of(job)
    assert stencil is not None
    neighbours = FillLayer(neighbour_colour(job, design.wall), neighbouring_steps(stencil))
    own = FillLayer(paint_colour(job), [(stencil.paint, IN_PLACE)], tints=_tile_colours(job))
    return [neighbours, own], design.wall


def _stock(pieces: Sequence[Piece], job: FlatJob, tints: Sequence[FillLayer] = ()) -> list[PaintLayer]:
    """For each colour, the material and then whatever is engraved and scored on it."""
    by_colour: dict[str | None, list[Piece]] = {}
    for each in pieces:
        by_colour.setdefault(each.colour, []).append(each)
    layers: list[PaintLayer] = []
    for colour, alike in by_colour.items():
        material = [(each.cutout.shape, each.placement) for each in alike]
        engraving = [(each.cutout.engraved, each.placement) for each in alike]
        scores = [line for each in alike for line in placed_lines(each.cutout.scored, each.placement)]
        beam_colour = mark_colour(colour, job)
        layers.append(FillLayer(colour or job.process.colours[0], material, tints=tints))
        layers.append(FillLayer(beam_colour, engraving))
        layers.append(LineLayer(beam_colour, scores))
    return layers


def _seams(pieces: Sequence[Piece], job: FlatJob) -> list[PaintLayer]:
    """The pieces' outlines, which show the keys that join them."""
    if len(pieces) == 1:
        return []
    grey = ImageColor.getcolor(job.process.colours[0], "L")
    is_dark = isinstance(grey, int) and grey < DARKEST_FOR_DARK_SEAMS
    return [LineLayer(PALE_SEAM_COLOUR if is_dark else DARK_SEAM_COLOUR, outlines(pieces))]


def _tile_colours(job: FlatJob) -> list[FillLayer]:
    """The tiles' own colours, as a plan for painting or dyeing a joined pattern."""
    return [FillLayer(colour, [(shape, IN_PLACE) for shape in shapes]) for colour, shapes in tile_colours(job)]


def _inks(pieces: Sequence[Piece], job: FlatJob) -> list[PaintLayer]:
    """The inks on pieces of paper, in the order of laying."""
    layers: list[PaintLayer] = []
    for each in pieces:
        for ink in inks_on(each.cutout):
            wash = replace(ink.wash, centre=each.placement(ink.wash.centre)) if ink.wash else None
            layers.append(FillLayer(ink.colour, [(ink.area, each.placement)], wash=wash))
            layers.append(LineLayer(ink.colour, placed_lines(ink.lines, each.placement), width=ink.width))
    return layers


# For each look: the finished piece's layers with the colour behind them, and the layers of pieces on their sheets.
_FINISHED = {STOCK_LOOK: _finished_stock, INK_LOOK: _finished_inks, SUN_PRINT_LOOK: _sun_print}
_ON_SHEETS: dict[Look, Callable[[Sequence[Piece], FlatJob], list[PaintLayer]]] = {
    STOCK_LOOK: _stock,
    INK_LOOK: _inks,
    SUN_PRINT_LOOK: _stock,
}
