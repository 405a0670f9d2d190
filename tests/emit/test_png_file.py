import io

import numpy as np
import pytest
from PIL import Image

from cpipe.emit.pictures import png_file


@pytest.mark.parametrize("shape", [(1, 1), (37, 23), (37, 23, 3), (2, 300, 3)])
def test_pillow_reads_back_every_pixel_and_note(shape):
    pixels = np.random.default_rng(0).integers(0, 256, shape, dtype=np.uint8)
    text = {"Title": "Zoë's 花", "Comment": "plain"}
    data = png_file.png_bytes(Image.fromarray(pixels), text=text, dpi=254)

    Image.open(io.BytesIO(data)).verify()  # the checksums
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(image, pixels)
    assert image.text == text
    assert image.info["dpi"] == pytest.approx((254, 254))
