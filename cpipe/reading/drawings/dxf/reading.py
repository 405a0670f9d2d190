"""What a DXF's model space shows, as an area in millimetres."""

from __future__ import annotations

import logging
import math
import struct
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.insert import Insert
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.mtext import MText
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.entities.text import Text
from ezdxf.enums import InsertUnits
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.reading.drawings.contours import Contours
from cpipe.reading.drawings.dxf.curves import chains_of, damaged
from cpipe.reading.drawings.dxf.opening import BINARY_START, DAMAGED, opened, plain
from cpipe.reading.drawings.dxf.texts import corners_of, words_of
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note, no_note
from cpipe.reading.drawings.polygon_files import IN_PLACE_COMMENT

MOST_BYTES = 20_000_000
MOST_ENTITIES = 50_000  # counting each copy that a block makes
MOST_NODES = 200_000  # once curves are drawn
MOST_NESTING = 20  # blocks within blocks
LARGEST = 100_000.0  # mm; anything larger is in the wrong units

SIMPLIFY = "keep only the outline, and simplify it in your drawing program"

_BLOCK_LAYER = "0"  # what is on it takes the layer of its block's insertion
_UNPRINTED_LAYER = "defpoints"
_ANNOTATIONS_AND_GUIDES = {
    "POINT",
    "XLINE",
    "RAY",
    "VIEWPORT",
    "ATTDEF",
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MULTILEADER",
}
_PICTURES = {"IMAGE", "PDFUNDERLAY", "OLE2FRAME"}
# What ezdxf raises on numbers or records that make no sense.
_PARSE_ERRORS = (DXFError, ValueError, ArithmeticError, LookupError, TypeError, StopIteration, struct.error)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its remarks on repairs are not for our users


class DxfOutline(NamedTuple):
    """The area, centred on the origin unless the file starts with `IN_PLACE_COMMENT` and no size is asked for.

    A file that states no units is taken to be in millimetres.
    """

    area: Area
    has_units: bool


class _Placed(NamedTuple):
    """An entity, and the map from its block's coordinates to the drawing's."""

    entity: DXFGraphic
    placement: Matrix44


def read_dxf(data: bytes, *, tolerance: float, size: Size, note: Note = no_note) -> DxfOutline:
    """What the closed contours enclose; one inside another is a hole. Raises DrawingError with what to do."""
    if len(data) > MOST_BYTES:
        raise DrawingError(f"is larger than {MOST_BYTES // 1_000_000} MB; {SIMPLIFY}")
    stays_in_place = data.startswith(IN_PLACE_COMMENT) and size == Size()
    try:
        data = plain(data)
        document = opened(data)
        if not data.startswith(BINARY_START):
            _audit(document, _shown_entities(document), note)
        unit = _unit(document, data)
        shown = _shown_entities(document)
        entities = _drawn_entities(shown, note)
        scale = _scale(entities, size, unit or 1.0)
        groups = _chains(entities, sag=OUTLINE_SHARE * tolerance / scale)
        points = np.concatenate([chain for chains in groups for chain in chains]) * scale
        _leave_out_texts(shown, shapely.LineString(points).convex_hull, scale, note)
    except DrawingError:
        raise
    except _PARSE_ERRORS:
        raise DrawingError(DAMAGED) from None
    area = Contours(scale=scale, tolerance=tolerance, note=note).enclosed(groups)
    return DxfOutline(area if stays_in_place else sized(area, size), has_units=unit is not None)


def _audit(document: Drawing, shown: list[_Placed], note: Note) -> None:
    """Let ezdxf repair the document. It deletes what it cannot repair, which must not pass unseen."""
    curves = [(entity, damaged(entity)) for entity, _ in shown if _is_drawn_spline(entity)]
    kinds = [(entity, entity.dxftype()) for entity, _ in shown]
    if document.audit().has_errors:
        raise DrawingError(DAMAGED)
    for curve, error in curves:
        if not curve.is_alive:
            raise error
    for kind in sorted({kind for entity, kind in kinds if not entity.is_alive}):
        note(f"has an empty or damaged {kind}, which is left out")


def _is_drawn_spline(entity: DXFGraphic) -> bool:
    return isinstance(entity, Spline) and entity.control_point_count() + entity.fit_point_count() > 1


def _live_text(text: DXFGraphic) -> DrawingError:
    advice = "explode it into outlines in your drawing program, or delete it, or turn its layer off"
    return DrawingError(f"has live text on layer {text.dxf.layer}; {advice}")


def _leave_out_texts(shown: list[_Placed], hull: shapely.Geometry, scale: float, note: Note) -> None:
    """Note the text that lies clear of the outline's hull. Raises DrawingError for text that may be part of it."""
    beside = []
    for text, placement in shown:
        if isinstance(text, Text | MText) and words_of(text):
            if shapely.MultiPoint(corners_of(text, placement) * scale).convex_hull.intersects(hull):
                raise _live_text(text)
            beside.append(words_of(text))
    if beside:
        note(f"has live text beside the outline, which is left out, such as {beside[0][:40]!r}")


def _unit(document: Drawing, data: bytes) -> float | None:
    """Millimetres in one of the drawing's units, if it says."""
    is_stated = b"$INSUNITS" in data  # otherwise ezdxf makes up a header, in metres
    if not is_stated or not document.units or units.METER_FACTOR[document.units] is None:
        return None
    return units.conversion_factor(InsertUnits(document.units), InsertUnits.Millimeters)


def _shown_entities(document: Drawing) -> list[_Placed]:
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    hidden.add(_UNPRINTED_LAYER)
    shown = list(islice(_shown(document.modelspace(), Matrix44(), hidden, _BLOCK_LAYER, depth=0), MOST_ENTITIES + 1))
    if len(shown) > MOST_ENTITIES:
        raise DrawingError(f"has more than {MOST_ENTITIES:,} entities; {SIMPLIFY}")
    return shown


def _drawn_entities(shown: list[_Placed], note: Note) -> list[_Placed]:
    """The entities that can be part of a contour."""
    drawn = []
    texts = []
    left_out = set()
    for placed in shown:
        entity = placed.entity
        kind = entity.dxftype()
        if kind in _PICTURES:
            advice = "trace it in your drawing program, then delete the picture"
            raise DrawingError(f"has a picture on layer {entity.dxf.layer}; {advice}")
        if isinstance(entity, Insert):
            left_out |= {"ATTRIB" for attribute in entity.attribs if not attribute.is_invisible}
        elif kind in _ANNOTATIONS_AND_GUIDES:
            left_out.add(kind)
        elif isinstance(entity, Text | MText):
            texts.append(entity)
        else:
            drawn.append(placed)
    if texts and not drawn:
        raise _live_text(texts[0])
    if left_out:
        note(f"has annotations or guides, which are left out: {', '.join(sorted(left_out))}")
    if any(isinstance(entity, LWPolyline | Polyline) and entity.has_width for entity, _ in drawn):
        note("has a polyline with a width, which is read as its centre line")
    return drawn


def _shown(
    entities: Iterable[DXFGraphic], placement: Matrix44, hidden: set[str], outer_layer: str, depth: int
) -> Iterator[_Placed]:
    """Each visible entity. An insertion is followed by its block's contents."""
    if depth > MOST_NESTING:
        raise DrawingError(f"has blocks nested more than {MOST_NESTING} deep; explode them in your drawing program")
    for entity in entities:
        if not isinstance(entity, DXFGraphic):
            raise DrawingError(f"has a {entity.dxftype()}, which cannot be read; explode it in your drawing program")
        layer = outer_layer if entity.dxf.layer == _BLOCK_LAYER else entity.dxf.layer
        if layer.lower() in hidden or entity.dxf.invisible:
            continue
        if not isinstance(entity, Insert):
            yield _Placed(entity, placement)
            continue
        block = entity.block()
        if block is None or entity.is_xref():
            raise DrawingError(f"lacks the contents of block {entity.dxf.name}; bind it in your drawing program")
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield _Placed(copy, placement)
            yield from _shown(block, copy.matrix44() @ placement, hidden, layer, depth + 1)


def _scale(entities: list[_Placed], size: Size, unit: float) -> float:
    """Finished millimetres in one of the drawing's units, near enough to draw its curves."""
    chains = [chain for group in _chains(entities, sag=math.inf) for chain in group]
    if not chains:
        raise DrawingError("shows no contour; draw the outline in model space, on a layer that is turned on")
    width, height = np.ptp(np.concatenate(chains), axis=0).tolist()
    if not width or not height:
        raise DrawingError("encloses nothing, seen from above; draw a closed outline in the XY plane")
    scale = unit * size.scale_for(unit * width, unit * height)
    across = scale * max(width, height)
    if across > LARGEST:
        raise DrawingError(f"would be {across / 1000:.0f} m across; give it a smaller `width`, or correct its units")
    return scale


def _chains(entities: list[_Placed], sag: float) -> list[list[Floats]]:
    """Chains of shape (n, 2) in the drawing's units: one group for all the lines, then one for each hatch."""
    lines: list[Floats] = []
    groups = [lines]
    nodes = 0
    for entity, placement in entities:
        rows = np.array(list(placement.rows()))[:, :2]
        stretch = float(np.linalg.norm(rows[:3], ord=2))
        chains = [chain @ rows[:3] + rows[3] for chain in chains_of(entity, sag / stretch) if len(chain) > 1]
        if not all(np.isfinite(chain).all() for chain in chains):
            raise DrawingError(DAMAGED)
        nodes += sum(len(chain) for chain in chains)
        if nodes > MOST_NODES:
            raise DrawingError(f"needs more than {MOST_NODES:,} nodes; {SIMPLIFY}, or raise `tolerance`")
        if isinstance(entity, Hatch):
            groups.append(chains)
        else:
            lines += chains
    return groups
