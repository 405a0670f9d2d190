"""Working through a batch's entries, and saying which of them an error or a finding is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from shapely.errors import ShapelyError

from cpipe.common.findings import Finding
from cpipe.common.progress import Step
from cpipe.design.model import BatchEntry, Part
from cpipe.design.remedies import with_remedy
from cpipe.errors import CpipeError, DesignError, GeometryError, Problem, printable
from cpipe.geometry.failures import OperationError
from cpipe.parallel.pool import in_processes

Result = TypeVar("Result")

MOST_NAMED = 3  # rows on one line; the rest are counted
MOST_WORDINGS = 3  # of one finding, each on its own line; more become a single line

# Rough costs on one core, which decide only whether processes are worth starting.
SECONDS_PER_PIECE = 0.08
SECONDS_PER_VERTEX = 2e-5


def seconds_to_make(part: Part) -> float:
    """A rough time to make the part, or all the entries of its batch, on one core."""
    each = SECONDS_PER_PIECE + SECONDS_PER_VERTEX * part.workload().vertices
    return each * max(1, len(part.batch))


def for_each_entry(part: Part, work: Callable[[Part, int], Result], progress: Callable[[str], None]) -> list[Result]:
    """The result of `work` on each entry's part and its position, counted from 1.

    Every entry is tried before any error is raised, so that one error names all the rows at fault.
    """

    def report(done: int) -> None:
        progress(Step(f"making {part.name}", done=done, total=len(part.batch)))

    positions = range(1, len(part.batch) + 1)
    outcomes = in_processes(partial(_attempt, work, part), positions, seconds=seconds_to_make(part), begun=report)
    results = []
    failures = []
    for entry, outcome in zip(part.batch, outcomes, strict=True):
        if isinstance(outcome, CpipeError):
            failures.append((entry, outcome))
        else:
            results.append(outcome)
    if failures:
        raise _one_error(part, failures)
    return results


def _attempt(work: Callable[[Part, int], Result], part: Part, position: int) -> Result | CpipeError:
    try:
        return work(part.batch[position - 1].part, position)
    except OperationError as error:
        return with_remedy(error)
    except CpipeError as error:
        return error
    except ShapelyError as error:
        return GeometryError(f"a geometry step failed ({error}); change stroke.width or the tolerance a little")


def _one_error(part: Part, failures: Sequence[tuple[BatchEntry, CpipeError]]) -> CpipeError:
    """An error that lists each distinct message once. It is a DesignError if any of them is."""
    mistakes: dict[Problem, list[str]] = defaultdict(list)
    others: dict[str, list[str]] = defaultdict(list)
    for entry, error in failures:
        if isinstance(error, DesignError):
            for problem in error.problems:
                mistakes[problem].append(entry.origin)
        else:
            others[str(error)].append(entry.origin)

    lines = [_about(origins, message) for message, origins in others.items()]
    if not mistakes:
        _, first_error = failures[0]
        return type(first_error)("\n".join(lines))
    problems = [replace(problem, message=_about(origins, problem.message)) for problem, origins in mistakes.items()]
    problems += [Problem(part.layout_source.place, key="", message=line) for line in lines]
    return DesignError(problems)


def merged(found: Iterable[tuple[BatchEntry, Finding]]) -> list[Finding]:
    """The entries' findings, naming their rows. Equal findings become one, at the first row's places."""
    kinds: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for entry, finding in found:
        rows = (entry.origin,) if entry.origin else ()
        kinds[finding.code, finding.setting].append(replace(finding, rows=rows))

    findings = []
    for same_kind in kinds.values():
        wordings: dict[str, list[Finding]] = defaultdict(list)
        for finding in same_kind:
            wordings[finding.message].append(finding)
        if len(wordings) > MOST_WORDINGS:
            findings.append(_as_one(same_kind))
        else:
            findings += map(_as_one, wordings.values())
    return findings


def _as_one(findings: Sequence[Finding]) -> Finding:
    first = findings[0]
    rows = tuple(dict.fromkeys(row for finding in findings for row in finding.rows))
    message = _about(rows, first.message)
    figures_differ = any(finding.message != first.message for finding in findings)
    if figures_differ and len(rows) > 1:
        message = f"{_about(rows[:1], first.message)}; likewise {_named(rows[1:])}"
    has_one_cure = all(finding.cure == first.cure for finding in findings)
    return replace(first, message=message, rows=rows, cure=first.cure if has_one_cure else {})


def _about(origins: Sequence[str], message: str) -> str:
    """The message after the names of its rows. Plain copies have an empty origin, which is left out."""
    named = [origin for origin in origins if origin]
    return f"{_named(named)}: {message}" if named else message


def _named(origins: Sequence[str]) -> str:
    text = printable(", ".join(origins[:MOST_NAMED]))
    if len(origins) > MOST_NAMED:
        text += f" and {len(origins) - MOST_NAMED} more"
    return text
