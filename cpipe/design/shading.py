"""Reading `stroke.shading`: a picture for the stroke's width to follow. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.errors import printable
from cpipe.layouts.base import Layout
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.reading.document import Source
from cpipe.reading.pictures.photographs import Picture, read_picture
from cpipe.reading.scalars import Misread
from cpipe.reading.section import Section, Stop

FINEST_MARK = 0.2  # the default where nothing has to hold together; a narrower line hardly shows
FINEST_STRUT = 0.5  # the default where the strokes hold each other, unless the process needs more
LARGE_PART = 1000.0  # some limits rise with a part's size, which is not known yet; none rises beyond this
OVER_A_BRIDGE = 1.1  # a stroke exactly as wide as the least bridge would fail by a rounding
WIDTH_DECIMALS = 2


@dataclass(frozen=True)
class Shading:
    """A picture, and the widths that stand for its two extremes."""

    picture: Picture
    thinnest: float
    thickest: float | None  # None is as wide as the pattern has room for
    thick_where_light: bool
    source: Source


def read_shading(stroke: Section, layout: Layout, process: FlatProcess | SolidProcess) -> Shading | None:
    """The stroke's shading, if it has any. Raises Stop if it cannot apply, or its picture cannot be read."""
    if not stroke.has("shading"):
        return None
    section = stroke.child("shading")
    process = _process_that_shades(stroke, layout, process)
    picture = _read_picture(section)

    thinnest = section.get("thinnest", default_thinnest(process))
    thickest = section.optional("thickest", float)
    if thickest is not None and thickest <= thinnest:
        section.fail("thickest", f"must be more than thinnest, which is {thinnest:g} mm; raise it, or lower thinnest")
    is_inverted = section.get("invert", False)
    return Shading(
        picture=picture,
        thinnest=thinnest,
        thickest=thickest,
        thick_where_light=process.strokes_look_light != is_inverted,
        source=section.source,
    )


def _process_that_shades(stroke: Section, layout: Layout, process: FlatProcess | SolidProcess) -> FlatProcess:
    if not isinstance(process, FlatProcess):
        raise stroke.stop("shading", "a picture needs a flat layout, and this one is 3D; remove it, or use a tiling")
    if not any(each.has_tiles for each in layout.basic_layouts):
        advice = "use a tiling or cells, with `within: {text: ...}` for letters"
        raise stroke.stop("shading", f"lettering has too few strokes to show a picture; {advice}")
    if process.treatment.is_scored:
        raise stroke.stop("shading", "a scored line has one width; use `mark: engrave` in the target")
    if stroke.data.get("pieces") == "per-tile":
        raise stroke.stop("shading", "a picture needs one joined lace; use `pieces: joined`")
    return process


def _read_picture(section: Section) -> Picture:
    file = section.file("file")
    if file is None:
        raise Stop  # already reported, as missing or misspelt
    try:
        picture = read_picture(file.data)
    except Misread as mistake:
        raise section.stop("file", f"{printable(file.name)} {mistake}") from None
    if picture.greys.min() == picture.greys.max():
        advice = "use one with light and dark parts (what is transparent counts as white)"
        raise section.stop("file", f"{printable(file.name)} is one tone all over; {advice}")
    section.keep("file", picture.png, suffix=".png")
    return picture


def default_thinnest(process: FlatProcess) -> float:
    """The default of `thinnest`."""
    widths = [FINEST_MARK]
    widths += [limit.least for limit in process.stroke_limits(LARGE_PART)]
    if process.strokes_must_hold:
        widths += [FINEST_STRUT, OVER_A_BRIDGE * process.least_bridge]
    return round(max(widths), WIDTH_DECIMALS)
