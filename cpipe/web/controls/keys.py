"""The control of any one key, made from its schema and from what its reader asked."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from cpipe.reading.document import KeyPath, dotted
from cpipe.reading.section import Question
from cpipe.reading.yaml.editing import literal_of, set_value
from cpipe.reading.yaml.schema import (
    PARTS_KEY,
    Schema,
    ValueKind,
    kind_of,
    proper_names,
    resolved,
    takes_count,
    takes_list,
)
from cpipe.reading.yaml.tree import Scalar
from cpipe.web.controls import wording
from cpipe.web.controls.changes import listed, scalar, without
from cpipe.web.controls.draft import Draft, schema_at
from cpipe.web.controls.model import CLEARED, Control, Edit, Kind

DRAWINGS = (".svg", ".dxf")
PICTURES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".bmp", ".gif")
FONTS = (".ttf", ".otf")
TABLES = (".csv", ".tsv", ".txt", ".xlsx")
_FILES_BY_STEP = {"font": FONTS, "shading": PICTURES, "table": TABLES}

# Keys whose presence is what matters, each with what to write to switch it on.
_SWITCHED_ON = {
    "loop": "true",
    "stake": "true",
    "backing": "true",
    "window": "{circle: 30mm}",
    "label": "{text: Hello}",
    "hub": "{diameter: 20mm, hole: 8mm}",
    "holes": "[{at: [0, 0]}]",
    "base": "{}",
    "scatter": "{count: 3, diameter: 400mm}",
}
_NUMBERS = (ValueKind.INTEGER, ValueKind.NUMBER, ValueKind.LENGTH, ValueKind.OFFSET, ValueKind.ANGLE)
_USUAL_FOLDS = ("2", "3", "4", "5", "6", "8", "12")  # of cells' symmetry; any other can be typed in the text
_USUAL_EDGE = 25.0  # mm
_LONGEST_PAIR = 3
_DECIMALS = 6  # enough to hide what converting a unit adds


def name_of(steps: KeyPath) -> str:
    """A key's control is named after its path within the part, as in "target.kerf"."""
    return dotted(steps[2:] if steps[0] == PARTS_KEY else steps)


def is_switch(steps: KeyPath) -> bool:
    """Whether the key is only switched on or off, and has its sizes under it."""
    return steps[-1] in _SWITCHED_ON


def key_control(draft: Draft, steps: KeyPath, question: Question | None = None) -> Control:
    """The control that sets this key and nothing else. `question` stands in for what the reader asked."""
    question = question or draft.questions.get(steps, Question())
    schema = schema_at(steps)
    answer = _rounded(question.answer)
    is_written = draft.node(*steps) is not None
    kind = _input_kind(steps, schema, answer)
    is_list = takes_list(schema) and kind is not Kind.NUMBER
    unit = wording.unit_for(steps, resolved(schema["items"]) if is_list else schema)

    def write(value: str) -> Edit:
        is_switched_off = is_switch(steps) and value == "false"
        if value.strip() == CLEARED or is_switched_off:
            return Edit(without(draft.text, steps))
        literal = _literal(steps, schema, kind, value, unit)
        return Edit(set_value(draft.text, steps, literal), asked=(steps,))

    control = Control(
        name=name_of(steps),
        label=wording.label_for(steps),
        kind=kind,
        value=answer,
        steps=steps,
        write=write,
        help=wording.help_for(steps),
        unit=unit,
        can_clear=is_written and not question.is_required and not is_switch(steps),
    )
    return _completed(control, draft, schema, question)


def _completed(control: Control, draft: Draft, schema: Schema, question: Question) -> Control:
    """The control with what its kind of input needs."""
    value = control.value
    node = draft.node(*control.steps)
    match control.kind:
        case Kind.NUMBER:
            is_unset_edge = value is None and control.steps[-2:] == ("layout", "edge")  # as on a cone
            size = _USUAL_EDGE if is_unset_edge else value
            return replace(control, span=wording.span_for(control.steps, schema, size))
        case Kind.SWITCH:
            return replace(control, value=value not in (None, False, []))
        case Kind.CHOICE:
            names = question.names or tuple(proper_names(schema))
            if takes_count(schema) and (*control.steps[:-1], "cells") in draft.questions:
                value = str(value) if isinstance(value, int) else value
                names = tuple(dict.fromkeys([*names, *_USUAL_FOLDS, *filter(None, [value])]))
            has_no_default = value is None or (control.can_clear and bool(question.names))
            return replace(control, value=value or CLEARED, options=(CLEARED, *names) if has_no_default else names)
        case Kind.FILE:
            suffixes = [_FILES_BY_STEP[step] for step in control.steps[-2:] if step in _FILES_BY_STEP]
            return replace(control, accept=suffixes[0] if suffixes else DRAWINGS)
        case Kind.TEXT if isinstance(node, Scalar):
            return replace(control, value=node.text)  # with any {column} still in it
        case Kind.TEXT if _is_flat_list(schema) and isinstance(value, list):
            return replace(control, value=", ".join(map(str, value)))
        case Kind.TEXT if node is not None:
            return replace(control, value=literal_of(node))
        case Kind.TEXT:
            return replace(control, value=value if isinstance(value, str) else None)
    return control


def _input_kind(steps: KeyPath, schema: Schema, answer: Any) -> Kind:
    """Whatever has no better input is typed as text."""
    kind = kind_of(schema)
    if is_switch(steps) or kind is ValueKind.BOOLEAN:
        return Kind.SWITCH
    if schema.get("x-file"):
        return Kind.FILE
    if kind is ValueKind.COLOUR:
        return Kind.COLOURS if isinstance(answer, list) else Kind.COLOUR
    if isinstance(answer, dict):
        return Kind.TEXT
    if _is_pair(schema) and (kind is None or isinstance(answer, list)):
        return Kind.PAIR
    if kind is ValueKind.NAME:
        return Kind.CHOICE
    if kind in _NUMBERS or (kind is None and schema.get("type") == "integer"):
        return Kind.NUMBER
    return Kind.TEXT


def _literal(steps: KeyPath, schema: Schema, kind: Kind, value: str, unit: str) -> str:
    """YAML for what an input gives."""
    if is_switch(steps):
        return _SWITCHED_ON[str(steps[-1])] if value == "true" else scalar(value)
    if kind is Kind.PAIR or (kind is Kind.COLOURS and "," in value):
        return listed(value, unit)
    if kind is not Kind.TEXT or kind_of(schema) is ValueKind.TEXT:
        return scalar(value, unit)
    if value.lstrip().startswith(("[", "{")):
        return value
    return listed(value, unit) if _is_flat_list(schema) else scalar(value)


def _is_flat_list(schema: Schema) -> bool:
    return takes_list(schema) and kind_of(resolved(schema["items"])) is not None


def _is_pair(schema: Schema) -> bool:
    return _is_flat_list(schema) and schema["minItems"] > 1 and schema["maxItems"] <= _LONGEST_PAIR


def _rounded(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return round(float(value), _DECIMALS) if isinstance(value, float) else value
