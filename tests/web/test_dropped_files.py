"""A dropped file keeps the piece's size and whatever else it has no reason to change."""

import base64

import pytest

from cpipe import api
from cpipe.common import resources
from cpipe.web.controls.shapes import blank_size
from cpipe.web.kiosk.actions import Kiosk
from cpipe.web.studio import Studio
from tests.web.conftest import DESIGN

TAG = resources.examples()["backpack_tag"].read_text(encoding="utf-8")  # 60 by 82 mm


def dropped(design_file, text, name, data, control=""):
    """The new text, and its design."""
    studio = Studio(design_file, kiosk=False, out=None)
    text = studio.drop(text, 0, control, name, base64.b64encode(data).decode())["text"]
    return text, studio.file.load_draft(text)


def rectangle(width, height):
    return f'<svg xmlns="http://www.w3.org/2000/svg"><rect width="{width}" height="{height}"/></svg>'.encode()


@pytest.mark.parametrize("control", ["", "target.blank.file"])
@pytest.mark.parametrize(("drawn", "expected"), [((100, 120), (60, 72)), ((100, 200), (41, 82))])
def test_a_drawing_becomes_the_blank_of_a_tag_at_its_size(design_file, control, drawn, expected):
    text, design = dropped(design_file, TAG, "shape.svg", rectangle(*drawn), control)
    assert blank_size(design.parts[0]) == pytest.approx(expected)
    assert design.record["parts"]["coaster"]["target"]["blank"]["centre"] == [0, -1]
    assert text.partition("  blank:")[0] == TAG.partition("  blank:")[0]


def test_a_photograph_stays_on_the_tag(design_file):
    photograph = resources.examples()["portrait"].with_suffix(".png").read_bytes()
    _, design = dropped(design_file, TAG, "photo.png", photograph)
    width, height = design.record["parts"]["coaster"]["layout"]["size"]
    assert 30 < width < 60
    assert 30 < height < 82


@pytest.mark.slow
@pytest.mark.parametrize(("text", "dials"), [(TAG, {"per_leaf": "3"}), (DESIGN, {"sides": "4"}), (DESIGN, {})])
def test_the_kiosks_table_gives_the_pieces_that_were_kept(design_file, text, dials):
    design_file.write_text(text, encoding="utf-8")
    kiosk = Kiosk(Studio(design_file, kiosk=True, out=None).file, design_file.parent / "kept", say=print)
    for name in ("Ada", "Bo"):
        assert not kiosk.keep(name, dials, kiosk.show(name, dials)["version"])["refusal"]
    table = (kiosk.out / "kept.csv").read_bytes()

    edited, design = dropped(design_file, text, "kept.csv", table, control="table")
    assert [line for line in edited.splitlines() if "kept.csv" not in line] == text.splitlines()
    assert [entry.label for entry in design.parts[0].batch] == ["Ada", "Bo"]
    assert api.check(design).files
    assert Studio(design_file, kiosk=False, out=None).controls(edited, 0)["controls"]
