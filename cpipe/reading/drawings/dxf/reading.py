"""What a DXF's model space shows, as an area in millimetres."""

from __future__ import annotations

import codecs
import io
import logging
import math
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.insert import Insert
from ezdxf.enums import InsertUnits
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.reading.drawings.contours import Contours
from cpipe.reading.drawings.dxf.curves import chains_of
from cpipe.reading.drawings.errors import DrawingError

MOST_BYTES = 20_000_000
MOST_ENTITIES = 50_000  # counting each copy that a block makes
MOST_NODES = 200_000  # once curves are drawn
MOST_NESTING = 20  # blocks within blocks
LARGEST = 100_000.0  # mm; anything larger is in the wrong units

BINARY_START = b"AutoCAD Binary DXF"
DAMAGED = "is damaged, or is not a DXF; save it again from your drawing program"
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
_TEXTS = {"TEXT", "MTEXT", "ATTRIB"}
_PICTURES = {"IMAGE", "PDFUNDERLAY", "OLE2FRAME"}
# What ezdxf raises on numbers or records that make no sense.
_PARSE_ERRORS = (DXFError, ValueError, ArithmeticError, LookupError, TypeError, StopIteration, struct.error)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its remarks on repairs are not for our users


class DxfOutline(NamedTuple):
    """The area, centred on the origin. A file that states no units is taken to be in millimetres."""

    area: Area
    has_units: bool


class _Placed(NamedTuple):
    """An entity, and the map from its block's coordinates to the drawing's."""

    entity: DXFGraphic
    placement: Matrix44


def read_dxf(data: bytes, *, tolerance: float, size: Size) -> DxfOutline:
    """What the closed contours enclose; one inside another is a hole. Raises DrawingError with what to do."""
    if len(data) > MOST_BYTES:
        raise DrawingError(f"is larger than {MOST_BYTES // 1_000_000} MB; {SIMPLIFY}")
    try:
        data = _plain(data)
        document = _opened(data)
        unit = _unit(document, data)
        entities = _drawn_entities(document)
        scale = _scale(entities, size, unit or 1.0)
        groups = _chains(entities, sag=OUTLINE_SHARE * tolerance / scale)
    except DrawingError:
        raise
    except _PARSE_ERRORS:
        raise DrawingError(DAMAGED) from None
    area = Contours(scale=scale, tolerance=tolerance).enclosed(groups)
    return DxfOutline(sized(area, size), has_units=unit is not None)


def _plain(data: bytes) -> bytes:
    """A text DXF without what an editor may have done to it: UTF-16, odd line ends and trailing spaces."""
    if data.startswith(BINARY_START):
        return data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16").encode()
    return b"".join(line.rstrip() + b"\n" for line in data.splitlines())


def _opened(data: bytes) -> Drawing:
    if not data.rstrip(b"\0\x1a \t\r\n").endswith(b"EOF"):  # recovery would quietly give a part of the drawing
        raise DrawingError(DAMAGED)
    if data.startswith(BINARY_START):
        return Drawing.load(binary_tags_loader(data))
    document, audit = recover.read(io.BytesIO(data))
    if audit.has_errors:
        raise DrawingError(DAMAGED)
    return document


def _unit(document: Drawing, data: bytes) -> float | None:
    """Millimetres in one of the drawing's units, if it says."""
    is_stated = b"$INSUNITS" in data  # otherwise ezdxf makes up a header, in metres
    if not is_stated or not document.units or units.METER_FACTOR[document.units] is None:
        return None
    return units.conversion_factor(InsertUnits(document.units), InsertUnits.Millimeters)


def _drawn_entities(document: Drawing) -> list[_Placed]:
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    hidden.add(_UNPRINTED_LAYER)
    drawn = []
    for count, placed in enumerate(_shown(document.modelspace(), Matrix44(), hidden, _BLOCK_LAYER, depth=0)):
        if count >= MOST_ENTITIES:
            raise DrawingError(f"has more than {MOST_ENTITIES:,} entities; {SIMPLIFY}")
        kind = placed.entity.dxftype()
        where = f"on layer {placed.entity.dxf.get('layer', _BLOCK_LAYER)}"
        if kind in _TEXTS:
            advice = "explode it into outlines in your drawing program, or delete it, or turn its layer off"
            raise DrawingError(f"has live text {where}; {advice}")
        if kind in _PICTURES:
            raise DrawingError(f"has a picture {where}; trace it in your drawing program, then delete the picture")
        if kind not in _ANNOTATIONS_AND_GUIDES and kind != "INSERT":
            drawn.append(placed)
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
