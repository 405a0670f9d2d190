"""Outlines from SVG drawings. docs/drawings.md gives the rules."""

from shapely import affinity

from cpipe.geometry.plane.areas import Area
from cpipe.reading.drawings.errors import DrawingError

# Chords also shorten the outer size, and scaling back to it moves every point again.
CHORD_SHARE = 0.25


def read_svg(data: bytes, *, tolerance: float, width: float | None, height: float | None) -> Area:
    """What the drawing paints, in millimetres with y upwards, not centred.

    It is scaled in proportion to the outer `width` or `height`, if one is given. Curves keep `tolerance` at that
    size. Raises DrawingError when the drawing gives no usable outline.
    """
    # The SVG and CSS libraries are slow to load.
    from cpipe.reading.drawings.svg.document import SvgDocument
    from cpipe.reading.drawings.svg.outline import outline_of
    from cpipe.reading.drawings.svg.walk import shapes_of

    document = SvgDocument(data)
    sag = CHORD_SHARE * tolerance
    try:
        if width is not None or height is not None:
            rough = outline_of(shapes_of(document, sag=None))
            sag /= _scale(rough, width, height)
        area = outline_of(shapes_of(document, sag=sag))
    except DrawingError:
        raise
    except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError) as error:
        # svgelements has no error of its own for bad numbers.
        raise DrawingError(
            "the drawing has a damaged path, length or transform; open it in the drawing program and save it again"
        ) from error
    scale = _scale(area, width, height)
    return affinity.scale(area, xfact=scale, yfact=-scale, origin=(0, 0))


def _scale(area: Area, width: float | None, height: float | None) -> float:
    left, top, right, bottom = area.bounds
    if width is not None:
        return width / (right - left)
    if height is not None:
        return height / (bottom - top)
    return 1.0
