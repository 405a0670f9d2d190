"""Printed negatives, which shade coated paper or cloth from the sun."""

from __future__ import annotations

from dataclasses import replace

from cpipe.processes.facts import SUN_PRINT_LOOK, Format, Method
from cpipe.processes.printing import MESHES, FlatFilament
from cpipe.processes.sun_printing import CYANOTYPE_COLOUR, DYE_COLOUR, cyanotype_method, dye_method, read_surface
from cpipe.processes.workshop import FILM_ADVICE, ON_FILM, Workshop
from cpipe.reading.section import Section

NEGATIVE_NOTE = "A PETG negative can be used again. PLA lies a little closer, but may warm and warp in one exposure."
WARPS_IN_THE_SUN = {"pla"}


class Negative(FlatFilament):
    """A thin flat print. What it makes, and what pictures show, is the sun print."""

    name = "solarfast"
    takes_backing = False  # it would shade the whole print
    default_material = "petg"
    default_colour = DYE_COLOUR
    default_width = 1.1
    default_height = 1.5
    look = SUN_PRINT_LOOK
    formats_by_preference = (MESHES, (Format.PDF, Format.SVG), (Format.DXF,))
    without_mesh = "add stl to print the negative in 3D, or use `process: film` for one on transparency film"

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        self.surface = read_surface(target)

    @property
    def strokes_look_light(self) -> bool:
        return True

    @property
    def workshop(self) -> Workshop:
        """Some filaments last for only one print."""
        if self.is_on_a_page:
            return ON_FILM
        return replace(super().workshop, single_use=self.material.name in WARPS_IN_THE_SUN)

    @property
    def file_advice(self) -> list[str]:
        if self.is_on_a_page:
            return [FILM_ADVICE, "For a negative that is laid out for film, use process: film."]
        return super().file_advice

    @property
    def _method_notes(self) -> tuple[str, ...]:
        return () if self.is_on_a_page else (NEGATIVE_NOTE,)

    def method(self, longest: float) -> Method:
        return replace(dye_method(self.surface, longest), notes=self._method_notes)


class CyanotypeNegative(Negative):
    """The same negative, for iron salts that turn blue in the sun."""

    name = "cyanotype"
    default_colour = CYANOTYPE_COLOUR

    def method(self, longest: float) -> Method:
        return replace(cyanotype_method(self.surface), notes=self._method_notes)
