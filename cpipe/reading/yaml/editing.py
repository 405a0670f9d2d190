"""Changing one value in a design's text, leaving its comments, order and spacing as they are."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from collections.abc import Sequence as Steps
from dataclasses import replace

from cpipe.reading.files.encodings import plain
from cpipe.reading.scalars import fold
from cpipe.reading.yaml.overrides import spelt_out, with_value
from cpipe.reading.yaml.restoring_quotes import edited_as_written
from cpipe.reading.yaml.tree import MERGE_KEY, Mapping, Node, Scalar, Sequence, Span, aliases_in, find, parse

_FILE = "<edit>"

# What needs no quotes.
_BARE_IN_JSON = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
_BARE_IN_YAML = re.compile(r"-?\w[\w./-]*")


def set_value(text: str, steps: Steps[str | int], literal: str) -> str:
    """The text with `literal`, which is YAML on one line, under the keys and list indexes of `steps`.

    A value that came from an alias or a merge gets its own copy. JSON stays JSON.
    """
    return _edited(text, lambda editable, root: _with_literal(editable, root, steps, literal))


def _with_literal(text: str, holder: Node | None, steps: Steps[str | int], literal: str) -> str:
    as_json = _is_json(holder)
    value = parse(literal, _FILE)
    assert value is not None

    # Go down as far as the steps are written out in this very place, then write the rest in brackets.
    rest = [str(step) for step in steps]
    while True:
        step = rest.pop(0)
        key, child = _child(holder, step)
        is_written_here = isinstance(holder, Sequence) or _is_own(holder, key)
        can_enter = isinstance(child, Mapping | Sequence) and child.alias is None
        if not (rest and is_written_here and can_enter):
            break
        if isinstance(child, Sequence) and fold(step) == "label" and isinstance(_child(child, rest[0])[1], Scalar):
            break  # its words alone must be written out
        holder = child

    new_value = _on_one_line(with_value(spelt_out(step, child), rest, value, value.place), as_json)
    if is_written_here:
        assert child is not None
        return _replaced(text, key, child, new_value, as_json)
    assert isinstance(holder, Mapping)
    entry = f"{_quoted(step, as_json)}: {new_value}"
    if holder.flow:
        return _inserted_in_braces(text, holder, entry)
    return _inserted_as_line(text, holder, entry)


def remove_key(text: str, steps: Steps[str | int]) -> str:
    """The text without the key that `steps` lead to; unchanged if there is none.

    A mapping that had the key from an alias or a merge gets its own copy of the other keys.
    """
    return _edited(text, lambda editable, root: _without_key(editable, root, steps))


def rename_key(text: str, steps: Steps[str | int], name: str, literal: str) -> str:
    """The text with `name: literal` where the key that `steps` lead to was, so that its comment stays."""
    text = set_value(text, steps, literal)
    return _edited(text, lambda editable, root: _with_name(editable, root, steps, name))


def unshared(text: str, steps: Steps[str | int]) -> str:
    """The text with each alias of the value under `steps` replaced by a copy of it."""
    return _edited(text, lambda editable, root: _with_aliases_of_value_copied(editable, root, steps))


def _with_aliases_of_value_copied(text: str, root: Node | None, steps: Steps[str | int]) -> str:
    value = find(root, steps)
    if value is None or value.alias or not is_written_at(root, steps):
        return text
    for node in reversed(aliases_in(plain(text, _FILE))):
        assert node.alias is not None
        overlaps = node.span.start < value.span.end and value.span.start < node.span.end
        if overlaps:
            text = text[: node.alias.start] + _on_one_line(node, _is_json(root)) + text[node.alias.end :]
    return text


def literal_at(text: str, steps: Steps[str | int]) -> str | None:
    """What is written under `steps`, as YAML on one line; None if nothing is."""
    node = find(parse(plain(text, _FILE), _FILE), steps)
    return None if node is None else literal_of(node)


def literal_of(node: Node) -> str:
    """The node as YAML on one line, with its aliases written out."""
    return _on_one_line(node, as_json=False)


def _with_name(text: str, root: Node | None, steps: Steps[str | int], name: str) -> str:
    key, _ = _child(find(root, steps[:-1]), str(steps[-1]))
    assert key is not None
    return text[: key.span.start] + _quoted(name, _is_json(root)) + text[key.span.end :]


def _without_key(text: str, root: Node | None, steps: Steps[str | int]) -> str:
    holder = find(root, steps[:-1])
    if not isinstance(holder, Mapping):
        return text
    found = holder.entry(str(steps[-1]))
    if found is None:
        return text
    key, value = found

    is_last_line = len(holder.entries) == 1 and not holder.flow  # a blank value would be left
    if len(steps) > 1 and (is_last_line or not is_written_at(root, steps)):
        others = [entry for entry in holder.entries if entry[0] is not key]
        return _with_literal(text, root, steps[:-1], literal_of(replace(holder, entries=others)))

    entry = Span(key.span.start, value.written_span.end)
    text = _with_aliases_written_out(text, entry, _is_json(root))
    if holder.flow:
        return _removed_from_braces(text, entry)
    return _removed_as_lines(text, entry)


def is_written_at(root: Node | None, steps: Steps[str | int]) -> bool:
    """Whether every step is spelt out in this very place, with no alias or merge on the way."""
    holder = root
    for step in steps:
        if holder is None or holder.alias:
            return False
        key, child = _child(holder, str(step))
        if isinstance(holder, Mapping) and not _is_own(holder, key):
            return False
        holder = child
    return True


def _edited(text: str, edit: Callable[[str, Node | None], str]) -> str:
    """The author's text after an edit, which is given the tree and a text that the tree's offsets count in."""
    tidied = plain(text, _FILE)
    root = parse(tidied, _FILE)
    if len(tidied) == len(text):
        return edit(text, root)

    return edited_as_written(text, lambda _: edit(tidied, root))


def _is_json(root: Node | None) -> bool:
    if not isinstance(root, Mapping) or not root.flow:
        return False
    return all(key.quoted for key, _ in root.entries)


def _child(holder: Node | None, step: str) -> tuple[Scalar | None, Node | None]:
    """The key and value one step down. A list item has no key, and a missing entry has neither."""
    if isinstance(holder, Sequence):
        return None, holder.items[int(step)]
    assert isinstance(holder, Mapping)
    return holder.entry(step) or (None, None)


def _is_own(holder: Node | None, key: Scalar | None) -> bool:
    """Whether the key is written inside the mapping, and not merged in from elsewhere."""
    if holder is None or key is None:
        return False
    return holder.span.start <= key.span.start < holder.span.end


def _replaced(text: str, key: Scalar | None, old: Node, new_value: str, as_json: bool) -> str:
    """The text with `new_value` in place of `old`, which hands on its anchor."""
    start = old.written_span.start
    end = _end_without_space(text, old.written_span)
    anchor = re.match(r"&\S+", text[start:end])
    if anchor:
        new_value = f"{anchor[0]} {new_value}"
    text = _with_aliases_written_out(text, Span(start, end), as_json)

    if key is not None:
        is_blank = start == end
        is_below_key = "\n" in text[key.span.end : start]
        if is_blank or is_below_key:
            after_colon = text.index(":", key.span.end) + 1
            return text[:after_colon] + " " + new_value + text[max(end, after_colon) :]
    return text[:start] + new_value + text[end:]


def _with_aliases_written_out(text: str, removed: Span, as_json: bool) -> str:
    """Give a copy to each alias of an anchor inside `removed`. They come after it, so its offsets hold."""
    for node in reversed(aliases_in(plain(text, _FILE))):
        assert node.alias is not None
        anchor_is_removed = removed.start < node.span.start < removed.end
        if anchor_is_removed and node.alias.start > removed.end:
            text = text[: node.alias.start] + _on_one_line(node, as_json) + text[node.alias.end :]
    return text


def _inserted_in_braces(text: str, mapping: Mapping, entry: str) -> str:
    start, end = mapping.span
    unclosed = text[start : end - 1].rstrip()
    last_line = unclosed.rpartition("\n")[2]
    if "#" in last_line:  # a comment may end that line, so go in at the front
        front = text.index("{", start) + 1
        return f"{text[:front]}{entry}, {text[front:]}"
    if unclosed.endswith("{"):
        separator = ""
    elif unclosed.endswith(","):
        separator = " "
    else:
        separator = ", "
    back = start + len(unclosed)
    return text[:back] + separator + entry + text[back:]


def _inserted_as_line(text: str, mapping: Mapping, entry: str) -> str:
    indent = " " * _indent_of(text, mapping)
    line_end = (text + "\n").index("\n", _end_without_space(text, mapping.span))
    return f"{text[:line_end]}\n{indent}{entry}{text[line_end:]}"


def _indent_of(text: str, mapping: Mapping) -> int:
    for key, _ in mapping.entries:
        if _is_own(mapping, key):
            return key.place.column - 1
    merge = text.index(MERGE_KEY, mapping.span.start)  # all that a mapping with no keys of its own holds
    return merge - _line_start(text, merge)


def _removed_from_braces(text: str, entry: Span) -> str:
    """The comma after the entry goes with it; for the last entry, the comma before."""
    before = text[: entry.start]
    after = text[entry.end :]
    comma = re.match(r"\s*,\s*", after)
    if comma:
        return before + after[comma.end() :]
    return before.rstrip().removesuffix(",") + after


def _removed_as_lines(text: str, entry: Span) -> str:
    line_start = _line_start(text, entry.start)
    later_lines = text[entry.end - 1 :].partition("\n")[2]
    follows_dash = bool(text[line_start : entry.start].strip())
    if follows_dash:  # the next key moves up to keep the list item
        return text[: entry.start] + later_lines.lstrip(" ")
    return text[:line_start] + later_lines


def _line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def _end_without_space(text: str, span: Span) -> int:
    return span.start + len(text[span.start : span.end].rstrip())


def _on_one_line(node: Node, as_json: bool) -> str:
    if isinstance(node, Mapping):
        entries = [f"{_quoted(key.text, as_json)}: {_on_one_line(value, as_json)}" for key, value in node.entries]
        return "{" + ", ".join(entries) + "}"
    if isinstance(node, Sequence):
        items = [_on_one_line(item, as_json) for item in node.items]
        return "[" + ", ".join(items) + "]"
    assert isinstance(node, Scalar)
    return _quoted(node.text, as_json)


def _quoted(text: str, as_json: bool) -> str:
    """`text`, in quotes if it needs them."""
    bare = _BARE_IN_JSON if as_json else _BARE_IN_YAML
    if bare.fullmatch(text):
        return text
    return json.dumps(text, ensure_ascii=False)
