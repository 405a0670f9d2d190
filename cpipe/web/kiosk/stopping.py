"""Stopping a visitor's sliders where the piece stops working."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from cpipe.web.kiosk.checking import ChoiceChecker, PieceCheck, Refusal
from cpipe.web.kiosk.template import VisitorChoice

OTHER_SEEDS = 3  # how many are tried in place of one that spoils the piece

Dials = dict[str, str]


class SliderStopper:
    """Finds dials near a visitor's own that give a good pattern. Their dials are in the order last turned."""

    def __init__(self, checker: ChoiceChecker, choice: VisitorChoice) -> None:
        self.checker = checker
        self.choice = choice
        self._check_of = lru_cache(maxsize=None)(self._new_check)

    def stopped(self) -> tuple[Dials, PieceCheck]:
        """The dials and their check. Dials that work come back unchanged."""
        for dials in self._candidates():
            if self._works(dials):
                return dials, self._check(dials)
        # Even the design's own pattern is in the name's way.
        return self.choice.dials, replace(self._check(self.choice.dials), refusal=Refusal.NAME)

    def _candidates(self) -> Iterator[Dials]:
        """Dials to try, with the smallest change first."""
        dials = self.choice.dials
        yield dials
        latest_first = list(reversed(dials))
        if latest_first[:1] == ["seed"]:
            yield from _with_other_seeds(dials)

        offered = self.checker.template.dials
        sliders = [name for name in latest_first if name in offered and offered[name].span]
        for name in sliders:
            yield from self._moved_back(dials, name)
        # No slider is enough alone, so each in turn goes back to its start.
        for name in sliders:
            yield from self._moved_back(dials, name)
            dials = {other: value for other, value in dials.items() if other != name}
        yield dials
        yield from _with_other_seeds(dials)
        yield {}

    def _moved_back(self, dials: Dials, name: str) -> Iterator[Dials]:
        """The dials with that slider at a step that works, next to one that does not. Nothing if its start fails."""
        control = self.checker.template.dials[name]
        assert control.span is not None
        low, _, step = control.span
        if not isinstance(control.value, int | float):
            return

        def at(position: int) -> Dials:
            return dials | {name: f"{low + position * step:g}"}

        good = round((control.value - low) / step)
        bad = round((float(dials[name]) - low) / step)
        if not self._works(at(good)):
            return
        while abs(bad - good) > 1:
            middle = (good + bad) // 2
            if self._works(at(middle)):
                good = middle
            else:
                bad = middle
        yield at(good)

    def _works(self, dials: Dials) -> bool:
        return self._check(dials).refusal != Refusal.PATTERN

    def _check(self, dials: Dials) -> PieceCheck:
        return self._check_of(tuple(dials.items()))

    def _new_check(self, dials: tuple[tuple[str, str], ...]) -> PieceCheck:
        _, check = self.checker.fitted(replace(self.choice, dials=dict(dials)))
        return check


def _with_other_seeds(dials: Dials) -> Iterator[Dials]:
    if dials.get("seed", "").isdigit():
        for offset in range(1, OTHER_SEEDS + 1):
            yield dials | {"seed": str(int(dials["seed"]) + offset)}
