"""In Debian's Chromium: the page hands over what is on the screen, however late the last change."""

import zipfile

import pytest
from playwright.sync_api import expect

from cpipe.reading.tables import read_table
from tests.web.conftest import DESIGN
from tests.web.using import control, enter, settle, text_of

pytestmark = pytest.mark.tools
LACE = """\
layout: {cells: 5, within: {shape: heart, width: 240mm}}
target: {process: laser-cut, material: acrylic-6mm}
"""


def open_design(page, serve, design_file, text):
    design_file.write_text(text)
    page.goto(serve())
    settle(page)


def delay(page, action):
    """Make every request for this action leave 400 ms late."""
    script = """action => {
        const send = window.fetch;
        window.fetch = async (address, request) => {
            if (address.includes(action)) await new Promise((resolve) => setTimeout(resolve, 400));
            return send(address, request);
        };
    }"""
    page.evaluate(script, f"/api/{action}")


def downloaded_design(page):
    with page.expect_download(timeout=90_000) as download:
        page.click("#download")
    with zipfile.ZipFile(download.value.path()) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".yaml"))
        return archive.read(name).decode()


def test_download_and_save_take_a_value_that_is_still_being_typed(page, serve, design_file):
    open_design(page, serve, design_file, LACE)
    delay(page, "turn")
    width = control(page, "outline_width-typed")
    width.fill("150")
    assert "width: 150" in downloaded_design(page)

    for value, save in [("140", lambda: page.keyboard.press("Control+s")), ("130", lambda: page.click("#save"))]:
        width.fill(value)
        with page.expect_response("**/api/save?*"):
            save()
        assert design_file.read_text() == LACE.replace("240", value)
        expect(page.locator("#status")).to_have_text("Saved")

    control(page, "outline_width").focus()
    page.keyboard.press("ArrowRight")
    shown = width.input_value()
    page.keyboard.press("Control+Shift+s")
    page.fill("#new-name", "copy")
    with page.expect_response("**/api/save-as?*"):
        page.keyboard.press("Enter")
    assert shown != "130"
    assert design_file.with_name("copy.yaml").read_text() == LACE.replace("240", shown)


def test_a_value_that_is_refused_stops_the_download(page, serve, design_file):
    open_design(page, serve, design_file, DESIGN)
    downloads = []
    page.on("request", lambda request: "/api/download" in request.url and downloads.append(request))
    for held_ms in (0, 600):  # the refusal comes after the click, or in the middle of it
        control(page, "sides-typed").fill("2")
        page.click("#download", delay=held_ms)
        expect(page.locator("#notice")).to_contain_text("Nothing was downloaded: Sides")
        expect(control(page, "sides-typed")).to_have_value("5")
        page.click("#notice-dismiss")
    assert not downloads
    assert "polygon: 5" in downloaded_design(page)


def test_half_a_size_is_not_saved(page, serve, design_file):
    open_design(page, serve, design_file, "layout: {cells: 5, size: [90, 60]}\ntarget: {process: laser-cut}\n")
    control(page, "size-2").fill("")
    page.keyboard.press("Control+s")
    expect(page.locator("#notice")).to_contain_text("It was not saved: Size 2 is empty")


def test_a_list_brings_back_what_it_dropped_and_a_huge_file_is_not_sent(page, serve, design_file):
    open_design(page, serve, design_file, LACE)
    for process in ("fdm", "poster", "laser-cut"):
        enter(page, "process", process)
        expect(control(page, "process")).to_have_value(process)
        assert ("acrylic-6mm" in text_of(page).input_value()) == (process == "laser-cut")
    expect(text_of(page)).to_have_value(LACE)

    uploads = []
    page.on("request", lambda request: "/api/drop" in request.url and uploads.append(request))
    huge = design_file.with_name("huge.svg")
    with huge.open("wb") as stream:
        stream.truncate(70_000_000)
    page.set_input_files("#file", huge)
    expect(page.locator("#notice")).to_contain_text("huge.svg is over the limit of 64 MB")
    assert not uploads


def test_the_zoom_outlasts_a_new_stroke_but_not_a_new_outline(page, serve, design_file):
    open_design(page, serve, design_file, LACE + "stroke: {width: 0.2mm}\n")
    page.locator("#findings .show").first.click()
    close_up = page.get_attribute("#flat", "viewBox")
    enter(page, "width", "0.3")
    expect(page.locator("#flat")).to_have_attribute("viewBox", close_up)

    enter(page, "outline", "circle")
    shown = page.get_attribute("#flat", "viewBox")
    page.click("#fit")
    assert page.get_attribute("#flat", "viewBox") == shown != close_up


def test_notes_from_loading_are_shown(page, serve, design_file):
    open_design(page, serve, design_file, DESIGN + "parts: {a: {target: {process: laser-cut}}}\n")
    expect(page.locator("#findings .note")).to_contain_text("has no effect, since every part has its own")


def test_the_kiosk_keeps_a_dial_that_is_not_drawn_yet(page, serve, design_file):
    page.goto(serve("--kiosk"))
    expect(page.locator("#control-sides")).to_be_visible()
    delay(page, "kiosk/show")
    page.fill("#maker", "Ada")
    page.fill("#control-sides", "4")
    page.click("#keep")
    expect(page.locator("#kept")).to_contain_text("number 1")
    (row,) = read_table((design_file.parent / "outputs/coaster-kiosk/kept.csv").read_bytes(), "kept.csv").rows
    assert (row.cells["name"], row.cells["layout.polygon"]) == ("Ada", "4")


def test_explore_keeps_a_path_that_is_not_drawn_yet(page, serve):
    page.goto(serve() + "/explore.html")
    expect(page.locator("#picture")).to_have_attribute("aria-busy", "false")
    delay(page, "explore/solve")
    page.fill("#objective", "77")
    page.click("#keep")
    with page.expect_request("**/api/explore/design") as request:
        page.click("#design")
    assert [scene["objective"] for scene in request.value.post_data_json["scenes"]] == [77]
