"""The `text` layout: how it is read, its size and its layer."""

from __future__ import annotations

import math
import unicodedata
from dataclasses import dataclass

from cpipe.layouts.base import Context, Layout
from cpipe.layouts.model import Layer
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.placing import read_rotation
from cpipe.layouts.site import Site
from cpipe.layouts.text.filled import filled_layer
from cpipe.layouts.text.lettering import has_glyph
from cpipe.layouts.text.settings import LINE_SPACING, TextSettings
from cpipe.layouts.text.stand_in import shaped_line
from cpipe.layouts.text.stroked import set_text, stroked_layer
from cpipe.layouts.workload import Workload, outline_points
from cpipe.reading.fonts.font import ROUGH, Font, read_font
from cpipe.reading.scalars import shown
from cpipe.reading.section import Section

__all__ = ["Text", "read_lines", "read_text", "set_text"]

STROKES_IN_A_GLYPH = 5  # roughly, for the size estimate
MOST_MISSING_SHOWN = 10  # characters named in one message

_ASCII_PUNCTUATION = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")


@dataclass(frozen=True)
class Text(TextSettings, Layout):
    """Lettering, in the central path typeface or in a font."""

    @property
    def fonts(self) -> tuple[Font, ...]:
        return (self.font,) if self.font else ()

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        lengths = [len(line) for line in self.lines]
        paths = STROKES_IN_A_GLYPH * sum(lengths)
        return Workload(
            tiles=1,
            paths=paths,
            vertices=paths * outline_points(self.height, tolerance),
            span=min(self.height * max(lengths), self.max_width or math.inf),
        )

    def layers(self, site: Site) -> list[Layer]:
        if self.font:
            return [filled_layer(self, self.font, site.placement, site.tolerance)]
        return [stroked_layer(self, site.width, site.placement)]


def read_text(layout: Section, context: Context) -> Text:
    """Text whose every character is in its font, or else in the typeface."""
    font = read_font(layout)
    return Text(
        lines=read_lines(layout, font),
        height=layout.required("height", float, "12mm"),
        align=layout.get("align", "centre"),
        line_spacing=layout.get("line_spacing", LINE_SPACING),
        letter_spacing=layout.get("letter_spacing", 0.0),
        slant=math.radians(layout.get("slant", 0.0)),
        rotate=read_rotation(layout),
        max_width=layout.optional("max_width", float),
        font=font,
        source=layout.source,
    )


def read_lines(section: Section, font: Font | None, *, keeps_curly_quotes: bool = False) -> tuple[str, ...]:
    """The lines of the section's `text`, which `font`, or else the typeface, must be able to draw."""
    written = section.required("text", str)
    text = unicodedata.normalize("NFC", written).replace("\t", " ").strip("\n")
    if font is None and not keeps_curly_quotes and _uses_ascii_punctuation(text, section):
        text = text.translate(_ASCII_PUNCTUATION)

    characters = text.replace("\n", "")
    if font:
        lacking = font.missing(characters)
        missing = [character for character in lacking if not has_glyph(character)]
        if lacking and not missing:
            fact = f"{font.name} lacks some {_kinds_of(lacking)}, so cpipe's typeface stands in for them"
            section.note("font", f"{fact}; for one style throughout, choose a font that has them all")
        message = f"{font.name} has no glyph for {_named(missing)}; set `font` to a file that has them all"
    else:
        missing = [character for character in dict.fromkeys(characters) if not has_glyph(character)]
        message = f"the typeface has no glyph for {_named(missing)}; set `font` to a TTF or OTF file that has"
        message += " every letter of this text"
    if missing:
        raise section.stop("text", message)
    has_ink = bool(shaped_line(font, characters, tolerance=ROUGH).glyphs if font else text.strip())
    if not has_ink:
        raise section.stop("text", "has nothing to draw; write at least one letter")
    return tuple(text.split("\n"))


def _uses_ascii_punctuation(text: str, section: Section) -> bool:
    """Release 1.0.0 drew curly quotes and dashes as plain ones. Whatever it could letter keeps that artwork."""
    return text.translate(_ASCII_PUNCTUATION).replace("°", "").isascii() and not section.has("max_width")


def _kinds_of(characters: list[str]) -> str:
    """As in "Latin letters and signs". Naming no character lets all the rows of a batch share a note."""
    from fontTools.unicodedata import script, script_name

    kinds = {
        f"{script_name(script(character))} letters" if character.isalpha() else "signs" for character in characters
    }
    return " and ".join(sorted(kinds))


def _named(characters: list[str]) -> str:
    return ", ".join(f"{shown(character)} (U+{ord(character):04X})" for character in characters[:MOST_MISSING_SHOWN])
