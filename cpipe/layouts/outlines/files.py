"""An outline from the SVG or DXF that a design names. Lengths are millimetres."""

from __future__ import annotations

from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note
from cpipe.reading.section import Section, Stop

NO_UNITS = "states no units, so it is read in millimetres; give `width` or `height` to be sure of its size"
# A drawing whose own size is outside these is likely in the wrong units.
SMALLEST_LIKELY = 5.0
LARGEST_LIKELY = 2500.0


def read_drawing(section: Section, size: Size, tolerance: float) -> Area:
    """The drawing that the section's `file` names, at that size and centred on the origin."""
    file = section.file("file")
    if file is None:  # its mistake is already reported
        raise Stop
    if file.suffix not in (".svg", ".dxf"):
        advice = "save it as one from your drawing program, and trace a picture first"
        raise section.stop("file", f"{file.name} is not an .svg or .dxf file; {advice}")

    def note(message: str) -> None:
        section.note("file", f"{file.name} {message}")

    read = _svg if file.suffix == ".svg" else _dxf
    try:
        area = read(file.data, size, tolerance, note)
    except DrawingError as error:
        raise section.stop("file", f"{file.name}: {error}") from None
    left, bottom, right, top = area.bounds
    width = right - left
    height = top - bottom
    if size == Size() and not SMALLEST_LIKELY <= max(width, height) <= LARGEST_LIKELY:
        note(f"is {width:,.1f} × {height:,.1f} mm, so its units may be wrong; give `width` or `height`")
    return area


def _svg(data: bytes, size: Size, tolerance: float, note: Note) -> Area:
    from cpipe.reading.drawings.svg import read_svg

    return sized(read_svg(data, tolerance=tolerance, width=size.width, height=size.height, note=note), size)


def _dxf(data: bytes, size: Size, tolerance: float, note: Note) -> Area:
    from cpipe.reading.drawings.dxf.reading import read_dxf

    outline = read_dxf(data, tolerance=tolerance, size=size, note=note)
    if not outline.has_units and size == Size():
        note(NO_UNITS)
    return outline.area
