"""The controls of paths, strokes and the seed. One control here may stand for several values, and moves them all."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from cpipe.errors import Place, UsageError
from cpipe.reading.document import KeyPath
from cpipe.reading.scalars import Misread
from cpipe.reading.scalars import shown as quoted
from cpipe.reading.section import Question
from cpipe.reading.yaml.convert import slot_value
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.placeholders import Slot
from cpipe.reading.yaml.schema import ValueKind, kind_of
from cpipe.web.controls.changes import millimetres
from cpipe.web.controls.draft import Draft, LayoutDraft, Record, schema_at
from cpipe.web.controls.keys import key_control
from cpipe.web.controls.model import CLEARED, Control, Edit, Kind, SliderRange

_OVERRIDES = ("by_sides", "by_name")
_DECIMALS = 4
_TAPER = SliderRange(low=10, high=300, step=5)  # per cent

_SET_BY_HAND = "every path here is set by hand, so the pattern number changes nothing"
_EVENLY_SPACED = "evenly spaced paths look the same with any pattern number; choose random spacing"


def path_controls(draft: Draft, steps: KeyPath) -> list[Control]:
    """The controls of the `paths` section at `steps`: those for all shapes, then each override that is written."""
    rules = _rules(draft, steps)
    found = []
    for key in dict.fromkeys(key for _, rule in rules for key in rule):
        found += _shared_controls(
            draft, steps, key, [(rule_path, rule[key]) for rule_path, rule in rules if key in rule]
        )
    for rule_path, rule in dict(rules).items():
        for key in rule:
            if rule_path != steps and draft.node(*rule_path, key):
                control = key_control(draft, (*rule_path, key), Question(rule[key]))
                shape = f"{rule_path[-1]} sides" if rule_path[-2] == "by_sides" else rule_path[-1]
                label = key_control(draft, (*steps, key)).label
                found.append(replace(control, label=f"{label}, {shape}"))
    return found


def _rules(draft: Draft, steps: KeyPath) -> list[tuple[KeyPath, Record]]:
    """The values of each shape that uses the section, and where its own would be written."""
    rules: list[tuple[KeyPath, Record]] = []
    for layout in draft.figures:
        if layout.paths_steps != steps:
            continue
        lone = {key: value for key, value in layout.paths.items() if key not in _OVERRIDES}
        if lone:
            rules.append((_rule_path_of_only_shape(draft, layout), lone))
        for override in _OVERRIDES:
            for shape, rule in layout.paths.get(override, {}).items():
                rules.append(((*steps, override, str(shape)), rule))
    return rules


def _rule_path_of_only_shape(draft: Draft, layout: LayoutDraft) -> KeyPath:
    """A layout with one shape has its values directly under `paths` in the record, wherever they are written."""
    by_sides = (*layout.paths_steps, "by_sides")
    if "polygon" in layout.values:
        return (*by_sides, str(layout.values["polygon"]))
    asked = [steps for steps in draft.questions if steps[:-1] == by_sides]
    return asked[0] if len(asked) == 1 else layout.paths_steps


def _shared_controls(draft: Draft, section: KeyPath, key: str, values: list[tuple[KeyPath, Any]]) -> list[Control]:
    """A control for all shapes. It shows what they share, or else the first one's own."""
    written: dict[KeyPath, Any] = {}
    for rule_path, value in values:
        is_overridden = draft.node(*rule_path, key) is not None
        written.setdefault((*rule_path, key) if is_overridden else (*section, key), value)
    steps = (*section, key) if (*section, key) in written else next(iter(written))
    shown = _largest(written[steps]) if key == "per_leaf" else written[steps]
    control = key_control(draft, (*section, key), Question(shown))

    def write(value: str) -> Edit:
        if value.strip() == CLEARED or (len(written) == 1 and written.get(control.steps) == shown):
            return control.write(value)
        text = draft.text
        for place, old in written.items():
            if control.kind is Kind.NUMBER:
                literal = _moved(old, shown=shown, wanted=number_in(control, value), steps=place)
                text = set_value(text, place, literal)
            else:
                text = _written_as(text, place, control.write(value).text, control.steps)
        return Edit(text, asked=tuple(written))

    found = [replace(control, steps=steps, write=write)]
    if key == "per_leaf":
        found.append(_fewest_control(draft, steps, written[steps]))
    return found


def _written_as(text: str, steps: KeyPath, model: str, model_steps: KeyPath) -> str:
    """The text with the value at `steps` that the text `model` has at `model_steps`."""
    literal = literal_at(model, model_steps)
    assert literal is not None
    return set_value(text, steps, literal)


def _moved(old: Any, *, shown: float, wanted: float, steps: KeyPath) -> str:
    """YAML for a value once the control has gone from `shown` to `wanted`. Counts shift, and the rest scale."""
    if isinstance(old, list):
        ends = [_moved(end, shown=shown, wanted=wanted, steps=steps) for end in old]
        return f"[{', '.join(ends)}]"
    schema = schema_at(steps)
    if old == shown or not shown:
        new = wanted
    elif isinstance(wanted, int):
        new = old + wanted - shown
    else:
        new = old * wanted / shown
    new = min(max(new, schema["minimum"]), schema["maximum"])
    return f"{round(new, _DECIMALS):g}"


def _fewest_control(draft: Draft, steps: KeyPath, count: int | list[int]) -> Control:
    most = _largest(count)
    control = key_control(draft, steps, Question(min(count) if isinstance(count, list) else count))

    def write(value: str) -> Edit:
        fewest = number_in(control, value)
        literal = str(most) if fewest == most else f"[{fewest}, {most}]"
        return Edit(set_value(draft.text, steps, literal), asked=(steps,))

    return replace(
        control,
        name=f"{control.name}.fewest",
        label="Fewest paths in a leaf",
        help="Set it lower, and each leaf gets its own number of paths by chance.",
        span=SliderRange(low=1, high=most, step=1),
        write=write,
        can_clear=False,
        disabled="there is only one path in a leaf" if most == 1 else "",
    )


def width_controls(draft: Draft, steps: KeyPath) -> list[Control]:
    """The control of the width at `steps`, which scales a taper, and the control of the taper."""
    width = draft.questions.get(steps, Question()).answer
    control = key_control(draft, steps, Question(_largest(width)))
    if width is None:
        return [control]
    centre, tip = width if isinstance(width, list) else (width, width)

    def with_ends(centre: float, tip: float) -> Edit:
        ends = list(dict.fromkeys([millimetres(centre), millimetres(tip)]))
        literal = ends[0] if len(ends) == 1 else f"[{', '.join(ends)}]"
        return Edit(set_value(draft.text, steps, literal), asked=(steps,))

    def write_width(value: str) -> Edit:
        if centre == tip or value.strip() == CLEARED:
            return control.write(value)
        factor = number_in(control, value) / max(centre, tip)
        return with_ends(centre * factor, tip * factor)

    taper = Control(
        name=f"{control.name}.taper",
        label="Width at the tips",
        kind=Kind.NUMBER,
        value=round(100 * tip / centre, 1),
        steps=steps,
        write=lambda value: with_ends(centre, centre * percentage_in(value) / 100),
        help="As a share of the width at the centre. Anything but 100 % tapers the stroke.",
        unit="%",
        span=_TAPER,
    )
    found = [replace(control, write=write_width)]
    if any(layout.takes_taper for layout in draft.part.layout.basic_layouts):
        found.append(taper)
    return found


def number_in(control: Control, value: str) -> Any:
    """A typed number in the control's unit, read as a design's would be."""
    slot = Slot(text=value, path=control.steps, place=Place(control.label), schema=schema_at(control.steps))
    try:
        number = slot_value(slot, value, "mm")
    except Misread as mistake:
        raise UsageError(f"{control.label}: {mistake}") from None
    if not isinstance(number, int | float):
        raise UsageError(f"{control.label}: expected one number")
    return number if kind_of(slot.schema) is ValueKind.INTEGER else float(number)


def percentage_in(value: str) -> float:
    """A typed percentage, with or without its sign."""
    try:
        return float(value.strip().removesuffix("%"))
    except ValueError:
        raise UsageError(f"expected a percentage, such as 50, not {quoted(value)}") from None


def _largest(value: Any) -> Any:
    return max(value) if isinstance(value, list) else value


def seed_control(draft: Draft) -> Control:
    """The seed, as text, since it can have more digits than a page's numbers."""
    control = key_control(draft, ("seed",))
    disabled = _why_no_seed_shows(draft)
    if not disabled and not _is_random(draft):
        disabled = _EVENLY_SPACED
    return replace(control, kind=Kind.TEXT, value=str(draft.design.seed), span=None, disabled=disabled)


def another(draft: Draft, seed: str) -> Edit:
    """An edit that sets the seed. Where nothing else depends on the seed, it makes even spacing random."""
    reason = _why_no_seed_shows(draft)
    if reason:
        raise UsageError(f"there is no other one: {reason}")
    edit = seed_control(draft).write(seed)
    if _is_random(draft):
        return edit
    text = edit.text
    layout = next(layout for layout in draft.figures if _spacings(layout))
    for rule_path, rule in _rules(draft, layout.paths_steps):
        if "distribution" in rule:
            section = rule_path if draft.node(*rule_path, "distribution") else layout.paths_steps
            text = set_value(text, (*section, "distribution"), "random")
    return Edit(text)


def _why_no_seed_shows(draft: Draft) -> str:
    """Why the seed changes nothing; empty if it does, or would with random spacing."""
    if "seeds" in draft.design.record.get("batch", {}):
        return "the batch lists its own pattern numbers; change those"
    if _is_random(draft) or any(_spacings(layout) for layout in draft.figures):
        return ""
    if draft.pattern is None:
        return "lettering is the same with any pattern number"
    return _SET_BY_HAND


def _is_random(draft: Draft) -> bool:
    """Whether anything in the part is drawn from the seed."""
    for layout in draft.figures:
        is_scattered = layout.is_member and draft.node(*layout.steps[:-1], "scatter") is not None
        if layout.entry.is_random or is_scattered:
            return True
        for rule in _spacings(layout):
            if rule["distribution"] == "random" or isinstance(rule.get("per_leaf"), list):
                return True
    return False


def _spacings(layout: LayoutDraft) -> list[Record]:
    """The layout's rules that space paths by a distribution."""
    rules = [layout.paths]
    for override in _OVERRIDES:
        rules += layout.paths.get(override, {}).values()
    return [rule for rule in rules if "distribution" in rule]
