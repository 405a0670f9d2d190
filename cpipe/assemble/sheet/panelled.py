"""A form of flat panels → its pieces, with the lace cut into each. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.design.model import Part
from cpipe.forms.sheet.panel_lace import PanelLace
from cpipe.forms.sheet.panels import Panelled, PanelShape
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, grown, mitred, only_area, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.snapping import tidy
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.layouts.base import Layout
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.layers import united_layers
from cpipe.thicken.model import Assembly, Cutout, FlatBody, Piece
from cpipe.thicken.plates import marks_on, plate_letters
from cpipe.thicken.routing import dog_bones_in, routed

BORDER_OVERLAP = 0.01  # of a panel's border onto its lace, so that rounding leaves no crack between them


def panelled_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """A piece for each panel. Panels with the same edges and the same lace share a cutout."""
    form = part.form
    assert isinstance(form, Panelled)
    assert isinstance(part.layout, PanelLace)
    laces = zip(part.layout.layouts, drawing.layers, strict=True)

    cutouts: dict[tuple[PanelShape, Layout | None], Cutout] = {}
    pieces = []
    fused: list[Floats] = []
    for panel, place in zip(form.panels, form.places, strict=True):
        layout, layer = next(laces) if panel.shape.lace_size else (None, None)
        key = (panel.shape, layout)
        if key not in cutouts and layer is None:
            cutouts[key] = Cutout(_as_cut(panel.shape.outline, panel.shape, process, part.tolerance))
        elif key not in cutouts and layer is not None:
            centred = replace(drawing, layers=(layer.moved(place.inverse()),))
            cutouts[key], places = _with_lace(panel.shape, centred, part, process)
            fused += map(place, places)
        pieces.append(Piece(cutouts[key], place))

    shapes = tuple(piece.cutout.shape for piece in pieces)
    meshes = partial(_meshes, shapes, tuple(panel.pose for panel in form.panels), process.thickness)
    names = tuple(panel.name for panel in form.panels)
    return FlatBody(tuple(pieces), fused=tuple(fused), assembly=Assembly(form.size, names, meshes))


def _with_lace(shape: PanelShape, drawing: Drawing, part: Part, process: FlatProcess) -> tuple[Cutout, list[Floats]]:
    """The panel with the drawing's one layer in it, and the places where that fused."""
    stroke, tolerance = part.stroke, part.tolerance
    window = drawing.layers[0].crop_outline
    assert window is not None
    lace, fused = united_layers(drawing, stroke, process, tolerance)
    hole = mitred(window, -BORDER_OVERLAP)
    if not stroke.crop_rim:  # the border then makes gaps of its own with the strokes
        frame = mitred(window, stroke.min_gap).difference(hole)
        lace = close_gaps(union([lace, frame]), stroke.min_gap, tolerance)
    panel = _as_cut(only_area(shape.outline.difference(hole.difference(lace))), shape, process, tolerance)
    return Cutout(panel, engraved=marks_on(panel, plate_letters(drawing), tolerance)), fused


def _as_cut(panel: Area, shape: PanelShape, process: FlatProcess, tolerance: float) -> Area:
    """A router's panel gets a dog-bone in each inside corner of its joints."""
    panel = tidy(panel, tolerance)
    if not process.bit:
        return panel
    corners = grown(shapely.MultiPoint(shape.inside_corners), tolerance, tolerance)
    return routed(panel, process.bit, tolerance, dog_bones_in(shape.outline, process.bit, tolerance, near=corners))


def _meshes(shapes: tuple[Area, ...], poses: tuple[Affine, ...], thickness: float) -> tuple[Mesh, ...]:
    meshes = []
    for shape, pose in zip(shapes, poses, strict=True):
        points, faces = prism_over(shape)
        heights = np.repeat([-thickness, 0.0], len(points))
        meshes.append(Mesh(pose(np.column_stack([np.tile(points, (2, 1)), heights])), faces))
    return tuple(meshes)
