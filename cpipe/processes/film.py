"""A negative printed on transparent film."""

from __future__ import annotations

from cpipe.layouts.base import Layout
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import SUN_PRINT_LOOK, Format, Method, Splitting
from cpipe.processes.sun_printing import CYANOTYPE_COLOUR, DYE_COLOUR, cyanotype_method, dye_method, read_surface
from cpipe.processes.workshop import FILM_ADVICE, FILM_JOINING, ON_FILM, Workshop
from cpipe.reading.section import Section


class Film(FlatProcess):
    """The film carries the strokes, so none of them can come loose."""

    name = "film"
    default_formats = (Format.PDF, Format.PNG)
    other_formats = (Format.SVG,)
    default_colour = DYE_COLOUR
    default_width = 1.1
    default_gap = 0.15
    look = SUN_PRINT_LOOK
    splitting = Splitting.PAGES
    can_fall_apart = False

    def __init__(self, target: Section, layout: Layout) -> None:
        self.is_cyanotype = target.optional("dye", str) == "cyanotype"
        if self.is_cyanotype:
            self.default_colour = CYANOTYPE_COLOUR
        super().__init__(target, layout)

    def read_settings(self, target: Section) -> None:
        self.inverted = target.get("invert", False)
        self.mirror = target.get("mirror", False)
        self.dpi = target.get("dpi", 600)
        self.surface = read_surface(target)

    @property
    def strokes_look_light(self) -> bool:
        return not self.inverted

    @property
    def joining(self) -> str:
        return FILM_JOINING

    @property
    def file_advice(self) -> list[str]:
        return [FILM_ADVICE]

    def method(self, longest: float) -> Method:
        if self.is_cyanotype:
            return cyanotype_method(self.surface)
        return dye_method(self.surface, longest)

    @property
    def workshop(self) -> Workshop:
        return ON_FILM
