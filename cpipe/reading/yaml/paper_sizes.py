"""Paper names, which stand for a pair of lengths."""

from __future__ import annotations

import re

from cpipe.reading.scalars import fold

# Width and height in millimetres, upright.
PAPERS = {
    "a0": (841.0, 1189.0),
    "a1": (594.0, 841.0),
    "a2": (420.0, 594.0),
    "a3": (297.0, 420.0),
    "a4": (210.0, 297.0),
    "a5": (148.0, 210.0),
    "a6": (105.0, 148.0),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
}
_WAY_UP = re.compile(r",?(?:landscape|portrait),?")


def paper_size(text: str) -> list[float] | None:
    """[width, height] in millimetres of `a4` or `a4 landscape`; None if the text names no paper."""
    folded = fold(text)
    sides = PAPERS.get(_WAY_UP.sub("", folded, count=1))
    if sides is None:
        return None
    return sorted(sides, reverse="landscape" in folded)
