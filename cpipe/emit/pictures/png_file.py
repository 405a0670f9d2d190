"""A picture as the bytes of a PNG file.

Pillow tries several filters on every row, which takes three times as long and gives no smaller a file for line art.
"""

from __future__ import annotations

import struct
import zlib

import numpy as np
from PIL import Image, PngImagePlugin

from cpipe.common.units import MM_PER_INCH

SIGNATURE = b"\x89PNG\r\n\x1a\n"
BIT_DEPTH = 8
COLOUR_TYPES = {"L": 0, "RGB": 2}  # by Pillow's mode
LESS_ROW_ABOVE = 2  # the filter that stores each row as its difference from the one above
PER_METRE = 1  # the unit of a resolution
COMPRESSION = 2  # of 9, for speed
BAND_PIXELS = 500_000  # compressed at a time, which bounds the memory for any size of film


def png_bytes(image: Image.Image, text: dict[str, str] | None = None, dpi: int | None = None) -> bytes:
    """The image as a PNG that records the keyed `text` and the resolution, where they are given."""
    methods = bytes(3)  # of compression, filtering and interlacing: the usual ones
    chunks = [_chunk(b"IHDR", struct.pack(">IIBB", *image.size, BIT_DEPTH, COLOUR_TYPES[image.mode]) + methods)]
    if dpi:
        per_metre = round(dpi * 1000 / MM_PER_INCH)
        chunks.append(_chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, PER_METRE)))

    notes = PngImagePlugin.PngInfo()
    for key, value in (text or {}).items():
        notes.add_text(key, value)
    chunks += [_chunk(kind, data) for kind, data, _ in notes.chunks]
    return b"".join([SIGNATURE, *chunks, _chunk(b"IDAT", _compressed(image)), _chunk(b"IEND", b"")])


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def _compressed(image: Image.Image) -> bytes:
    compressor = zlib.compressobj(COMPRESSION)
    parts = []
    band_rows = max(1, BAND_PIXELS // image.width)
    for top in range(0, image.height, band_rows):
        # From one row higher. Above the picture, both Pillow and the format have zeros.
        band = image.crop((0, top - 1, image.width, min(top + band_rows, image.height)))
        rows = np.asarray(band).reshape(band.height, -1)
        filters = np.full(band.height - 1, LESS_ROW_ABOVE, dtype=np.uint8)
        parts.append(compressor.compress(np.column_stack([filters, rows[1:] - rows[:-1]]).tobytes()))
    return b"".join([*parts, compressor.flush()])
