"""A first design file, for `cpipe new`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path

from cpipe.common import resources
from cpipe.design.load import load
from cpipe.errors import OutputError, UsageError
from cpipe.reading.scalars import fold, shown, suggestion
from cpipe.store.files import write_atomically

SCHEMA_NAME = "design.schema.json"
STARTER = """\
# Build it with `cpipe build` and this file's name; shape it live with `cpipe serve`.
seed: 1                     # another number gives another piece

layout:                     # give an outline, and cpipe chooses a pattern that suits it
  within:
    shape: heart            # or star, leaf, drop, egg, ellipse
    width: 120mm            # lengths take mm, cm, m, in or ft
  detail: medium            # or coarse, fine

target:
  process: fdm              # or laser-cut, laser-etch, solarfast, cyanotype, film, sls
"""


def new_design(name: str, example: str | None, *, say: Callable[[str], None]) -> Path:
    """Write the design, and beside it the files that it names and the schema for editors. Never overwrites.

    `say` is told of each named file.
    """
    source = None if example is None else _find_example(example)
    text = STARTER if source is None else example_text(source)
    path = _design_path(name)
    schema = path.with_name(SCHEMA_NAME)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _create_empty(path)
    except OSError as error:
        raise OutputError(f"{path}: cannot write it: {error.strerror}") from error
    write_atomically(path, f"# yaml-language-server: $schema=./{SCHEMA_NAME}\n{text}".encode())
    if not os.path.lexists(schema):
        write_atomically(schema, resources.schema_text().encode())
    if source is not None:
        _copy_named_files(source, path.parent, say)
    return path


def _copy_named_files(example: Path, folder: Path, say: Callable[[str], None]) -> None:
    for source in load(example).source_paths:
        copy = folder / source.relative_to(example.parent)
        if os.path.lexists(copy):
            say(f"{copy} already exists, so the design uses that one; it was left as it is.")
        else:
            write_atomically(copy, source.read_bytes())
            say(f"Wrote {copy}, which the design uses.")


def example_files(example: Path) -> list[Path]:
    """The pictures, tables and other files beside an example that it names."""
    text = example_text(example)
    neighbours = sorted(path for path in example.parent.iterdir() if path.is_file() and path.suffix != ".yaml")
    return [path for path in neighbours if mentions(text, path.name)]


def mentions(text: str, file_name: str) -> bool:
    """Whether a line of a design, other than a comment, names the file. The design may have mistakes."""
    whole_name = re.compile(rf"(?<![\w./-]){re.escape(file_name)}(?![\w.-])")
    settings = [line for line in text.splitlines() if not line.lstrip().startswith("#")]
    return any(whole_name.search(line) for line in settings)


def example_text(path: Path) -> str:
    """An example without its link to the schema, which is relative to the examples' folder."""
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    return "".join(line for line in lines if "$schema" not in line)


def example_summary(path: Path) -> str:
    """The comment on an example's first line."""
    first_line, _, _ = example_text(path).partition("\n")
    return first_line.removeprefix("# ")


def _find_example(name: str) -> Path:
    examples = resources.examples()
    wanted = fold(name.removesuffix(".yaml"))
    for stem, path in examples.items():
        if fold(stem) == wanted:
            return path
    raise UsageError(f"there is no example {shown(name)}; {suggestion(name, examples)}")


def _design_path(name: str) -> Path:
    if not Path(name).name.strip(". "):
        raise UsageError("the design needs a name, as in `cpipe new coaster`")
    if name.lower().endswith((".yaml", ".yml")):
        return Path(name)
    return Path(f"{name}.yaml")


def _create_empty(path: Path) -> None:
    """Create an empty file atomically. Raises UsageError if the name is taken."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise UsageError(f"{path} already exists, and was left as it is; choose another name") from None
