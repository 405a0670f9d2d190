"""Located nodes → plain values, read as the schema says."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cpipe.common import resources
from cpipe.errors import DesignError, Problem
from cpipe.reading import scalars
from cpipe.reading.document import Document, KeyPath, dotted
from cpipe.reading.scalars import Misread, fold, near_match, shown, suggestion
from cpipe.reading.yaml.decimal_commas import refuse_decimal_commas, tight_comma
from cpipe.reading.yaml.paper_sizes import paper_size
from cpipe.reading.yaml.placeholders import Slot, has_braces
from cpipe.reading.yaml.schema import (
    Schema,
    ValueKind,
    expected_in_words,
    kind_of,
    proper_names,
    resolved,
    section_keys,
    section_names,
    spellings,
    takes_count,
    takes_list,
    takes_mapping,
    top_level,
)
from cpipe.reading.yaml.syntax import HASH_COLOUR, quote_colour, quote_column
from cpipe.reading.yaml.tree import NOT_IN_TEXT, Mapping, Node, Scalar, Sequence, is_blank
from cpipe.reading.yaml.violations import first_violation, remove_violations

FORMAT_VERSION = 1
DEFAULT_UNITS = "mm"
MOST_PROBLEMS = 100  # past this, the file is unlikely to be a design at all

# A list this short is read even if it is too long, since decimal commas may be the cause.
_ITEMS_ALWAYS_READ = 20
_MOST_ITEMS_IN_A_CELL = 3  # x, y and z
_LONGEST_KEY_SHOWN = 60
_BATCH_KEY = "batch"  # names the table, so it has no slots
_EDITOR_KEY = "$schema"  # accepted only in this spelling, and never suggested

_WORD_KINDS = (ValueKind.NAME, ValueKind.TEXT, ValueKind.COLOUR)
# The kinds that can be read from their text alone.
_READERS: dict[ValueKind, Callable[[str], object]] = {
    ValueKind.BOOLEAN: scalars.boolean,
    ValueKind.COLOUR: scalars.colour,
    ValueKind.INTEGER: scalars.integer,
    ValueKind.NUMBER: scalars.number,
    ValueKind.OFFSET: scalars.offset,
    ValueKind.ANGLE: scalars.angle,
}


def convert(root: Mapping, document: Document, *, with_slots: bool = False) -> dict[str, Any]:
    """The design's valid values, with lengths in millimetres and angles in degrees.

    Each invalid one is left out and reported to `document`.
    `with_slots` gives a Slot for each value that has `{column}` in it.
    """
    _refuse_future_format(root)
    converter = _Converter(document, _units_of(root), with_slots=with_slots)
    data = converter.mapping(root, resources.schema(), path=())
    remove_violations(data, document)
    return data


def slot_value(slot: Slot, text: str, units: str) -> object:
    """What `text` means in that slot: one value, or the few of a pair or a point. Raises Misread."""
    if takes_list(slot.schema) and text.startswith("[") and text.endswith("]"):
        text = re.sub(r",\s*", ", ", text[1:-1])
    document = Document(slot.place.file)
    node = Scalar(slot.place, NOT_IN_TEXT, text=text, quoted=True)
    value = _Converter(document, units, with_slots=False).value(node, slot.schema, slot.path)
    if document.problems:
        raise Misread(document.problems[0].message)
    if isinstance(value, list) and len(value) > _MOST_ITEMS_IN_A_CELL:
        raise Misread(f"a cell holds one value, a pair or a point, not a list of {len(value)}; write it in the design")
    violation = first_violation(value, slot.schema)
    if violation:
        raise Misread(violation)
    return value


def _refuse_future_format(root: Mapping) -> None:
    node = root.get("cpipe")
    if not isinstance(node, Scalar):
        return
    version = re.match(r"\d{1,9}", node.text)
    if version and int(version[0]) > FORMAT_VERSION:
        message = (
            f"this design is in format version {version[0]}, and this cpipe "
            f"reads version {FORMAT_VERSION}; upgrade cpipe"
        )
        raise DesignError.at(node.place, message, key="cpipe")


def _units_of(root: Mapping) -> str:
    """The unit of bare lengths, which is needed first wherever it is written. A mistake in it is reported later."""
    node = root.get("units")
    if not isinstance(node, Scalar):
        return DEFAULT_UNITS
    return spellings(top_level("units")).get(fold(node.text), DEFAULT_UNITS)


class _Converter:
    """Walks the nodes and the schema together. A method raises Misread for `value` to report."""

    def __init__(self, document: Document, units: str, *, with_slots: bool) -> None:
        self.document = document
        self.with_slots = with_slots
        self.units = units

    def value(self, node: Node, schema: Schema, path: KeyPath) -> Any:
        """The node's value, or None once its mistake is reported."""
        schema = resolved(schema)
        self.document.values[path] = node.place
        self.document.keys.setdefault(path, node.place)  # a list item has no key to point at
        try:
            column = _unquoted_column(node, schema)
            if column and self.with_slots:
                is_in_file = node.place.file == self.document.file  # a shell takes the quotes off an option
                if is_in_file:
                    self.document.report(path, quote_column(column), at_value=True)
                # Reading on as if it were quoted brings out the table's mistakes too.
                return Slot(f"{{{column}}}", path, node.place, schema)
            if column and not takes_mapping(schema):
                raise Misread(f"expected {expected_in_words(schema)}, not keys; {quote_column(column)}")
            if isinstance(node, Scalar):
                return self.scalar(node, schema, path)
            if isinstance(node, Mapping) and takes_mapping(schema):
                return self.mapping(node, schema, path)
            if isinstance(node, Sequence) and takes_list(schema):
                return self.sequence(node, schema, path)
            found = "keys" if isinstance(node, Mapping) else "a list"
            raise Misread(f"expected {expected_in_words(schema)}, not {found}")
        except Misread as mistake:
            self.document.report(path, str(mistake), at_value=True)
            return None

    def scalar(self, node: Scalar, schema: Schema, path: KeyPath) -> Any:
        """One value, or a list that was typed without brackets, such as `4 x 6 in`."""
        if node.is_blank:
            return _blank_value(node, schema)
        if "x-short-for" in schema:
            return self.written_out(node, schema, path)
        if self.with_slots and path[0] != _BATCH_KEY and has_braces(node.text):
            return Slot(node.text, path, node.place, schema)
        kind = kind_of(schema)
        if takes_list(schema) and not schema.get("x-one-or-list"):
            paper = paper_size(node.text) if _takes_sides(schema) else None
            if paper:
                return paper
            texts = _split_items(node.text, schema)
            is_list_of_one = kind is None and schema["minItems"] <= 1
            if len(texts) > 1 or is_list_of_one:
                items: list[Node] = [replace(node, text=text) for text in texts]
                return self.sequence(Sequence(node.place, node.span, items, flow=False), schema, path)
        if kind is None:
            message = f"expected {expected_in_words(schema)}, not {shown(node.text)}"
            if re.search(r":\S", node.text):
                message += "; put a space after each colon"
            raise Misread(message)
        if schema.get("x-switches"):
            return self.switched_on(_proper_name(node.text, schema), node, path)
        return self.text_as(kind, node.text, schema)

    def written_out(self, node: Scalar, schema: Schema, path: KeyPath) -> dict[str, Any]:
        """The mapping that a bare value stands for: `label: Ada` is `label: {text: Ada}`."""
        key = schema["x-short-for"]
        value = self.value(node, _schema_under(key, schema), (*path, key))
        return {} if value is None else {key: value}

    def switched_on(self, key: str, node: Scalar, path: KeyPath) -> dict[str, Any]:
        """The section that a bare name stands for: `paths: auto` is `paths: {auto: true}`."""
        self.document.keys[(*path, key)] = node.place
        self.document.values[(*path, key)] = node.place
        return {key: True}

    def text_as(self, kind: ValueKind, text: str, schema: Schema) -> object:
        """What `text` means as a value of that kind."""
        if schema.get("x-file"):
            return text  # some file systems tell composed accents from decomposed ones
        if kind is ValueKind.TEXT:
            return unicodedata.normalize("NFC", text)
        if kind is ValueKind.LENGTH:
            return scalars.length(text, self.units)
        if kind is ValueKind.NAME and takes_count(schema) and re.match(r"\s*[-+.\d]", text):
            return scalars.integer(text)
        if kind is ValueKind.NAME:
            return _proper_name(text, schema)
        return _READERS[kind](text)

    def sequence(self, node: Sequence, schema: Schema, path: KeyPath) -> list[Any] | None:
        """The items' values, or None if any of them has a mistake."""
        count = len(node.items)
        most = schema["maxItems"]
        if count > max(most, _ITEMS_ALWAYS_READ):
            raise Misread(f"{count:,} items are over the limit of {most:,}; list fewer")
        if node.flow:
            refuse_decimal_commas(node.items, too_many=count > most)
        values = []
        for index, item in enumerate(node.items):
            values.append(self.value(item, schema["items"], (*path, index)))
        if None in values:
            self.document.broken.add(path)
            return None
        return values

    def mapping(self, node: Mapping, schema: Schema, path: KeyPath) -> dict[str, Any]:
        """The valid entries, under the schema's spelling of their keys."""
        if schema.get("x-spare-keys"):
            self.document.with_spare_keys.add(path)
        data: dict[str, Any] = {}
        first_keys: dict[str, Scalar] = {}
        previous_name = ""
        previous_value: Node | None = None
        for key, child in node.entries:
            self.stop_at_problem_limit(key)
            # YAML reads {edge: 3,81} as `edge: 3` and a key `81` with no value.
            if node.flow and previous_value is not None and is_blank(child):
                comma = tight_comma(previous_value, key)
                if comma is not None:
                    self.document.report((*path, previous_name), comma.message, at_value=True)
                    data.pop(previous_name, None)
                    continue

            name = self.key_name(key, schema, path)
            previous_name = name or key.text
            previous_value = child
            if name is None:
                continue
            if name in first_keys:
                line = first_keys[name].place.line
                message = f"repeated key, first given on line {line}; remove one of the duplicates"
                self.reject_key(key, (*path, name), message)
                continue

            first_keys[name] = key
            self.document.keys[(*path, name)] = key.place
            value = self.value(child, _schema_under(name, schema), (*path, name))
            if value is not None:
                data[name] = value
        return data

    def key_name(self, key: Scalar, schema: Schema, path: KeyPath) -> str | None:
        """The key as the schema spells it, or None once its mistake is reported."""
        try:
            if "properties" in schema:
                return self.listed_key(key, schema, path)
            key_schema = schema.get("x-keys", {})
            kind = kind_of(key_schema) or ValueKind.TEXT
            return str(self.text_as(kind, key.text, key_schema))
        except Misread as mistake:
            self.reject_key(key, (*path, key.text[:_LONGEST_KEY_SHOWN]), str(mistake))
            return None

    def listed_key(self, key: Scalar, schema: Schema, path: KeyPath) -> str:
        """Which of the schema's keys `key` is."""
        text = key.text
        known: list[str] = [name for name in schema["properties"] if name != _EDITOR_KEY or name == text]
        for name in known:
            if fold(name) == fold(text):
                return name
        # The key that was probably meant must not be reported as missing too.
        meant = near_match(text.partition(":")[0], known)
        self.document.broken.add((*path, meant or text))
        is_in_file = key.place.file == self.document.file
        raise Misread(f"unknown key; {_advice_on_key(text, known, is_in_file=is_in_file, has_line=key.place.line > 0)}")

    def reject_key(self, key: Scalar, path: KeyPath, message: str) -> None:
        """Report a key that has no place in the values, without counting a valid key of that name as broken."""
        self.document.problems.append(Problem(key.place, dotted(path), message))

    def stop_at_problem_limit(self, key: Scalar) -> None:
        """Give up at `key` if there are already too many mistakes to read."""
        if len(self.document.problems) >= MOST_PROBLEMS:
            message = f"stopped here, at the limit of {MOST_PROBLEMS} mistakes; is this a design?"
            raise DesignError([*self.document.problems, Problem(key.place, key="", message=message)])


def _unquoted_column(node: Node, schema: Schema) -> str | None:
    """The name in `{name}`, which YAML reads as a key with no value, unless it is a key here."""
    if not isinstance(node, Mapping) or not node.flow or len(node.entries) != 1:
        return None
    key, value = node.entries[0]
    takes_scalar = kind_of(schema) is not None or takes_list(schema)
    is_known_key = fold(key.text) in map(fold, schema.get("properties", []))
    if not takes_scalar or not is_blank(value) or is_known_key or ":" in key.text:
        return None
    return key.text[:_LONGEST_KEY_SHOWN]


def _takes_sides(list_schema: Schema) -> bool:
    """Whether the list may be a width and a height."""
    return bool(list_schema["items"].get("$ref") == "#/$defs/length" and list_schema["minItems"] == 2)


def _schema_under(key: str, schema: Schema) -> Schema:
    if "properties" in schema:
        return dict(schema["properties"][key])
    return dict(schema["additionalProperties"])


def _blank_value(node: Scalar, schema: Schema) -> dict[str, Any]:
    """A key with nothing after it is an empty section, or else a mistake."""
    colour = HASH_COLOUR.search(node.place.source)
    if colour:
        raise Misread(quote_colour(colour[1]))
    if kind_of(schema) is None and takes_mapping(schema):
        return {}
    raise Misread(f"has no value; write {expected_in_words(schema)}, or remove the key")


def _proper_name(text: str, schema: Schema) -> str:
    name = spellings(schema).get(fold(text))
    if name is None:
        raise Misread(f"unknown name {shown(text)}; {suggestion(text, proper_names(schema))}")
    return name


def _advice_on_key(key: str, known: list[str], *, is_in_file: bool, has_line: bool) -> str:
    if ":" in key:
        spaced = key[: scalars.LONGEST_SHOWN].replace(":", ": ", 1)
        return f'put a space after the colon: "{spaced}"'
    for section in section_names():
        if fold(key) in map(fold, section_keys(section)):
            cure = f"write --set {section}.{key}=..."
            if is_in_file:
                cure = "check the indentation" if has_line else "move it there"
            return f'it belongs under "{section}"; {cure}'
    return suggestion(key, known)


def _split_items(text: str, list_schema: Schema) -> list[str]:
    """The items of a list that was typed without brackets."""
    if kind_of(resolved(list_schema["items"])) in _WORD_KINDS:
        return [item.strip() for item in text.split(",")]
    starts_with_number = re.match(r"\s*[-+.\d]", text)
    if starts_with_number:
        return scalars.split_numbers(text, as_range=list_schema.get("x-range", False))
    return [text]
