"""An unrolled cylinder or cone → its one piece. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from cpipe.design.model import Part
from cpipe.forms.sheet.development import Development
from cpipe.forms.sheet.unrolled import Unrolled
from cpipe.forms.sheet.unrolled_lace import UnrolledLace
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.geometry.plane.snapping import tidy
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.fragments import without_fragments
from cpipe.thicken.layers import united_layers
from cpipe.thicken.model import Assembly, Cutout, FlatBody, Piece
from cpipe.thicken.plates import marks_on, plate_letters

CHORDS_IN_A_TURN = 180  # of the rolled mesh


def unrolled_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """The lace has a rim along its top and bottom, and ends in whole leaves, which make the lap."""
    form, lace, stroke, tolerance = part.form, part.layout, part.stroke, part.tolerance
    assert isinstance(form, Unrolled)
    assert isinstance(lace, UnrolledLace)
    development = form.development
    (layer,) = drawing.layers

    # A rim goes all round its outline. That is lengthened, so that the rims across its ends can be cut off.
    start, end = lace.ends
    stretch = development.girth / (2 * np.pi * min(development.bottom_radius, development.top_radius))
    widest = (stroke.shading.thickest or lace.grain.pitch) if stroke.shading else layer.width
    tips = stretch * widest
    spare = 2 * tips + stretch * (stroke.crop_rim + 2 * stroke.min_gap)
    if abs(development.curvature) * (end - start + 2 * spare) >= 2 * np.pi:
        raise form.source.error("", "is so flat that the two ends of its sheet would meet; make it taller")
    longer = replace(layer, crop_outline=lace.band(start - spare, end + spare, tolerance))
    shape, fused = united_layers(replace(drawing, layers=(longer,)), stroke, process, tolerance)
    shape = only_area(shape.intersection(lace.band(start - tips, end + tips, tolerance, margin=layer.width)))
    assert longer.crop_outline is not None
    shape = tidy(without_fragments(shape, layer, longer.crop_outline, tolerance), tolerance)

    cutout = Cutout(shape, engraved=marks_on(shape, plate_letters(drawing), tolerance))
    assembly = Assembly(form.size, ("wall",), partial(_rolled, shape, development, process.thickness))
    return FlatBody((Piece(cutout, IN_PLACE),), fused=tuple(fused), assembly=assembly)


def _rolled(shape: Area, development: Development, thickness: float) -> tuple[Mesh, ...]:
    points, faces = prism_over(shapely.segmentize(shape, development.girth / CHORDS_IN_A_TURN))
    outwards = np.repeat([-thickness / 2, thickness / 2], len(points))
    return (Mesh(development.rolled(np.tile(points, (2, 1)), outwards, thickness), faces),)
