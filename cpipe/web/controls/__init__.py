"""The controls that suit a design, and what setting one does to its text.

listing     every control of a part, from the keys that its readers asked for. It uses:
keys        the control of any one key, from the schema (`wording` has labels and ranges)
forms       the kind of form
shapes      the kind of layout, its outline, and a blank
strokes     paths, stroke widths and the seed
target      process, bed, colours, resize and batch
machines    the machine, which is a process and a bed
sizing      the finished size
choice_pictures  small pictures of the tilings, outlines and forms
dropping    edits the text to use an uploaded file
changes     edits the text, and drops the keys that cannot stay
zoom        tells a change of shape from one of paths or strokes

Parts are counted from 0. `design` is what `text` holds, and `load` reads a changed text; it must find the files
that the design names. A changed text is always a valid design: otherwise UsageError says what is in the way.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cpipe.design.load import loads
from cpipe.design.model import Design
from cpipe.errors import DesignError, UsageError
from cpipe.reading.document import KeyPath
from cpipe.reading.scalars import shown
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.overrides import steps_of
from cpipe.reading.yaml.restoring_quotes import edited_as_written
from cpipe.reading.yaml.schema import PARTS_KEY, section_names
from cpipe.web.controls.changes import scalar, validated
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.dropping import with_dropped
from cpipe.web.controls.listing import part_controls
from cpipe.web.controls.machines import MACHINE, machine_named, with_machine
from cpipe.web.controls.model import CLEARED, Control, Edit, Kind, Loader
from cpipe.web.controls.sizing import FINISHED_SIZE, size_control
from cpipe.web.controls.strokes import another
from cpipe.web.controls.zoom import shape_key

__all__ = ["controls", "edited_as_written", "shape_key", "turned", "with_file", "with_settings"]

ANOTHER = "another"  # turned like a control, to a seed that must show


def controls(text: str, design: Design, part: int, *, load: Loader = loads) -> list[dict[str, Any]]:
    """The part's controls, as `Control.as_json` gives them. Nothing is loaded."""
    return [control.as_json() for control in part_controls(Draft(text, design, part))]


def turned(text: str, design: Design, part: int, name: str, value: str, *, load: Loader = loads) -> str:
    """The text with a control set to `value`, as `Kind` spells it. An empty value clears the key."""
    draft = Draft(text, design, part)
    if name == ANOTHER:
        return validated(another(draft, seed=value), load, what="The pattern")

    if name == MACHINE:
        return validated(with_machine(draft, machine_named(value)), load, what="The machine")

    control = size_control(draft) if name == FINISHED_SIZE else _named(draft, name)
    if control.disabled and name != "seed":  # a seed may be set ahead of what will show it
        raise UsageError(f"{control.label} cannot be changed: {control.disabled}")
    if value == CLEARED and not control.can_clear and CLEARED not in control.options:
        raise UsageError(f"{control.label} needs a value")
    if control.options and value not in (*control.options, CLEARED):
        raise UsageError(f"this design has no control {name} that takes {value}")
    if control.kind is Kind.FILE and value != CLEARED:
        return with_file(text, design, part, value, control=name, load=load)
    try:
        edit = control.write(value)
    except DesignError as error:  # typed brackets that are not YAML
        raise UsageError(f"{control.label} was left as it is: {error.problems[0].message}") from None
    return validated(edit, load, what=control.label)


def with_file(
    text: str, design: Design, part: int, filename: str, control: str | None = None, *, load: Loader = loads
) -> str:
    """The text using a file that lies beside the design: for the named control, or else by the file's kind."""
    draft = Draft(text, design, part)
    edit = with_dropped(draft, filename, _named(draft, control) if control else None, load)
    return validated(edit, load, what="The design")


def with_settings(text: str, design: Design, settings: Mapping[str, str], *, load: Loader = loads) -> str:
    """The text with dotted keys set as `--set` would set them, such as those of a finding's cure."""
    asked = []
    for key, value in settings.items():
        steps = _steps_in(design, key)
        is_inside_part = steps[0] == PARTS_KEY and len(steps) > 3 and steps[2] in section_names()
        if is_inside_part and literal_at(text, steps[:3]) is None:
            text = set_value(text, steps[:3], literal_at(text, steps[2:3]) or "{}")  # its own copy, to change alone
        is_yaml = value.lstrip().startswith(("[", "{", '"', "'"))
        text = set_value(text, steps, value if is_yaml else scalar(value))
        asked.append(steps)
    return validated(Edit(text, asked=tuple(asked)), load, what="The design")


def _steps_in(design: Design, key: str) -> KeyPath:
    """The steps of a dotted key. A part's name may hold dots of its own."""
    for part in design.parts:
        prefix = f"{PARTS_KEY}.{part.name}."
        if key.startswith(prefix):
            return (PARTS_KEY, part.name, *steps_of(key.removeprefix(prefix)))
    return tuple(steps_of(key))


def _named(draft: Draft, name: str) -> Control:
    for control in part_controls(draft):
        if control.name == name:
            return control
    raise UsageError(f"this design has no control {shown(name)}")
