"""Where a DXF's live text lies. Its font is not at hand, so the place is a generous estimate."""

from __future__ import annotations

import numpy as np
from ezdxf.entities.mtext import MText
from ezdxf.entities.text import Text
from ezdxf.math import Matrix44, Vec3

from cpipe.common.arrays import Floats

LINE_PITCH = 1.7  # times the letters' height; no letter is wider than high


def words_of(text: Text | MText) -> str:
    """What the text says, without its formatting."""
    return str(text.plain_text()).strip()


def corners_of(text: Text | MText, placement: Matrix44) -> Floats:
    """The corners, of shape (4, 2) and in the drawing's units, of a box that holds the text."""
    corners = _paragraph_corners(text) if isinstance(text, MText) else _line_corners(text)
    return np.array([point.xyz[:2] for point in placement.transform_vertices(corners)])


def _line_corners(text: Text) -> list[Vec3]:
    height = text.dxf.height
    width = len(words_of(text)) * height * text.dxf.width
    anchor = Vec3(text.dxf.insert)
    left = 0.0
    if text.dxf.halign or text.dxf.valign:
        anchor = Vec3(text.dxf.get("align_point", anchor))
        left = -width
    along = Vec3.from_deg_angle(text.dxf.rotation)
    corners = [anchor + along * x + along.orthogonal() * y for x in (left, width) for y in (-height, height)]
    return list(text.ocs().points_to_wcs(corners))


def _paragraph_corners(text: MText) -> list[Vec3]:
    lines = words_of(text).splitlines()
    width = max(map(len, lines)) * text.dxf.char_height
    height = len(lines) * LINE_PITCH * text.dxf.char_height
    row, column = divmod(text.dxf.attachment_point - 1, 3)  # from the top left
    left = -width * column / 2
    top = height * row / 2
    along = Vec3.from_deg_angle(text.get_rotation())
    anchor = Vec3(text.dxf.insert)
    return [anchor + along * x + along.orthogonal() * y for x in (left, left + width) for y in (top - height, top)]
