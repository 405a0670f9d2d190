"""What the page needs to know about the kinds of form."""

from __future__ import annotations

from cpipe.forms.kinds import FORMS


def processes_for(kind: str) -> tuple[str, ...]:
    """The names of the processes that can make this kind of form, printers first."""
    return tuple(FORMS[kind].readers)
