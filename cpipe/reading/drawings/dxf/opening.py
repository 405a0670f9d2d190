"""A DXF's bytes as an ezdxf document, with nothing yet repaired or deleted."""

from __future__ import annotations

import codecs
import io

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF12, DXF2000
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.tags import Tags
from ezdxf.lldxf.types import DXFTag
from ezdxf.recover import Recover

from cpipe.reading.drawings.errors import DrawingError

BINARY_START = b"AutoCAD Binary DXF"
DAMAGED = "is damaged, or is not a DXF; save it again from your drawing program"

_MARKER = 100  # the group code that starts a subclass
_SUBCLASSES = {
    "LWPOLYLINE": "AcDbPolyline",
    "SPLINE": "AcDbSpline",
    "ELLIPSE": "AcDbEllipse",
    "HATCH": "AcDbHatch",
    "MTEXT": "AcDbMText",
}
_HANDLE = 5
_COMMON_CODES = {6, 8, 48, 60, 62, 67, 370}  # layer, visibility, space and looks


def plain(data: bytes) -> bytes:
    """A text DXF without what an editor may have done to it: UTF-16, odd line ends and trailing spaces."""
    if data.startswith(BINARY_START):
        return data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16").encode()
    return b"".join(line.rstrip() + b"\n" for line in data.splitlines())


def opened(data: bytes) -> Drawing:
    """The document, not audited. `recover.read` would delete damaged entities before they can be named."""
    if not data.rstrip(b"\0\x1a \t\r\n").endswith(b"EOF"):  # recovery would quietly give a part of the drawing
        raise DrawingError(DAMAGED)
    if data.startswith(BINARY_START):
        return Drawing.load(binary_tags_loader(data))
    recovered = Recover.run(io.BytesIO(data))
    if recovered.errors:
        raise DrawingError(DAMAGED)
    sections = recovered.section_dict
    records = [tags for name in ("ENTITIES", "BLOCKS") for tags in sections.get(name, []) if isinstance(tags, Tags)]
    newer = [tags for tags in records if tags[0].value in _SUBCLASSES]
    for tags in newer:
        tags[:] = _with_markers(tags)
    if newer and recovered.dxfversion <= DXF12:  # ezdxf would not look inside their subclasses
        header = sections["HEADER"][0]
        assert isinstance(header, Tags)
        header.extend([DXFTag(9, "$ACADVER"), DXFTag(1, DXF2000)])  # the last value counts
    document = Drawing()
    document._load_section_dict(sections)
    return document


def _with_markers(tags: Tags) -> Tags:
    """An entity newer than R12, with the subclass markers that ezdxf needs and a file with an old header lacks."""
    kind, *rest = tags
    if tags.has_tag(_MARKER):
        return tags
    handle = [tag for tag in rest if tag.code == _HANDLE]
    common = [tag for tag in rest if tag.code in _COMMON_CODES]
    own = [tag for tag in rest if tag.code != _HANDLE and tag.code not in _COMMON_CODES]
    return Tags([kind, *handle, DXFTag(_MARKER, "AcDbEntity"), *common, DXFTag(_MARKER, _SUBCLASSES[kind.value]), *own])
