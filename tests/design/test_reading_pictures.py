"""Pictures as phones and scanners save them."""

import io
import sys

import numpy as np
import pytest
from PIL import Image

from cpipe.reading.pictures.photographs import LONGEST_SIDE, read_picture
from cpipe.reading.scalars import Misread

RAMP = np.tile(np.arange(256, dtype=np.uint8), (32, 1))
GREY = Image.fromarray(RAMP)


def saved(image, kind, **options):
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("image", "kind"),
    [
        (GREY.convert("RGB"), "JPEG"),
        (GREY.convert("CMYK"), "JPEG"),
        (GREY.convert("CMYK"), "TIFF"),
        (GREY.convert("P"), "GIF"),
        (GREY.convert("RGB"), "WEBP"),
        (Image.fromarray(RAMP.astype(np.uint16) * 257), "PNG"),
        (Image.fromarray(RAMP.astype(np.float32) / 255), "TIFF"),
        (Image.merge("LA", [Image.new("L", GREY.size), Image.fromarray(255 - RAMP)]), "PNG"),
    ],
)
def test_every_kind_gives_the_same_greys_and_a_copy_that_reads_as_itself(image, kind):
    picture = read_picture(saved(image, kind))
    assert np.abs(picture.greys.astype(int) - RAMP).max() <= 4
    again = read_picture(picture.png)
    assert again.png == picture.png
    assert np.array_equal(again.greys, picture.greys)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
def test_a_photograph_is_turned_upright_and_loses_its_metadata(kind):
    exif = Image.Exif()
    exif[0x0112] = 6  # a quarter turn clockwise, which brings the left edge to the top
    picture = read_picture(saved(GREY, kind, exif=exif))
    assert np.abs(picture.greys.astype(int) - RAMP.T).max() <= 4
    assert not Image.open(io.BytesIO(picture.png)).info


def test_a_large_picture_is_reduced():
    assert read_picture(saved(GREY.resize((4096, 512)), "JPEG")).greys.shape == (128, LONGEST_SIDE)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (saved(GREY, "JPEG")[:-100], "cut short"),
        (saved(GREY, "PNG")[:-40], "cut short"),
        (b"", "not a picture"),
        (b"<svg/>", "not a picture"),
        (b"\0\0\0\x18ftypheic" + bytes(40), "export it as a JPEG"),
    ],
    ids=["short JPEG", "short PNG", "empty", "SVG", "HEIC"],
)
def test_a_file_that_cannot_be_read_says_what_to_do(data, words, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(Misread, match=words):
        read_picture(data)
