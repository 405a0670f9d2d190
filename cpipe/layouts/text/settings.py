"""What a design may say about lettering, and how lines are arranged whatever draws them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cpipe.geometry.affine import Affine
from cpipe.reading.document import Source
from cpipe.reading.fonts.font import Font

Align = Literal["left", "centre", "right"]

LINE_SPACING = 1.6  # leaves descenders clear of the next line

# How much of a short line's spare room goes before it.
_INDENT_SHARES: dict[Align, float] = {"left": 0, "centre": 0.5, "right": 1}


@dataclass(frozen=True)
class TextSettings:
    """Lines of lettering, the first at the top."""

    lines: tuple[str, ...]
    height: float  # mm, of a capital
    align: Align = "centre"
    line_spacing: float = LINE_SPACING  # from baseline to baseline, in heights
    letter_spacing: float = 0.0  # added between characters, in heights
    slant: float = 0.0  # radians; positive leans to the right
    rotate: float = 0.0  # radians anticlockwise
    max_width: float | None = None  # mm along the lines, centred on the origin, that the ink keeps within
    font: Font | None = None  # None is the central path typeface
    source: Source | None = None  # the `layout` section, if a design gave it

    def line_starts(self, lengths: Sequence[float], capital: float) -> list[list[float]]:
        """The [x, y] where each baseline starts, in units in which a capital is `capital` high.

        The block is centred on the origin, from the first line's capitals to the last baseline.
        """
        longest = max(lengths)
        pitch = self.line_spacing * capital
        first_row_middle = (len(lengths) - 1) * pitch / 2
        starts = []
        for row, length in enumerate(lengths):
            indent = (longest - length) * _INDENT_SHARES[self.align]
            starts.append([indent - longest / 2, first_row_middle - row * pitch - capital / 2])
        return starts

    def slanting(self, capital: float) -> Affine:
        """The shear that leans a glyph about half a capital's height, so that it stays centred."""
        slope = np.tan(self.slant)
        return Affine.of([[1, slope], [0, 1]], shift=[-slope * capital / 2, 0])
