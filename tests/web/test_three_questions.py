"""The machine, the finished size and the pictures of choices, without a browser."""

from xml.etree import ElementTree

import pytest

from cpipe import api
from cpipe.common import resources
from cpipe.errors import UsageError
from cpipe.web import shelves, suiting
from cpipe.web.controls import choice_pictures
from cpipe.web.controls.machines import machines
from cpipe.web.questions import Questions
from cpipe.web.workspace import Workspace
from tests.web.test_controls import example


def questions_about(name):
    return Questions(Workspace(None, kiosk=False, out=None).studio(design=None, draft=name))


def test_the_finished_size_includes_the_blank():
    coaster = example("coaster").turn("finished_size", "60")
    assert api.check(coaster.design).jobs[0].size[:2] == pytest.approx((60, 60), abs=0.01)
    assert coaster.turn("finished_size", "").text == example("coaster").text


def test_a_form_scales_its_own_lengths_and_keeps_its_fitting():
    form = example("pendant_lamp").turn("finished_size", "15cm").record["form"]
    assert (form["cone"], form["height"], form["fitting"]) == ([150, 82.5], 120, "e27")
    form = example("lantern").turn("finished_size", "95").record["form"]
    assert (form["prism"], form["edge"], form["height"]) == (6, 40, 95)


@pytest.mark.parametrize("name", ["coaster", "tea_light"])
@pytest.mark.parametrize("size", ["big", "0", "-5", "1e99"])
def test_a_size_that_cannot_be_is_refused(name, size):
    with pytest.raises(UsageError):
        example(name).turn("finished_size", size)


def test_a_machine_keeps_a_process_that_it_can_do_and_refuses_what_it_cannot_make():
    target = example("coaster").turn("machine", "k40").record["target"]
    assert (target["process"], target["bed"]) == ("laser-etch", [300, 200])
    with pytest.raises(UsageError, match="cannot make"):
        example("vase").turn("machine", "glowforge")
    with pytest.raises(UsageError, match="no machine"):
        example("vase").turn("machine", "loom")


def test_a_plate_that_a_blade_cannot_engrave_becomes_open_letters():
    assert example("bookmark").turn("machine", "cricut-12x12").record["layout"]["label"]["style"] == "open"


def test_few_controls_are_in_view_and_none_is_lost():
    coaster = example("coaster")
    shown = questions_about("coaster").controls(coaster.text, 0)["controls"]
    in_view = [control["name"] for control in shown if not control["fold"]]
    assert in_view[:3] == ["machine", "material", "finished_size"]
    assert len(in_view) < 10
    assert shown[2]["value"] == 96
    assert {control["name"] for control in shown} == {*coaster.controls, "machine", "finished_size"}


def test_a_square_tiling_is_pictured_by_squares():
    paths = ElementTree.fromstring(choice_pictures.picture("tiling", "square"))
    assert {path.get("d").count("L") for path in paths} == {3}


@pytest.mark.slow
def test_every_tiling_outline_and_form_has_a_picture_of_its_own():
    controls = example("coaster").controls
    offered = [(name, option) for name in ("tiling", "outline", "form") for option in controls[name]["options"]]
    pictured = [each for each in offered if each[1] not in ("", "whole-repeats")]
    assert all(choice_pictures.has_picture(*each) for each in pictured)
    assert len({choice_pictures.picture(*each) for each in pictured}) == len(pictured)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cricut-12x12", "glowforge", "prusa-mini", "router", "service", "office-printer"])
def test_every_example_that_is_offered_for_a_machine_opens_on_it(name):
    machine = machines()[name]
    offered = [each for each in resources.examples() if shelves.can_make(machine, each)]
    assert offered
    for each in offered:
        page = example(each)
        page.show(suiting.suited(page.text, name, "".join(machine.materials[:1]), page.load))
        assert any(part.process.name in machine.processes for part in page.design.parts), each
        assert questions_about(each).controls(page.text, 0)["controls"][0]["name"] == "machine"
