"""What, on what machine and how large: a piece in at most eight actions in Chromium, by the controls alone."""

import io
import re

import numpy as np
import pytest
import yaml
from playwright.sync_api import expect
from stl.mesh import Mesh

from tests.web.using import assert_download_equals_build, control, serious_violations, settle, text_of

pytestmark = pytest.mark.tools
MOST_ACTIONS = 8


class Maker:
    """Counts each choice, press or typed value. A control that is folded away cannot be used."""

    def __init__(self, page, address):
        self.page = page
        self.actions = 0
        page.goto(address)
        settle(page)

    def choose(self, selector, value):
        self.page.select_option(selector, value)
        self._count()

    def press(self, selector):
        self.page.click(selector)
        self._count()

    def type(self, name, value):
        field = self.page.locator(f"[id='control-{name}']")
        field.fill(value)
        field.blur()
        self._count()

    def download(self, design_file):
        """The design that the page holds, and the files."""
        expect(self.page.locator("#findings li:not(.note)")).to_have_count(0)
        design_file.write_text(text_of(self.page).input_value(), encoding="utf-8")
        files = assert_download_equals_build(self.page, design_file)
        assert self.actions + 1 <= MOST_ACTIONS
        return yaml.safe_load(design_file.read_bytes()), files

    def _count(self):
        self.actions += 1
        settle(self.page)


def size_shown(page):
    return [float(length) for length in re.findall(r"[\d.]+", page.inner_text("#summary").split("mm")[0])]


def test_a_named_bookmark_for_a_cricut(page, serve, tmp_path):
    maker = Maker(page, serve(with_design=False))
    maker.choose("#my-machine", "cricut-12x12")
    expect(page.locator("#examples [value=vase]")).to_be_hidden()
    maker.press("#things >> text=With a name")
    expect(page.locator("#examples [value=mandala]")).to_be_hidden()
    assert not serious_violations(page)
    maker.press("#examples [value=bookmark]")
    maker.type("layout.label.text", "Ada")
    maker.type("finished_size-typed", "50")

    assert size_shown(page)[0] == 50
    design, files = maker.download(tmp_path / "bookmark.yaml")
    assert design["layout"]["label"]["text"] == "Ada"
    assert (design["target"]["process"], design["target"]["bed"]) == ("craft-cutter", "cricut-12x12")
    assert any(name.endswith(".svg") for name in files)


def test_a_lamp_for_a_prusa(page, serve, tmp_path):
    maker = Maker(page, serve(with_design=False))
    maker.choose("#my-machine", "prusa-mk4")
    maker.press("#things >> text=Lamps")
    maker.press("#examples [value=tea_light]")
    maker.type("finished_size-typed", "72")

    design, files = maker.download(tmp_path / "tea_light.yaml")
    assert design["target"]["bed"] == "prusa-mk4"
    (stl,) = [data for name, data in files.items() if name.endswith(".stl")]
    corners = Mesh.from_file("", fh=io.BytesIO(stl)).vectors.reshape(-1, 3)
    assert np.ptp(corners, axis=0) == pytest.approx([72, 72, 90 * 72 / 80], abs=0.2)


def test_a_mandala_for_a_glowforge_which_is_then_remembered(page, serve, tmp_path):
    page.on("dialog", lambda dialog: dialog.accept())
    maker = Maker(page, serve(with_design=False))
    maker.choose("#my-machine", "glowforge")
    maker.choose("#my-material", "acrylic-3mm")
    maker.press("#things >> text=Wall art")
    maker.press("#examples [value=mandala]")
    assert max(size_shown(page)) < 279  # the example is 290 mm across
    maker.type("finished_size-typed", "240")

    assert size_shown(page)[0] == 240
    design, _ = maker.download(tmp_path / "mandala.yaml")
    assert (design["target"]["bed"], design["target"]["material"]) == ("glowforge", "acrylic-3mm")

    page.reload()
    settle(page)
    maker.press("#open-gallery")
    expect(page.locator("#my-machine")).to_have_value("glowforge")
    maker.press("#examples [value=coaster]")
    expect(control(page, "machine")).to_have_value("glowforge")
    expect(control(page, "material")).to_have_value("acrylic-3mm")
    maker.press(".dial-pictures [value=square]")
    expect(control(page, "tiling")).to_have_value("square")
    assert not serious_violations(page)
