"""A line of text in any script on a PDF page. `size` is the em, in the canvas's present units."""

from __future__ import annotations

from collections.abc import Sequence

from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth

from cpipe.emit.font_fallback import (
    FontChoice,
    TextRun,
    TextShape,
    advance_of,
    font_for,
    font_runs,
    is_wide,
    shape_of_run,
)
from cpipe.emit.formats.canvas import BinaryCanvas
from cpipe.emit.formats.toolpaths import path_text, rings_of
from cpipe.geometry.affine import Affine
from cpipe.reading.fonts.font import Font

_GRID = 1000  # steps in an em, to which drawn letters are rounded
_INVISIBLE = 3  # PDF's text rendering mode
_STAND_IN = "x"  # for a drawn character, unseen, so that a reader has something to select
# PDF's standard fonts for East Asia, which the reader supplies, each with a codec that has the same characters.
_EAST_ASIAN_FONTS = {"HeiseiKakuGo-W5": "shift_jis", "STSong-Light": "gbk", "HYGothic-Medium": "euc_kr"}


def line_width(text: str, face: str, size: float) -> float:
    """How wide `draw_line` makes it. `face` is one of PDF's built-in fonts."""
    return sum(_width(stretch, face, size) for stretch in _stretches(text))


def draw_line(
    canvas: BinaryCanvas,
    start: tuple[float, float],
    text: str,
    *,
    face: str,
    size: float,
    colour: str,
    bold: bool,
    fonts: Sequence[Font],
) -> None:
    """Draw from `start` on the baseline. `fonts` are the design's own."""
    x, y = start
    canvas.use_colours(fill=colour)
    for stretch in _stretches(text):
        standard_face = face if stretch.choice is FontChoice.BUILT_IN else _east_asian_face(stretch, fonts)
        if standard_face:
            canvas.setFont(standard_face, size)
            canvas.drawString(x, y, stretch.text)
        else:
            canvas.saveState()
            canvas.transform(size / _GRID, 0, 0, size / _GRID, x, y)
            canvas.use_colours(stroke=colour)
            _draw_ink(canvas, shape_of_run(stretch, fonts, bold=bold))
            _make_searchable(canvas, stretch, face)
            canvas.restoreState()
        x += _width(stretch, face, size)


def _is_built_in(text: str) -> bool:
    return _encodes(text, "cp1252")


def _encodes(text: str, codec: str) -> bool:
    return text.encode(codec, "ignore").decode(codec) == text


def _stretches(text: str) -> list[TextRun]:
    if _is_built_in(text):
        return [TextRun(text, FontChoice.BUILT_IN)]
    return font_runs(text, _is_built_in)


def _width(stretch: TextRun, face: str, size: float) -> float:
    if stretch.choice is FontChoice.BUILT_IN:
        return float(stringWidth(stretch.text, face, size))
    return size * advance_of(stretch)


def _east_asian_face(stretch: TextRun, fonts: Sequence[Font]) -> str | None:
    """A standard font for Chinese, Japanese or Korean that the design's own fonts lack."""
    if not all(map(is_wide, stretch.text.replace(" ", ""))) or font_for(stretch.text, fonts):
        return None
    from reportlab.pdfbase.cidfonts import UnicodeCIDFont

    for name, codec in _EAST_ASIAN_FONTS.items():
        if _encodes(stretch.text, codec):
            registerFont(UnicodeCIDFont(name))
            return name
    return None


def _draw_ink(canvas: BinaryCanvas, ink: TextShape) -> None:
    if ink.lines:
        lines = [path_text(line * _GRID, move="%.0f %.0f m ", line="%.0f %.0f l ") for line in ink.lines]
        canvas.addLiteral(f"[] 0 d 1 J 1 j {ink.pen * _GRID:.0f} w {''.join(lines)}S")
    if not ink.fill.is_empty:
        rings = rings_of(ink.fill, Affine.scaling(_GRID))
        outlines = [path_text(ring, move="%.0f %.0f m ", line="%.0f %.0f l ", close="h ") for ring in rings]
        canvas.addLiteral(f"{''.join(outlines)}f")


def _make_searchable(canvas: BinaryCanvas, stretch: TextRun, face: str) -> None:
    """Lay unseen letters over the drawn ones, marked with the text that they stand for."""
    stand_in = _STAND_IN * len(stretch.text)
    unseen = canvas.beginText(0, 0)
    unseen.setFont(face, _GRID)
    unseen.setTextRenderMode(_INVISIBLE)
    unseen.setHorizScale(100 * advance_of(stretch) / stringWidth(stand_in, face, 1))
    unseen.textOut(stand_in)
    canvas.addLiteral(f"/Span <</ActualText <feff{stretch.text.encode('utf-16-be').hex()}>>> BDC")
    canvas.drawText(unseen)
    canvas.addLiteral("EMC")
