"""What the processes that put ink on paper share."""

from __future__ import annotations

from cpipe.layouts.base import Layout
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import INK_LOOK, Splitting
from cpipe.processes.fittings import Stake
from cpipe.reading.section import Section

LUMA_WEIGHTS = (0.299, 0.587, 0.114)  # of red, green and blue


class OnPaper(FlatProcess):
    """The paper carries the strokes, so none of them can come loose."""

    default_colour = "#17324d"
    default_gap = 0.15
    default_border = 15.0
    centres_pieces = True
    splitting = Splitting.PAGES
    can_fall_apart = False
    takes_fittings = False
    look = INK_LOOK

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        if any(not isinstance(fitting, Stake) for fitting in self.fittings):
            target.fail("process", f"{self.name} cuts nothing; remove the holes, hub or loop, or use laser-etch")

    def read_settings(self, target: Section) -> None:
        self.background = target.get("background", self.background)

    @property
    def strokes_look_light(self) -> bool:
        ink = sum(_lightness(colour) for colour in self.colours) / len(self.colours)
        return ink >= _lightness(self.background)

    @property
    def joining(self) -> str:
        return "Trim the sheets to the pattern along their seams, butt them, and tape them from behind."


def _lightness(colour: str) -> float:
    channels = bytes.fromhex(colour[1:])
    return sum(weight * channel for weight, channel in zip(LUMA_WEIGHTS, channels, strict=True))
