"""The ReportLab canvas on which every PDF is drawn."""

from __future__ import annotations

import hashlib
import io
from functools import lru_cache

from PIL import Image
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfdoc import PDFFormXObject, PDFImageXObject, PDFZCompress
from reportlab.pdfgen.canvas import Canvas

from cpipe.emit.model import Label

JPEG_QUALITY = 85


class BinaryCanvas(Canvas):
    """A canvas whose bytes carry no date, and whose streams are binary. Its own unit is the point.

    ReportLab turns streams into ASCII, which is slow and a quarter larger, and its switch for that is
    global. So this class, alone, reaches into the document; tests/emit/test_libraries.py watches that.
    """

    def __init__(self, stream: io.BytesIO, size: tuple[float, float], label: Label) -> None:
        """`size` is the width and height of a page in millimetres."""
        width, height = size
        # A page that does not compress itself takes the document's filters.
        super().__init__(stream, pagesize=(width * mm, height * mm), invariant=1, pageCompression=0)
        self._doc.defaultStreamFilters = [PDFZCompress]
        self.setTitle(label.heading)
        self.setSubject(label.provenance)
        self.setCreator("cpipe")
        self.setAuthor("")

    def use_colours(self, *, fill: str | None = None, stroke: str | None = None) -> None:
        """Set either colour, as "#rrggbb". ReportLab's own methods take longer than all the drawing."""
        if fill:
            self.addLiteral(f"{_operands(fill)} rg")
        if stroke:
            self.addLiteral(f"{_operands(stroke)} RG")

    def store_form(self, name: str, operators: str, *, reach: float) -> None:
        """Keep PDF `operators` for `doForm` to draw, as far as `reach` from their origin.

        ReportLab's own way would pass every character through a codec.
        """
        form = PDFFormXObject(-reach, -reach, reach, reach)
        form.setStreamList(operators.encode("ascii"))
        self._doc.addForm(name, form)

    def draw_picture(self, image: Image.Image, box: tuple[float, float, float, float]) -> None:
        """Draw the image as a JPEG that fills `box`: left, bottom, width and height, in points."""
        name = self._stored(image)
        left, bottom, width, height = box
        self.saveState()
        self.translate(left, bottom)
        self.scale(width, height)
        self.doForm(name)
        self.restoreState()

    def _stored(self, image: Image.Image) -> str:
        """Put the image in the document, once however often it is drawn, and return its name there."""
        stream = io.BytesIO()
        in_colour = image if image.mode == "RGB" else image.convert("RGB")
        in_colour.save(stream, "JPEG", quality=JPEG_QUALITY)
        jpeg = stream.getvalue()
        # The name that `drawImage` gives to these bytes with a mask of None.
        name = hashlib.md5(jpeg + b"None", usedforsecurity=False).hexdigest()
        if not self.hasForm(name):
            picture = PDFImageXObject(name)
            picture.width, picture.height = image.size
            picture.bitsPerComponent = 8
            picture.colorSpace = "DeviceRGB"
            picture.streamContent = jpeg
            picture._filters = ("DCTDecode",)
            self._doc.addForm(name, picture)
        return name


@lru_cache(maxsize=256)
def _operands(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(colour[1:]))
