"""`cpipe build --depfile`: telling `make` which files a build depends on."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

MANIFEST_NAME = "manifest.json"  # the last file that a build writes


def write_depfile(path: Path, sources: Mapping[Path, Sequence[Path]]) -> None:
    """Write rules by which each output folder's manifest depends on its `sources`."""
    lines = []
    for folder, paths in sources.items():
        names = [_escaped(source) for source in paths]
        lines.append(" ".join([f"{_escaped(folder / MANIFEST_NAME)}:", *names]))
        # With a rule of its own, a deleted file causes a rebuild instead of an error from make.
        lines += [f"{name}:" for name in names]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(os.fsencode("\n".join(lines) + "\n"))


def _escaped(path: Path) -> str:
    text = path.as_posix().replace("$", "$$")
    # Make has no way to quote these, but a wildcard matches them.
    text = re.sub(r"[;=%|()\n\t]", "?", text)
    return re.sub(r"([ #:])", r"\\\1", text)
