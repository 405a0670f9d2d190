"""The piece printed in colour."""

from __future__ import annotations

from cpipe.processes.facts import Artwork, Format
from cpipe.processes.paper import OnPaper
from cpipe.processes.treatments.inking import Inking
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section


class Poster(OnPaper):
    """The strokes at their width, on a background that fills the page."""

    name = "poster"
    default_formats = (Format.PDF, Format.SVG, Format.PNG)
    default_width = 1.0
    treatment = Inking(by_pen=False)
    artwork = Artwork.INK_AREAS

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        self.dpi = target.get("dpi", 300)

    @property
    def file_advice(self) -> list[str]:
        advice = ["Print at 100 %, never fitted to the page."]
        if Format.PDF in self.formats:
            advice = ["Print the PDF at 100 %, never fitted to the page."]
        if Format.PNG in self.formats:
            advice.append("The PNG suits a photo service.")
        return advice

    @property
    def workshop(self) -> Workshop:
        return Workshop(verb="Print", stock="Heavy matte paper", joined="taped", joiner="Paper tape")
