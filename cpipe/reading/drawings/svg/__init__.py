"""Outlines from SVG drawings. docs/drawings.md gives the rules."""

from shapely import affinity

from cpipe.geometry.plane.areas import Area
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note, no_note

# Chords also shorten the outer size, and scaling back to it moves every point again.
CHORD_SHARE = 0.25
WIDEST_CRACK = 0.1  # mm at the finished size; no beam, blade or nozzle is finer
BEYOND_PAGE = 0.02  # of the outline's area; less is a stroke along the page's edge


def read_svg(data: bytes, *, tolerance: float, width: float | None, height: float | None, note: Note = no_note) -> Area:
    """What the drawing paints, in millimetres with y upwards, not centred.

    It is scaled in proportion to the outer `width` or `height`, if one is given. Curves keep `tolerance` at that
    size. Raises DrawingError when the drawing gives no usable outline.
    """
    # The SVG and CSS libraries are slow to load.
    from cpipe.reading.drawings.svg.document import SvgDocument
    from cpipe.reading.drawings.svg.outline import outline_of
    from cpipe.reading.drawings.svg.walk import page_area, shapes_of, states_real_size

    document = SvgDocument(data, note)
    is_scaled = width is not None or height is not None
    try:
        rough_scale = _scale(outline_of(shapes_of(document, sag=None)), width, height) if is_scaled else 1.0
        shapes = shapes_of(document, sag=CHORD_SHARE * tolerance / rough_scale)
        area = outline_of(shapes, crack=WIDEST_CRACK / rough_scale, note=note)
    except DrawingError:
        raise
    except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError) as error:
        # svgelements has no error of its own for bad numbers.
        raise DrawingError(
            "the drawing has a damaged path, length or transform; open it in the drawing program and save it again"
        ) from error
    page = page_area(document)
    if page is not None and area.difference(page).area > BEYOND_PAGE * area.area:
        note("reaches beyond its page, and that part counts too; delete it if it is a scrap")
    if not is_scaled and not states_real_size(document):
        left, top, right, bottom = area.bounds
        note(
            f"states no real size, so it is read at {document.px_per_inch:g} pixels to the inch, "
            f"as {right - left:.1f} × {bottom - top:.1f} mm; give `width` or `height` to be sure of its size"
        )
    scale = _scale(area, width, height)
    return affinity.scale(area, xfact=scale, yfact=-scale, origin=(0, 0))


def _scale(area: Area, width: float | None, height: float | None) -> float:
    left, top, right, bottom = area.bounds
    if width is not None:
        return width / (right - left)
    if height is not None:
        return height / (bottom - top)
    return 1.0
