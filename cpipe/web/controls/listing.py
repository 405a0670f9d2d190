"""Every control of a part: the few that matter first, and the rest in folds."""

from __future__ import annotations

from dataclasses import replace

from cpipe.processes.base import FlatProcess
from cpipe.reading.document import KeyPath
from cpipe.reading.files.encodings import plain
from cpipe.reading.section import Question
from cpipe.reading.yaml.editing import is_written_at
from cpipe.reading.yaml.placeholders import has_braces
from cpipe.reading.yaml.schema import FORM_KEY, PARTS_KEY, section_names
from cpipe.reading.yaml.tree import Scalar, aliases_in
from cpipe.web.controls import forms, shapes, strokes, target, wording
from cpipe.web.controls.changes import without
from cpipe.web.controls.draft import Draft, LayoutDraft, is_under
from cpipe.web.controls.keys import is_switch, key_control, name_of
from cpipe.web.controls.model import CLEARED, MAIN, Control, Edit, Kind

# The controls that are always in view, in order, by their key within a section. Each has a short name.
_OF_THE_LETTERING = {"text": "text", "height": "text_height"}
_OF_THE_PATTERN = {
    "polygon": "sides",
    "tiling": "tiling",
    "rosette": "rosette",
    "hyperbolic": "hyperbolic",
    "detail": "detail",
    "cells": "cells",
    "symmetry": "symmetry",
    "solid": "solid",
    "flower": "flower",
    "edge": "edge",
    "diameter": "diameter",
    "within": "outline",
    "within.text": "outline_text",
    "within.file": "drawing",
    "size": "size",
    "repeat": "repeat",
    "within.circle": "outline_diameter",
    "within.rectangle": "outline_size",
    "within.polygon": "outline_sides",
    "within.edge": "outline_edge",
    "within.width": "outline_width",
    "within.height": "outline_height",
    "petals": "petals",
    "head": "head",
    "bend": "bend",
}
_OF_THE_PATHS = {"distribution": "distribution", "per_leaf": "per_leaf", "count": "count", "eta": "eta"}
_OF_THE_STROKE = {"width": "width", "shading.thinnest": "thinnest", "shading.thickest": "thickest"}
_OF_THE_TARGET = {
    "process": "process",
    "material": "material",
    "bed": "bed",
    "bed.size": "bed_size",
    "colour": "colour",
}
_FOLDED_SHORT_NAMES = {"stroke.shading.file": "picture", "batch.table": "table"}

_NOT_OFFERED = ("cpipe", "seed", "units")  # the seed comes last, and the others are no choice of an artist's
_TYPED_ONLY = ("patch",)  # lists of parts that refer to each other
_RIVALS = {"repeat": "scatter", "scatter": "repeat"}  # a member takes one or the other
_COPIED_ALREADY = {"repeat": "this shape is already copied in a ring", "scatter": "this shape is already scattered"}
_SIZED_BY_ONE_LENGTH = ("polygon", "solid", "flower")


def part_controls(draft: Draft) -> list[Control]:
    """The part's controls in the order shown, with the seed last."""
    found = []
    if draft.part.layout.dimension == 2:
        found += [forms.form_control(draft), *_asked_controls(draft, draft.section(FORM_KEY))]
    for figure in draft.figures:
        found += _figure_controls(draft, figure)
    found += _in_fold("Paths", strokes.path_controls(draft, draft.section("paths")))
    found += _in_fold("Stroke", _stroke_controls(draft))
    found += _in_fold("Picture", _picture_controls(draft))
    found += _in_fold("Making", _target_controls(draft))
    if draft.part.form is None or draft.part.form.takes_resize:
        found += _in_fold("Finished size", target.resize_controls(draft))
    found += _in_fold("Batch", target.batch_controls(draft))
    found += _in_fold("Whole design", [*_design_controls(draft), strokes.seed_control(draft)])

    shared = _shared_spans(draft)
    found = [_with_caveats(draft, control, shared) for control in found]
    return _main_first(draft, found)


def _in_fold(title: str, controls: list[Control]) -> list[Control]:
    return [replace(control, fold=title) for control in controls]


def _asked_controls(draft: Draft, section: KeyPath, *, leaving: tuple[str, ...] = ()) -> list[Control]:
    """A control for each key that the section's reader asked for, but for those that it is `leaving` to others."""
    asked = [steps for steps in draft.questions if is_under(steps, section) and steps != section]
    holders = {steps[:length] for steps in asked for length in range(len(section), len(steps))}
    found = []
    for steps in asked:
        if steps[len(section)] in leaving or (steps in holders and not is_switch(steps)):
            continue
        found.append(key_control(draft, steps))
    return found


def _figure_controls(draft: Draft, figure: LayoutDraft) -> list[Control]:
    surface_kinds = forms.surface_kinds(forms.form_kind(draft), draft.part.process.name)
    is_surface = bool(surface_kinds)
    found = [shapes.kind_control(draft, figure, only=surface_kinds)]
    leaving: tuple[str, ...] = ("group", *_TYPED_ONLY)
    if isinstance(figure.values.get("tiling"), dict):
        leaving += ("tiling",)
    if figure.kind != "rosette":  # the choice of layout makes one
        leaving += ("rosette",)
    if is_surface:
        leaving += tuple(shapes.EXTENTS)
    own = _asked_controls(draft, figure.steps, leaving=leaving)
    if figure.kind in shapes.FILLED_KINDS and not is_surface:
        found.append(shapes.outline_control(draft, figure))
        drawing = shapes.drawing_control(draft, (*figure.steps, "within"), label="Outline drawing")
        own = _with_specials(own, [drawing], without_key=(*figure.steps, "within", "shape"))
    if figure.entry.takes_openings and draft.part.layout.dimension == 2 and not draft.part.stroke.per_tile:
        switches = [(*figure.steps, key) for key in ("label", "window")]
        own += [key_control(draft, steps) for steps in switches if steps not in draft.questions]
    found += [shapes.keeping_choices(draft, figure, control) for control in own]
    if not figure.is_member:
        return _in_fold("Layout", found)

    entry = figure.steps[:-1]
    placing = _asked_controls(draft, entry, leaving=("layout", "paths", "stroke", "name"))
    for control in placing:
        rival = _RIVALS.get(str(control.steps[-1]))
        has_rival = rival is not None and draft.node(*entry, rival) is not None
        disabled = _COPIED_ALREADY[str(rival)] if has_rival else ""
        found.append(replace(control, disabled=disabled))
    found += strokes.width_controls(draft, (*entry, "stroke", "width"))
    if is_under(figure.paths_steps, entry):
        found += strokes.path_controls(draft, figure.paths_steps)
    return _in_fold(_member_title(figure), found)


def _member_title(figure: LayoutDraft) -> str:
    """Such as "Shape 1: 6 sides" for a polygon, or "Shape 2: lettering"."""
    kind = wording.option_labels(figure.steps, [figure.kind])[figure.kind].lower()
    if figure.kind == "polygon":
        kind = f"{figure.values['polygon']} sides"
    name = figure.title.replace("Member", "Shape").replace(", member", ", shape").replace("_", " ")
    return f"{name}: {kind}"


def _with_specials(others: list[Control], specials: list[Control], *, without_key: KeyPath = ()) -> list[Control]:
    """The special controls, then those of all other keys."""
    taken = {without_key, *(control.steps for control in specials)}
    return [*specials, *(control for control in others if control.steps not in taken)]


def _stroke_controls(draft: Draft) -> list[Control]:
    stroke = draft.section("stroke")
    widths = strokes.width_controls(draft, (*stroke, "width"))
    leaves = [figure for figure in draft.figures if figure.kind != "group"]
    if draft.part.stroke.shading:
        widths = [replace(widths[0], disabled="the picture sets the widths, from the thinnest to the thickest")]
    elif all(figure.is_member and draft.node(*figure.steps[:-1], "stroke", "width") for figure in leaves):
        widths = [replace(control, disabled="every shape has a width of its own") for control in widths]
    leaving = ("width", "shading", "pieces") if draft.part.form else ("width", "shading")  # a form is one lace
    return [*widths, *_asked_controls(draft, stroke, leaving=leaving)]


def _picture_controls(draft: Draft) -> list[Control]:
    shading = (*draft.section("stroke"), "shading")
    picture = key_control(draft, (*shading, "file"))

    def write(name: str) -> Edit:
        return Edit(without(draft.text, shading)) if name == CLEARED else picture.write(name)

    return _with_specials(_asked_controls(draft, shading), [replace(picture, write=write)])


def _target_controls(draft: Draft) -> list[Control]:
    steps = draft.section("target")
    specials = [target.process_control(draft), target.colour_control(draft), *target.bed_controls(draft)]
    process = draft.part.process
    if isinstance(process, FlatProcess) and process.treatment.blank:
        specials.append(shapes.blank_control(draft))
        specials.append(shapes.drawing_control(draft, (*steps, "blank"), label="Blank drawing"))
    leaving: tuple[str, ...] = ()
    if isinstance(process, FlatProcess) and not process.takes_stake:
        leaving = ("stake",) if process.takes_fittings else target.FITTINGS
    if forms.gives_outline(forms.form_kind(draft)):
        leaving = target.FITTINGS
    if draft.part.form:
        leaving += ("stencil",)
    return _with_specials(
        _asked_controls(draft, steps, leaving=leaving), specials, without_key=(*steps, "blank", "shape")
    )


def _design_controls(draft: Draft) -> list[Control]:
    found = []
    for steps in draft.design.questions:
        if steps[0] in _NOT_OFFERED or steps == ("mockup",):
            continue
        question = Question(draft.design.guide_units) if steps == ("guide_units",) else None
        found.append(key_control(draft, steps, question))
    return found


def _shared_spans(draft: Draft) -> list[range]:
    """The stretches of the text that an alias refers to."""
    if "*" not in draft.text:
        return []
    return [range(*alias.span) for alias in aliases_in(plain(draft.text, file=""))]


def _with_caveats(draft: Draft, control: Control, shared: list[range]) -> Control:
    """The control, disabled or with a note if something else in the design has a say in its key."""
    node = draft.node(*control.steps)
    if draft.design.template is not None:
        is_column = isinstance(node, Scalar) and has_braces(node.text)
        is_lettering = control.kind is Kind.TEXT and control.steps[-1] == "text"
        place = draft.part.source.document.values.get(control.steps)
        is_setting = place is not None and place.file != draft.part.source.document.file
        if is_setting or (is_column and not is_lettering):
            return replace(control, disabled="each row of the table sets this")

    if draft.part.goal is not None and _is_only_size(draft, control):
        return replace(control, disabled=f"resize sets the finished {draft.part.goal.side}; change that instead")

    notes = []
    if draft.part.scale != 1 and control.unit == "mm" and name_of(control.steps).startswith(("layout", "stroke")):
        notes.append(f"Resize then scales this to {draft.part.scale:.0%}.")
    if _is_inherited_by_others(draft, control.steps):
        notes.append("Other parts share this.")
    elif _is_followed(draft, control.steps, shared):
        notes.append("Other places in the design follow this.")
    return replace(control, note=" ".join(notes)) if notes else control


def _is_followed(draft: Draft, steps: KeyPath, shared: list[range]) -> bool:
    """Whether the key is written inside an anchor that something refers to."""
    node = draft.node(*steps)
    if node is None or node.alias or not is_written_at(draft.root, steps):
        return False
    return any(node.span.start in span for span in shared)


def _is_only_size(draft: Draft, control: Control) -> bool:
    """Whether it is the one length that sizes the whole design."""
    whole = draft.figures[0]
    if len(draft.design.parts) > 1 or whole.kind not in _SIZED_BY_ONE_LENGTH:
        return False
    return control.steps[:-1] == whole.steps and control.unit == "mm"


def _is_inherited_by_others(draft: Draft, steps: KeyPath) -> bool:
    if steps[0] not in section_names():
        return False
    others = [part for part in draft.design.parts if part is not draft.part]
    return any(draft.node(PARTS_KEY, part.name, steps[0]) is None for part in others)


def _main_first(draft: Draft, controls: list[Control]) -> list[Control]:
    """The controls that matter most move out of their folds, and take their short names."""
    groups: list[tuple[KeyPath, dict[str, str]]] = []
    if draft.lettering:
        groups.append((draft.lettering.steps, _OF_THE_LETTERING))
    if draft.pattern:
        groups.append((draft.pattern.steps, _OF_THE_PATTERN))
        groups.append((draft.pattern.paths_steps, _OF_THE_PATHS))
    groups.append((draft.section("stroke"), _OF_THE_STROKE))
    groups.append((draft.section("target"), _OF_THE_TARGET))

    by_name = {control.name: control for control in controls}
    main = [replace(by_name.pop("layout"), fold=MAIN)]
    of_form = [by_name.pop(name) for name in list(by_name) if name.partition(".")[0] == FORM_KEY]
    for section, short_names in groups:
        for key, short_name in short_names.items():
            control = by_name.pop(f"{name_of(section)}.{key}", None)
            if control is not None:
                main.append(replace(control, name=short_name, fold=MAIN))
    folded = [replace(control, name=_FOLDED_SHORT_NAMES.get(name, name)) for name, control in by_name.items()]
    return [*of_form, *main, *folded] if draft.part.form else [*main[:1], *of_form, *main[1:], *folded]
