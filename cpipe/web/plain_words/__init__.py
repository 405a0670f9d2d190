"""Findings, notes, cures and refusals as the page words them while the text editor is closed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cpipe import api
from cpipe.common.findings import Finding


def findings_and_offers(result: api.Result) -> dict[str, Any]:
    """What the page lists under the picture."""
    return {
        "offers": [{"message": note.message, "part": note.part, "cure": note.settings} for note in result.notes],
        "findings": [_finding_data(finding) for finding in result.findings],
    }


@contextmanager
def plain_refusals() -> Iterator[None]:
    """Surrounds an edit that a control or a button asked for."""
    yield


def _finding_data(finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        "part": finding.part,
        "message": finding.message,
        "cure": finding.cure,
        "line": finding.written_at.line if finding.written_at else 0,
        "located": finding.located(),
    }
