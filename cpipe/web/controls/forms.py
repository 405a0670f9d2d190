"""The control that makes a flat design into a lamp, a box or another form."""

from __future__ import annotations

from cpipe.api.form_kinds import processes_for
from cpipe.processes.kinds import SOLID_PROCESSES
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.schema import FORM_KEY, PARTS_KEY, RESIZE_KEY
from cpipe.web.controls.changes import without
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.model import Control, Edit, Kind
from cpipe.web.controls.shapes import EXTENTS

NO_FORM = "flat"
STARTING_FORMS = {
    "cylinder": "{cylinder: 80mm, height: 90mm}",
    "cone": "{cone: [160mm, 100mm], height: 120mm}",
    "vase": "{vase: [70mm, 110mm, 90mm, 50mm, 60mm], height: 160mm}",
    "ball": "{ball: 100mm}",
    "box": "{box: [80mm, 80mm, 100mm]}",
    "prism": "{prism: 6, edge: 60mm, height: 140mm}",
    "stack": "{stack: 4}",
}
_CUTTER = "laser-cut"  # a stack can be printed, but is usually cut
_FLAT_OUTLINE = "{circle: 150mm}"


def form_kind(draft: Draft) -> str:
    """The key that chooses the part's form, or NO_FORM."""
    return next((key for key in draft.record.get(FORM_KEY, {}) if key in STARTING_FORMS), NO_FORM)


def gives_outline(kind: str) -> bool:
    """Whether this kind of form sizes the layout, which then has no outline of its own."""
    return kind not in (NO_FORM, "stack")


def surface_kinds(kind: str, process: str) -> tuple[str, ...]:
    """The layouts that can fill this kind of form. Empty if it takes any flat one."""
    if not gives_outline(kind):
        return ()
    is_unrolled = kind in ("cylinder", "cone") and process not in SOLID_PROCESSES
    return ("tiling",) if is_unrolled else ("tiling", "cells")


def form_control(draft: Draft) -> Control:
    """The kind of form. One that the present process cannot make brings a process that can."""
    return Control(
        name=FORM_KEY,
        label="Form",
        kind=Kind.CHOICE,
        value=form_kind(draft),
        steps=draft.section(FORM_KEY),
        write=lambda kind: _with_form(draft, kind),
        help="The object that the lace becomes: flat, or a lamp, a vase, a box, a lantern or a stack of layers.",
        options=(NO_FORM, *STARTING_FORMS),
    )


def _with_form(draft: Draft, kind: str) -> Edit:
    present = form_kind(draft)
    if kind == present:
        return Edit(draft.text)
    text = draft.text
    if gives_outline(kind) or gives_outline(present):
        text = _with_layout_for(draft, text, kind)

    is_shared = len(draft.design.parts) > 1
    steps = (PARTS_KEY, draft.part.name, FORM_KEY) if is_shared else draft.section(FORM_KEY)
    if kind == NO_FORM:
        is_inherited = len(steps) > 1 and draft.node(FORM_KEY) is not None
        text = set_value(text, steps, "{}") if is_inherited else without(text, steps)
        return Edit(text, removes_invalid_keys=True)

    text = set_value(text, steps, STARTING_FORMS[kind])
    if gives_outline(kind):
        text = without(text, (RESIZE_KEY,))
    processes = processes_for(kind)
    if draft.part.process.name not in processes:
        text, target = draft.with_own(text, "target")
        text = set_value(text, (*target, "process"), _CUTTER if kind == "stack" else processes[0])
    return Edit(text, asked=(steps,), removes_invalid_keys=True)


def _with_layout_for(draft: Draft, text: str, kind: str) -> str:
    """The text with an outline for a flat layout, or with none for a surface. The pattern stays if it can."""
    if gives_outline(kind) and draft.node(*draft.section("layout")) is None:
        return text
    text, layout = draft.with_own(text, "layout")
    if not gives_outline(kind):
        return set_value(text, (*layout, "within"), _FLAT_OUTLINE)
    if draft.figures[0].kind not in surface_kinds(kind, draft.part.process.name):
        return set_value(text, layout, "{tiling: hexagonal}")
    if literal_at(text, (*layout, "tiling")) is None and literal_at(text, (*layout, "cells")) is None:
        text = set_value(text, (*layout, "tiling"), "hexagonal")
    for key in EXTENTS:
        text = without(text, (*layout, key))
    return text
