"""A part at another size. Lengths are millimetres.

A layout is read at its written size and placed under one enlargement, as a group places a member. So every
kind of layout scales, with its defaults and files, and a seed keeps its artwork. What a placement does not
reach is scaled here: strokes, the treatment and fittings, and through `Layout.for_scale` a layout's own lengths.
"""

from __future__ import annotations

import math
from copy import copy
from dataclasses import dataclass, replace

from cpipe.design.model import Part
from cpipe.design.shading import OVER_A_BRIDGE, Shading
from cpipe.design.strokes import Stroke
from cpipe.geometry.width import Width
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.processes.blanks import scaled_point
from cpipe.processes.fittings import Fitting
from cpipe.reading.document import KeyPath

# The keys that `resized` scales and that findings measure on the finished work, by their last steps.
_MEASURED_WHEN_FINISHED = (
    ("stroke", "width"),
    ("stroke", "rim"),
    ("shading", "thinnest"),
    ("shading", "thickest"),
    ("layout", "edge"),
    ("layout", "diameter"),
    ("within", "edge"),
    ("hub", "diameter"),
    ("at",),
)


def resized(part: Part, factor: float) -> Part:
    """The part at `factor` times its written size, whatever its present one."""
    written = part.unresized or part
    scaler = _Scaler(factor=factor, thinnest=_thinnest_stroke(written.process))
    return replace(
        part,
        layout=written.layout.for_scale(factor, scaler.material),
        stroke=scaler.stroke(written.stroke),
        process=scaler.process(written.process),
        scale=factor,
        unresized=written,
    )


def written_length(part: Part, key: KeyPath, length: float) -> float:
    """What to write under `key` so that it comes to a `length` that a finding asks for."""
    is_scaled = any(key[-len(ending) :] == ending for ending in _MEASURED_WHEN_FINISHED)
    return length / part.scale if is_scaled else length


def _thinnest_stroke(process: FlatProcess | SolidProcess) -> float:
    """The narrowest stroke that the process can make in a part of any size."""
    limits = [limit.least for limit in process.stroke_limits(longest=math.inf)]
    if isinstance(process, FlatProcess):
        limits.append(OVER_A_BRIDGE * process.least_bridge)
    return max(limits, default=0.0)


@dataclass(frozen=True)
class _Scaler:
    factor: float
    thinnest: float  # stroke that can be made

    def material(self, width: float) -> float:
        """A width that shrinks no further than can be made. One that is written thinner is not widened."""
        return max(width * self.factor, min(width, self.thinnest))

    def width(self, width: Width) -> Width:
        return width._replace(centre=self.material(width.centre), tip=self.material(width.tip))

    def stroke(self, stroke: Stroke) -> Stroke:
        return replace(
            stroke,
            width=self.width(stroke.width),
            rim=self.material(stroke.rim),
            crop_rim=self.material(stroke.crop_rim),
            shading=None if stroke.shading is None else self.shading(stroke.shading),
        )

    def shading(self, shading: Shading) -> Shading:
        thickest = None if shading.thickest is None else self.material(shading.thickest)
        return replace(shading, thinnest=self.material(shading.thinnest), thickest=thickest)

    def process(self, written: FlatProcess | SolidProcess) -> FlatProcess | SolidProcess:
        if not isinstance(written, FlatProcess):
            return written
        process = copy(written)
        fittings = [replace(fitting, at=scaled_point(fitting.at, self.factor)) for fitting in written.fittings]
        if written.source.has("hub") and fittings:  # it comes first
            fittings[0] = self.hub(fittings[0], wall=written.default_wall)
        process.fittings = tuple(fittings)
        process.treatment = written.treatment.scaled(self.factor)
        return process

    def hub(self, hub: Fitting, wall: float) -> Fitting:
        """Its hole stays, so it shrinks only until `wall` is left round that."""
        least = hub.hole + 2 * wall if hub.hole else 0.0
        return replace(hub, outer=max(hub.outer * self.factor, min(hub.outer, least)))
