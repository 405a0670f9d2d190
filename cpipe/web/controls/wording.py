"""Labels and slider ranges, where the schema's own name and limits would serve badly. No key needs an entry."""

from __future__ import annotations

import math

from cpipe.reading.document import KeyPath
from cpipe.reading.yaml.schema import Schema, ValueKind, kind_of
from cpipe.web.controls.model import SliderRange

# By the key's last two steps, or else its last.
_LABELS = {
    "polygon": "Sides",
    "distribution": "Spacing",
    "per_leaf": "Paths a leaf",
    "count": "Count",
    "auto": "Let cpipe choose",
    "eta": "Leaf edge η",
    "stroke.width": "Stroke width",
    "layout.height": "Letter height",
    "layers.cut": "Cut colour",
    "layers.score": "Score colour",
    "layers.engrave": "Engrave colour",
    "min_gap": "Smallest gap",
    "within.circle": "Outline diameter",
    "within.rectangle": "Outline size",
    "within.radius": "Outline corner radius",
    "rosette": "Periods round",
    "hyperbolic": "Sides, and tiles at a corner",
    "within.polygon": "Outline sides",
    "within.edge": "Outline edge",
    "within.rotate": "Outline turn",
    "within.width": "Outline width",
    "within.height": "Outline height",
    "within.text": "Outline letters",
    "within.font": "Outline font",
    "within.weight": "Outline font weight",
    "blank.circle": "Blank diameter",
    "blank.rectangle": "Blank size",
    "shading.file": "Picture",
    "shading.thinnest": "Thinnest stroke",
    "shading.thickest": "Thickest stroke",
    "mockup.wall": "Wall colour",
    "mockup.paper": "Paper colour",
    "target.height": "Thickness",
    "target.spacing": "Gap between pieces",
    "form.cylinder": "Diameter",
    "form.ball": "Diameter",
    "form.cone": "Diameters, bottom and top",
    "form.vase": "Diameters, from the bottom up",
    "form.box": "Width, depth and height",
    "form.prism": "Walls",
    "form.stack": "Layers",
    "form.edge": "Side",
    "form.wall": "Wall thickness",
    "form.fitting": "Lamp holder",
    "bit": "Bit diameter",
    "dpi": "Resolution",
    "dxf_version": "DXF version",
}
_SECTIONS = ("form", "layout", "paths", "stroke", "target", "batch")

_SPANS = {
    "polygon": SliderRange(low=3, high=24, step=1),
    "per_leaf": SliderRange(low=1, high=12, step=1),
    "eta": SliderRange(low=0.005, high=0.25, step=0.005),
    "rosette": SliderRange(low=5, high=36, step=1),
    "cells": SliderRange(low=3, high=150, step=1),
    "stroke.width": SliderRange(low=0.2, high=6, step=0.1),
    "rim": SliderRange(low=0, high=12, step=0.1),
    "bit": SliderRange(low=1, high=13, step=0.025),
    "kerf": SliderRange(low=0, high=0.6, step=0.01),
    "tolerance": SliderRange(low=0.005, high=0.2, step=0.005),
    "max_width": SliderRange(low=10, high=300, step=1),
    "letter_spacing": SliderRange(low=-0.3, high=1, step=0.02),
    "dpi": SliderRange(low=150, high=1200, step=50),
}
_FULL_TURN = SliderRange(low=-180, high=180, step=1)
_HEADROOM = 1.5  # a slider reaches at least this many times the present value
_LONGEST_WHOLE_RANGE = 100  # limits that are closer together than this make a good slider as they are
_STEPS_IN_A_DECADE = 100
_STEPS_FROM_ZERO = 10  # a size that must be above zero is of no use much nearer to it
_DECIMALS = 9
_SIZE_OF_NOTHING = 2.0  # stands for a value that is zero or not set

_UNITS = {ValueKind.LENGTH: "mm", ValueKind.ANGLE: "°"}
_OTHER_UNITS = {"speed": "mm/s", "dpi": "dpi"}


def label_for(steps: KeyPath) -> str:
    """What to call a key: "Kerf", "Loop diameter", "Holes 2 at"."""
    for key in _keys_of(steps):
        if key in _LABELS:
            return _LABELS[key]
    words: list[str] = []
    for previous, step in zip(("", *steps), steps, strict=False):
        if step in _SECTIONS or previous == "group":
            words = []
        else:
            words.append(str(step + 1) if isinstance(step, int) else step)
    return " ".join(words).replace("_", " ").capitalize()


def unit_for(steps: KeyPath, schema: Schema) -> str:
    """The unit of a number, or of each in a pair."""
    kind = kind_of(schema)
    if kind in _UNITS:
        return _UNITS[kind]
    return _OTHER_UNITS.get(str(steps[-1]), "")


def span_for(steps: KeyPath, schema: Schema, value: float | None) -> SliderRange:
    """A range that holds the present value, with room to grow, inside the schema's limits."""
    least = schema.get("minimum", 0)
    most = schema.get("maximum", math.inf)
    span = _usual_span(steps, schema, abs(value or _SIZE_OF_NOTHING))
    low = span.low
    high = span.high
    if value is not None and value > high:
        high = math.ceil(_HEADROOM * value)
    if value is not None and value < low:
        low = value
    return SliderRange(low=max(low, least), high=min(high, most), step=span.step)


def _usual_span(steps: KeyPath, schema: Schema, size: float) -> SliderRange:
    for key in _keys_of(steps):
        if key in _SPANS:
            return _SPANS[key]
    kind = kind_of(schema)
    if kind is ValueKind.ANGLE:
        return _FULL_TURN

    least = schema.get("minimum", 0)
    most = schema.get("maximum", math.inf)
    is_ratio_or_count = kind is not ValueKind.LENGTH
    if is_ratio_or_count and most - least <= _LONGEST_WHOLE_RANGE:
        step = 1 if kind is ValueKind.INTEGER else 0.01
        return SliderRange(low=max(least, step) if least > 0 else least, high=most, step=step)

    # Round ends, so that the slider keeps its scale over most changes.
    decade = 10.0 ** math.floor(math.log10(_HEADROOM * size))
    high = next(decade * factor for factor in (3, 10) if decade * factor >= _HEADROOM * size)
    step = 10.0 ** math.floor(math.log10(high / _STEPS_IN_A_DECADE))
    if kind is ValueKind.INTEGER:
        return SliderRange(low=least, high=max(high, 10), step=1)
    low = step * _STEPS_FROM_ZERO if least > 0 else 0
    return SliderRange(low=round(low, _DECIMALS), high=round(high, _DECIMALS), step=step)


def _keys_of(steps: KeyPath) -> tuple[str, str]:
    return ".".join(map(str, steps[-2:])), str(steps[-1])
