"""The shortest change that opens a dense lace, and the note that offers it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.api.advice.trials import Change, Trials, in_words, members_of
from cpipe.common.notes import Note
from cpipe.design.model import Design, Part
from cpipe.fabricate.checks.report import typed
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.openness import openness
from cpipe.reading.yaml.schema import PARTS_KEY

DENSE = 0.45  # in a lace that is less open, the leaves no longer read as leaves
OPEN = 0.5  # what a change aims for

AUTO_PATHS = {"paths": "auto"}
_STROKE_KEYS = ("stroke.width", "stroke.rim", "stroke.min_gap")


class Opening(NamedTuple):
    """A change, and how open the lace was when it was tried."""

    change: Change
    openness: float


def lace_openness(job: Job | None) -> float | None:
    """As `openness`, but None for a shaded part, which is as dark as its picture."""
    if job is None or job.part.stroke.shading:
        return None
    return openness(job)


def dense_note(design: Design, job: Job) -> Note | None:
    """A note if the part is dense, with the change that opens it if there is one."""
    share = lace_openness(job)
    if share is None or share >= DENSE:
        return None
    assert isinstance(job, FlatJob)
    if _is_mostly_rim(job.sample):
        return None
    part = job.part
    trials = Trials(design, part, defaults=_unwritten(design, part))
    found = opening(trials, job, needed={})
    if found and _has_auto_paths_by_default(design, part, found.change):
        found = found._replace(change={key: value for key, value in found.change.items() if key not in AUTO_PATHS})

    advice = "make the piece larger, or give it fewer tiles or paths"
    if found:
        advice = f"{in_words(found.change)}, which makes it {found.openness:.0%} open"
    return Note(
        message=f"only {share:.0%} open, so it looks more like perforated board than lace; {advice}",
        code="dense",
        part=part.name,
        settings=trials.settings(found.change) if found else {},
        openness=share,
        written_at=part.layout_source.place,
    )


def _is_mostly_rim(job: FlatJob) -> bool:
    """Whether the rims of its frames alone leave them less than open. Such a piece, a gauge say, is no lace."""
    stroke = job.part.stroke
    if not stroke.per_tile or not stroke.source.has("rim"):
        return False
    tiles = [Polygon(cell.vertices) for layer in job.drawing.layers for cell in layer.cells]
    inside_rims = shapely.buffer(tiles, -stroke.rim)
    return bool(shapely.area(inside_rims).sum() < OPEN * shapely.area(tiles).sum())


def _unwritten(design: Design, part: Part) -> tuple[str, ...]:
    """The keys whose defaults may change with the paths or the scale."""
    paths = {key: part.source_of(key).path for key in (*Trials(design, part).scale_keys, *_STROKE_KEYS)}
    return tuple(key for key, path in paths.items() if path not in part.source.document.keys)


def _has_auto_paths_by_default(design: Design, part: Part, change: Change) -> bool:
    """Whether cpipe chooses the scale and the paths, and would still do so after the change."""
    scale = Trials(design, part).scale_keys
    keeps_choosing = all(key in _unwritten(design, part) and key not in change for key in scale)
    return bool(scale) and keeps_choosing and part.source_of("paths").path not in part.source.document.keys


def opening(trials: Trials, job: FlatJob, needed: Change) -> Opening | None:
    """The first change that makes the lace open, or else the best that leaves it no longer dense.

    Each holds what is `needed`, and brings no kind of finding that the job lacks.
    """
    known = {finding.code for finding in job.findings}
    tried: list[Change] = []
    passable = []
    for change in _changes(trials, needed):
        if change in tried:
            continue
        tried.append(change)
        trial = trials.made(change)
        share = lace_openness(trial)
        if trial is None or share is None or any(finding.code not in known for finding in trial.findings):
            continue
        if share >= OPEN:
            return Opening(change, share)
        if share >= DENSE:
            passable.append(Opening(change, share))
    return max(passable, key=lambda each: each.openness, default=None)


def _changes(trials: Trials, needed: Change) -> Iterator[Change]:
    """Shortest first. Settings cannot remove a key, so each gets the number that cpipe would choose in its absence."""
    start = {**needed, **AUTO_PATHS}
    yield start
    scale = [key for key in trials.scale_keys if key not in trials.defaults]
    written = [key for key in ("stroke.width", "stroke.rim") if key not in (*trials.defaults, *needed)]
    for keys in (written[:1], scale, [*scale, *written[:1]], [*scale, *written]):
        design = trials.loaded(start, without=keys) if keys else None
        if design is not None:
            yield start | _chosen(design, keys, trials)


def _chosen(design: Design, keys: list[str], trials: Trials) -> dict[str, str]:
    """The values of those keys that differ in `design`."""
    (record,) = design.record[PARTS_KEY].values()
    members = [member for _, member in members_of(record["layout"]) if "width" in member.get("stroke", {})]
    if members and "stroke.width" in keys:  # cpipe chooses for each member, so the finest stands for all
        record["stroke"]["width"] = min(float(np.max(member["stroke"]["width"])) for member in members)
    chosen = {}
    for key in keys:
        section, name = key.split(".")
        value = record[section].get(name)
        if value is None or value == trials.record[section].get(name):
            continue
        lengths = value if isinstance(value, list) else [value]
        chosen[key] = str(value) if name == "cells" else typed(*lengths)
    return chosen
