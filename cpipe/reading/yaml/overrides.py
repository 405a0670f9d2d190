"""Settings from outside the file, such as `--set stroke.width=2mm`, laid over its tree."""

from __future__ import annotations

import re
from dataclasses import replace

from cpipe.errors import DesignError, Place
from cpipe.reading.files.encodings import plain
from cpipe.reading.scalars import fold
from cpipe.reading.yaml.schema import PARTS_KEY, section_names
from cpipe.reading.yaml.tree import NOT_IN_TEXT, Mapping, Node, Scalar, Sequence, parse

MOST_STEPS = 20  # in one dotted key

# A value that starts with anything else is taken as typed, so `#ff0000` needs no quotes.
_YAML_OPENERS = ("[", "{", '"', "'")
# So is one such as `{first} {last}`, which starts with a table's column and could not be YAML.
_COLUMN_AND_MORE = re.compile(r"\s*\{[^{}:,]+\}\s*[^\s#]")


def override(root: Node, key: str, value: str) -> Node:
    """A copy of the tree with a dotted `key` set. A section that a part inherits is copied into it first."""
    place = Place(f"--set {key}={value}")
    return override_with_node(root, key, _value_node(value, place), place)


def override_with_node(root: Node, key: str, node: Node, place: Place) -> Node:
    """As `override`, for a value that is not to be parsed. Mistakes in `key` are reported at `place`."""
    steps = steps_of(key)
    if not 0 < len(steps) <= MOST_STEPS:
        raise DesignError.at(place, "expected KEY=VALUE, as in stroke.width=2mm")
    root = _with_own_section(root, steps, place)
    return with_value(root, steps, node, place)


def steps_of(key: str) -> list[str]:
    """The keys and list indexes in a dotted key."""
    return [step for step in re.split(r"[.\[\]]", key) if step]


def _value_node(text: str, place: Place) -> Node:
    text = plain(text, place.file)
    if not text.lstrip().startswith(_YAML_OPENERS) or _COLUMN_AND_MORE.match(text):
        return Scalar(place, NOT_IN_TEXT, text.strip(), quoted=False)
    node = parse(text, place.file)
    assert node is not None
    return node


def _with_own_section(root: Node, steps: list[str], place: Place) -> Node:
    """For steps such as parts.NAME.SECTION.KEY, give the part its own copy of a section that it inherits."""
    if not isinstance(root, Mapping) or len(steps) < 4:
        return root
    parts_key, part_name, section, *_ = steps
    if fold(parts_key) != PARTS_KEY or fold(section) not in section_names():
        return root
    parts = root.get(PARTS_KEY)
    part = parts.get(part_name) if isinstance(parts, Mapping) else None
    inherited = root.get(section)
    if part is None or inherited is None:
        return root
    if isinstance(part, Mapping) and part.get(section) is not None:
        return root
    return with_value(root, [parts_key, part_name, section], inherited, place)


def with_value(node: Node | None, steps: list[str], value: Node, place: Place) -> Node:
    """A copy of `node` with `value` at the end of `steps`. Missing mappings on the way are made at `place`."""
    if not steps:
        return value
    if isinstance(node, Sequence):
        return _sequence_with_value(node, steps, value, place)
    if not isinstance(node, Mapping):
        node = Mapping(place, NOT_IN_TEXT, entries=[], flow=False)
    return _mapping_with_value(node, steps, value, place)


def _sequence_with_value(node: Sequence, steps: list[str], value: Node, place: Place) -> Sequence:
    step, *rest = steps
    items = list(node.items)
    if step not in map(str, range(len(items))):
        raise DesignError.at(place, f"this list has items 0 to {len(items) - 1}; choose one of those", key=step)
    index = int(step)
    items[index] = with_value(items[index], rest, value, place)
    # The items no longer stand side by side in brackets, so their commas are not to be judged.
    return replace(node, items=items, flow=False)


def _mapping_with_value(node: Mapping, steps: list[str], value: Node, place: Place) -> Mapping:
    step, *rest = steps
    entries = list(node.entries)
    index = _index_of_key(node, step)
    if index is None:
        key = Scalar(place, NOT_IN_TEXT, step, quoted=False)
        entries.append((key, with_value(None, rest, value, place)))
    else:
        key, old_value = entries[index]
        if not rest:
            key = replace(key, place=place)  # a mistake in the new value is not the file's
        entries[index] = (key, with_value(spelt_out(step, old_value), rest, value, place))
    return replace(node, entries=entries)


def spelt_out(key: str, value: Node | None) -> Node | None:
    """The key's value with its short form written out, so that it stays when a key is set under it.

    `paths: auto` is `paths: {auto: true}`, and `label: Ada` is `label: {text: Ada}`, in a list too.
    """
    if fold(key) == "label" and isinstance(value, Scalar) and not value.is_blank:
        text = Scalar(value.place, NOT_IN_TEXT, "text", quoted=False)
        return Mapping(value.place, NOT_IN_TEXT, entries=[(text, value)], flow=False)
    if fold(key) == "label" and isinstance(value, Sequence):
        return replace(value, items=[spelt_out(key, item) or item for item in value.items], flow=False)
    if fold(key) != "paths" or not isinstance(value, Scalar) or fold(value.text) != "auto":
        return value
    auto = Scalar(value.place, NOT_IN_TEXT, "auto", quoted=False)
    return Mapping(value.place, NOT_IN_TEXT, entries=[(auto, replace(auto, text="true"))], flow=False)


def _index_of_key(node: Mapping, key: str) -> int | None:
    """The position of the key's entry. The exact spelling wins, since parts may have names that fold alike."""
    names = [name.text for name, _ in node.entries]
    if key in names:
        return names.index(key)
    folded = [fold(name) for name in names]
    return folded.index(fold(key)) if fold(key) in folded else None
