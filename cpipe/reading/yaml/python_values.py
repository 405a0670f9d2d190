"""Python values → the text that would be typed after `--set KEY=`."""

from __future__ import annotations

import json
from collections.abc import Mapping

import numpy as np


def as_typed(value: object) -> str:
    """The text for a number, truth value, string or path, or for any nesting of lists, arrays and mappings of them."""
    plain = _plain(value)
    if isinstance(plain, list | dict):
        return json.dumps(plain, ensure_ascii=False, default=str)
    return str(plain)


def _plain(value: object) -> object:
    """The value with Python's own numbers, lists and dicts in place of NumPy's and other containers."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _plain(value[()])
    if isinstance(value, np.floating):
        return float(str(value))  # a float32 of 0.1 means 0.1, not 0.10000000149
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_plain(item) for item in value]
    return value
