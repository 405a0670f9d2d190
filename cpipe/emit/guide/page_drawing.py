"""Drawing on a PDF page, in millimetres from its lower left corner. Colours are "#rrggbb"."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Literal, NamedTuple

from PIL import Image
from reportlab.lib.units import mm

from cpipe.common.arrays import Floats
from cpipe.emit.formats.canvas import BinaryCanvas
from cpipe.emit.formats.pdf_text import draw_line, line_width
from cpipe.emit.formats.toolpaths import path_text
from cpipe.emit.guide.pdf_forms import PdfForms
from cpipe.emit.model import Label
from cpipe.errors import printable

INK = "#1d2329"
MUTED = "#5d666e"
RULE = "#cfd3d6"
ACCENT = "#17457e"
WHITE = "#ffffff"

LINE_SPACING = 1.32  # of the type's size
HALF_CAPITAL = 0.36  # of the type's size: from the baseline to the middle of a digit
HAIRLINE = 0.15  # mm

Align = Literal["left", "centre", "right"]
_SHARE_BEFORE: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    """A rectangle on the page."""

    left: float
    bottom: float
    width: float
    height: float

    @property
    def top(self) -> float:
        """The y of its upper edge."""
        return self.bottom + self.height

    @property
    def right(self) -> float:
        """The x of its right edge."""
        return self.left + self.width


class Style(NamedTuple):
    """A kind of type. `points` is its size."""

    points: float
    bold: bool = False
    colour: str = INK

    @property
    def size(self) -> float:
        """In millimetres."""
        return float(self.points / mm)

    @property
    def leading(self) -> float:
        """Millimetres from one line to the next."""
        return LINE_SPACING * self.size

    @property
    def font(self) -> str:
        """One of PDF's built-in fonts."""
        return "Helvetica-Bold" if self.bold else "Helvetica"


BODY = Style(9)
STRONG = Style(9, bold=True)
SMALL = Style(7.5)
NOTE = Style(7.5, colour=MUTED)


@lru_cache(maxsize=4096)
def text_width(text: str, style: Style) -> float:
    """Millimetres that `Pen.text` takes."""
    return line_width(printable(text), style.font, style.size)


def wrapped(text: str, style: Style, width: float) -> list[str]:
    """Lines no wider than `width`. A word is broken only if it is wider than that by itself."""
    if "\n" in text:
        return [line for part in text.split("\n") for line in wrapped(part, style, width)]
    if text_width(text, style) <= width:
        return [text]
    space = text_width(" ", style)
    lines: list[str] = []
    room = 0.0
    for word in text.split():
        for fragment in _fragments(word, style, width):
            needed = text_width(fragment, style)
            if lines and space + needed <= room:
                lines[-1] += f" {fragment}"
                room -= space + needed
            else:
                lines.append(fragment)
                room = width - needed
    return lines


def shortened(text: str, style: Style, width: float) -> str:
    """The text, or as much of its start as fits in `width` with an ellipsis."""
    if text_width(text, style) <= width:
        return text
    return _fragments(text, style, width - text_width("…", style))[0] + "…"


def _fragments(word: str, style: Style, width: float) -> list[str]:
    if text_width(word, style) <= width:
        return [word]
    fragments = [""]
    for character in word:
        if fragments[-1] and text_width(fragments[-1] + character, style) > width:
            fragments.append("")
        fragments[-1] += character
    return fragments


class Pen:
    """A document of pages that are all `size` millimetres."""

    def __init__(self, size: tuple[float, float], label: Label, tolerance: float | None = None) -> None:
        """`tolerance` is the mm to which outlines of pieces are simplified; None is enough for maps."""
        self._stream = io.BytesIO()
        self._fonts = label.fonts
        self.canvas = BinaryCanvas(self._stream, size, label)
        self.forms = PdfForms(self.canvas, tolerance)

    @contextmanager
    def page(self) -> Iterator[None]:
        """Draw the next page."""
        self.canvas.scale(mm, mm)
        self.canvas.setLineCap(1)  # round, so that the shortest line still shows
        self.canvas.setLineJoin(1)
        yield
        self.canvas.showPage()

    def finish(self) -> bytes:
        """The PDF."""
        self.canvas.save()
        return self._stream.getvalue()

    @contextmanager
    def apart(self, clip: Box | None = None) -> Iterator[None]:
        """Undo afterwards any change of coordinates; with `clip`, show only what lies in that box."""
        self.canvas.saveState()
        if clip:
            self.canvas.addLiteral("{:.3f} {:.3f} {:.3f} {:.3f} re W n".format(*clip))
        yield
        self.canvas.restoreState()

    def text(self, x: float, y: float, text: str, style: Style, align: Align = "left") -> None:
        """One line in any script, with its baseline at `y`. All text is drawn here."""
        start = x - _SHARE_BEFORE[align] * text_width(text, style)
        draw_line(
            self.canvas,
            (start, y),
            printable(text),
            face=style.font,
            size=style.size,
            colour=style.colour,
            bold=style.bold,
            fonts=self._fonts,
        )

    def piece_label(self, spot: Floats, text: str, points: float) -> None:
        """What a piece is called, on a white tab centred at `spot`. All labels on maps are drawn here."""
        style = Style(points, bold=True)
        height = 1.45 * style.size
        width = max(height, text_width(text, style) + style.size / 2)
        x, y = spot
        # A short, thick line with round ends is a tab; a slightly thicker one beneath is its edge.
        reach = (width - height) / 2 + HAIRLINE / 10
        self.line((x - reach, y), (x + reach, y), INK, width=height + 2 * HAIRLINE)
        self.line((x - reach, y), (x + reach, y), WHITE, width=height)
        self.text(x, y - HALF_CAPITAL * style.size, text, style, align="centre")

    def lines(self, lines: Iterable[Floats], colour: str, width: float = HAIRLINE) -> None:
        """Lines through points, each shaped (n, 2)."""
        texts = [path_text(line, move="%.2f %.2f m ", line="%.2f %.2f l ") for line in lines]
        if texts:
            self.canvas.use_colours(stroke=colour)
            self.canvas.setLineWidth(width)
            self.canvas.addLiteral("".join(texts) + "S")

    def line(self, start: tuple[float, float], end: tuple[float, float], colour: str, width: float = HAIRLINE) -> None:
        """One straight line."""
        self.canvas.use_colours(stroke=colour)
        self.canvas.addLiteral("{:.2f} w {:.3f} {:.3f} m {:.3f} {:.3f} l S".format(width, *start, *end))

    def polygon(self, corners: Floats, fill: str) -> None:
        """A filled polygon, with corners shaped (n, 2)."""
        self.canvas.use_colours(fill=fill)
        self.canvas.addLiteral(path_text(corners, move="%.2f %.2f m ", line="%.2f %.2f l ", close="f"))

    def rectangle(self, box: Box, fill: str | None = None, edge: str | None = None) -> None:
        """Filled, outlined or both."""
        self.canvas.use_colours(fill=fill, stroke=edge)
        self.canvas.setLineWidth(HAIRLINE)
        self.canvas.rect(*box, stroke=bool(edge), fill=bool(fill))

    def ring(self, x: float, y: float, radius: float, colour: str, width: float = HAIRLINE) -> None:
        """An empty circle."""
        self.canvas.use_colours(stroke=colour)
        self.canvas.setLineWidth(width)
        self.canvas.circle(x, y, radius)

    def picture(self, image: Image.Image, within: Box) -> Box:
        """As large as fits, in the middle of the box. Returns the box that it fills."""
        scale = min(within.width / image.width, within.height / image.height)
        width = scale * image.width
        height = scale * image.height
        left = within.left + (within.width - width) / 2
        bottom = within.bottom + (within.height - height) / 2
        box = Box(left, bottom, width, height)
        self.canvas.draw_picture(image, box)
        return box
