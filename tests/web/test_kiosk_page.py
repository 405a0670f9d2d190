"""The kiosk in Debian's Chromium."""

import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import cpipe
from cpipe.common import resources
from cpipe.reading.tables import read_table

pytestmark = pytest.mark.tools
expect.set_options(timeout=30_000)


def test_what_is_typed_is_kept_and_the_next_child_starts_afresh(page, serve, design_file):
    design_file.write_bytes(resources.examples()["backpack_tag"].read_bytes())
    page.goto(serve("--kiosk"))
    page.click("#keep")
    expect(page.locator("#refusal")).to_have_text("Type your name first.")

    page.fill("#control-per_leaf", "3")
    page.click("#another")
    page.locator("#maker").press_sequentially("Maximiliana-Rose\n\n")  # with no wait for the picture
    expect(page.locator("#kept")).to_have_text("Maximiliana-Rose, yours is number 1.")
    expect(page.locator("#maker")).to_have_value("")
    expect(page.locator("#maker")).to_be_focused()
    expect(page.locator("#control-per_leaf")).to_have_value("6")

    page.fill("#maker", "李明")
    page.click("#keep")
    expect(page.locator("#refusal")).to_contain_text("cannot write 李 明")

    table = design_file.parent / "outputs/coaster-kiosk/kept.csv"
    (row,) = read_table(table.read_bytes(), "kept.csv").rows
    assert row.cells["layout.group.1.layout.text"] == "Maximiliana-Rose"
    assert row.cells["layout.group.0.paths.per_leaf"] == "3"


def test_the_kiosk_keeps_numbered_pieces(page, serve, design_file):
    page.goto(serve("--kiosk"))
    expect(page.locator("#control-sides")).to_be_visible()
    for number, name in enumerate(["Ada", "../<i>Bo"], 1):
        page.fill("#maker", name)
        page.click("#keep")
        expect(page.locator("#kept")).to_have_text(f"{name}, yours is number {number}.")
    kept = sorted(design_file.parent.glob("outputs/coaster-kiosk/0*"))
    assert [folder.name for folder in kept] == ["001-Ada", "002-i_Bo"]
    assert cpipe.verify(kept[1]).differences == ()


def test_a_slider_stops_and_the_teacher_downloads_what_is_left(page, serve, design_file):
    design_file.write_bytes(resources.examples()["backpack_tag"].read_bytes())
    page.goto(serve("--kiosk"))
    page.fill("#control-sides", "8")
    page.fill("#control-width", "6")
    expect(page.locator("#control-width")).not_to_have_value("6")
    expect(page.locator("#refusal")).to_be_empty()
    assert Axe().run(page).response["violations"] == []
    for number, name in enumerate(["Ada", "Bo", "Cy"], 1):
        page.fill("#maker", name)
        page.click("#keep")
        expect(page.locator("#kept")).to_have_text(f"{name}, yours is number {number}.")
    table = design_file.parent / "outputs/coaster-kiosk/kept.csv"
    assert len({row.cells["seed"] for row in read_table(table.read_bytes(), "kept.csv").rows}) > 1

    page.click("#for-teacher")
    page.get_by_role("button", name="Remove 2 Bo").click()
    expect(page.locator("#kept-pieces li p")).to_have_text(["1 Ada", "3 Cy"])
    expect(page.locator("li img")).to_have_count(3)
    assert Axe().run(page).response["violations"] == []
    with page.expect_download(timeout=60_000) as download:
        page.click("#download")
    with zipfile.ZipFile(download.value.path()) as archive:
        downloaded = {name: archive.read(name) for name in archive.namelist()}
    assert downloaded == {file.path: file.data for file in cpipe.check(cpipe.load(design_file, table=table)).files}

    page.get_by_role("button", name="Put back 2 Bo").click()
    expect(page.locator("#kept-pieces li p")).to_have_text(["1 Ada", "2 Bo", "3 Cy"])
