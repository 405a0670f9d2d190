"""Meeting the width or height that `resize` asks for, by measuring the finished work. Lengths are millimetres.

Size is not in proportion to the factor: strokes stop shrinking at what can be made, and loops and margins stay.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cpipe.design.model import Design, Part, SizeGoal
from cpipe.design.resize import GREATEST_FACTOR, LEAST_FACTOR
from cpipe.design.scaling import resized
from cpipe.fabricate.model import bounds_of
from cpipe.layouts.solve import solve
from cpipe.processes.base import FlatProcess
from cpipe.thicken.stage import measured_body

EXACT = 0.004  # sizes are shown to a hundredth of a millimetre
MOST_TRIALS = 8
NEAR_ENOUGH = 5  # tolerances; outlines are redrawn at each size, so the size moves in small jumps
NEAR_LARGEST = 0.8  # of the largest part's size; a smaller part cannot overtake it in a small correction
LEAST_SLOPE = 0.1  # of growth in proportion; a lower slope is only those jumps, or a part that has stopped shrinking


def at_exact_size(design: Design) -> Design:
    """The design with its largest part at the size that `resize` gives. In a batch, so is each entry's.

    Raises DesignError if no factor gives that size.
    """
    first = design.parts[0]
    if first.goal is None:
        return design
    if not first.batch:
        return replace(design, parts=tuple(_fitted(design.parts)))

    by_entry = [_fitted([part.batch[number].part for part in design.parts]) for number in range(len(first.batch))]
    parts = []
    for part, fitted in zip(design.parts, zip(*by_entry, strict=True), strict=True):
        batch = tuple(replace(entry, part=own) for entry, own in zip(part.batch, fitted, strict=True))
        parts.append(replace(resized(part, fitted[0].scale), batch=batch, goal=fitted[0].goal))
    return replace(design, parts=tuple(parts))


def _fitted(parts: Sequence[Part]) -> list[Part]:
    """The parts of one piece, all under the one factor that meets their goal."""
    goal = parts[0].goal
    if goal is None or goal.is_met:
        return list(parts)
    factor = _factor(parts, goal)
    return [replace(resized(part, factor), goal=replace(goal, is_met=True)) for part in parts]


def _factor(parts: Sequence[Part], goal: SizeGoal) -> float:
    """Found by the secant method, from the factor that the parts have."""
    lengths = [_finished_length(part, goal) for part in parts]
    length = max(lengths)
    largest = [part for part, own in zip(parts, lengths, strict=True) if own >= NEAR_LARGEST * length]
    factor = parts[0].scale
    slope = length / factor
    trials = {factor: length}
    for _ in range(MOST_TRIALS):
        if abs(length - goal.length) <= EXACT:
            break
        step = (goal.length - length) / slope
        next_factor = float(np.clip(factor + step, max(factor / 2, LEAST_FACTOR), GREATEST_FACTOR))
        if next_factor in trials:
            break
        next_length = max(_finished_length(resized(part, next_factor), goal) for part in largest)
        slope = max((next_length - length) / (next_factor - factor), LEAST_SLOPE * length / factor)
        factor = next_factor
        length = next_length
        trials[factor] = length

    best = min(trials, key=lambda each: abs(trials[each] - goal.length))
    if abs(trials[best] - goal.length) > NEAR_ENOUGH * parts[0].tolerance:
        fact = f"the nearest that this design comes to {goal.length:g} mm is {trials[best]:.1f} mm"
        reason = "since holes, margins and the thinnest strokes keep their sizes"
        raise goal.source.error(goal.side.value, f"{fact}, {reason}; ask for that or more, or give a percentage")
    return best


def _finished_length(part: Part, goal: SizeGoal) -> float:
    drawing = solve(part.layout.layers(part.site()), part.tolerance)
    if isinstance(part.process, FlatProcess):
        points = np.array(bounds_of(measured_body(drawing, part.stroke, part.process, part.tolerance).pieces))
    else:
        from cpipe.thicken.solid import thicken_solid

        base = part.layout.stand
        solids = thicken_solid(drawing, part.process, base=base, min_gap=part.stroke.min_gap, tolerance=part.tolerance)
        points = np.concatenate([solid.mesh.vertices for solid in solids])
    return float(np.ptp(points[:, goal.side.axis]))
