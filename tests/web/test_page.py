"""The page in Debian's Chromium: nothing is lost, and everyone can use it."""

import pytest
from playwright.sync_api import expect

from tests.web.conftest import DESIGN
from tests.web.using import control, enter, pick_example, save_as, serious_violations, settle, text_of

pytestmark = pytest.mark.tools
SQUARE = DESIGN.replace("5 ", "4 ")


def test_one_history_covers_dials_typing_and_examples_and_outlives_a_reload(page, serve, design_file):
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(serve())
    enter(page, "sides", "4")
    expect(page.locator("#summary")).to_contain_text("41.6 × 41.6")
    page.click("#source > summary")
    text_of(page).fill(SQUARE + "seed: 7\n")
    pick_example(page, "star")
    pick_example(page, "coaster")

    # This example has the name of the user's file.
    page.keyboard.press("Control+s")
    page.keyboard.press("Enter")
    expect(page.locator("#naming-error")).to_contain_text("already exists")
    page.keyboard.press("Escape")
    assert design_file.read_text() == DESIGN

    page.reload()
    settle(page)
    page.keyboard.press("Control+z")
    expect(page.locator("h1")).to_have_text("Star")
    for text in (SQUARE + "seed: 7\n", SQUARE, DESIGN):
        page.keyboard.press("Control+z")
        expect(text_of(page)).to_have_value(text)
    page.keyboard.press("Control+Shift+z")
    page.click("#save")
    expect(page.locator("#status")).to_have_text("Saved")
    assert design_file.read_text() == SQUARE

    # From now on, Save writes the copy.
    save_as(page, "copy")
    page.click("#undo")
    page.click("#save")
    expect(page.locator("#status")).to_have_text("Saved")
    assert design_file.with_name("copy.yaml").read_text() == DESIGN
    assert design_file.read_text() == SQUARE

    page.click("#explore")
    page.evaluate("text => sessionStorage.setItem('cpipe-incoming', text)", SQUARE)
    page.click("text=Back to the design")
    expect(page.locator("#status")).to_have_text("Not saved yet")
    page.click("#undo")
    expect(page.locator("h1")).to_have_text("copy.yaml")


def test_a_newer_file_is_shown_and_overwritten_only_when_asked(page, serve, design_file):
    page.goto(serve())
    enter(page, "sides", "4")
    picture = page.inner_html("#flat")
    broken = DESIGN.replace("40mm", "<b>wide</b>")
    design_file.write_text(broken)
    expect(page.locator("#error")).to_contain_text('expected a length, such as 20 mm or 1.5 in, not "<b>wide</b>"')
    assert page.inner_html("#flat") == picture
    page.click("#error >> text=Line 4")
    expect(text_of(page)).to_be_focused()

    page.click("text=Bring back my version")
    page.click("#save")
    expect(page.locator("#notice")).to_contain_text("newer")
    assert design_file.read_text() == broken
    page.click("text=Overwrite it")
    expect(page.locator("#status")).to_have_text("Saved")
    expect(page.locator("#error")).to_be_hidden()
    assert design_file.read_text() == SQUARE


def test_a_dense_piece_is_opened_by_the_button_on_its_note(page, serve, design_file):
    design_file.write_text("layout: {tiling: hexagonal, edge: 12, size: [90, 70]}\ntarget: {process: laser-cut}\n")
    page.goto(serve())
    note = page.locator("#findings .note", has_text="% open")
    note.locator(".cure").click()
    expect(note).to_have_count(0)
    assert "paths: auto" in text_of(page).input_value()


def test_seeds_views_findings_and_cures(page, serve):
    page.goto(serve())
    first = page.get_attribute("#flat path", "d")
    page.click("#another")
    expect(page.locator("#flat path")).not_to_have_attribute("d", first)
    page.click("#recent button")
    expect(page.locator("#flat path")).to_have_attribute("d", first)

    enter(page, "width", "0.2")
    for view in ("Centre lines", "Picture", "Sheets"):
        page.click(f"#views >> text={view}")
        expect(page.locator("#views [aria-pressed=true]")).to_have_text(view)
        expect(page.locator("#views [aria-pressed=true]")).to_be_focused()

    finding = page.locator("#findings li", has_text="Thin stroke")
    finding.get_by_text("Show me").click()
    expect(page.locator(".ring")).to_be_in_viewport()
    finding.locator(".cure").click()
    expect(finding).to_have_count(0)


def test_a_slow_drawing_shows_its_step_and_gives_way(page, serve):
    page.goto(serve())
    settle(page)
    held = []
    page.route("**/api/draw?*", lambda route: held.append(route), times=1)
    page.route("**/api/steps?*", lambda route: route.fulfill(json={"drawing": "nesting coaster", "download": ""}))
    control(page, "sides").fill("9")
    expect(page.locator("#step")).to_have_text("Nesting coaster…")
    control(page, "sides").fill("4")
    expect(page.locator("#summary")).to_contain_text("41.6 × 41.6")
    held[0].continue_()
    settle(page)
    expect(page.locator("#summary")).to_contain_text("41.6 × 41.6")
    expect(page.locator("#step")).to_be_empty()


def test_keyboard_small_screens_and_axe(page, serve):
    page.goto(serve(with_design=False))
    cards = page.locator("#examples button")
    expect(cards.first).to_be_focused()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(cards.nth(2)).to_be_focused()
    assert not serious_violations(page)
    page.keyboard.press("Escape")

    enter(page, "width", "0.2")
    expect(control(page, "width-typed")).to_be_focused()
    page.click("#source > summary")
    for width in (1400, 800, 390):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.locator("#controls [type=range]").first.bounding_box()["width"] > 120
        assert not serious_violations(page)
