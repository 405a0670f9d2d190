"""A picture as the bytes of a PNG file."""

from __future__ import annotations

import io

from PIL import Image, PngImagePlugin

COMPRESSION_LEVEL = 2  # of 9, for speed


def png_bytes(image: Image.Image, text: dict[str, str] | None = None, dpi: int | None = None) -> bytes:
    """The image as a PNG that records the keyed `text` and the resolution, where they are given.

    No other thread may save the same image meanwhile, since Pillow keeps its options on the image.
    """
    notes = PngImagePlugin.PngInfo()
    for key, value in (text or {}).items():
        notes.add_text(key, value)
    stream = io.BytesIO()
    image.save(stream, "PNG", pnginfo=notes, dpi=(dpi, dpi) if dpi else None, compress_level=COMPRESSION_LEVEL)
    return stream.getvalue()
