"""A user's font file: text shaped by HarfBuzz, as filled areas.

Lengths are in capital heights unless they are said to be millimetres. HarfBuzz is loaded when a font is first used.
"""

from __future__ import annotations

import io
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved
from cpipe.reading.fonts.contours import ContourPen
from cpipe.reading.fonts.runs import runs_of
from cpipe.reading.section import Section

USUAL_CAPITAL = 0.7  # of the em, for a font that has no H and states no height
ROUGH = 0.01  # a tolerance that is enough to tell whether a glyph has any ink
_MISSING_GLYPH = 0
_INKED_CATEGORIES = ("L", "N", "P")  # Unicode's letters, numbers and punctuation
_PICTOGRAPH = "So"


class ShapedLine(NamedTuple):
    """Each glyph's area, from left to right, on a baseline that runs from (0, 0) to (`advance`, 0)."""

    glyphs: list[Area]
    advance: float


@dataclass(frozen=True)
class Font:
    """The bytes of a TTF, OTF or TTC file. A collection gives its first font, and a variable font its default."""

    data: bytes = field(repr=False)
    name: str

    @property
    def is_readable(self) -> bool:
        """Whether the bytes are a font that maps characters to glyphs. Nothing else may be asked otherwise."""
        face = _opened(self).face
        return bool(face.glyph_count and len(face.unicodes)) and _is_whole(self.data)

    def missing(self, line: str) -> list[str]:
        """The characters for which the font has no glyph, or only one without an outline."""
        lacking = []
        for character in dict.fromkeys(line):
            numbers = [info.codepoint for info in _shaped_run(self, character, 0, 1).glyph_infos]
            category = unicodedata.category(character)
            needs_ink = category.startswith(_INKED_CATEGORIES) or category == _PICTOGRAPH
            is_blank = all(_glyph_area(self, number, ROUGH).is_empty for number in numbers)
            if _MISSING_GLYPH in numbers or (needs_ink and is_blank):
                lacking.append(character)
        return lacking

    def shaped(self, line: str, *, tolerance: float, tracking: float = 0.0) -> ShapedLine:
        """The line with its letters joined, ordered and kerned. `tracking` is added between characters."""
        unit = 1 / _capital_height(self)
        glyphs = []
        pen = 0.0
        last_cluster = None
        for run in runs_of(line):
            buffer = _shaped_run(self, line, run.start, run.end, is_right_to_left=run.is_right_to_left)
            for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
                if last_cluster not in (None, info.cluster):
                    pen += tracking
                last_cluster = info.cluster
                area = _glyph_area(self, info.codepoint, tolerance)
                if not area.is_empty:
                    origin = [pen + position.x_offset * unit, position.y_offset * unit]
                    glyphs.append(moved(area, Affine.moving(origin)))
                pen += position.x_advance * unit
        return ShapedLine(glyphs, advance=pen)


def read_font(section: Section) -> Font | None:
    """The font that the section's `font` names, if it names one."""
    file = section.file("font")
    if file is None:
        return None
    font = Font(data=file.data, name=file.name)
    if not font.is_readable:
        raise section.stop("font", f"{file.name} is damaged, or is not a font; use a TTF, OTF or TTC file")
    return font


def _is_whole(data: bytes) -> bool:
    """Whether every table is there. HarfBuzz would quietly do without one, and leave letters unjoined."""
    from fontTools.ttLib import TTLibError
    from fontTools.ttLib.sfnt import SFNTReader

    try:
        tables = SFNTReader(io.BytesIO(data), fontNumber=0).tables
    except TTLibError:
        return False
    return all(table.offset + table.length <= len(data) for table in tables.values())


@lru_cache(maxsize=8)
def _opened(font: Font) -> Any:
    import uharfbuzz

    return uharfbuzz.Font(uharfbuzz.Face(font.data))


def _shaped_run(font: Font, line: str, start: int, end: int, *, is_right_to_left: bool = False) -> Any:
    """HarfBuzz's buffer for `line[start:end]`, with the rest of the line as context."""
    import uharfbuzz

    buffer = uharfbuzz.Buffer()
    buffer.add_codepoints([ord(character) for character in line], start, end - start)
    buffer.direction = "rtl" if is_right_to_left else "ltr"
    buffer.language = "und"  # or it would be guessed from the computer's locale
    buffer.guess_segment_properties()
    uharfbuzz.shape(_opened(font), buffer)
    return buffer


@lru_cache(maxsize=8)
def _capital_height(font: Font) -> float:
    """In the font's units. Its H is measured, since the height that a font states is often wrong."""
    import uharfbuzz

    opened = _opened(font)
    number = opened.get_nominal_glyph(ord("H"))
    extents = opened.get_glyph_extents(number) if number else None
    if extents and extents.y_bearing > 0:
        return float(extents.y_bearing)
    stated = opened.get_metric_position(uharfbuzz.OTMetricsTag.CAP_HEIGHT)
    if stated and stated > 0:
        return float(stated)
    return float(USUAL_CAPITAL * opened.face.upem)


@lru_cache(maxsize=2048)
def _glyph_area(font: Font, number: int, tolerance: float) -> Area:
    capital = _capital_height(font)
    pen = ContourPen(tolerance * capital)
    _opened(font).draw_glyph_with_pen(number, pen)
    return moved(pen.area(), Affine.scaling(1 / capital))
