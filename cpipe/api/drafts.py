"""A quick likeness of a design, for the page to show until the true piece is ready. No file is made from one."""

from __future__ import annotations

from dataclasses import replace

from shapely.errors import ShapelyError

from cpipe.design.model import Design
from cpipe.emit.draft_view import draft
from cpipe.emit.paint_layers import Drawn
from cpipe.errors import CpipeError
from cpipe.geometry.failures import OperationError
from cpipe.layouts.solve import solve
from cpipe.processes.base import FlatProcess

TOLERANCE_SHARE = 1 / 500  # of the part's span, which is about a pixel or two


def draft_of(design: Design, part: int) -> Drawn | None:
    """The draft of a part, counted from 0; of a batch, its first piece.

    None for a solid or a form, and for a part that fails: making the true piece then says why.
    """
    chosen = design.parts[part]
    if chosen.batch:
        chosen = chosen.batch[0].part
    if chosen.form or not isinstance(chosen.process, FlatProcess):
        return None
    try:
        layers = chosen.layout.layers(replace(chosen.site(), is_draft=True))
        tolerance = max(chosen.tolerance, TOLERANCE_SHARE * chosen.workload().span)
        return draft(design, chosen, solve(layers, tolerance))
    except (CpipeError, OperationError, ShapelyError):
        return None
