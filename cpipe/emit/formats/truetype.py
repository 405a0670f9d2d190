"""The typeface as a TrueType font."""

from __future__ import annotations

import io
from typing import Any, cast

import numpy as np
from fontTools.agl import UV2AGL
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from shapely.affinity import translate

from cpipe.common.arrays import Floats
from cpipe.emit.formats.toolpaths import rings_of
from cpipe.emit.formats.truetype_kerning import add_kerning
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, union
from cpipe.geometry.plane.strokes import stroked
from cpipe.geometry.width import Width
from cpipe.layouts.model import Layer
from cpipe.layouts.solve import solve
from cpipe.layouts.text import lettering

FAMILY = "Central Path"
VERSION = 1.1  # higher than an installed copy's, so that it replaces it
EM = 2048  # font units
UNITS = 13  # font units to one of the typeface's

# In the typeface's units.
WEIGHT = 8.0  # the width of a stroke
TOLERANCE = 0.12  # how far an outline may stray from the true curve
CAP_HEIGHT = 100  # of the centre lines
X_HEIGHT = 68
ASCENT = 172  # clears a capital with two marks, which programs would otherwise clip
DESCENT = 40
UNDERLINE_TOP = -12

EPOCH = 2_082_844_800  # 1970, counted as fonts count, from 1904
FREELY_EMBEDDED = 0  # the OS/2 table's fsType
REGULAR_STYLE = 0x40  # its fsSelection
# Its bits for the Windows code pages; with none declared, Word may draw another font.
CODE_PAGES = {"cp1252": 0, "cp1250": 1, "cp1251": 2, "cp1253": 3, "cp1254": 4, "cp1257": 7, "cp1258": 8}
MISSING_GLYPH = ".notdef"

# Characters that have no glyph of their own, and the ones that are drawn for them.
STAND_INS = {
    "\N{SOFT HYPHEN}": "-",
    "\N{GREEK QUESTION MARK}": ";",
    "\N{GREEK ANO TELEIA}": "\N{MIDDLE DOT}",
    "\N{OHM SIGN}": "\N{GREEK CAPITAL LETTER OMEGA}",
}


def truetype() -> bytes:
    """The font file, with kerning and a fixed date."""
    glyph_names = {character: _glyph_name(character) for character in lettering.characters()}
    font = FontBuilder(EM, isTTF=True)
    _add_glyphs(font, glyph_names)
    _add_description(font)
    add_kerning(font.font, glyph_names, UNITS)
    font.updateHead(fontRevision=VERSION, created=EPOCH, modified=EPOCH)
    stream = io.BytesIO()
    font.save(stream)
    return stream.getvalue()


def _glyph_name(character: str) -> str:
    code = ord(character)
    return str(UV2AGL.get(code, f"uni{code:04X}"))


def _add_glyphs(font: FontBuilder, glyph_names: dict[str, str]) -> None:
    characters = {MISSING_GLYPH: "?"}
    characters |= {name: character for character, name in glyph_names.items()}
    font.setupGlyphOrder(list(characters))

    character_map = {ord(character): name for character, name in glyph_names.items()}
    character_map |= {ord(character): glyph_names[plain] for character, plain in STAND_INS.items()}
    font.setupCharacterMap(character_map)

    inks = _inks(list(glyph_names))
    glyphs = {name: _glyph(inks[character]) for name, character in characters.items()}
    font.setupGlyf(glyphs)

    metrics = {}
    for name, character in characters.items():
        advance = round(lettering.advance(character) * UNITS)
        left_bearing = getattr(glyphs[name], "xMin", 0)  # a space has no outline
        metrics[name] = (advance, left_bearing)
    font.setupHorizontalMetrics(metrics)


def _add_description(font: FontBuilder) -> None:
    """The font's names and heights."""
    ascent = ASCENT * UNITS
    descent = DESCENT * UNITS
    line_thickness = round(WEIGHT * UNITS)
    font.setupHorizontalHeader(ascent=ascent, descent=-descent)
    font.setupNameTable(
        {
            "familyName": FAMILY,
            "styleName": "Regular",
            "fullName": FAMILY,
            "psName": "CentralPath-Regular",
            "uniqueFontIdentifier": "cpipe:CentralPath",
            "version": f"Version {VERSION}",
        }
    )
    font.setupOS2(
        sTypoAscender=ascent,
        sTypoDescender=-descent,
        usWinAscent=ascent,
        usWinDescent=descent,
        fsType=FREELY_EMBEDDED,
        fsSelection=REGULAR_STYLE,
        sCapHeight=round((CAP_HEIGHT + WEIGHT) * UNITS),
        sxHeight=round((X_HEIGHT + WEIGHT) * UNITS),
        ulCodePageRange1=sum(1 << bit for bit in CODE_PAGES.values()),
        yStrikeoutSize=line_thickness,
        yStrikeoutPosition=round((X_HEIGHT / 2 + WEIGHT) * UNITS),  # of its top
    )
    font.setupPost(underlinePosition=UNDERLINE_TOP * UNITS, underlineThickness=line_thickness)


def _glyph(ink: Area) -> Any:
    """The outline in font units, with its ink standing on the baseline."""
    pen = TTGlyphPen(None)
    for ring in rings_of(ink, Affine.scaling(UNITS) @ Affine.moving([0, WEIGHT / 2])):
        reversed_ring = np.round(ring[::-1]).astype(int).tolist()  # TrueType fills clockwise
        first, *rest = dict.fromkeys(map(tuple, reversed_ring))  # rounding makes some points the same
        pen.moveTo(first)
        for point in rest:
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def _inks(characters: list[str]) -> dict[str, Area]:
    """The area that each character covers. Letters share most of their strokes, so each stroke is drawn once."""
    width = Width.even(WEIGHT)
    strokes = [stroke for character in characters for stroke in lettering.strokes(character)]
    distinct = {_shape_key(stroke): stroke - stroke[0] for stroke in strokes}
    cells = {key: lettering.stroke_cell(stroke, width) for key, stroke in distinct.items()}
    drawing = solve([Layer(tuple(cells.values()))], TOLERANCE)
    areas = {key: stroked(drawing.paths(cell), width, TOLERANCE) for key, cell in cells.items()}

    inks = {}
    for character in characters:
        ink = union([translate(areas[_shape_key(stroke)], *stroke[0]) for stroke in lettering.strokes(character)])
        inks[character] = cast(Area, ink.simplify(TOLERANCE / 4))
    return inks


def _shape_key(stroke: Floats) -> bytes:
    """The same for strokes that differ only in where they start."""
    return bytes((stroke - stroke[0]).tobytes())
