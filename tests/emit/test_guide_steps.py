"""The guide's advice suits the thing that is being made."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.helpers import files, made, stl_mesh

SMALL = "polygon: 4, edge: 60"
LARGE = "polygon: 4, edge: 400"


def guide_text(layout, target, stroke=""):
    result = made(layout, target, stroke, "per_leaf: 1")
    (guide,) = (file for file in result.files if file.role == "guide")
    pages = PdfReader(io.BytesIO(guide.data)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


@pytest.mark.parametrize(
    ("layout", "target", "said", "unsaid"),
    [
        (LARGE, "solarfast", ["Soak", "two parts dye to one of water"], ["cannot warp"]),
        (SMALL, "film", ["watercolour paper", "dye"], ["Soak", "Catteau"]),
        (LARGE, "solarfast, surface: fabric", ["cotton or linen", "dye"], ["paper", "Catteau"]),
        (LARGE, "cyanotype", ["equal parts", "watercolour paper"], ["dye", "Soak", "Catteau"]),
        (SMALL, "cyanotype, surface: cloth", ["equal parts", "phosphate"], ["dye", "paper"]),
        (SMALL, "laser-etch", ["SVG for LightBurn", "ENGRAVE"], []),
        (SMALL, "laser-cut, formats: [dxf]", ["in millimetres"], ["Take the SVG", "ENGRAVE"]),
        (SMALL, "laser-cut, bed: [80, 60], joint: butt", ["glue the seams", "glued seam"], ["key"]),
    ],
)
@pytest.mark.slow
def test_the_steps_suit_the_process_the_surface_and_the_size(layout, target, said, unsaid):
    text = guide_text(layout, f"process: {target}")
    assert [words for words in said if words not in text] == []
    assert [words for words in unsaid if words in text] == []


def test_a_cyanotype_is_blue_and_has_the_same_negative_as_dye():
    dye = made(SMALL, "process: solarfast")
    cyanotype = made(SMALL, "process: cyanotype")
    meshes = [stl_mesh(files(result, "stl")[0]) for result in (dye, cyanotype)]
    assert meshes[0].triangles.tolist() == meshes[1].triangles.tolist()
    _, (red, green, blue) = max(Image.open(io.BytesIO(cyanotype.picture())).convert("RGB").getcolors(10**7))
    assert blue > 1.5 * green > 3 * red
