"""One design built with many seeds, on all cores, and a contact sheet to choose from."""

from __future__ import annotations

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PIL import Image

from cpipe.api import check
from cpipe.common.findings import Finding
from cpipe.common.progress import Step
from cpipe.design.load import loads, resolved_text
from cpipe.design.model import Design
from cpipe.emit.pictures.captions import grid
from cpipe.emit.pictures.png_file import png_bytes
from cpipe.fabricate.batches.rows import seconds_to_make
from cpipe.parallel.pool import in_processes
from cpipe.parallel.threads import cores
from cpipe.pipeline import Progress, quietly
from cpipe.store.files import foreign_file, write_atomically

CONTACT_SHEET = "contact-sheet.png"
SIGNATURE = "cpipe contact sheet"  # in the PNG's Software field, so that only our own sheet is overwritten
SHEET_COLOUR = "#ffffff"
SECONDS_PER_EDITION = 1.0  # of a small design, with its pictures and guide

# Pixels across each picture. Many editions get small ones, so that the sheet still opens easily.
LARGE_PICTURE = 360
SMALL_PICTURE = 160
MOST_LARGE_PICTURES = 100


@dataclass(frozen=True)
class Edition:
    """The outcome for one seed. `picture` is a PNG."""

    seed: int
    findings: tuple[Finding, ...]
    picture: bytes
    written: bool


def build_editions(
    design: Design,
    seeds: Sequence[int],
    folder: Path,
    *,
    jobs: int | None = None,
    strict: bool = False,
    progress: Progress = quietly,
) -> list[Edition]:
    """Write folder/seed-N for each seed, `jobs` at a time. With `strict`, one that has findings is not written."""
    _refuse_foreign_sheet(folder / CONTACT_SHEET)
    pixels = LARGE_PICTURE if len(seeds) <= MOST_LARGE_PICTURES else SMALL_PICTURE
    build_one = partial(
        _build_edition,
        text=resolved_text(design),
        stored_files=design.stored_files,
        folder=folder,
        pixels=pixels,
        strict=strict,
    )
    seconds = len(seeds) * (SECONDS_PER_EDITION + sum(map(seconds_to_make, design.parts)))

    def report(done: int) -> None:
        progress(Step("building edition", done=done, total=len(seeds)))

    editions = []
    for edition in in_processes(build_one, seeds, seconds=seconds, workers=jobs or cores(), begun=report):
        findings = tuple(_as_written(finding, design) for finding in edition.findings)
        editions.append(replace(edition, findings=findings))
    write_atomically(folder / CONTACT_SHEET, _contact_sheet(editions, pixels))
    return editions


def _build_edition(
    seed: int, *, text: str, stored_files: dict[str, bytes], folder: Path, pixels: int, strict: bool
) -> Edition:
    result = check(loads(text, file=f"seed {seed}", seed=seed, given=stored_files))
    refused = strict and bool(result.findings)
    if not refused:
        result.write(folder / f"seed-{seed}")
    return Edition(seed=seed, findings=result.findings, picture=result.picture(pixels), written=not refused)


def _as_written(finding: Finding, design: Design) -> Finding:
    """The finding with its place in the user's file, instead of in the resolved text that was built."""
    part = next(part for part in design.parts if part.name == finding.part)
    return replace(finding, written_at=part.source_of(finding.setting).place)


def _contact_sheet(editions: Sequence[Edition], pixels: int) -> bytes:
    captioned = [(Image.open(io.BytesIO(edition.picture)), f"seed {edition.seed}") for edition in editions]
    sheet = grid(captioned, pixels, SHEET_COLOUR)
    return png_bytes(sheet, {"Software": SIGNATURE})


def _refuse_foreign_sheet(path: Path) -> None:
    try:
        with Image.open(path) as image:
            may_write = image.info.get("Software") == SIGNATURE
    except OSError:
        may_write = not os.path.lexists(path)
    if not may_write:
        raise foreign_file(path)
