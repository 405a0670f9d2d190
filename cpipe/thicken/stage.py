"""A flat drawing → the finished work, by what its process does with the pattern."""

from __future__ import annotations

from cpipe.design.model import Part
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Inked
from cpipe.thicken.flat import thicken_flat
from cpipe.thicken.model import FlatBody


def flat_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """The pieces of the finished work, true to the part's tolerance and not yet offset for kerf."""
    if not isinstance(process.artwork, Inked):
        return thicken_flat(drawing, part.stroke, process, part.tolerance)
    from cpipe.thicken.inking import plotted, printed

    if process.artwork.by_pen:
        return plotted(drawing, part.stroke, process, part.tolerance)
    return printed(drawing, part.stroke, process, part.tolerance)
