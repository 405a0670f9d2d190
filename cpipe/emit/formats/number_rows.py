"""Millions of rows of numbers as text, spelled by NumPy in a fraction of the time that Python takes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Floats, Ints

BATCH = 10_000  # rows at a time, which keeps the work in the cache
BLANK = 0  # the code that pads a number to the width of the widest, until the rows are joined

Codes = NDArray[np.uint8]  # of ASCII characters


def filled_rows(template: str, rows: Floats | Ints, *, decimals: int) -> Iterator[bytes]:
    """The template for each row in turn, with the row's numbers in place of each `{}`, a batch of rows at a time."""
    first_text, *later_texts = (np.frombuffer(text.encode(), dtype=np.uint8) for text in template.split("{}"))
    for start in range(0, len(rows), BATCH):
        batch = rows[start : start + BATCH]
        pieces = [np.tile(first_text, (len(batch), 1))]
        for column, text in zip(batch.T, later_texts, strict=True):
            pieces += [_spelled(column, decimals), np.tile(text, (len(batch), 1))]
        yield np.hstack(pieces).tobytes().replace(bytes([BLANK]), b"")


def _spelled(numbers: Floats | Ints, decimals: int) -> Codes:
    """The characters of each number, shaped (numbers, characters)."""
    units = np.round(numbers * 10**decimals).astype(np.int64)  # of the last decimal place
    rest = np.abs(units)
    places = max(len(str(rest.max())), decimals + 1)

    backwards = []
    for place in range(places):
        if decimals and place == decimals:
            backwards.append(np.full(len(units), ord(".")))
        higher = rest // 10
        digit = ord("0") + rest - 10 * higher
        if place > decimals:
            digit[rest == 0] = BLANK  # a leading zero
        backwards.append(digit)
        rest = higher
    if units.min() < 0:
        backwards.append(np.where(units < 0, ord("-"), BLANK))
    return np.array(backwards[::-1], dtype=np.uint8).T
