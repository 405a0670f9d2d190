"""`cpipe build --watch`."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cpipe.api.design_files import DesignFile, file_signature
from cpipe.cli.building import build_all
from cpipe.cli.console import say
from cpipe.cli.options import Options
from cpipe.parallel.stopping import stopping_after_writes

SETTLING_TIME = 0.2  # seconds that a file must stay the same, since an editor may save in several steps


class _State(NamedTuple):
    """The version of a design, and the `file_signature` each file that it names."""

    version: str | None
    stamps: dict[Path, tuple[int, ...]]


def watch(files: Sequence[Path], options: Options) -> None:
    """Build every design, and each again whenever it or a file that it names changes, until Ctrl-C."""
    built: dict[Path, _State] = {}
    named: dict[Path, list[Path]] = {file: [] for file in files}
    with suppress(KeyboardInterrupt):
        while True:
            with stopping_after_writes():  # between builds, Ctrl-C is the ordinary way out
                settled = _settled_states(named)
            changed = [file for file in settled if built.get(file) != settled[file]]
            for file in changed:
                named[file] = DesignFile(file).named_paths(options.settings, options.table)
                # Taken before the build, so that a change made during it is not missed.
                built[file] = _State(settled[file].version, _stamps(named[file]))
            if changed:
                build_all(files, options, only=changed)
                say("Watching for changes; Ctrl-C stops.")


def _settled_states(named: dict[Path, list[Path]]) -> dict[Path, _State]:
    """Wait a moment, and give the state of each design that stayed the same meanwhile."""
    before = {file: _state(file, paths) for file, paths in named.items()}
    time.sleep(SETTLING_TIME)
    return {file: state for file, state in before.items() if _state(file, named[file]) == state}


def _state(file: Path, named: list[Path]) -> _State:
    return _State(DesignFile(file).version(), _stamps(named))


def _stamps(paths: list[Path]) -> dict[Path, tuple[int, ...]]:
    return {path: file_signature(path) for path in paths}
