"""Painting stock and dye so that they look like the real thing. Colours are "#rrggbb"."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from cpipe.common.arrays import Floats
from cpipe.emit.lines import placed_lines
from cpipe.emit.pictures.finished import finished_backings
from cpipe.emit.pictures.raster import OPAQUE, Viewport
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import Area, mitred
from cpipe.paths.draws import Draws
from cpipe.thicken.model import Piece
from cpipe.thicken.outlines import tile_of

BLOTS_ACROSS = 5  # patches of dye along a picture's longer side
WASH_SIZE = (64, 64)  # pixels; the blots are blurred this small, which is quick
WASH_BLUR = 3  # of those pixels

BACKING_SHADE = 0.7

# A shadow's length is a share of the stock's thickness, kept within limits in pixels.
SHADOW_SHARE = 0.45
SHORTEST_SHADOW = 1.5
LONGEST_SHADOW = 9
SHADOW_SLANT = 0.7  # to the right, for each pixel down
SHADOW_COLOUR = "#2a2118"
SHADOW_OPACITY = 0.42
SHADOW_REDUCTION = 3  # it is blurred at this fraction of the size, which is quick

# The cut edge shows below and to the right, by these shares of the shadow's length.
EDGE_RIGHT = 0.25
EDGE_DOWN = 0.35

# Shares of the stock's brightness.
EDGE_SHADE = 0.5
SEAM_SHADE = 0.4
BURN_SHADE = 0.27

RELIEF_TINT = 0.45  # of the way to white
FROST = "#f6f3ec"
LEAST_GREEN_IN_BROWN = 90  # of 255; a warm colour with less is a red, or too dark to show a burn

SCORE_WIDTH = 0.25  # mm
THINNEST_SCORE = 1.2  # pixels
SEAM_WIDTH = 0.6  # pixels
OUTLINE_WIDTH = 1.6  # pixels, between blanks, which touch along whole edges
LINE_OVERSAMPLING = 2  # Pillow's lines have no antialiasing


def material(view: Viewport, pieces: Iterable[Piece]) -> Image.Image:
    """A mask of the pieces."""
    return view.mask((piece.cutout.shape, piece.placement) for piece in pieces)


def outlines(pieces: Iterable[Piece]) -> list[Floats]:
    """The placed outer rings of the pieces, each of shape (n, 2) in millimetres, ending where it starts."""
    rings = []
    for piece in pieces:
        polygons = shapely.get_parts(piece.cutout.shape)
        for ring in shapely.get_exterior_ring(polygons):
            rings.append(piece.placement(shapely.get_coordinates(ring)))
    return rings


def dye(size: tuple[int, int], colours: Sequence[str], seed: int) -> Image.Image:
    """A wash of `size` pixels that drifts between the colours, as brushed and blotted dye does."""
    if len(colours) == 1:
        return Image.new("RGB", size, colours[0])
    draws = Draws(seed, "dye")
    columns, rows = (max(2, round(BLOTS_ACROSS * side / max(size))) for side in size)
    pixels = b""
    for index in range(columns * rows):
        pick = (index + draws.integer(0, 1)) % len(colours)
        pixels += _channels(colours[pick])
    blots = Image.frombytes("RGB", (columns, rows), pixels)
    wash = blots.resize(WASH_SIZE, Image.Resampling.BICUBIC).filter(ImageFilter.GaussianBlur(WASH_BLUR))
    return wash.resize(size, Image.Resampling.BILINEAR)


def paint_pieces(image: Image.Image, view: Viewport, pieces: Sequence[Piece], job: FlatJob) -> None:
    """Lay pieces over a picture, with the shadow of their thickness and their marks."""
    stock_colour = job.process.colours[0]
    by_colour: dict[str | None, list[Piece]] = {}
    for piece in pieces:
        by_colour.setdefault(piece.colour, []).append(piece)
    masks = {colour: material(view, alike) for colour, alike in by_colour.items()}
    whole = material(view, pieces) if len(masks) > 1 else masks[pieces[0].colour]

    for sheet in finished_backings(job):
        image.paste(backing_colour(sheet, job), mask=material(view, [sheet]))
    _paint_depth(image, view, whole, thickness=job.process.thickness, colour=stock_colour)
    for colour, mask in masks.items():
        image.paste(colour or stock_colour, mask=mask)
        paint_tiles(image, view, job, within=mask)
        paint_marks(image, view, by_colour[colour], mark_colour(colour, job))

    if len(pieces) > 1:
        outlined = job.process.treatment.blank is not None
        seams = line_mask(view, outlines(pieces), width=OUTLINE_WIDTH if outlined else SEAM_WIDTH)
        image.paste(_shade(stock_colour, SEAM_SHADE), mask=seams)


def backing_colour(sheet: Piece, job: FlatJob) -> str:
    """How one of `finished_backings` is shown: darker if it has the lace's colour, or the lace would vanish."""
    lace = job.process.colours[0]
    if sheet.colour and sheet.colour != lace:
        return sheet.colour
    return "#" + bytes(round(channel * BACKING_SHADE) for channel in bytes.fromhex(lace[1:])).hex()


def paint_tiles(image: Image.Image, view: Viewport, job: FlatJob, within: Image.Image) -> None:
    """Show the tiles' own colours inside the mask `within`, as a plan for painting or dyeing a joined pattern."""
    for colour, shapes in tile_colours(job):
        covered = view.mask((shape, IN_PLACE) for shape in shapes)
        image.paste(colour, mask=ImageChops.darker(within, covered))


def tile_colours(job: FlatJob) -> list[tuple[str, list[Area]]]:
    """Each colour of a joined pattern's tiles with the areas that it covers, in the order of laying."""
    if job.part.stroke.per_tile:
        return []
    tiles: dict[str, list[shapely.Polygon]] = {}
    for layer in job.drawing.layers:
        for cell in layer.cells:
            if cell.colour:
                tile = tile_of(cell.motif.figure, cell.placement, job.part.tolerance)
                tiles.setdefault(cell.colour, []).append(tile)

    # First past the tiles' edges, for the strokes along the outline; then exactly.
    layers = []
    for reach in (job.part.stroke.width.widest, 0):
        for colour, shapes in tiles.items():
            layers.append((colour, list(mitred(shapes, reach))))
    return layers


def mark_colour(own: str | None, job: FlatJob) -> str:
    """The colour of marks on a piece whose own colour is `own`, or None for the plain stock.

    A beam darkens wood and leather, and frosts coloured glass and acrylic.
    """
    stock_colour = job.process.colours[0]
    if job.relief:  # raised text catches the light
        return _tint(own or stock_colour, RELIEF_TINT)
    red, green, blue = _channels(stock_colour)
    is_brown = red >= green >= blue and green > LEAST_GREEN_IN_BROWN
    if own is None and is_brown:
        return _shade(stock_colour, BURN_SHADE)
    return FROST


def _paint_depth(image: Image.Image, view: Viewport, mask: Image.Image, *, thickness: float, colour: str) -> None:
    """The shadow and the cut edge of stock that will cover `mask`."""
    length = float(np.clip(thickness * view.scale * SHADOW_SHARE, SHORTEST_SHADOW, LONGEST_SHADOW))
    shadow = mask.reduce(SHADOW_REDUCTION)
    shadow = shadow.filter(ImageFilter.GaussianBlur(length / SHADOW_REDUCTION))
    shadow = shadow.point(lambda value: value * SHADOW_OPACITY)
    shadow = shadow.resize(view.size, Image.Resampling.BILINEAR)
    # Pasted at an offset, so that what passes one side does not come back at the other.
    image.paste(SHADOW_COLOUR, box=_shifted_box(view, round(length * SHADOW_SLANT), round(length)), mask=shadow)
    edge_box = _shifted_box(view, round(length * EDGE_RIGHT), max(1, round(length * EDGE_DOWN)))
    image.paste(_shade(colour, EDGE_SHADE), box=edge_box, mask=mask)


def _shifted_box(view: Viewport, right: int, down: int) -> tuple[int, int, int, int]:
    width, height = view.size
    return right, down, right + width, down + height


def paint_marks(image: Image.Image, view: Viewport, pieces: Sequence[Piece], colour: str) -> None:
    """Show what is engraved and scored on the pieces."""
    if any(not piece.cutout.engraved.is_empty for piece in pieces):
        engraving = view.mask((piece.cutout.engraved, piece.placement) for piece in pieces)
        image.paste(colour, mask=engraving)

    scores = []
    for piece in pieces:
        scores += placed_lines(piece.cutout.scored, piece.placement)
    if scores:
        width = max(THINNEST_SCORE, SCORE_WIDTH * view.scale)
        image.paste(colour, mask=line_mask(view, scores, width=width))


def line_mask(view: Viewport, lines: Iterable[Floats], *, width: float) -> Image.Image:
    """A mask of lines that are given in millimetres and drawn `width` pixels wide."""
    columns, rows = view.size
    large = Image.new("L", (LINE_OVERSAMPLING * columns, LINE_OVERSAMPLING * rows))
    pen = ImageDraw.Draw(large)
    pen_width = max(1, round(LINE_OVERSAMPLING * width))
    for line in lines:
        pixels = LINE_OVERSAMPLING * view.to_pixels(line)
        pen.line(pixels.ravel().tolist(), fill=OPAQUE, width=pen_width)
    return large.reduce(LINE_OVERSAMPLING)


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def _tint(colour: str, share: float) -> str:
    paler = bytes(round(channel + (OPAQUE - channel) * share) for channel in _channels(colour))
    return "#" + paler.hex()


def _shade(colour: str, share: float) -> str:
    darker = bytes(round(channel * share) for channel in _channels(colour))
    return "#" + darker.hex()
