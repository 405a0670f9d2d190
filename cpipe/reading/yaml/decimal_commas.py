"""Spotting a decimal comma that YAML took for a separator, as in `{edge: 3,81 cm}`."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import pairwise

from cpipe.reading.scalars import Misread
from cpipe.reading.yaml.tree import Node, Scalar

# Characters of each side that a message quotes.
_LONGEST_BEFORE = 30
_LONGEST_AFTER = 20

_ENDS_IN_WHOLE_NUMBER = re.compile(r"(?<![\d.])-?\d+$")
_STARTS_WITH_WHOLE_NUMBER = re.compile(r"\d+(?![\d.])")
_DIGITS_AND_UNIT = re.compile(r"\d+\D+")


@dataclass(frozen=True)
class TightComma:
    """The two sides of a comma that has a digit directly beside it on both."""

    before: str
    after: str

    @property
    def message(self) -> str:
        """How to write either meaning plainly."""
        return (
            "ambiguous comma: inside {...} or [...] a comma separates items, "
            f"so {self.before},{self.after} is not a decimal comma; "
            f"write {self.before}.{self.after}, or put a space after the comma if these are two values"
        )


def tight_comma(left: Node, right: Node) -> TightComma | None:
    """The comma between two neighbours in brackets, if it could be a decimal comma."""
    if not isinstance(left, Scalar) or not isinstance(right, Scalar):
        return None
    if left.quoted or right.quoted or _characters_between(left, right) != 1:
        return None
    whole = _ENDS_IN_WHOLE_NUMBER.search(left.text[-_LONGEST_BEFORE:])
    if not whole or not _STARTS_WITH_WHOLE_NUMBER.match(right.text):
        return None
    return TightComma(before=whole[0], after=right.text[:_LONGEST_AFTER])


def refuse_decimal_commas(items: list[Node], *, too_many: bool) -> None:
    """Raise Misread for a doubtful list in brackets.

    [3,2] is a pair. With too many items, mixed spacing or one shared unit, it may be 3.2.
    """
    neighbours = list(pairwise(items))
    some_are_spaced = any(_is_spaced(left, right) for left, right in neighbours)
    for left, right in neighbours:
        comma = tight_comma(left, right)
        if comma is None:
            continue
        if too_many or some_are_spaced or _DIGITS_AND_UNIT.fullmatch(comma.after):
            raise Misread(comma.message)


def _characters_between(left: Node, right: Node) -> int:
    return right.span.start - left.span.end


def _is_spaced(left: Node, right: Node) -> bool:
    return left.place.line == right.place.line and _characters_between(left, right) > 1
