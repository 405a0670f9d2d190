"""The controls that swap one set of keys for another: the kind of layout, its outline, and an etching's blank."""

from __future__ import annotations

import math
from dataclasses import replace

from cpipe.common.arrays import Point
from cpipe.design.model import Part
from cpipe.layouts.kinds import KINDS, ROSETTE
from cpipe.layouts.outlines.shapes import ShapeName
from cpipe.processes.base import FlatProcess
from cpipe.processes.blanks import Blank, BlankShape, scaled_point
from cpipe.processes.kinds import SOLID_PROCESSES
from cpipe.reading.document import KeyPath
from cpipe.reading.section import Question
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.schema import PARTS_KEY
from cpipe.reading.yaml.tree import Mapping
from cpipe.web.controls.changes import millimetres, with_keys_swapped
from cpipe.web.controls.draft import Draft, LayoutDraft, Record
from cpipe.web.controls.keys import key_control, name_of
from cpipe.web.controls.model import Control, Edit, Kind
from cpipe.web.controls.wording import help_for

EXTENTS = ["size", "within", "repeat"]
FILLED_KINDS = [key for key, kind in KINDS.items() if kind.fills_outline]
USUAL_WIDTH = 150.0  # mm, of an outline with nothing to go by

STARTING_LAYOUTS = {
    "polygon": {"polygon": "6", "diameter": "110mm"},
    "tiling": {"tiling": "3-4-3-12", "edge": "26mm", "size": "[150mm, 150mm]"},
    "cells": {"cells": "26", "within": "{circle: 180mm}"},
    "rosette": {"tiling": "hexagonal", "rosette": "12", "diameter": "200mm"},
    "hyperbolic": {"hyperbolic": "[7, 3]", "diameter": "200mm"},
    "text": {"text": "Hello", "height": "25mm"},
    "solid": {"solid": "cube", "size": "80mm"},
    "flower": {"flower": "tulip", "size": "120mm"},
}
_PROCESS_FOR_3D = "sls"  # powder holds up any shape
_CELLS_ON_A_FORM = "24"
_BLANK_BORDER = 5  # mm round the pattern
_SCALES = ("cells", "edge")
_KEPT_WITH_THE_OUTLINE = ("size", "within", "fit")


def kind_control(draft: Draft, layout: LayoutDraft, only: tuple[str, ...] = ()) -> Control:
    """The kind of layout. A member may become only what its group can hold: all flat, or all 3D.

    `only` lists the kinds, where a form gives the outline.
    """
    kinds = list(only or STARTING_LAYOUTS)
    if layout.is_member or draft.part.form:
        is_solid = draft.part.layout.dimension == 3
        kinds = [kind for kind in kinds if _is_always_3d(kind) == is_solid]
    if layout.kind not in kinds:
        kinds.insert(0, layout.kind)
    return Control(
        name=name_of(layout.steps),
        label="Layout",
        kind=Kind.CHOICE,
        value=layout.kind,
        steps=layout.steps,
        write=lambda kind: _with_kind(draft, layout, kind, is_surface=bool(only)),
        help="The kind of pattern. Another kind starts afresh, and keeps the other settings that still apply.",
        options=tuple(kinds),
    )


def _is_always_3d(kind: str) -> bool:
    return KINDS.get(kind, ROSETTE).is_always_3d


def _with_kind(draft: Draft, layout: LayoutDraft, kind: str, *, is_surface: bool) -> Edit:
    if kind == layout.kind:
        return Edit(draft.text)
    keys = dict(STARTING_LAYOUTS[kind])
    kept = []
    if kind in FILLED_KINDS and (is_surface or has_outline(layout)):
        kept = ["label", "window"] if is_surface else list(_KEPT_WITH_THE_OUTLINE)
        keys = {key: literal for key, literal in keys.items() if key not in EXTENTS}
        if not any(draft.node(*layout.steps, key) for key in _SCALES):  # cpipe goes on choosing the scale
            kept.append("detail")
            keys = {key: literal for key, literal in keys.items() if key not in _SCALES}
        if is_surface:  # with no kind written it would be hexagons, and not every tiling suits a curve
            keys = {"tiling": "hexagonal"} if kind == "tiling" else {"cells": _CELLS_ON_A_FORM}
    text = with_layout(draft, layout, keys, kept=kept)
    if _is_always_3d(kind) and draft.part.process.name not in SOLID_PROCESSES:
        text, target = draft.with_own(text, "target")
        text = set_value(text, (*target, "process"), _PROCESS_FOR_3D)
    return Edit(text, asked=tuple((*layout.steps, key) for key in keys), removes_invalid_keys=True)


def with_layout(draft: Draft, layout: LayoutDraft, keys: dict[str, str], *, kept: list[str]) -> str:
    """The text with these keys in place of all of the layout's own, but for those that are `kept`."""
    node = draft.node(*layout.steps)
    entries = node.entries if isinstance(node, Mapping) else []  # a form needs no layout
    leaving = [key.text for key, _ in entries if key.text not in kept]
    return with_keys_swapped(draft.text, layout.steps, leaving, keys)


def keeping_choices(draft: Draft, layout: LayoutDraft, control: Control) -> Control:
    """The control; if it sets a scale that cpipe chose, it also writes the other choices, so that the look stays."""
    is_scale = control.steps[:-1] == layout.steps and control.steps[-1] in _SCALES
    if not is_scale or layout.kind not in FILLED_KINDS or draft.node(*control.steps) is not None:
        return control

    def write(value: str) -> Edit:
        edit = control.write(value)
        text = edit.text
        for key in ("tiling", "symmetry"):
            chosen = layout.values.get(key, "none")
            if chosen != "none" and draft.node(*layout.steps, key) is None:
                text = set_value(text, (*layout.steps, key), str(chosen))
        return edit._replace(text=_with_auto_paths(draft, layout, text))

    return replace(control, write=write)


def _with_auto_paths(draft: Draft, layout: LayoutDraft, text: str) -> str:
    """The text with `paths: auto` for this layout alone, unless it says whether `auto` holds."""
    if draft.node(*layout.paths_steps, "auto") is not None:
        return text
    written = literal_at(text, layout.paths_steps)
    if layout.is_member:
        steps = (*layout.steps[:-1], "paths")
        if written and steps != layout.paths_steps:
            text = set_value(text, steps, written)
    elif layout.steps[0] == PARTS_KEY:
        text, steps = draft.with_own(text, "paths")
    else:
        steps = layout.paths_steps
    node = draft.node(*layout.paths_steps)
    if isinstance(node, Mapping) and node.entries:
        return set_value(text, (*steps, "auto"), "true")
    return set_value(text, steps, "auto")


def has_outline(layout: LayoutDraft) -> bool:
    """Whether it fills an outline that is given by `size` or `within`."""
    return layout.kind in FILLED_KINDS and "repeat" not in layout.values


def outline_width(layout: LayoutDraft) -> float:
    """About how many millimetres across the layout's outline is, so that another can take its place."""
    if layout.kind in FILLED_KINDS and "size" in layout.values:
        return float(layout.values["size"][0])
    return _width_of(layout.values.get("within", {}))


def _width_of(outline: Record) -> float:
    if "rectangle" in outline:
        return float(outline["rectangle"][0])
    if "polygon" in outline:
        return round(float(outline["edge"] / math.sin(math.pi / outline["polygon"])))
    sizes = [outline[key] for key in ("circle", "width", "height") if key in outline]
    return float(sizes[0]) if sizes else USUAL_WIDTH


def outline_control(draft: Draft, layout: LayoutDraft) -> Control:
    """The outline that a tiling or cells fill."""
    width = outline_width(layout)
    across = millimetres(width)
    outlines = {
        "rectangle": {"size": f"[{across}, {across}]"},
        "circle": {"within": f"{{circle: {across}}}"},
        "polygon": {"within": f"{{polygon: 6, edge: {millimetres(width / 2)}}}"},
        **{shape.value: {"within": _shape_literal(shape, across)} for shape in ShapeName},
        "text": {"within": f"{{text: S, height: {across}}}"},
    }
    if layout.kind == "tiling" and layout.values["tiling"] != "penrose":
        outlines["whole-repeats"] = {"repeat": "[2, 2]"}

    present = (
        "whole-repeats" if "repeat" in layout.values else _outline_name(layout.values.get("within", {"rectangle": 0}))
    )

    def write(name: str) -> Edit:
        if name == present:
            return Edit(draft.text)
        text = with_keys_swapped(draft.text, layout.steps, EXTENTS, outlines[name])
        kept = tuple((*layout.steps, key) for key in (*EXTENTS, *_SCALES, "window", "label"))
        return Edit(text, asked=kept, removes_invalid_keys=True)  # such as a symmetry that the new outline lacks

    steps = (*layout.steps, "within")
    return Control(
        name=name_of(steps),
        label="Outline",
        kind=Kind.CHOICE,
        value=present,
        steps=steps,
        write=write,
        help="The shape that the pattern fills. For one of your own, choose a drawing.",
        options=tuple(dict.fromkeys([*outlines, present])),
    )


def drawing_control(draft: Draft, outline: KeyPath, label: str) -> Control:
    """The file that gives the outline at these steps, which need not have one yet."""
    steps = (*outline, "file")
    written = draft.questions.get(steps, Question()).answer
    return replace(key_control(draft, steps, Question(written, is_required=True)), label=label)


def blank_control(draft: Draft) -> Control:
    """The blank of an etching. A plain rectangle or circle fits the pattern, and the others have a size."""
    steps = (*draft.section("target"), "blank")
    blank = draft.record["target"]["blank"]
    across = millimetres(blank_width(draft))
    blanks = {shape.value: shape.value for shape in BlankShape if shape is not BlankShape.OUTLINE}
    blanks["sized-rectangle"] = f"{{rectangle: [{across}, {across}]}}"
    blanks["sized-circle"] = f"{{circle: {across}}}"
    blanks |= {shape.value: _shape_literal(shape, across) for shape in ShapeName}

    present = blank
    if isinstance(blank, dict):
        outline_name = _outline_name(blank)
        present = f"sized-{outline_name}" if f"sized-{outline_name}" in blanks else outline_name

    def write(name: str) -> Edit:
        if name == present:
            return Edit(draft.text)
        return Edit(set_value(draft.text, steps, blanks[name]), asked=(steps,))

    return Control(
        name=name_of(steps),
        label="Blank",
        kind=Kind.CHOICE,
        value=present,
        steps=steps,
        write=write,
        help=help_for(steps),
        options=tuple(dict.fromkeys([*blanks, present])),
    )


def blank_width(draft: Draft) -> float:
    """About how many millimetres across an etching's blank is."""
    blank = draft.record["target"]["blank"]
    if isinstance(blank, dict):
        return _width_of(blank)
    return math.ceil(draft.part.workload().span / draft.part.scale) + 2 * _BLANK_BORDER


def blank_of(part: Part) -> Blank | None:
    """The blank that the part is etched on, if its process has one."""
    return part.process.treatment.blank if isinstance(part.process, FlatProcess) else None


def blank_size(part: Part) -> Point | None:
    """The blank's width and height in millimetres before any `resize`. None unless it has a size of its own."""
    blank = blank_of(part)
    if blank is None:
        return None
    if blank.outline is None:
        return scaled_point(blank.size, 1 / part.scale)
    left, bottom, right, top = blank.outline.bounds
    return scaled_point((right - left, top - bottom), 1 / part.scale)


def _shape_literal(shape: ShapeName, across: str) -> str:
    return f"{{shape: {shape.value}, width: {across}}}"


def _outline_name(outline: Record) -> str:
    if "shape" in outline:
        return str(outline["shape"])
    return next(key for key in ("rectangle", "circle", "polygon", "text", "file", "vertices") if key in outline)
