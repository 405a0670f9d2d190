"""One part of a design, seen together with the text that it was read from."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from cpipe.common import resources
from cpipe.design.model import Design, Part
from cpipe.layouts.kinds import KINDS, ROSETTE, LayoutKind
from cpipe.reading.document import KeyPath
from cpipe.reading.files.encodings import plain
from cpipe.reading.scalars import fold
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.schema import PARTS_KEY, Schema, resolved
from cpipe.reading.yaml.tree import Mapping, Node, find, parse

Record = dict[str, Any]

_folded = lru_cache(maxsize=1024)(fold)


@dataclass(frozen=True)
class LayoutDraft:
    """A part's layout, or that of a member of its group. Steps lead to where things are, or would be, written."""

    steps: KeyPath
    values: Record
    paths_steps: KeyPath
    paths: Record
    title: str = ""  # of a member: "Shape 2"

    @property
    def kind(self) -> str:
        """The key that chooses its kind of layout."""
        if "rosette" in self.values:
            return "rosette"
        return next(key for key in self.values if key in KINDS)

    @property
    def entry(self) -> LayoutKind:
        """What the table of kinds says of it."""
        return KINDS.get(self.kind, ROSETTE)

    @property
    def is_member(self) -> bool:
        """Whether it belongs to a group."""
        return bool(self.title)


class Draft:
    """`design` was read from `text`. Parts are counted from 0, and a number past the end is the last."""

    def __init__(self, text: str, design: Design, part_number: int) -> None:
        self.text = text
        self.design = design
        self.part: Part = design.parts[min(max(part_number, 0), len(design.parts) - 1)]
        self.record: Record = design.record[PARTS_KEY][self.part.name]
        self.root = root_of(text)
        self.questions = design.questions | self.part.questions
        self._entries: dict[KeyPath, dict[str, Node]] = {}  # of each mapping, since hundreds of keys are looked up

    def node(self, *steps: str | int) -> Node | None:
        """What is written there, if anything."""
        if not steps:
            return self.root
        holder = self.node(*steps[:-1])
        if not isinstance(holder, Mapping):
            return find(holder, steps[-1:])
        if steps[:-1] not in self._entries:
            self._entries[steps[:-1]] = {_folded(key.text): value for key, value in holder.entries}
        return self._entries[steps[:-1]].get(_folded(str(steps[-1])))

    def section(self, name: str) -> KeyPath:
        """Where the part has this section from: its own entry, or else the top level."""
        own = (PARTS_KEY, self.part.name, name)
        return own if self.node(*own) else (name,)

    def with_own(self, text: str, name: str) -> tuple[str, KeyPath]:
        """The text, and where the section is in it, once no other part inherits the same one."""
        own = (PARTS_KEY, self.part.name, name)
        if len(self.design.parts) == 1 or literal_at(text, own):
            return text, self.section(name)
        return set_value(text, own, literal_at(text, (name,)) or "{}"), own

    @cached_property
    def figures(self) -> list[LayoutDraft]:
        """The part's layout, then every member within it."""
        whole = LayoutDraft(self.section("layout"), self.record["layout"], self.section("paths"), self.record["paths"])
        return list(self._with_members(whole))

    @property
    def pattern(self) -> LayoutDraft | None:
        """The first layout that is neither a group nor lettering."""
        return next((layout for layout in self.figures if layout.kind not in ("group", "text")), None)

    @property
    def lettering(self) -> LayoutDraft | None:
        """The first layout that is text."""
        return next((layout for layout in self.figures if layout.kind == "text"), None)

    def _with_members(self, layout: LayoutDraft) -> Iterator[LayoutDraft]:
        yield layout
        for index, values in enumerate(layout.values.get("group", [])):
            entry = (*layout.steps, "group", index)
            has_own_paths = self.node(*entry, "paths") is not None
            parent = f"{layout.title}, member" if layout.is_member else "Member"
            member = LayoutDraft(
                steps=(*entry, "layout"),
                values=values["layout"],
                paths_steps=(*entry, "paths") if has_own_paths else layout.paths_steps,
                paths=values["paths"],
                title=f"{parent} {values['name']}",
            )
            yield from self._with_members(member)


def root_of(text: str) -> Node | None:
    """The tree of a design's text."""
    return parse(plain(text, file=""), file="")


def schema_at(steps: KeyPath) -> Schema:
    """The schema of the key that `steps` lead to from the top of a design."""
    schema = resources.schema()
    for step in steps:
        if isinstance(step, int):
            inner = schema["items"]
        else:
            inner = schema.get("properties", {}).get(step) or schema["additionalProperties"]
        schema = resolved(inner)
    return schema


def is_under(steps: KeyPath, section: KeyPath) -> bool:
    """Whether `steps` lead to the section or into it."""
    return steps[: len(section)] == section
