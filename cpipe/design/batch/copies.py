"""Batches of copies and of seeds, and the limits on every batch."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from cpipe.design import limits
from cpipe.design.model import BatchEntry, Design, Part
from cpipe.reading.scalars import shown
from cpipe.reading.section import Section

BATCH_KEY = "batch"
TABLE_KEY = "table"
KINDS = ("copies", "seeds", TABLE_KEY)

_SEED_RANGE = re.compile(r"\s*(?P<first>\d{1,18})\s*(?:\.\.\.?|-|\u2013|\u2026|to)\s*(?P<last>\d{1,18})\s*")


def with_repeats(design: Design, batch: Section) -> Design:
    """The design with its copies or seeds. Raises Stop once a mistake is reported."""
    kind = batch.one_of(KINDS, "kind of batch")
    if kind == "copies":
        copies = batch.required("copies", int)
        parts = [replace(part, batch=(BatchEntry(part, copies=copies),)) for part in design.parts]
    else:
        seeds = _read_seeds(batch)
        parts = [_with_seeds(part, seeds) for part in design.parts]
    design = replace(design, parts=tuple(parts))
    refuse_excess(design, batch, kind)
    return design


def refuse_excess(design: Design, batch: Section, key: str) -> None:
    """Report under `key` a batch whose pieces are too much work together."""
    excess = limits.excess(design.workload())
    if excess is not None:
        batch.fail(key, f"over the whole batch, {excess.message}, or make fewer pieces at a time")


def _with_seeds(part: Part, seeds: list[int]) -> Part:
    entries = []
    for seed, copies in Counter(seeds).items():
        label = f"seed {seed}"
        entries.append(BatchEntry(replace(part, seed=seed), label=label, origin=label, copies=copies))
    return replace(part, batch=tuple(entries))


def _read_seeds(batch: Section) -> list[int]:
    written: str | list[int] = batch.required("seeds", str | list[int])
    if isinstance(written, list):
        return written
    if written.isdecimal():
        raise batch.stop("seeds", f"write 1..{written} for that many pieces, or [{written}] for that one seed")
    match = _SEED_RANGE.fullmatch(written)
    if match is None or int(match["first"]) > int(match["last"]):
        expected = "a range from low to high, such as 1..6, or a list, such as [3, 7]"
        raise batch.stop("seeds", f"expected {expected}, not {shown(written)}")
    seeds = range(int(match["first"]), int(match["last"]) + 1)
    if len(seeds) > limits.MOST_PIECES:
        raise batch.stop("seeds", limits.too_many_pieces(len(seeds)))
    batch.record["seeds"] = f"{seeds[0]}..{seeds[-1]}"
    return list(seeds)
