"""Frames as the bytes of a looping GIF."""

from __future__ import annotations

from collections.abc import Sequence
from io import BytesIO

from PIL import Image

COLOURS = 96  # more make the file larger, and look no better
FRAME_MILLISECONDS = 80
LAST_FRAME_MILLISECONDS = 2000
FOR_EVER = 0  # as a count of loops


def gif_bytes(frames: Sequence[Image.Image]) -> bytes:
    """RGB frames of one size, resting on the last. They share a palette, so only what changes is stored."""
    width, height = frames[0].size
    both_ends = Image.new("RGB", (width, 2 * height))
    both_ends.paste(frames[0])
    both_ends.paste(frames[-1], (0, height))
    palette = both_ends.quantize(COLOURS)
    first, *others = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [FRAME_MILLISECONDS] * len(others) + [LAST_FRAME_MILLISECONDS]
    file = BytesIO()
    first.save(file, "GIF", save_all=True, append_images=others, duration=durations, loop=FOR_EVER, optimize=True)
    return file.getvalue()
