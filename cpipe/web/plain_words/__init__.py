"""Findings, notes, cures and refusals as the page words them while the text editor is closed.

sentences   a message for the terminal, with those names in place of its keys
cures       what the button of a cure says
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cpipe import api
from cpipe.common.findings import Code, Finding
from cpipe.common.notes import Note
from cpipe.errors import UsageError
from cpipe.web.controls.wording import in_words
from cpipe.web.plain_words.cures import cure_label
from cpipe.web.plain_words.sentences import plain_sentence

# A code that is not listed is its own title, as "Thin stroke" is.
_TITLES: dict[str, str] = {
    Code.BURIED_TEXT: "Hidden letters",
    Code.FUSED_PATTERN: "Clogged pattern",
    Code.LONG_LIMB: "Flimsy stroke",
    Code.MID_AIR: "Unsupported start",
    Code.NO_WINDOW: "Mismatched frame",
    Code.PATTERN_CLIPPED: "Cut-off pattern",
    Code.SEALED_VOID: "Sealed hollow",
    Code.THIN_BRIDGE: "Weak spot",
    Code.TOO_LARGE: "Oversized piece",
    Code.TOO_STIFF: "Stiff sheet",
}
_LOCATED_NOTE = re.compile(r"(?:.*: )?(?P<key>\S+): note: (?P<message>[^\n]*)")


def findings_and_offers(result: api.Result) -> dict[str, Any]:
    """What the page lists under the picture. `message` is the terminal's, and `plain` says it without keys."""
    names_parts = len(result.design.parts) > 1
    findings = [finding_data(finding, names_part=names_parts) for finding in result.findings]
    offers = [_note_data(note, names_part=names_parts) for note in result.notes]
    _number_repeats(findings, "show_label")
    _number_repeats([*findings, *offers], "cure_label")
    return {"offers": offers, "findings": findings}


@contextmanager
def plain_refusals() -> Iterator[None]:
    """Surrounds an edit that a control or a button asked for, so that a refusal names no key."""
    try:
        yield
    except UsageError as error:
        raise UsageError(plain_sentence(str(error))) from None


def finding_data(finding: Finding, *, names_part: bool) -> dict[str, Any]:
    """One finding, with the words of its row and its buttons. `names_part` is for a design with several."""
    title = _TITLES.get(finding.code) or in_words(finding.code)
    where = _in_part(finding.part) if names_part else ""
    return {
        "code": finding.code,
        "part": finding.part,
        "message": finding.message,
        "cure": finding.cure,
        "line": finding.written_at.line if finding.written_at else 0,
        "located": finding.located(),
        "title": title + where,
        "plain": plain_sentence(finding.message),
        "show_label": f"Show me the {title.lower()}{where}",
        "cure_label": cure_label(finding.cure) + where if finding.cure else "",
    }


def _note_data(note: Note, *, names_part: bool) -> dict[str, Any]:
    located = _LOCATED_NOTE.match(note.message)
    message = note.message
    if located:
        is_about_key = located["message"].startswith("has no effect")
        message = f"`{located['key']}` {located['message']}" if is_about_key else located["message"]
    where = _in_part(note.part) if names_part and note.part else ""
    return {
        "message": note.message,
        "part": note.part,
        "cure": note.settings,
        "plain": plain_sentence(message),
        "cure_label": f"Open up the pattern{where}" if note.settings else "",
    }


def _in_part(part: str) -> str:
    return f" in {part.replace('_', ' ')}"


def _number_repeats(rows: list[dict[str, Any]], button: str) -> None:
    """Tell apart the buttons that would read the same, as "... (1 of 2)"."""
    totals = Counter(row[button] for row in rows)
    seen: Counter[str] = Counter()
    for row in rows:
        label = row[button]
        if label and totals[label] > 1:
            seen[label] += 1
            row[button] = f"{label} ({seen[label]} of {totals[label]})"
