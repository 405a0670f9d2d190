"""A flat drawing → the sheets of a stack. Lengths are millimetres.

Every sheet has the front one's outline and all of its material, so it is at least as sound.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from itertools import cycle, pairwise

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.design.model import Part
from cpipe.forms.stack import Stack
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, grown, only_area, polygons_of, punched, silhouette, union
from cpipe.geometry.plane.gaps import open_holes
from cpipe.geometry.plane.snapping import tidy
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.model import Assembly, Cutout, FlatBody, Piece
from cpipe.thicken.stage import flat_body

# An opening's depth is this many times its area over its perimeter. For a leaf, that is about half its width.
DEPTH_FACTOR = 1.3
PITCH = 1.08  # from one sheet to the next where they lie side by side, as a multiple of their size
SAME_SIZE = 0.1  # the share by which an opening's area may differ from that of the fitting that made it


def stack_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """The sheets in reading order from front to back. The front one lies where the drawing does.

    Raises DesignError if the lace has too little room for every sheet to differ from the one in front.
    """
    stack = part.form
    assert isinstance(stack, Stack)
    front = flat_body(part, process, drawing)
    by_island = [_layers(piece.cutout, stack, part, process, drawing) for piece in front.pieces]
    layers = list(zip(*by_island, strict=True))
    _refuse_equal_layers(layers, stack)

    left, bottom, right, top = shapely.total_bounds([cutout.shape for cutout in layers[0]])
    size = np.array([right - left, top - bottom])
    columns = math.ceil(math.sqrt(stack.count))
    pieces = []
    names = []
    setbacks = []
    for index, (cutouts, name, colour) in enumerate(zip(layers, stack.layer_names, cycle(process.colours))):
        row, column = divmod(index, columns)
        placement = Affine.moving(PITCH * size * (column, -row))
        for cutout in cutouts:
            pieces.append(Piece(cutout, placement, colour, drawn_at=front.pieces[0].placement))
            names.append(name)
            setbacks.append(index * process.thickness)

    assembly = Assembly(
        size=(size[0], size[1], stack.count * process.thickness),  # in the order of any flat piece
        names=tuple(names),
        meshes=partial(_meshes, pieces, setbacks, process.thickness),
    )
    return replace(front, pieces=tuple(pieces), assembly=assembly)


def _layers(front: Cutout, stack: Stack, part: Part, process: FlatProcess, drawing: Drawing) -> list[Cutout]:
    """The front cutout, and those behind it. Each opening narrows in equal steps, in proportion to its size."""
    whole = silhouette(front.shape)
    openings = polygons_of(whole.difference(front.shape))
    is_exact = _are_exact(openings, process, drawing)
    lace = openings[~is_exact]
    depths = DEPTH_FACTOR * shapely.area(lace) / shapely.length(lace)

    lace_count = stack.count - stack.has_solid_back
    layers = [front]
    for index in range(1, stack.count):
        holes = openings[is_exact]
        if index < lace_count:
            narrowed = _narrowed(lace, depths * index / lace_count, part)
            holes = np.concatenate([holes, narrowed])
        layers.append(Cutout(tidy(_without(whole, holes), part.tolerance)))
    return layers


def _narrowed(openings: Shapes, insets: Shapes, part: Part) -> Shapes:
    """What can still be made of each opening once its edge has moved in by its inset."""
    smaller = [grown(opening, -inset, part.tolerance) for opening, inset in zip(openings, insets, strict=True)]
    return open_holes(polygons_of(smaller), part.stroke.min_gap, part.tolerance)


def _without(whole: Area, holes: Shapes) -> Area:
    if shapely.get_num_interior_rings(holes).any():  # round a loose part, which a finding names
        return only_area(whole.difference(union(holes)))
    return punched(whole, holes)


def _are_exact(openings: Shapes, process: FlatProcess, drawing: Drawing) -> Shapes:
    """For each opening, whether it is a window, a fitting's hole or a hole in the outline, which every sheet keeps."""
    inner_points = shapely.point_on_surface(openings)
    is_exact = np.zeros(len(openings), dtype=bool)
    for layer in drawing.layers:
        for window in layer.openings.windows:
            is_exact |= shapely.contains(window, inner_points)
    outlines = [layer.crop_outline for layer in drawing.layers]
    if len(outlines) == 1 and outlines[0] is not None:
        is_exact |= ~shapely.contains(outlines[0], inner_points)

    areas = shapely.area(openings)
    is_round = 4 * np.pi * areas > (1 - SAME_SIZE) * shapely.length(openings) ** 2
    for fitting in process.fittings:
        is_exact |= is_round & np.isclose(areas, np.pi * fitting.hole**2 / 4, rtol=SAME_SIZE)
    return is_exact


def _refuse_equal_layers(layers: list[tuple[Cutout, ...]], stack: Stack) -> None:
    areas = [sum(cutout.shape.area for cutout in layer) for layer in layers]
    for distinct, (in_front, behind) in enumerate(pairwise(areas), start=1):
        if math.isclose(in_front, behind, rel_tol=1e-4):
            advice = "use a lace with larger tiles or fewer paths" + (", or fewer sheets" if distinct > 1 else "")
            raise stack.source.error("stack", f"sheet {distinct} has no openings left to narrow; {advice}")


def _meshes(pieces: list[Piece], setbacks: list[float], thickness: float) -> tuple[Mesh, ...]:
    """Each piece in its place in the stack, which stands as on a wall and faces -y.

    `setbacks` are the distances of the pieces' faces behind the front.
    """
    meshes = []
    for piece, setback in zip(pieces, setbacks, strict=True):
        points, faces = prism_over(piece.cutout.shape)
        x, z = np.tile(points, (2, 1)).T
        y = np.repeat([setback + thickness, setback], len(points))
        vertices = np.column_stack([x, y, z])
        meshes.append(Mesh(vertices, faces, tints=np.zeros(len(faces), dtype=int), palette=(piece.colour,)))
    return tuple(meshes)
