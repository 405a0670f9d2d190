"""Design files, text and dicts → Design, and a Design → its resolved text."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping as AnyMapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeGuard

import yaml

from cpipe.common.arguments import as_path, require_mapping, require_text
from cpipe.design.batch.copies import BATCH_KEY, TABLE_KEY
from cpipe.design.model import Design
from cpipe.design.resolve import resolve
from cpipe.errors import DesignError, Place
from cpipe.reading.document import Document
from cpipe.reading.files.encodings import decode, plain, read_bytes
from cpipe.reading.files.named_files import NamedFiles
from cpipe.reading.yaml.convert import convert
from cpipe.reading.yaml.overrides import override, override_with_node, steps_of
from cpipe.reading.yaml.python_trees import TreeMaker, holds_geometry
from cpipe.reading.yaml.python_values import as_typed
from cpipe.reading.yaml.tree import NOT_IN_TEXT, Mapping, Node, Scalar, parse

RESOLVED_HEADER = "# The design as cpipe built it: every default filled in, lengths in millimetres.\n"
RESOLVED_WIDTH = 110  # columns; the text is hashed into every output file, so this must not change
LONGEST_NAME = 200  # characters, as the schema allows for `name`

Settings = AnyMapping[str, object]
DesignMapping = AnyMapping[str, Any]


@dataclass(frozen=True)
class Changes:
    """What a caller lays over a design's text; see `load`."""

    seed: int | None = None
    settings: Settings | None = None
    table: str | PathLike[str] | None = None

    def laid_over(self, root: Mapping, drawings: dict[str, bytes]) -> Mapping:
        """A copy of the tree with these changes. The file of each polygon among them is added to `drawings`."""
        require_mapping("settings", self.settings, of=object, example='{"stroke.width": "3mm"}')
        settings = dict(self.settings or {})
        if self.seed is not None:
            settings["seed"] = self.seed
        changed: Node = root
        for key, value in settings.items():
            if holds_geometry(value):
                place = Place("settings")
                node = TreeMaker(place, drawings).node(value, tuple(steps_of(key)))
                changed = override_with_node(changed, key, node, place)
            else:
                changed = override(changed, key, as_typed(value))
        if self.table is not None:
            place = Place(f"--table {self.table}")
            path = Scalar(
                place, NOT_IN_TEXT, text=str(as_path("table", self.table).expanduser().absolute()), quoted=True
            )
            batch = override_with_node(Mapping(place, NOT_IN_TEXT, entries=[], flow=False), TABLE_KEY, path, place)
            changed = override_with_node(changed, BATCH_KEY, batch, place)
        assert isinstance(changed, Mapping)
        return changed


def load(
    path: str | PathLike[str],
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    table: str | PathLike[str] | None = None,
) -> Design:
    """Read a design file, or raise DesignError with all of its mistakes.

    `seed` replaces the file's own. `settings` maps dotted keys, such as "stroke.width", to new values.
    `table` replaces the design's batch; its path starts from the current folder.
    """
    file = as_path("path", path, "the path of a design file (for YAML or JSON text, call cpipe.loads)")
    return load_with_files(file, NamedFiles(file.parent), Changes(seed=seed, settings=settings, table=table))


def loads(
    text: str | DesignMapping,
    *,
    name: str = "design",
    file: str = "<design>",
    seed: int | None = None,
    settings: Settings | None = None,
    table: str | PathLike[str] | None = None,
    folder: str | PathLike[str] = ".",
    confined: bool = False,
    given: AnyMapping[str, bytes] | None = None,
) -> Design:
    """Read a design from YAML or JSON text, or from a dict, as `load` reads a file.

    A dict may hold NumPy values, and a Shapely polygon, in millimetres, wherever an outline goes.
    `name` serves if the design gives none. `file` is what error messages call it.
    The files that it names are looked for from `folder`; with `confined`, nothing outside that is read.
    `given` holds files' contents by name, which stand in for the disk.
    """
    if not is_design_mapping(text):
        require_text("text", text, "a str of YAML or JSON, or a dict with str keys")
    require_text("name", name)
    if not isinstance(file, str):
        file = str(as_path("file", file))
    require_mapping("given", given, of=(bytes, bytearray, memoryview), example='{"leaf.svg": b"<svg ..."}')
    drawings = dict(given or {})
    if isinstance(text, str):
        root = _top_mapping(text, file)
    else:
        root = TreeMaker(Place(file), drawings).mapping(dict(text), path=())
    root = Changes(seed=seed, settings=settings, table=table).laid_over(root, drawings)
    files = NamedFiles(as_path("folder", folder), confined=confined, given=drawings)
    return _design_of(root, file=file, name=name, files=files)


def is_design_mapping(value: object) -> TypeGuard[DesignMapping]:
    """Whether the value is a mapping with only strings as its keys."""
    return isinstance(value, AnyMapping) and all(isinstance(key, str) for key in value)


def load_with_files(file: Path, files: NamedFiles, changes: Changes) -> Design:
    """As `load`. Even if it fails, `files` then knows which files were looked for."""
    text = decode(read_bytes(file), str(file))
    drawings = dict(files.given)
    root = changes.laid_over(_top_mapping(text, str(file)), drawings)
    files.given = drawings
    return _design_of(root, file=str(file), name=name_of(file), files=files)


def _design_of(root: Mapping, *, file: str, name: str, files: NamedFiles) -> Design:
    batch = root.get(BATCH_KEY)
    if isinstance(batch, Mapping) and batch.get(TABLE_KEY) is not None:
        from cpipe.design.batch.table import resolve_with_table

        return resolve_with_table(root, file, name, files)
    document = Document(file)
    if not root.place.line:  # a dict has no first line for a missing key to point at
        document.keys[()] = root.place
    data = convert(root, document)
    return resolve(data, document, name, files)


def _top_mapping(text: str, file: str) -> Mapping:
    root = parse(plain(text, file), file)
    advice = "start with `layout: {polygon: 6, edge: 40mm}` and `target: {process: fdm}`"
    if root is None:
        raise DesignError.at(Place(file, line=1, column=1), f"the design is empty; {advice}")
    if not isinstance(root, Mapping):
        raise DesignError.at(root.place, f"a design is a set of `key: value` lines; {advice}")
    return root


def name_of(file: Path) -> str:
    """A design's default name: the same on every system, whatever its locale or its way of storing accents."""
    stored = file.stem.encode("utf-8", errors="surrogateescape")
    stem = stored.decode("utf-8", errors="replace")
    return unicodedata.normalize("NFC", stem)[:LONGEST_NAME]


class _DumperWithoutAliases(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def resolved_text(design: Design) -> str:
    """A design that builds the same bytes as this one, whatever the defaults later become."""
    body = yaml.dump(
        design.template or design.record,
        Dumper=_DumperWithoutAliases,
        sort_keys=False,
        default_flow_style=None,  # brackets for the innermost lists and mappings only
        width=RESOLVED_WIDTH,
    )
    return RESOLVED_HEADER + body
