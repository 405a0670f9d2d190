"""The edges that panels are joined by. Lengths are millimetres.

An edge is a row of notches in one side of a panel. Two edges mate where each has its notches at the other's fingers.
Nothing here allows for kerf, which is added to every piece alike before it is nested.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from cpipe.forms.sheet.target import Fit

FINGER_IN_THICKNESSES = 3.0  # the width that a finger is given, where the edge has room
NARROWEST_USUAL_FINGER = 8.0
FEWEST_STRETCHES = 3  # one finger between two notches


class Stretch(NamedTuple):
    """A length along a side, measured from the side's middle."""

    start: float
    end: float

    def widened(self, by: float) -> Stretch:
        """Longer by so much in all, half at each end."""
        return Stretch(self.start - by / 2, self.end + by / 2)


class Edge(NamedTuple):
    """The notches in one side, and how deep they go. They are alike on both sides of its middle."""

    notches: tuple[Stretch, ...] = ()
    depth: float = 0.0


PLAIN = Edge()


class FingerJoint(NamedTuple):
    """A length in an odd number of equal stretches, which two panels fill by turns."""

    length: float
    stretches: int
    fit: Fit

    @classmethod
    def along(cls, length: float, fit: Fit, most: int | None = None) -> FingerJoint:
        """With fingers in proportion to the sheet, in no more than `most` stretches."""
        finger = max(FINGER_IN_THICKNESSES * fit.thickness, NARROWEST_USUAL_FINGER)
        nearest_odd = 2 * math.floor(round(length / finger / 2, 6)) + 1
        return cls(length, min(max(nearest_odd, FEWEST_STRETCHES), most or nearest_odd + FEWEST_STRETCHES), fit)

    def _stretch(self, number: int) -> Stretch:
        step = self.length / self.stretches
        return Stretch(number * step - self.length / 2, (number + 1) * step - self.length / 2)

    @property
    def sockets(self) -> tuple[Stretch, ...]:
        """Where the tabs go in. They take half of the clearance, and the tabs give the other half."""
        return tuple(self._stretch(number).widened(self.fit.clearance / 2) for number in range(1, self.stretches, 2))

    def notched(self) -> Edge:
        """The edge that keeps its two ends, and has a notch for each tab."""
        return Edge(self.sockets, self.fit.thickness)

    def tabbed(self, extra_depth: float = 0.0) -> Edge:
        """The edge that has the tabs, and is cut back from there to both corners."""
        first, *between, last = (
            self._stretch(number).widened(self.fit.clearance / 2) for number in range(0, self.stretches, 2)
        )
        notches = (Stretch(-math.inf, first.end), *between, Stretch(last.start, math.inf))
        return Edge(notches, self.fit.thickness + extra_depth)
