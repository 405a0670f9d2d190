"""A drawing → one rectangle of paper that carries it in ink. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import Area, mitred, moved, only_area, oriented_rings, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.overlapping_lines import once_each
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing, Layer
from cpipe.layouts.tiling.repeating import SeamlessLayer
from cpipe.processes.base import FlatProcess
from cpipe.processes.treatments.inking import Inking
from cpipe.thicken.cutting import cut_body
from cpipe.thicken.inks import Ink, Paper, Wash
from cpipe.thicken.model import FlatBody, Piece
from cpipe.thicken.outlines import outline_of, tile_of
from cpipe.thicken.scoring import as_lines, lines_within
from cpipe.thicken.seamless import repeating_rectangle

LEAST_SIDE = 1.0  # of the paper, so that one straight line still has some
SAME_DECIMALS = 3  # lines of two pens that agree this far are one line
CORNER_REACH = 3  # stroke widths by which a sharp corner may pass its tile


def inked_body(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """One piece of paper that carries the pattern. Raises GeometryError if nothing would be drawn."""
    treatment = process.treatment
    assert isinstance(treatment, Inking)
    draw = _plotted if treatment.by_pen else _printed
    return draw(drawing, stroke, process, tolerance)


def _printed(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """The strokes at their width: in their tiles' colours, or else in a wash of the process's."""
    parts = [replace(drawing, layers=layers) for layers in _inked_together(drawing.layers, stroke)]
    bodies = [cut_body(part, stroke, process, tolerance) for part in parts]
    shapes = [_whole(body, tolerance) for body in bodies]

    wash = None
    if len(process.colours) > 1:
        wash = _wash_over(shapely.get_coordinates(shapes), process.colours)
    inks = []
    for part, shape in zip(parts, shapes, strict=True):
        own = None if len(part.layers) > 1 else part.layers[0].colour
        inks.append(Ink(own, area=shape) if own else Ink(process.colours[0], area=shape, wash=wash))
        inks += _tile_inks(part, shape, stroke, tolerance)
    fused = tuple(place for body in bodies for place in body.fused)
    return replace(_on_paper(inks, drawing), fused=fused)


def _inked_together(layers: tuple[Layer, ...], stroke: Stroke) -> list[tuple[Layer, ...]]:
    """The layers in groups that each get one ink. Coloured members may cross, but shaded ones share one picture."""
    has_own_colours = any(layer.colour for layer in layers)
    has_tile_colours = any(cell.colour for layer in layers for cell in layer.cells)
    if not has_own_colours and (stroke.shading or not has_tile_colours):
        return [layers]
    shaded = tuple(layer for layer in layers if stroke.shades(layer))
    alone: list[tuple[Layer, ...]] = [(layer,) for layer in layers if layer not in shaded]
    return [shaded, *alone] if shaded else alone


def _plotted(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """The centre lines and rims, an ink for each pen. The process's colours take rings of tiles, from the middle."""
    if stroke.shading:
        raise stroke.source.error("shading", "a pen's line has one width; remove it, or use `process: poster`")
    by_pen: dict[str, list[shapely.LineString]] = defaultdict(list)
    seen: set[bytes] = set()
    for colour, lines in _coloured_lines(drawing, stroke, process, tolerance):
        for line in lines:
            points = np.round(shapely.get_coordinates(line), SAME_DECIMALS) + 0.0
            key = min(points.tobytes(), points[::-1].tobytes())
            if key not in seen:
                seen.add(key)
                by_pen[colour].append(line)
    if not by_pen:
        raise GeometryError("no path lies inside the outline; use a larger outline or a smaller edge")
    width = stroke.width.widest
    inks = [Ink(colour, lines=once_each(np.array(lines)), width=width) for colour, lines in by_pen.items()]
    return _on_paper(inks, drawing)


def _coloured_lines(
    drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float
) -> Iterator[tuple[str, Shapes]]:
    pens = process.colours
    rim_pen = _rim_pen(drawing, process)
    for layer in drawing.layers:
        paths: dict[str, list[Floats]] = defaultdict(list)
        for cell, pen in zip(layer.cells, _pens_in_rings(layer, pens), strict=True):
            colour = cell.colour or layer.colour or pen
            paths[colour] += [cell.placement(curve) for curve in drawing.curves[cell.motif]]
        for colour, own in paths.items():
            lines = as_lines(own)
            yield colour, lines if layer.crop_outline is None else lines_within(lines, layer.crop_outline)

        rings = oriented_rings(_outlined(layer, stroke, tolerance))
        yield layer.colour or rim_pen, as_lines([shapely.get_coordinates(ring) for ring in rings])


def _rim_pen(drawing: Drawing, process: FlatProcess) -> str:
    """The process's last colour. If that is only its default and no path has it, the colour of the most tiles."""
    colours = [cell.colour or layer.colour for layer in drawing.layers for cell in layer.cells]
    colours += [layer.colour for layer in drawing.layers if not layer.cells]
    given = [colour for colour in colours if colour]
    if process.colours != (process.default_colour,) or len(given) < len(colours):
        return process.colours[-1]
    return max(dict.fromkeys(given), key=given.count, default=process.default_colour)


def _outlined(layer: Layer, stroke: Stroke, tolerance: float) -> Area:
    """What the pen goes round: a font's glyphs, or whatever has a rim."""
    if layer.fill is not None:
        return layer.fill
    if layer.crop_outline is not None and stroke.crop_rim:
        return layer.crop_outline
    if layer.crop_outline is None and layer.tiled and (stroke.rim or stroke.per_tile):
        return outline_of(layer, tolerance)
    return shapely.Polygon()


def _pens_in_rings(layer: Layer, pens: Sequence[str]) -> list[str]:
    """A pen for each cell, by its distance from the layer's middle."""
    if len(pens) == 1 or len(layer.cells) < 2:
        return [pens[0]] * len(layer.cells)
    starts = np.array([cell.placement(cell.motif.figure.vertices).mean(axis=0) for cell in layer.cells])
    spread = starts if layer.crop_outline is None else shapely.get_coordinates(layer.crop_outline)
    wash = _wash_over(spread, tuple(pens))
    if isinstance(layer, SeamlessLayer):  # a tile across an edge has one pen on both sides
        size = np.ptp(spread, axis=0)
        starts -= size * np.round((starts - wash.centre) / size)
    shares = np.round(np.linalg.norm(starts - wash.centre, axis=1) / wash.radius, SAME_DECIMALS)
    rings = np.minimum(shares * len(pens), len(pens) - 1).astype(int)
    return [pens[ring] for ring in rings]


def _whole(body: FlatBody, tolerance: float) -> Area:
    """The pieces as one area, without the hairlines that rounding leaves where frames meet."""
    placed = [moved(piece.cutout.shape, piece.placement) for piece in body.pieces]
    if len(placed) == 1:
        return placed[0]
    return tidy(close_gaps(union(placed), 0, tolerance), tolerance)


def _wash_over(points: Floats, colours: tuple[str, ...]) -> Wash:
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = float(np.linalg.norm(points - centre, axis=1).max())
    return Wash(colours, centre, max(radius, LEAST_SIDE))


def _tile_inks(drawing: Drawing, shape: Area, stroke: Stroke, tolerance: float) -> list[Ink]:
    """What of `shape` lies on the tiles of each colour, or just outside the outline beside them."""
    cells = [(cell, cell.colour or layer.colour) for layer in drawing.layers if layer.tiled for cell in layer.cells]
    if not any(colour for _, colour in cells):
        return []
    tiles: dict[str | None, list[Area]] = defaultdict(list)
    for cell, colour in cells:
        tiles[colour].append(tile_of(cell.motif.figure, cell.placement, tolerance))
    regions = {colour: union(mitred(own, tolerance)) for colour, own in tiles.items()}  # grown to close hairlines
    tiled = union(list(regions.values()))
    inks = []
    for colour, region in regions.items():
        if colour:
            fringe = only_area(mitred(region, CORNER_REACH * stroke.width.widest).difference(tiled))
            inks.append(Ink(colour, area=only_area(shape.intersection(union([region, fringe])))))
    return inks


def _on_paper(inks: list[Ink], drawing: Drawing) -> FlatBody:
    """The paper is the box round the inks, or the rectangle of a seamless drawing."""
    marks = [shape for ink in inks for shape in (ink.area, ink.lines)]
    bounds = shapely.total_bounds(repeating_rectangle(drawing) or marks)
    low = bounds[:2]
    high = np.maximum(bounds[2:], low + LEAST_SIDE)
    paper = Paper(shapely.box(*low, *high), inks=tuple(inks))
    return FlatBody(pieces=(Piece(paper, IN_PLACE),))
