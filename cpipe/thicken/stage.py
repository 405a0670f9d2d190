"""A flat drawing → the finished work, by what its process does with the pattern."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cpipe.design.model import Part
from cpipe.design.strokes import Stroke
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.processes.treatments.base import Treatment
from cpipe.processes.treatments.cutting import Cutting
from cpipe.processes.treatments.etching import Etching
from cpipe.processes.treatments.inking import Inking
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.thicken.cutting import cut_body
from cpipe.thicken.etching import etched_body
from cpipe.thicken.inking import inked_body
from cpipe.thicken.mirroring import mirrored_body
from cpipe.thicken.model import FlatBody
from cpipe.thicken.openings import for_a_pen
from cpipe.thicken.stencilling import stencil_body


class _Thickener(NamedTuple):
    finished: Callable[[Drawing, Stroke, FlatProcess, float], FlatBody]
    measured: Callable[[Drawing, Stroke, FlatProcess, float], FlatBody]


_THICKENERS: dict[type[Treatment], _Thickener] = {
    Cutting: _Thickener(finished=cut_body, measured=cut_body),
    Etching: _Thickener(finished=etched_body, measured=etched_body),
    Inking: _Thickener(finished=inked_body, measured=cut_body),  # the strokes at their width, and not the paper
    Stencilling: _Thickener(finished=stencil_body, measured=stencil_body),
}


def flat_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """The pieces of the finished work, true to the part's tolerance and not yet offset for kerf."""
    if isinstance(process.treatment, Inking) and process.treatment.by_pen:
        drawing = for_a_pen(drawing, part.stroke, part.tolerance)
    body = _THICKENERS[type(process.treatment)].finished(drawing, part.stroke, process, part.tolerance)
    return mirrored_body(body) if process.mirror else body


def measured_body(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """The pieces whose width and height `resize` sets."""
    body = _THICKENERS[type(process.treatment)].measured(drawing, stroke, process, tolerance)
    return mirrored_body(body) if process.mirror else body
