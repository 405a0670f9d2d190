"""YAML text → a tree of located nodes. Scalars stay text: the schema decides what they mean."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import yaml

from cpipe.errors import DesignError, Place
from cpipe.reading.scalars import fold
from cpipe.reading.yaml.syntax import MOST_DEPTH, TOO_DEEP, Lines, explain

MOST_VALUES = 50_000  # with aliases expanded, since a few lines of them can stand for millions
MERGE_KEY = "<<"

_LOADER: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # the faster one, where it is installed
_STANDARD_TAGS = [f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")]
_KNOWN_TAGS = {None, "!", *_STANDARD_TAGS}


class Span(NamedTuple):
    """Character offsets in the text, as in a slice."""

    start: int
    end: int


NOT_IN_TEXT = Span(0, 0)


@dataclass
class Node:
    """A value and where it is written. An alias is a copy of its anchor's node, with `alias` set."""

    place: Place
    span: Span
    size: int = field(default=1, kw_only=True)  # values in it, with aliases expanded
    depth: int = field(default=1, kw_only=True)  # levels in it, itself included
    alias: Span | None = field(default=None, kw_only=True)  # the *name that stands for it

    @property
    def written_span(self) -> Span:
        """The text that stands at this point of the tree: the alias, or else the value itself."""
        return self.alias or self.span


@dataclass
class Scalar(Node):
    """A word, a number or any other single value, as text."""

    text: str
    quoted: bool

    @property
    def is_blank(self) -> bool:
        """Whether nothing at all is written, not even a pair of quotes."""
        return not self.quoted and not self.text


@dataclass
class Sequence(Node):
    """A list. `flow` says that it is written in [...]."""

    items: list[Node]
    flow: bool


Entry = tuple[Scalar, Node]


@dataclass
class Mapping(Node):
    """Keys and their values, repeats included. `flow` says that it is written in {...}."""

    entries: list[Entry]
    flow: bool

    def entry(self, key: str) -> Entry | None:
        """The first entry with that key, however it is spelt."""
        for name, value in self.entries:
            if fold(name.text) == fold(key):
                return name, value
        return None

    def get(self, key: str) -> Node | None:
        """The value of that entry."""
        entry = self.entry(key)
        return None if entry is None else entry[1]


def is_blank(node: Node) -> bool:
    """Whether nothing is written for this node."""
    return isinstance(node, Scalar) and node.is_blank


def find(node: Node | None, steps: Iterable[str | int]) -> Node | None:
    """The node that keys and list indexes lead to, or None if a key is not written."""
    for step in steps:
        if isinstance(node, Sequence):
            node = node.items[int(step)]
        elif isinstance(node, Mapping):
            node = node.get(str(step))
        else:
            return None
    return node


def parse(text: str, file: str) -> Node | None:
    """The document's root, or None for an empty one. `file` is what errors call the text."""
    builder = _TreeBuilder(text, file)
    try:
        return builder.root()
    except yaml.MarkedYAMLError as error:
        raise explain(error, builder.lines, builder.open_brackets) from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise DesignError.at(Place(file), f"this is not YAML: {error}") from None


def aliases_in(text: str) -> list[Node]:
    """Every alias of a valid document, merges included, in the order written."""
    builder = _TreeBuilder(text, file="")
    builder.root()
    return builder.aliases


class _TreeBuilder:
    """Builds nodes from the parser's events, refusing a document as soon as it is too large or too deep."""

    def __init__(self, text: str, file: str) -> None:
        self.lines = Lines(text, file)
        self.events: Iterator[Any] = iter(yaml.parse(text, _LOADER))
        self.anchors: dict[str, Node] = {}
        self.aliases: list[Node] = []
        self.open_brackets: list[Place] = []
        self.value_count = 0

    def root(self) -> Node | None:
        """Read the whole text, which may hold one document that is not blank."""
        roots = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                root = self.node(next(self.events), depth=1)
                if not is_blank(root):
                    roots.append(root)
        if len(roots) > 1:
            message = "a second document starts here; keep one design in a file and remove the ---"
            raise DesignError.at(roots[1].place, message)
        return roots[0] if roots else None

    def node(self, event: Any, depth: int) -> Node:
        """The node that starts with `event`, using up the events inside it."""
        place = self.lines.place(event.start_mark, event.end_mark)
        span = Span(self.lines.offset(event.start_mark), self.lines.offset(event.end_mark))
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), place, span, depth)

        self.count(place, values=1, depth=depth)
        if event.tag not in _KNOWN_TAGS:
            message = f"the tag {event.tag} is not supported; remove it, or put the value in quotes"
            raise DesignError.at(place, message)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = Scalar(place, span, text=event.value, quoted=bool(event.style))
        else:
            node = self.collection(event, place, span.start, depth)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def alias(self, name: str, place: Place, span: Span, depth: int) -> Node:
        """A copy of the node anchored as `name`."""
        if name not in self.anchors:
            raise DesignError.at(place, f"the alias *{name} has no finished anchor &{name} before it")
        anchored = self.anchors[name]
        self.count(place, values=anchored.size, depth=depth + anchored.depth - 1)
        copy = replace(anchored, alias=span)
        self.aliases.append(copy)
        return copy

    def collection(self, opening: Any, place: Place, start: int, depth: int) -> Node:
        """The list or mapping that the event `opening` starts, at the offset `start`."""
        flow = bool(opening.flow_style)
        if flow:
            self.open_brackets.append(place)
        count_before = self.value_count
        children = []
        event = next(self.events)
        while not isinstance(event, yaml.CollectionEndEvent):
            children.append(self.node(event, depth + 1))
            event = next(self.events)

        if flow:
            self.open_brackets.pop()
            assert event.end_mark is not None
            end = self.lines.offset(event.end_mark)
        else:
            # The parser ends a block after any comments that follow it, which are not its own.
            end = children[-1].written_span.end
        node: Node
        if isinstance(opening, yaml.SequenceStartEvent):
            node = Sequence(place, Span(start, end), children, flow)
        else:
            node = Mapping(place, Span(start, end), _entries(children), flow)
        node.size += self.value_count - count_before
        node.depth += max((child.depth for child in children), default=0)
        return node

    def count(self, place: Place, *, values: int, depth: int) -> None:
        """Count more values, the deepest of them at `depth`, against the limits."""
        self.value_count += values
        if depth > MOST_DEPTH:
            raise DesignError.at(place, TOO_DEEP)
        if self.value_count > MOST_VALUES:
            message = f"with each alias expanded, the design is over the limit of {MOST_VALUES:,} values; shorten it"
            raise DesignError.at(place, message)


def _entries(keys_and_values: list[Node]) -> list[Entry]:
    """A mapping's own entries, then those that `<<` merges in and it does not override."""
    own: list[Entry] = []
    merged: list[Entry] = []
    for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True):
        if not isinstance(key, Scalar):
            raise DesignError.at(key.place, "a key must be a word; check the brackets and colons here")
        if key.text != MERGE_KEY or key.quoted:
            own.append((key, value))
            continue
        sources = value.items if isinstance(value, Sequence) else [value]
        for source in sources:
            if not isinstance(source, Mapping):
                raise DesignError.at(key.place, "<< merges keys, so it needs an alias of a section, such as *wood")
            merged = _extended(merged, source.entries)
    return _extended(own, merged)


def _extended(entries: list[Entry], extras: list[Entry]) -> list[Entry]:
    """`entries`, followed by those of `extras` whose keys they lack."""
    if not extras:
        return entries
    taken = {fold(key.text) for key, _ in entries}
    return entries + [(key, value) for key, value in extras if fold(key.text) not in taken]
