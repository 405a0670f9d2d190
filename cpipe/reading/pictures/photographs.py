"""A picture as a phone or scanner saved it → a small upright grey one, with no metadata."""

from __future__ import annotations

import importlib
import io
import struct
import warnings
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from cpipe.reading.scalars import Misread

if TYPE_CHECKING:
    from PIL.Image import Image

LONGEST_SIDE = 1024  # pixels; several to each stroke of the finest lace
WHITE = 255
# Pillow knows more, but opens some of them by running other programs.
FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "GIF", "BMP", "AVIF", "JPEG2000", "PPM")
HEIC_BRANDS = (b"ftypheic", b"ftypheix", b"ftyphevc", b"ftypmif1", b"ftypmsf1")
PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
PIXEL_CHUNKS = (b"IHDR", b"IDAT", b"IEND")
CHUNK_FRAME = 12  # bytes of length, name and checksum round a PNG chunk's contents


@dataclass(frozen=True, eq=False)
class Picture:
    """Grey levels from 0 for black to 255, shaped (rows, columns) with the top row first, and the same as a PNG."""

    greys: NDArray[np.uint8] = field(repr=False)
    png: bytes = field(repr=False)


@lru_cache(maxsize=2)  # each piece of a batch asks again
def read_picture(data: bytes) -> Picture:
    """The picture in a file's bytes. What is transparent counts as white. Reading its `png` gives the same again.

    Raises Misread with words that follow the file's name.
    """
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of odd metadata, and of sizes that cameras now reach
            image = _opened(data)
            is_reduced = image.mode == "L" and max(image.size) <= LONGEST_SIDE and _is_bare_png(data)
            grey = _reduced(image)
    except Misread:
        raise
    except (Image.DecompressionBombError, MemoryError):
        raise Misread("has too many pixels; save a copy about 2000 pixels wide") from None
    except Exception:  # each of Pillow's decoders fails in its own way
        raise Misread("is damaged or cut short; copy it again, or save it afresh as a JPEG or PNG") from None

    greys = np.asarray(grey)
    if is_reduced:  # another zlib might pack the same pixels differently
        return Picture(greys, png=data)
    stream = io.BytesIO()
    Image.fromarray(greys).save(stream, format="PNG")
    return Picture(greys, png=stream.getvalue())


def _opened(data: bytes) -> Image:
    from PIL import Image, UnidentifiedImageError

    Image.init()
    try:
        return Image.open(io.BytesIO(data), formats=[name for name in FORMATS if name in Image.OPEN])
    except UnidentifiedImageError:
        if data[4:12] not in HEIC_BRANDS:
            raise Misread("is not a picture that cpipe reads; save it as a JPEG, PNG or TIFF") from None
    return _opened_heic(data)


def _opened_heic(data: bytes) -> Image:
    try:
        heif = importlib.import_module("pillow_heif")
    except ImportError:
        raise Misread("is a HEIC picture; export it as a JPEG, or run `pip install pillow-heif`") from None
    image: Image = heif.open_heif(io.BytesIO(data)).to_pillow()
    return image


def _reduced(image: Image) -> Image:
    from PIL import Image, ImageOps

    image.draft("L", (LONGEST_SIDE, LONGEST_SIDE))  # a JPEG then decodes at down to an eighth of its size
    image.load()
    ImageOps.exif_transpose(image, in_place=True)
    grey = _grey(image)
    grey.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    return grey


def _grey(image: Image) -> Image:
    from PIL import Image

    if image.mode.startswith(("I", "F")):
        return _from_deep_grey(image)
    if image.mode == "LAB":
        return image.getchannel("L")
    if not image.has_transparency_data:
        return image.convert("L")
    with_alpha = image.convert("RGBA")
    paper = Image.new("L", image.size, WHITE)
    paper.paste(with_alpha.convert("L"), mask=with_alpha.getchannel("A"))
    return paper


def _from_deep_grey(image: Image) -> Image:
    """A 16-bit or float image in 8 bits. Such files agree on no value for white, so their range is stretched."""
    from PIL import Image

    values = np.array(image, dtype=np.float32)
    is_known = np.isfinite(values)
    if "transparency" in image.info:
        is_known &= values != image.info["transparency"]
    darkest = values.min(where=is_known, initial=np.inf)
    lightest = values.max(where=is_known, initial=-np.inf)
    if lightest <= darkest:
        return Image.new("L", image.size, WHITE)
    values[~is_known] = lightest
    values -= darkest
    values *= WHITE / (lightest - darkest)
    return Image.fromarray(values.round().astype(np.uint8))


def _is_bare_png(data: bytes) -> bool:
    """Whether it is a PNG that holds pixels and nothing else."""
    if not data.startswith(PNG_SIGNATURE):
        return False
    start = len(PNG_SIGNATURE)
    while start + CHUNK_FRAME <= len(data):
        length, name = struct.unpack_from(">I4s", data, start)
        if name not in PIXEL_CHUNKS:
            return False
        start += CHUNK_FRAME + length
    return start == len(data)
