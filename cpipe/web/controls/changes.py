"""Edits to a design's text, and the removal of keys that an edit makes invalid."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping as AnyMapping

from cpipe.errors import DesignError, Problem, ProblemKind, UsageError
from cpipe.reading.document import KeyPath
from cpipe.reading.yaml.editing import literal_at, remove_key, rename_key, set_value, unshared
from cpipe.reading.yaml.tree import Mapping, find
from cpipe.web.controls.draft import is_under, root_of
from cpipe.web.controls.model import Edit, Loader

_TIDYING_ROUNDS = 6  # one mistake can hide another
_BARE_NUMBER = re.compile(r"[-+]?[\d./]+(e[-+]?\d+)?")
_MEANT_WHEN_EMPTY = ("base", "loop", "stake", "backing")  # `base: {}` asks for a base with the usual sizes
_INHERITED = ("paths", "stroke")


def scalar(value: str, unit: str = "") -> str:
    """YAML for a typed value. A bare length gets its unit, so that the design's `units` cannot change it."""
    if unit == "mm" and _BARE_NUMBER.fullmatch(value.strip()):
        value = value.strip() + unit
    return json.dumps(value, ensure_ascii=False)


def millimetres(length: float) -> str:
    """YAML for a length."""
    return f"{round(length, 3):g}mm"


def listed(values: str, unit: str = "") -> str:
    """YAML for values that are typed with commas between them."""
    items = [scalar(item.strip(), unit) for item in values.split(",") if item.strip()]
    return f"[{', '.join(items)}]"


def with_keys(text: str, section: KeyPath, literals: AnyMapping[str, str]) -> str:
    """The text with several keys of one section set."""
    for key, literal in literals.items():
        text = set_value(text, (*section, key), literal)
    return text


def with_keys_swapped(text: str, section: KeyPath, old: list[str], new: AnyMapping[str, str]) -> str:
    """The text with `new` keys in the places of the `old` ones, in order, so that comments and layout stay."""
    written = [key for key in old if literal_at(text, (*section, key)) is not None]
    for key in written:
        text = unshared(text, (*section, key))  # its new value means something else
    leaving = [key for key in written if key not in new]
    for key, literal in new.items():
        if leaving and key not in written:
            text = rename_key(text, (*section, leaving.pop(0)), key, literal)
        else:
            text = set_value(text, (*section, key), literal)
    for key in leaving:
        text = remove_key(text, (*section, key))
    return text


def without(text: str, steps: KeyPath) -> str:
    """The text without a key, nor any section that is left empty."""
    holder = steps[:-1]
    node = find(root_of(text), holder)
    if not isinstance(node, Mapping) or node.get(str(steps[-1])) is None:
        return text
    if holder and len(node.entries) == 1 and not _matters_when_empty(text, holder):
        return without(text, holder)
    return remove_key(text, steps)


def _matters_when_empty(text: str, section: KeyPath) -> bool:
    """An empty section of a part or a member keeps it from inheriting another."""
    key = section[-1]
    if isinstance(key, int) or key in _MEANT_WHEN_EMPTY:
        return True
    if section[0] == "parts" and len(section) == 2:
        return True  # the part itself
    if key not in _INHERITED or len(section) == 1:
        return False
    is_of_member = isinstance(section[-2], int)
    if is_of_member and key == "stroke":
        return False  # it only ever replaces the width
    outer = [(*section[:length], key) for length in range(len(section) - 1)]
    root = root_of(text)
    return any(isinstance(find(root, steps[:-1]), Mapping) and find(root, steps) for steps in outer)


def validated(edit: Edit, load: Loader, *, what: str) -> str:
    """The edited text without the keys that cannot stay. Raises UsageError, naming `what`, unless it is then valid."""
    text = edit.text
    problems: tuple[Problem, ...] = ()
    for _ in range(_TIDYING_ROUNDS):
        try:
            load(text)
        except DesignError as error:
            problems = error.problems
        else:
            return text
        before = text
        for problem in problems:
            if _may_remove(problem, edit):
                text = without(text, problem.path)
        if text == before:
            break
    reasons = [": ".join(filter(None, (problem.key, problem.message))) for problem in problems]
    raise UsageError(f"{what} was left as it is: " + "\n".join(reasons))


def _may_remove(problem: Problem, edit: Edit) -> bool:
    is_inside_section = len(problem.path) > 1
    was_asked_for = any(is_under(steps, problem.path) or is_under(problem.path, steps) for steps in edit.asked)
    if was_asked_for or not is_inside_section:
        return False
    return edit.removes_invalid_keys or problem.kind is ProblemKind.MISFIT
