"""Refusing a picture that is too large to write."""

from __future__ import annotations

from collections.abc import Sequence

from cpipe.common.units import MM_PER_INCH
from cpipe.fabricate.model import Sheet
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Format

MOST_PIXELS = 500_000_000


def refuse_excess_pixels(sheets: Sequence[Sheet], process: FlatProcess) -> None:
    """Raises DesignError if a sheet's PNG would be over the limit."""
    if Format.PNG not in process.formats:
        return
    largest = max(sheet.size[0] * sheet.size[1] for sheet in sheets)
    pixels = largest * (process.dpi / MM_PER_INCH) ** 2
    if pixels > MOST_PIXELS:
        message = f"{pixels:,.0f} pixels are over the limit of {MOST_PIXELS:,}; lower the dpi, or name a bed"
        raise process.source.error("dpi", message)
