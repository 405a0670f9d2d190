"""The controls of how a design is made, how large, and how many."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from cpipe.api.form_kinds import processes_for
from cpipe.common import resources
from cpipe.processes.base import FlatProcess
from cpipe.processes.kinds import FLAT_PROCESSES
from cpipe.processes.materials import Family
from cpipe.reading.scalars import fold
from cpipe.reading.section import Question
from cpipe.reading.yaml.editing import remove_key, set_value
from cpipe.reading.yaml.placeholders import has_braces
from cpipe.reading.yaml.schema import ValueKind, kind_of
from cpipe.reading.yaml.tree import Scalar
from cpipe.web.controls.changes import listed, millimetres, scalar
from cpipe.web.controls.draft import Draft, schema_at
from cpipe.web.controls.forms import form_kind
from cpipe.web.controls.keys import key_control
from cpipe.web.controls.model import CLEARED, Control, Edit, Kind, SliderRange
from cpipe.web.controls.strokes import percentage_in
from cpipe.web.controls.wording import help_for

FITTINGS = ("holes", "hub", "loop", "stake")

_OWN_BED = "own-size"
_USUAL_BED = [300.0, 200.0]  # mm
_USUAL_BED_HEIGHT = 200.0
_BATCHES = {"copies": "{copies: 4}", "seeds": "{seeds: 1..6}"}
_ONE_PIECE = "one-piece"
_AS_DESIGNED = "as-designed"
_PERCENTAGES = SliderRange(low=10, high=400, step=5)


def process_control(draft: Draft) -> Control:
    """The process. Whatever the new one cannot take is dropped."""
    control = key_control(draft, (*draft.section("target"), "process"))

    def write(name: str) -> Edit:
        text = control.write(name).text
        if not FLAT_PROCESSES[name].takes_fittings:
            for key in FITTINGS:
                text = remove_key(text, (*draft.section("target"), key))
        return Edit(text, asked=(control.steps,), removes_invalid_keys=True)

    if draft.part.form:
        control = replace(control, options=processes_for(form_kind(draft)))
    return replace(control, write=write)


def colour_control(draft: Draft) -> Control:
    """One colour for a material, and any number for dyes and inks."""
    steps = (*draft.section("target"), "colour")
    process = draft.part.process
    colours = draft.questions[steps].answer
    if isinstance(colours, str) and isinstance(process, FlatProcess) and process.look.blends_colours:
        colours = [colours]
    return key_control(draft, steps, Question(colours))


def bed_controls(draft: Draft) -> list[Control]:
    """The bed by name, among those of this kind of machine, and by size."""
    steps = (*draft.section("target"), "bed")
    is_printer = draft.part.process.family in (Family.FILAMENT, Family.POWDER)
    presets = resources.table("presets")["beds"]
    names = [name for name, preset in presets.items() if (len(preset["size"]) == 3) == is_printer]
    own = [name for name in names if presets[name].get("for") == draft.part.process.name]
    names = own or [name for name in names if "for" not in presets[name]]
    if draft.part.process.family is Family.BOARD:
        names = []  # no preset is a router's

    sides = draft.record["target"].get("bed")
    node = draft.node(*steps)
    written = fold(node.text) if isinstance(node, Scalar) else ""
    present = next((name for name in presets if fold(name) == written), _OWN_BED)
    if sides is None:
        present = CLEARED
    usual_sides = [*_USUAL_BED, _USUAL_BED_HEIGHT] if is_printer else _USUAL_BED
    by_name = key_control(draft, steps, Question(present))
    by_size = key_control(draft, steps, Question(sides or usual_sides, is_required=True))

    def write(name: str) -> Edit:
        if name == present:
            return Edit(draft.text)
        if name == _OWN_BED:
            return by_size.write(", ".join(map(millimetres, sides or usual_sides)))
        return by_name.write(name)

    options = tuple(dict.fromkeys([CLEARED, *names, present, _OWN_BED]))
    found = [replace(by_name, options=options, write=write, unit="", can_clear=False)]
    if present == _OWN_BED:
        found.append(replace(by_size, name=f"{by_size.name}.size", label="Bed size"))
    return found


def resize_controls(draft: Draft) -> list[Control]:
    """Whether to scale the finished design, and to what."""
    resize = draft.design.record.get("resize")
    about = millimetres(round(max(part.workload().span for part in draft.design.parts)))
    ways = {"percentage": '"100%"', "width": f"{{width: {about}}}", "height": f"{{height: {about}}}"}
    present = _AS_DESIGNED
    if isinstance(resize, dict):
        present = next(iter(resize))
    elif resize is not None:
        present = "percentage"

    def write(way: str) -> Edit:
        if way == present:
            return Edit(draft.text)
        if way == _AS_DESIGNED:
            return Edit(remove_key(draft.text, ("resize",)))
        return Edit(set_value(draft.text, ("resize",), ways[way]))

    choice = Control(
        name="resize",
        label="Resize",
        kind=Kind.CHOICE,
        value=present,
        steps=("resize",),
        write=write,
        help=help_for(("resize",)),
        options=(_AS_DESIGNED, *ways),
    )
    if resize is None:
        return [choice]
    if isinstance(resize, dict):
        size = key_control(draft, ("resize", present), Question(resize[present], is_required=True))
        return [choice, replace(size, label=f"Finished {present}")]
    percentage = replace(
        choice,
        name="resize.percentage",
        label="Scale",
        kind=Kind.NUMBER,
        value=percentage_in(resize),
        write=lambda value: Edit(set_value(draft.text, ("resize",), scalar(f"{percentage_in(value):g}%"))),
        options=(),
        unit="%",
        span=_PERCENTAGES,
    )
    return [choice, percentage]


def batch_controls(draft: Draft) -> list[Control]:
    """One piece or many, and the list that gives each its name."""
    batch = draft.design.record.get("batch", {})
    present = next(iter(batch), _ONE_PIECE)

    def write(kind: str) -> Edit:
        if kind == present:
            return Edit(draft.text)
        text = _with_first_row(draft) if present == "table" else draft.text
        if kind == _ONE_PIECE:
            return Edit(without_batch(text))
        return Edit(set_value(text, ("batch",), _BATCHES[kind]))

    choice = Control(
        name="batch",
        label="Batch",
        kind=Kind.CHOICE,
        value=present,
        steps=("batch",),
        write=write,
        help="Many pieces on shared sheets: copies of one, a different pattern on each, or one for each row of a list.",
        options=tuple(dict.fromkeys([_ONE_PIECE, *_BATCHES, present])),
    )
    found = [choice]
    if present in _BATCHES:
        found.append(key_control(draft, ("batch", present), Question(batch[present], is_required=True)))
    node = draft.node("batch", "table")
    table = key_control(draft, ("batch", "table"), Question(node.text if isinstance(node, Scalar) else None))
    found.append(replace(table, label="List of names", write=lambda name: _with_table(table, write, name)))
    return found


def _with_table(table: Control, write_kind: Callable[[str], Edit], name: str) -> Edit:
    return write_kind(_ONE_PIECE) if name == CLEARED else table.write(name)


def _with_first_row(draft: Draft) -> str:
    """The text with the first row's values where it has columns, which mean nothing without their table."""
    text = draft.text
    for part in draft.design.parts:
        for steps, question in (draft.design.questions | part.questions).items():
            node = draft.node(*steps)
            if isinstance(node, Scalar) and has_braces(node.text) and question.answer is not None:
                unit = "mm" if kind_of(schema_at(steps)) is ValueKind.LENGTH else ""
                is_list = isinstance(question.answer, list)
                value = ", ".join(map(str, question.answer)) if is_list else str(question.answer)
                text = set_value(text, steps, listed(value, unit) if is_list else scalar(value, unit))
    return text


def without_batch(text: str) -> str:
    """The text of a design that makes one piece."""
    return remove_key(text, ("batch",))
