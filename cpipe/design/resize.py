"""Reading `resize`: a percentage, or the finished width or height."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.design import limits
from cpipe.design.model import Design, Part, Side, SizeGoal
from cpipe.design.scaling import resized
from cpipe.geometry.plane.areas import hull_points
from cpipe.layouts.model import Layer
from cpipe.processes.base import FlatProcess
from cpipe.reading.scalars import shown
from cpipe.reading.section import Section, Stop
from cpipe.reading.yaml.schema import RESIZE_KEY

# Beyond these, the units are more likely wrong than meant.
LEAST_FACTOR = 0.01
GREATEST_FACTOR = 100.0
_RANGE = f"{LEAST_FACTOR:.0%} to {GREATEST_FACTOR:.0%}"

_PERCENTAGE = re.compile(r"\s*(?P<number>[-+]?(?:\d{1,18}\.?\d{0,18}|\.\d{1,18}))\s*%\s*")
_FORMS = "a percentage, as in `resize: 50%`, or a size, as in `resize: {width: 1.5m}`"


def with_resize(design: Design, top: Section) -> Design:
    """The design at the size that `resize` asks for. Raises Stop once a mistake is reported.

    A width or height is met here by the bare layout. `cpipe.fabricate.sizing` then allows for the material.
    """
    if any(part.form and not part.form.takes_resize for part in design.parts):
        raise top.stop(RESIZE_KEY, "a form has exactly the sizes under `form`; remove resize, and change those")
    goal = None
    if isinstance(top.data[RESIZE_KEY], dict):
        goal = _read_goal(top.child(RESIZE_KEY))
        if top.reading.document.problems or not design.parts:
            raise Stop  # a faulty design cannot be measured
        factor = _rough_factor(design, goal, top)
    else:
        factor = _read_percentage(top)

    parts = tuple(replace(resized(part, factor), goal=goal) for part in design.parts)
    design = replace(design, parts=parts)
    excess = limits.excess(design.workload())
    if excess is not None:
        raise top.stop(RESIZE_KEY, f"once resized, {excess.message}")
    return design


def _read_percentage(top: Section) -> float:
    text = top.required(RESIZE_KEY, str)
    match = _PERCENTAGE.fullmatch(text)
    if match is None:
        raise top.stop(RESIZE_KEY, f"expected {_FORMS}, not {shown(text)}")
    factor = float(match["number"]) / 100
    if not LEAST_FACTOR <= factor <= GREATEST_FACTOR:
        raise top.stop(RESIZE_KEY, f"{shown(text)} is past the limit; use {_RANGE}, where 100% changes nothing")
    return factor


def _read_goal(resize: Section) -> SizeGoal:
    side = Side(resize.one_of(list(Side), "side"))
    return SizeGoal(side=side, length=resize.required(side.value, float), source=resize.source)


def _rough_factor(design: Design, goal: SizeGoal, top: Section) -> float:
    written = max(rough_length(part, goal.side) for part in design.parts)
    if not LEAST_FACTOR * written <= goal.length <= GREATEST_FACTOR * written:
        fact = f"{goal.length:g} mm is not within {_RANGE} of the design's own {goal.side}, about {written:.0f} mm"
        raise top.stop(RESIZE_KEY, f"{fact}; check the units")
    return goal.length / written


def rough_length(part: Part, side: Side) -> float:
    """Across its blank if that has a size, and otherwise across its layout, but one stroke at least."""
    blank = part.process.treatment.blank if isinstance(part.process, FlatProcess) else None
    if blank is not None and blank.size is not None:
        return float(blank.size[side.axis])
    if blank is not None and blank.outline is not None:
        return float(np.ptp(hull_points(blank.outline)[:, side.axis]))
    points = np.concatenate([_outer_points(layer) for layer in part.layout.layers(part.site())])
    return max(float(np.ptp(points[:, side.axis])), part.stroke.width.widest)


def _outer_points(layer: Layer) -> Floats:
    if layer.crop_outline is not None:
        return hull_points(layer.crop_outline)
    if layer.fill is not None:
        return hull_points(layer.fill)
    return np.concatenate(layer.hull_point_sets or [cell.vertices for cell in layer.cells])
