"""What `build` and `check` do with their designs. Functions that give an int give an exit status."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path

from cpipe import api
from cpipe.cli.console import complain, progress, say
from cpipe.cli.depfile import write_depfile
from cpipe.cli.options import Options
from cpipe.errors import CpipeError, UsageError
from cpipe.parallel.pool import processes_allowed
from cpipe.parallel.stopping import stopping_after_writes

SUCCESS = 0
FAILURE = 1
STRICT_FAILURE = "--strict turns these warnings into a failure; nothing was written"
BYTES_IN_MEGABYTE = 1e6


def check_all(files: Sequence[Path], options: Options) -> int:
    """Report on each design. One that fails does not stop the others."""

    def check(file: Path) -> int:
        design = api.load(file, settings=options.settings, table=options.table)
        with progress() as report, processes_allowed():
            result = api.check(design, progress=report)
        say(f"{file}: {len(result.findings) or 'no'} warning(s)")
        _describe(result)
        return FAILURE if _is_refused(result, options) else SUCCESS

    return _for_each(files, check)


def build_all(files: Sequence[Path], options: Options, only: Sequence[Path] | None = None) -> int:
    """Build the designs, or `only` some of them. One that fails does not stop the others."""
    distinct_files = list(dict.fromkeys(files))
    designs: dict[Path, api.Design] = {}
    folders: dict[Path, Path] = {}

    def load(file: Path) -> int:
        designs[file] = api.load(file, settings=options.settings, table=options.table)
        folders[file] = _folder_for(designs[file], out=options.out, alone=len(distinct_files) == 1)
        return SUCCESS

    def build(file: Path) -> int:
        if options.seeds:
            return _build_editions(designs[file], options.seeds, folders[file], options)
        return _build(designs[file], folders[file], options)

    loading_status = _for_each(only or distinct_files, load)
    _refuse_shared_folders(folders.values())
    if options.depfile:
        write_depfile(options.depfile, {folders[file]: design.source_paths for file, design in designs.items()})
    building_status = _for_each(designs, build)
    return max(loading_status, building_status)


def _folder_for(design: api.Design, *, out: Path | None, alone: bool) -> Path:
    """`--out` is the folder of a single design, and the parent of the folders of several."""
    if out is None:
        return api.default_folder(design)
    if alone:
        return out
    return api.default_folder(design, parent=out)


def _refuse_shared_folders(folders: Iterable[Path]) -> None:
    counts = Counter(str(folder).casefold() for folder in folders)  # some file systems ignore case
    for folder, count in counts.items():
        if count > 1:
            raise UsageError(
                f"{count} of these designs would be written to {folder}; rename one, or build them with separate --out"
            )


def _for_each(files: Iterable[Path], work: Callable[[Path], int]) -> int:
    """Do the work on every file, printing any errors, and give the worst status."""
    worst = SUCCESS
    for file in files:
        try:
            status = work(file)
        except CpipeError as error:
            status = complain(error, file)
        worst = max(worst, status)
    return worst


def _is_refused(result: api.Result, options: Options) -> bool:
    return options.strict and bool(result.findings)


def _build(design: api.Design, folder: Path, options: Options) -> int:
    with processes_allowed(), progress() as report:
        result = api.check(design, progress=report)
        refused = _is_refused(result, options)
        if not refused:
            result.write(folder)
    if refused:
        _describe(result)
        say(STRICT_FAILURE)
        return FAILURE
    say(f"{folder}: {_contents(result)}; see guide.pdf")
    _describe(result)
    return SUCCESS


def _contents(result: api.Result) -> str:
    megabytes = sum(len(file.data) for file in result.files) / BYTES_IN_MEGABYTE
    counts = Counter(file.format for file in result.files if file.role == "fabricate")
    to_make = ", ".join(f"{count} {kind.upper()}" for kind, count in counts.items())
    return f"{len(result.files)} files, {megabytes:.1f} MB; to make: {to_make}"


def _build_editions(design: api.Design, seeds: range, folder: Path, options: Options) -> int:
    from cpipe.api.editions import CONTACT_SHEET, build_editions

    stopping = stopping_after_writes() if len(seeds) > 1 else nullcontext()  # a lone seed is built in this thread
    with stopping, processes_allowed(), progress() as report:
        api.announce_size(design, report)
        editions = build_editions(design, seeds, folder, jobs=options.jobs, strict=options.strict, progress=report)
    for note in api.notes(design):
        say(note)
    for edition in editions:
        for finding in edition.findings:
            say(f"seed {edition.seed}: {finding.located()}")
        if not edition.written:
            say(f"seed {edition.seed}: {STRICT_FAILURE}")
    written = sum(edition.written for edition in editions)
    say(f"{folder}: {written} editions; choose from {folder / CONTACT_SHEET}")
    distinct_pictures = {edition.picture for edition in editions}
    if len(editions) > 1 and len(distinct_pictures) == 1:
        say("These editions are all alike, since the design draws nothing; add --set paths.distribution=random")
    return SUCCESS if written == len(editions) else FAILURE


def _describe(result: api.Result) -> None:
    for note in result.notes:
        say(str(note))
    for part, job in enumerate(result.jobs):
        say(f"  {job.part.name}: {', '.join(result.figures(part))}")
    for finding in result.findings:
        say(finding.located())
