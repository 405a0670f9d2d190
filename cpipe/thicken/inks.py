"""Ink on a piece of paper. Lengths are millimetres, and colours are "#rrggbb"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely import MultiLineString, Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area, lines_of, moved, only_area
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.scoring import lines_within


@dataclass(frozen=True, eq=False)
class Wash:
    """Colours that blend evenly, from the first at `centre` to the last at `radius` and beyond."""

    colours: tuple[str, ...]
    centre: Floats
    radius: float

    @property
    def stops(self) -> list[float]:
        """Where each colour is pure, as a share of the radius."""
        return [index / (len(self.colours) - 1) for index in range(len(self.colours))]


@dataclass(frozen=True, eq=False)
class Ink:
    """An area that is filled, or lines that a pen `width` wide draws. A wash replaces the area's colour."""

    colour: str
    area: Area = field(default_factory=Polygon)
    lines: MultiLineString = field(default_factory=MultiLineString)
    width: float = 0.0
    wash: Wash | None = None


@dataclass(frozen=True, eq=False)
class Paper(Cutout):
    """A piece of paper, with its inks in the order of laying. Every page of a work lists them all."""

    inks: tuple[Ink, ...] = ()


def inks_on(cutout: Cutout) -> tuple[Ink, ...]:
    """Its inks; none unless it is paper."""
    return cutout.inks if isinstance(cutout, Paper) else ()


def with_inks(pages: Sequence[Piece], body: FlatBody) -> tuple[Piece, ...]:
    """The pieces that `body` was split into, each with its share of the body's inks, if it has any."""
    inks = inks_on(body.pieces[0].cutout)
    if not inks:
        return tuple(pages)
    inked = []
    for page in pages:
        if isinstance(page.cutout, Paper):
            inked.append(page)
        else:
            shares = tuple(_share(ink, page) for ink in inks)
            inked.append(replace(page, cutout=Paper(page.cutout.shape, inks=shares)))
    return tuple(inked)


def _share(ink: Ink, page: Piece) -> Ink:
    window = moved(page.cutout.shape, page.placement)
    back = page.placement.inverse()
    area = only_area(ink.area.intersection(window))
    lines = lines_of(lines_within(np.asarray(shapely.get_parts(ink.lines)), window))
    wash = replace(ink.wash, centre=back(ink.wash.centre)) if ink.wash else None
    return replace(ink, area=moved(area, back), lines=moved(lines, back), wash=wash)
