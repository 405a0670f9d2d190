"""An outline from the SVG or DXF that a design names. Lengths are millimetres."""

from __future__ import annotations

from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.section import Section, Stop

NO_UNITS = "states no units, so it is read in millimetres; give `width` or `height` to be sure of its size"


def read_drawing(section: Section, size: Size, tolerance: float) -> Area:
    """The drawing that the section's `file` names, at that size and centred on the origin."""
    file = section.file("file")
    if file is None:  # its mistake is already reported
        raise Stop
    try:
        if file.suffix == ".svg":
            return _svg(file.data, size, tolerance)
        if file.suffix == ".dxf":
            return _dxf(section, file.data, size, tolerance)
    except DrawingError as error:
        raise section.stop("file", f"{file.name}: {error}") from None
    advice = "save it as one from your drawing program, and trace a picture first"
    raise section.stop("file", f"{file.name} is not an .svg or .dxf file; {advice}")


def _svg(data: bytes, size: Size, tolerance: float) -> Area:
    from cpipe.reading.drawings.svg import read_svg

    return sized(read_svg(data, tolerance=tolerance, width=size.width, height=size.height), size)


def _dxf(section: Section, data: bytes, size: Size, tolerance: float) -> Area:
    from cpipe.reading.drawings.dxf.reading import read_dxf

    outline = read_dxf(data, tolerance=tolerance, size=size)
    if not outline.has_units and size == Size():
        section.note("file", NO_UNITS)
    return outline.area
