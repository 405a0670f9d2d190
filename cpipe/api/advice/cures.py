"""Cures that keep a piece's look. A check works out a value that holds; here it is tried, and bettered or withdrawn.

Messages go into output files, so nothing here may depend on which keys were written and which are defaults.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from cpipe import pipeline
from cpipe.api.advice.opening import DENSE, lace_openness, opening
from cpipe.api.advice.trials import FAILURES, Trials, as_change, in_words
from cpipe.common.findings import Code, Finding
from cpipe.design.model import Design
from cpipe.design.strokes import CROP_RIM_IN_WIDTHS
from cpipe.fabricate.batches.rows import seconds_to_make
from cpipe.fabricate.job import FlatJob, Job
from cpipe.layouts.kinds import KINDS
from cpipe.reading.document import Source

UNSEEN_LOSS = 0.03  # of openness; a cure that takes less leaves the look as it was
MOST_CHANCE_PLACES = 6  # a fault in more places than this would be there under any seed
MOST_SEEDS = 8
SEARCH_SECONDS = 2.0  # by the estimate from a part's size, not by the clock
SEED_COUNT = 10**9  # seeds that are tried stay below this, so that they are short and valid

_WEAKNESSES = (Code.THIN_BRIDGE, Code.THIN_WALL, Code.THIN_STROKE, Code.LOOSE_PIECE)
_WIDTHS = ("stroke.width", "stroke.rim")


def with_gentle_cures(design: Design, job: Job) -> Job:
    """The job with its cures tried. One without findings, a batch or a solid is returned as it is."""
    if not job.findings or job.batch or not isinstance(job, FlatJob):
        return job
    stroke = job.part.stroke
    rim_follows_width = math.isclose(stroke.crop_rim, CROP_RIM_IN_WIDTHS * stroke.width.widest)
    rim_is_default = rim_follows_width and job.part.layout.is_cropped
    trials = Trials(design, job.part, defaults=("stroke.rim",) if rim_is_default else ())
    return replace(job, findings=tuple(_gentlest(finding, job, trials) for finding in job.findings))


def _gentlest(finding: Finding, job: FlatJob, trials: Trials) -> Finding:
    if not finding.cure or finding.code not in _WEAKNESSES:
        return finding
    if finding.setting.endswith(".move"):
        return _tried_move(finding, job, trials)
    if finding.setting.endswith(_WIDTHS):
        return _tried_width(finding, job, trials)
    return finding


def _tried_move(finding: Finding, job: FlatJob, trials: Trials) -> Finding:
    """A move that joins one letter of a member can free another, or bury it."""
    trial = trials.made(as_change(finding.cure, trials.part))
    if trial is None:
        return finding
    known = {each.code for each in job.findings}
    if not _has(trial, finding) and all(each.code in known for each in trial.findings):
        return finding
    return _advised(finding, f"change {finding.setting} until every part of it crosses a stroke of the rest", {})


def _tried_width(finding: Finding, job: FlatJob, trials: Trials) -> Finding:
    """In order: a width that hardly shows, another seed, a width that stays open, that width with an opener pattern."""
    before = lace_openness(job)
    if before is None:
        return finding
    widening = as_change(finding.cure, job.part)
    trial = trials.made(widening)
    after = lace_openness(trial)
    if trial is None or after is None:
        return finding
    makes_dense = after < DENSE <= before
    if before - after <= UNSEEN_LOSS and not makes_dense and not _has(trial, finding):
        return finding

    seed = _sound_seed(finding, job, trials)
    if seed is not None:
        place = Source(job.part.source.document, ("seed",)).place
        reseeded = replace(finding, setting="seed", written_at=place)
        return _advised(reseeded, f"set seed to {seed}, whose pattern has no such place", {"seed": str(seed)})
    if not makes_dense:
        return finding

    found = opening(trials, job, needed=widening)
    if found:
        advice = f"{in_words(found.change)}, since more width alone would clog the pattern"
        return _advised(finding, advice, trials.settings(found.change))
    advice = f"raising {finding.setting} enough would clog the pattern, so make the piece larger as well"
    return _advised(finding, advice, {})


def _sound_seed(finding: Finding, job: FlatJob, trials: Trials) -> int | None:
    """The next seed under which the part lacks this finding, gains none, and is not made dense."""
    others = {(each.code, each.setting) for each in job.findings if each is not finding}
    least_open = min(DENSE, (lace_openness(job) or 0) - UNSEEN_LOSS)
    for seed in _seeds_to_try(finding, job, trials):
        with suppress(*FAILURES):
            trial = pipeline.make(replace(job.part, seed=seed))
            is_sound = all((each.code, each.setting) in others for each in trial.findings)
            if is_sound and (lace_openness(trial) or 0) >= least_open:
                return seed
    return None


def _seeds_to_try(finding: Finding, job: FlatJob, trials: Trials) -> Iterator[int]:
    """None where the seed is not to blame, or where other parts would change with it."""
    if len(trials.design.parts) > 1 or len(finding.places) > MOST_CHANCE_PLACES:
        return
    limit = job.process.material_limit(max(job.size))
    has_thin_strokes = limit is not None and job.part.stroke.width.narrowest < limit.least
    if has_thin_strokes or finding.code is Code.THIN_STROKE or not _is_random(trials.record):
        return
    count = min(MOST_SEEDS, math.ceil(SEARCH_SECONDS / seconds_to_make(job.part)))
    for step in range(1, count + 1):
        yield (job.part.seed + step) % SEED_COUNT


def _is_random(record: object) -> bool:
    """Whether a section of a resolved design has a layout or paths that are drawn from the seed."""
    if isinstance(record, list):
        return any(map(_is_random, record))
    if not isinstance(record, dict):
        return False
    has_random_layout = any(KINDS[key].is_random for key in record if key in KINDS)
    has_random_paths = record.get("distribution") == "random" or isinstance(record.get("per_leaf"), list)
    return has_random_layout or has_random_paths or _is_random(list(record.values()))


def _has(job: FlatJob, finding: Finding) -> bool:
    return any((each.code, each.setting) == (finding.code, finding.setting) for each in job.findings)


def _advised(finding: Finding, advice: str, cure: dict[str, str]) -> Finding:
    trouble, _, _ = finding.message.partition("; ")
    return replace(finding, message=f"{trouble}; {advice}", cure=cure)
