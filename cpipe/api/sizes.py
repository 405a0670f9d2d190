"""How large a part is, without making it."""

from __future__ import annotations

from cpipe.design.model import Part, Side
from cpipe.design.resize import rough_length
from cpipe.errors import DesignError


def rough_size(part: Part) -> tuple[float, float]:
    """The width and height of its blank or layout in millimetres. Strokes, margins and a loop may add a little."""
    try:
        return rough_length(part, Side.WIDTH), rough_length(part, Side.HEIGHT)
    except DesignError:  # it cannot be laid out, which making it reports; the page still needs its controls
        span = part.workload().span
        return span, span
