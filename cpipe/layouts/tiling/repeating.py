"""How later stages tell a seamless layout or layer, without loading the code of tilings."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.layouts.model import Layer


class Seamless:
    """Marks a layout that is a rectangle whose opposite edges match."""


@dataclass(frozen=True, eq=False)
class SeamlessLayer(Layer):
    """Cropped to a rectangle that repeats. It has cells beyond that, since their strokes reach into it."""
