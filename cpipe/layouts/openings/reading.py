"""Reading `window` and `label`."""

from __future__ import annotations

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved
from cpipe.layouts.base import Context
from cpipe.layouts.choosing.model import Making
from cpipe.layouts.choosing.rule import steady
from cpipe.layouts.openings.model import LabelSettings, LabelStyle, OpeningSettings, Window
from cpipe.layouts.outlines.reading import OUTLINE_TOLERANCE, read_within
from cpipe.layouts.placing import read_rotation, read_vector, turn_of
from cpipe.layouts.text.layout import read_lines
from cpipe.reading.fonts.font import read_font
from cpipe.reading.section import Section

USUAL_SPAN = 150.0  # mm; the size of piece for which a process's finest stroke is asked
FINEST_MARK = 0.3  # mm, for a stroke that is engraved or inked, and for the space beside it


def read_openings(layout: Section, context: Context) -> OpeningSettings:
    """The layout's windows and labels. Each key holds one, or a list."""
    making = context.making()
    scale = context.scale * making.resize
    return OpeningSettings(
        windows=tuple(_read_window(each, context.tolerance) for each in layout.one_or_list("window")),
        labels=tuple(_read_label(each, making, scale) for each in layout.one_or_list("label")),
        # Not the design's own width: the resolved design writes one, and must still give the same label.
        stroke=making.finest_stroke(USUAL_SPAN) / scale,
        scale=scale,
    )


def _read_window(window: Section, tolerance: float) -> Window:
    def read_area(tolerance: float) -> Area:
        area = read_within(window, tolerance)
        if not window.has("polygon"):  # which has turned itself
            area = moved(area, turn_of(window))
        return moved(area, Affine.moving(read_vector(window, "at", dimension=2)))

    area = read_area(tolerance)
    x, y = read_vector(window, "at", dimension=2)
    return Window(area, fitted_area=read_area(OUTLINE_TOLERANCE), source=window.source, at=(x, y))


def _read_label(label: Section, making: Making, scale: float) -> LabelSettings:
    font = read_font(label)
    lines = tuple(line.strip() for line in read_lines(label, font, keeps_curly_quotes=True) if line.strip())
    style = LabelStyle(label.get("style", LabelStyle.OPEN.value))
    thinnest, closest = _limits(style, making)
    at = label.optional("at", list[float])
    settings = LabelSettings(
        lines=lines,
        font=font,
        style=style,
        height=label.optional("height", float),
        max_width=label.optional("max_width", float),
        at=None if at is None else (at[0], at[1]),
        rotate=read_rotation(label),
        stands_on_rails=style is LabelStyle.OPEN and making.strokes_are_material,
        thinnest=thinnest / scale,
        closest=closest / scale,
        source=label.source,
    )
    label.finish("on a label")
    return settings


def _limits(style: LabelStyle, making: Making) -> tuple[float, float]:
    """The narrowest stroke of a letter, and the narrowest space between two, in finished millimetres."""
    finest = making.finest_stroke(USUAL_SPAN)
    gap = steady(making.gap)
    if style is LabelStyle.CUT:
        return max(gap, making.slot), max(finest, making.bridge)
    if style is LabelStyle.PLATE and making.engraves:
        return FINEST_MARK, FINEST_MARK
    return finest, gap
