"""The Explore page in Debian's Chromium."""

import re

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import cpipe
from tests.oracle import box_path

pytestmark = pytest.mark.tools
expect.set_options(timeout=30_000)

SOLVE = "**/api/explore/solve"


def settle(page):
    expect(page.locator("#picture")).to_have_attribute("aria-busy", "false")


def position(page, selector):
    """Where something is drawn, in the region's units."""
    settle(page)
    x, y = re.match(r"translate\((\S+) (\S+)\)", page.get_attribute(selector, "transform")).groups()
    return np.array([float(x), -float(y)]) / 100


def middle(page, selector):
    box = page.locator(selector).bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def test_a_pupil_explores_and_keeps_a_design(page, serve):
    page.goto(f"{serve()}/explore.html")
    assert position(page, "#optimum") == pytest.approx([1, 1])

    # While one request is held, μ still moves the point, and only the last objective is sent after it.
    held = []
    page.route(SOLVE, lambda route: held.append(route))
    page.fill("#mu", "150")
    mu = float(page.inner_text("#mu-value"))
    objective = [np.cos(np.radians(78)), np.sin(np.radians(78))]
    assert position(page, "#point") == pytest.approx(box_path(objective, [1, 1], [mu])[0], abs=0.003)
    for angle in ("100", "110", "120"):
        page.fill("#objective", angle)
    expect(page.locator("#objective-value")).to_have_text("120°")
    (first,) = held
    with page.expect_request(SOLVE) as second:
        first.continue_()
    assert second.value.post_data_json["scene"]["objective"] == 120
    page.unroute(SOLVE)
    assert position(page, "#optimum") == pytest.approx([-1, 1])
    page.click("#keep")

    handle = middle(page, "#handles [data-wall='0']")
    page.mouse.move(*handle)
    page.mouse.down()
    page.mouse.move(*(handle + middle(page, "#centre")) / 2, steps=3)
    page.mouse.up()
    assert position(page, "#centre") == pytest.approx([-0.25, 0], abs=0.01)
    page.click("#add")
    expect(page.locator("#story")).to_contain_text("Wall 5 is redundant")
    page.click("#keep")

    page.select_option("#wall", "Wall 4")
    page.click("#remove")
    expect(page.locator("#story")).to_contain_text("no longer close")
    page.reload()
    expect(page.locator("#kept li")).to_have_count(2)
    page.click("#design")
    editor = page.locator("textarea")
    expect(editor).to_have_value(re.compile("kept from Explore"))
    design = cpipe.loads(editor.input_value())
    assert [len(cell["paths"]) for cell in cpipe.centre_lines(design)["parts"][0]["cells"]] == [1, 1]


def test_it_works_by_keyboard_and_touch_on_a_phone(page, serve):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{serve()}/explore.html")
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    touch = page.context.new_cdp_session(page)
    start = middle(page, "#arrow")
    end = middle(page, "#centre") + np.array([-100, 100])
    for kind, points in [("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])]:
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    expect(page.locator("#objective-value")).to_have_text("225°")
    page.press("#arrow", "ArrowRight")
    expect(page.locator("#objective-value")).to_have_text("226°")

    page.keyboard.press("Tab")
    for _ in range(11):
        page.keyboard.press("PageDown")
    expect(page.locator("#story")).to_contain_text("no room")
    page.keyboard.press("Control+z")
    assert position(page, "#centre") == pytest.approx([0, 0])
    expect(page.get_by_role("slider", name="Distance of wall 1")).to_be_focused()

    page.get_by_role("button", name=re.compile("Klee")).press("Enter")
    page.press("#keep", "Enter")
    expect(page.locator("#kept li")).to_have_count(1)
    violations = Axe().run(page).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []


def test_forces_play_formulas_and_repeating(page, serve):
    page.goto(f"{serve()}/explore.html")
    settle(page)
    arrows = []
    for arrow in page.locator("#forces path").all():
        ends = re.match(r"M(\S+) (\S+?)L(\S+) (\S+?)M", arrow.get_attribute("d")).groups()
        start, tip = np.array(ends, dtype=float).reshape(2, 2)
        arrows.append(tip - start)
    assert len(arrows) == 5
    assert np.linalg.norm(arrows, axis=1).min() > 5
    assert np.sum(arrows, axis=0) == pytest.approx([0, 0], abs=0.1)
    page.uncheck("#show-forces")
    expect(page.locator("#forces")).to_be_hidden()

    page.click("#play")
    expect(page.locator("#play")).to_have_text("Pause")
    expect(page.locator("#mu-value")).to_have_text("0")
    expect(page.locator("#play")).to_have_text("Play")
    assert position(page, "#point") == pytest.approx([1, 1])

    page.get_by_text("The inequalities and the barrier").click()
    page.get_by_text("Things to try").click()
    expect(page.locator("#inequalities li").nth(2)).to_contain_text("\N{MINUS SIGN}x ≤ 1")
    expect(page.locator("#formula")).to_have_text("0.21x + 0.98y + μ (ln s₁ + ln s₂ + ln s₃ + ln s₄)")
    assert [each["id"] for each in Axe().run(page).response["violations"]] == []

    page.check("#repeat")
    page.click("#design")
    editor = page.locator("textarea")
    expect(editor).to_have_value(re.compile("kept from Explore"))
    (cell,) = cpipe.centre_lines(cpipe.loads(editor.input_value()))["parts"][0]["cells"]
    assert len(cell["paths"]) == 8
