"""The table of forms: the one place that lists them all."""

from __future__ import annotations

from collections.abc import Callable
from pkgutil import resolve_name
from typing import NamedTuple

from cpipe.forms.base import Form
from cpipe.layouts.base import Context
from cpipe.reading.section import Section, Stop

PRINTERS = ("fdm", "sls")
SHEET_CUTTERS = ("laser-cut", "craft-cutter", "router")
THIN_SHEET_CUTTERS = ("laser-cut", "craft-cutter")  # whose sheets can be rolled
BOARD_CUTTERS = ("laser-cut", "router")  # whose sheets can be jointed


class FormKind(NamedTuple):
    """The functions that read a kind of form, by name, so that only those in use are imported.

    Each takes the `form` section, the `target` section and the layout's context, and returns a Form.
    """

    on_a_printer: str | None = None
    from_sheet: str | None = None
    cutters: tuple[str, ...] = SHEET_CUTTERS

    @property
    def readers(self) -> dict[str, str]:
        """The reader for each process that can make it."""
        printers = dict.fromkeys(PRINTERS, self.on_a_printer) if self.on_a_printer else {}
        cutters = dict.fromkeys(self.cutters, self.from_sheet) if self.from_sheet else {}
        return {**printers, **cutters}


_ROUND = "cpipe.forms.round.reading:read_round"
_UNROLLED = "cpipe.forms.sheet.unrolled:read_unrolled"
_STACK = "cpipe.forms.stack:read_stack"

# By the key under `form` that chooses the kind.
FORMS = {
    "cylinder": FormKind(on_a_printer=_ROUND, from_sheet=_UNROLLED, cutters=THIN_SHEET_CUTTERS),
    "cone": FormKind(on_a_printer=_ROUND, from_sheet=_UNROLLED, cutters=THIN_SHEET_CUTTERS),
    "vase": FormKind(on_a_printer=_ROUND),
    "ball": FormKind(on_a_printer=_ROUND),
    "box": FormKind(from_sheet="cpipe.forms.sheet.box:read_box", cutters=BOARD_CUTTERS),
    "prism": FormKind(from_sheet="cpipe.forms.sheet.prism:read_prism", cutters=BOARD_CUTTERS),
    "stack": FormKind(on_a_printer=_STACK, from_sheet=_STACK),
}


def read_form(section: Section, target: Section, context: Context) -> Form:
    """Read a `form` section as whichever kind its keys choose. Raises Stop if the process cannot make it."""
    kind = section.one_of(list(FORMS), "kind")
    process = target.data.get("process")
    if process is None:
        raise Stop  # already reported, as missing or misspelt
    readers = FORMS[kind].readers
    if process not in readers:
        possible = [name for name, other in FORMS.items() if process in other.readers]
        otherwise = f"make the form one of {', '.join(possible)}" if possible else "remove `form`"
        raise target.stop("process", f"{process} cannot make a {kind}; use {' or '.join(readers)}, or {otherwise}")
    read_kind: Callable[[Section, Section, Context], Form] = resolve_name(readers[process])
    form = read_kind(section, target, context)
    section.finish(f"for a {kind} made by {process}")
    return form
