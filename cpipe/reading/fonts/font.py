"""A user's font file: text shaped by HarfBuzz, as filled areas.

Lengths are in capital heights unless they are said to be millimetres. HarfBuzz is loaded when a font is first used.
"""

from __future__ import annotations

import io
import statistics
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved
from cpipe.reading.fonts.contours import ContourPen
from cpipe.reading.fonts.runs import is_of_joined_script, runs_of
from cpipe.reading.section import Section

USUAL_CAPITAL = 0.7  # of the em, for a font that has no H and states no height
ROUGH = 0.01  # a tolerance that is enough to tell whether a glyph has any ink
HAIRLINE_WEIGHT = 250  # and below: what fonts call Thin and Extra Light
SAMPLE_LETTERS = 40  # measured for the width of a font's strokes
_WEIGHT_AXIS = "wght"
_MISSING_GLYPH = 0
_INKED_CATEGORIES = ("L", "N", "P")  # Unicode's letters, numbers and punctuation
_PICTOGRAPH = "So"


class ShapedLine(NamedTuple):
    """Each glyph's area, from left to right, on a baseline that runs from (0, 0) to (`advance`, 0)."""

    glyphs: list[Area]
    advance: float


class StandIn(NamedTuple):
    """The indexes in a line that the font is not to draw. `draw` takes such a run, and whether it is right to left."""

    places: frozenset[int]
    draw: Callable[[str, bool], ShapedLine]


@dataclass(frozen=True)
class Font:
    """The bytes of a TTF, OTF or TTC file. A collection gives its first font."""

    data: bytes = field(repr=False)
    name: str
    weight: float | None = None  # of a variable font; None is its default

    @property
    def is_readable(self) -> bool:
        """Whether the bytes are a font that maps characters to glyphs. Nothing else may be asked otherwise."""
        face = _opened(self).face
        return bool(face.glyph_count and len(face.unicodes)) and _is_whole(self.data)

    @property
    def stroke_width(self) -> float:
        """The median width of its first letters' strokes, taken as twice their area over their perimeter."""
        return _stroke_width(self)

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

    def shaped(
        self, line: str, *, tolerance: float, tracking: float = 0.0, stand_in: StandIn | None = None
    ) -> ShapedLine:
        """The line with its letters joined, ordered and kerned. `tracking` is added where letters do not join."""
        unit = 1 / _capital_height(self)
        borrowed = stand_in.places if stand_in else frozenset()
        glyphs = []
        pen = 0.0
        last_cluster = None
        for run in runs_of(line, apart=borrowed):
            if stand_in and run.start in borrowed:
                pen += tracking if _are_spaced(line, last_cluster, run.start) else 0.0
                last_cluster = run.start
                drawn = stand_in.draw(line[run.start : run.end], run.is_right_to_left)
                glyphs += [moved(glyph, Affine.moving([pen, 0.0])) for glyph in drawn.glyphs]
                pen += drawn.advance
                continue
            buffer = _shaped_run(self, line, run.start, run.end, is_right_to_left=run.is_right_to_left)
            for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
                if tracking and _are_spaced(line, last_cluster, info.cluster):
                    pen += tracking
                last_cluster = info.cluster
                area = _glyph_area(self, info.codepoint, tolerance)
                if not area.is_empty:
                    origin = [pen + position.x_offset * unit, position.y_offset * unit]
                    glyphs.append(moved(area, Affine.moving(origin)))
                pen += position.x_advance * unit
        return ShapedLine(glyphs, advance=pen)


def read_font(section: Section) -> Font | None:
    """The font that the section's `font` names, if it names one, at the section's `weight`."""
    file = section.file("font")
    if file is None:
        if not section.is_broken("font"):
            _refuse_weight(section, "without a `font`; name a variable font, or remove it")
        return None
    font = Font(data=file.data, name=file.name)
    if not font.is_readable:
        raise section.stop("font", f"{file.name} is damaged, or is not a font; use a TTF, OTF or TTC file")
    return replace(font, weight=_read_weight(section, font))


def _read_weight(section: Section, font: Font) -> float | None:
    """The weight if it is written. No default is recorded, so a design without the key resolves as it always has."""
    axis = next((axis for axis in _opened(font).face.axis_infos if axis.tag == _WEIGHT_AXIS), None)
    if axis is None:
        _refuse_weight(section, f"on {font.name}, which has only one; name its bold or variable file, or remove it")
        return None
    weight = section.optional("weight", float)
    weights = f"{axis.min_value:g} to {axis.max_value:g}"
    if weight is None and axis.default_value <= HAIRLINE_WEIGHT < axis.max_value:
        fact = f"{font.name} has very thin letters at its default weight of {axis.default_value:g}"
        section.note("font", f"{fact}; add `weight`, from {weights}, where 400 is regular and 700 is bold")
    if weight is not None and not axis.min_value <= weight <= axis.max_value:
        raise section.stop("weight", f"{font.name} has weights from {weights}, not {weight:g}; choose one of those")
    return weight


def _refuse_weight(section: Section, reason: str) -> None:
    if "weight" in section.data:
        section.peek("weight")
        section.fail_as_misfit("weight", f"has no effect {reason}")


def _are_spaced(line: str, left: int | None, right: int) -> bool:
    """Whether tracking goes between the clusters that start at these indexes. `left` is None at the line's start."""
    if left is None or left == right:
        return False
    return not (is_of_joined_script(line[left]) and is_of_joined_script(line[right]))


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

    opened = uharfbuzz.Font(uharfbuzz.Face(font.data))
    if font.weight is not None:
        opened.set_variations({_WEIGHT_AXIS: font.weight})
    return opened


@lru_cache(maxsize=8)
def _stroke_width(font: Font) -> float:
    opened = _opened(font)
    letters = [code for code in sorted(opened.face.unicodes) if chr(code).isalpha()][:SAMPLE_LETTERS]
    areas = [_glyph_area(font, opened.get_nominal_glyph(code), ROUGH) for code in letters]
    widths = [2 * area.area / area.length for area in areas if not area.is_empty]
    return statistics.median(widths) if widths else 0.0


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
