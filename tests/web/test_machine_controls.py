"""The page's controls for craft cutters, routers and dyes."""

import cpipe
from cpipe.web import controls
from tests.web.test_form_controls import turned, values

LASER = "layout: {within: {circle: 300mm}}\ntarget: {process: laser-cut, material: acrylic-3mm, kerf: 0.2mm}\n"


def beds(text):
    return next(
        each["options"] for each in controls.controls(text, cpipe.loads(text), 0) if each["name"].endswith("bed")
    )


def test_a_router_has_a_bit_and_no_kerf():
    shown = values(turned(turned(LASER, "process", "router"), "target.bit", "6"))
    assert (shown["target.bit"], shown["target.curves"]) == (6, "arcs")
    assert "target.kerf" not in shown


def test_only_a_craft_cutter_is_offered_mats():
    blade = turned(LASER, "process", "craft-cutter")
    assert "cricut-12x12" in beds(blade)
    assert "k40" not in beds(blade)
    assert "cricut-12x12" not in beds(LASER)


def test_a_laser_shows_its_straight_lines_and_a_film_its_dye():
    assert values(LASER)["target.curves"] == "lines"
    assert values(turned(turned(LASER, "process", "film"), "target.dye", "cyanotype"))["target.dye"] == "cyanotype"
