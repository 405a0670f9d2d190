"""Whether a visitor's choice can be made, and what to tell a child if it cannot."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from cpipe import api
from cpipe.api.table_files import tidy
from cpipe.common.findings import Code
from cpipe.errors import DesignError, GeometryError, RegionError, printable
from cpipe.web.kiosk.clearance import name_clearance
from cpipe.web.kiosk.template import Template, VisitorChoice
from cpipe.web.studio import LONGEST_VISITOR_NAME

# These call for care in the workshop, but spoil no piece.
_TOLERATED = {Code.CRAMPED_NUMBER, Code.LONG_LIMB, Code.OVERHANG, Code.SEALED_VOID}
FINEST_LETTERS = 0.3  # mm; a name in finer strokes is hard to read
NAME_CLEARANCE = 0.5  # mm of bare material between the name and the pattern
_CANNOT_BE_MADE = (DesignError, GeometryError, RegionError)


class Refusal(StrEnum):
    """What a visitor is told."""

    NO_NAME = "Type your name first."
    LETTERS = "Sorry, we cannot write {letters} yet. Try another spelling, or ask for help."
    LONG_NAME = "That name is too long to fit here. Try a shorter one, or a nickname."
    NAME = "Sorry, that name will not come out well here. Try another spelling, or ask for help."
    PATTERN = "That pattern will not come out well. Move a slider back, or try another one."


@dataclass(frozen=True)
class PieceCheck:
    """The piece, if it could be drawn at all, and why it may not be kept. `refusal` is empty if it may."""

    result: api.Result | None
    refusal: str = ""


def tidy_name(typed: str) -> str:
    """The name as a table would give it back, with single spaces."""
    return " ".join(tidy(typed).split())


class ChoiceChecker:
    """Checks choices against one template. Findings that the unchanged design has too are ignored."""

    def __init__(self, template: Template) -> None:
        self.template = template

    @cached_property
    def untouched(self) -> api.Result:
        """The piece before anyone has typed or turned anything."""
        return api.check(self.template.load(VisitorChoice(name="", dials={})))

    def fitted(self, choice: VisitorChoice) -> tuple[VisitorChoice, PieceCheck]:
        """The choice and its check, with finer letters if that is all that a long name needs."""
        check = self._check(choice)
        if check.result is None or check.refusal != Refusal.LONG_NAME:
            return choice, check
        for finding in check.result.findings:
            if finding.code == Code.SMALL_TEXT and finding.setting.endswith("stroke.width") and finding.cure:
                (width,) = finding.cure.values()
                finer = replace(choice, letter_width=width)
                if float(width.removesuffix("mm")) >= FINEST_LETTERS:
                    return finer, self._check(finer)
        return choice, check

    def _check(self, choice: VisitorChoice) -> PieceCheck:
        """Build and check the piece. With no name yet, it has the design's own lettering."""
        check = self._check_findings(choice)
        if check.result is not None and not check.refusal and self._crowds_name(check.result):
            return PieceCheck(check.result, Refusal.PATTERN)
        return check

    def _crowds_name(self, result: api.Result) -> bool:
        if self._own_clearance <= 0:  # the design joins its lettering to its pattern on purpose
            return False
        return name_clearance(result, self.template.lettering_member) < min(NAME_CLEARANCE, self._own_clearance / 2)

    @cached_property
    def _own_clearance(self) -> float:
        return name_clearance(self.untouched, self.template.lettering_member)

    def _check_findings(self, choice: VisitorChoice) -> PieceCheck:
        if len(choice.name) > LONGEST_VISITOR_NAME:
            return PieceCheck(None, Refusal.LONG_NAME)
        if not choice.name and not choice.dials:
            return PieceCheck(self.untouched)
        result = self._attempt(choice)
        if result is not None and not _finding_counts(result):
            return PieceCheck(result)

        # Something is amiss. The same dials without the name show which of the two to change.
        nameless = result
        if choice.name:
            nameless = self._attempt(replace(choice, name="", letter_width=""))
        if nameless is None or _finding_counts(nameless).keys() - _finding_counts(self.untouched).keys():
            return PieceCheck(result, Refusal.PATTERN)
        if result is None:
            return PieceCheck(None, self._refusal_for_letters(choice.name))
        added = _finding_counts(result) - _finding_counts(nameless)
        if added.keys() & {Code.SMALL_TEXT, Code.PATTERN_CLIPPED, Code.TOO_LARGE}:
            return PieceCheck(result, Refusal.LONG_NAME)
        if added.keys() - _finding_counts(nameless).keys():
            return PieceCheck(result, Refusal.NAME)
        return PieceCheck(result)

    def _attempt(self, choice: VisitorChoice) -> api.Result | None:
        try:
            return api.check(self.template.load(choice))
        except _CANNOT_BE_MADE:
            return None

    def _refusal_for_letters(self, name: str) -> str:
        distinct = dict.fromkeys(name.replace(" ", ""))
        missing = [printable(letter) for letter in distinct if not self._can_write(letter)]
        if not missing:
            return Refusal.NAME
        return Refusal.LETTERS.format(letters=" ".join(missing))

    def _can_write(self, letter: str) -> bool:
        try:
            self.template.load(VisitorChoice(name=letter, dials={}))
        except DesignError:
            return False
        return True


def _finding_counts(result: api.Result) -> Counter[str]:
    """How many places have each kind of finding that spoils a piece."""
    counts: Counter[str] = Counter()
    for finding in result.findings:
        if finding.code not in _TOLERATED:
            counts[finding.code] += len(finding.places)
    return counts
