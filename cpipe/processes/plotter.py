"""Centre lines drawn by a pen plotter."""

from __future__ import annotations

from cpipe.processes.facts import Artwork, Format, Method
from cpipe.processes.paper import OnPaper
from cpipe.processes.treatments.inking import Inking
from cpipe.processes.workshop import Workshop

STEPS = (
    "Tape the paper down flat, square to the plotter's axes.",
    "Fit the pen for layer 1, and try it on a scrap of the same paper.",
    "Plot that layer alone, at 100 %.",
    "For each further layer, change the pen without moving the paper or the carriage, and plot it.",
    "Let the ink dry before you lift the tape.",
)


class Plotter(OnPaper):
    """The stroke's width is that of the pen."""

    name = "plotter"
    default_formats = (Format.SVG,)
    default_width = 0.4
    treatment = Inking(by_pen=True)
    artwork = Artwork.PEN_LINES

    @property
    def line_width(self) -> float:
        return self.default_width

    @property
    def file_advice(self) -> list[str]:
        return ["The SVG has a numbered layer for each pen, with its lines already joined and in order."]

    def method(self, longest: float) -> Method:
        return Method("Plotting", STEPS)

    @property
    def workshop(self) -> Workshop:
        return Workshop(verb="Plot", stock="Smooth drawing paper", joined="taped", joiner="Paper tape")
