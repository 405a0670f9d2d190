"""Every control changes what it shows and nothing else, or says why it cannot."""

import copy
import json
import shutil

import pytest
import yaml

from cpipe import api
from cpipe.api.design_files import DesignFile
from cpipe.api.starters import STARTER
from cpipe.common import resources
from cpipe.errors import UsageError
from cpipe.web import controls

HEART = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 90">
<path d="M50 88C20 62 2 46 2 26C2 0 40-6 50 22C60-6 98 0 98 26C98 46 80 62 50 88Z"/></svg>"""
MAY_CLASH = {
    "stroke.pieces",
    "target.holes",
    "target.hub",
    "target.loop",
    "target.stake",
}  # fittings need one joined piece
SQUARE = "layout: {polygon: 4, edge: 60mm}\ntarget: {process: laser-cut}\n"
FLOWER = """\
layout:          # where the paths live
  polygon: 6
  edge: 50mm     # of each side
paths:
  per_leaf: 4    # to each corner
target:
  process: fdm
"""


class Page:
    """A design's text, changed only through its controls."""

    def __init__(self, text, path, part=0):
        self.load = DesignFile(path).load_draft
        self.part = part
        self.show(text)

    def show(self, text):
        self.text = text
        self.design = self.load(text)
        self.record = list(self.design.record["parts"].values())[self.part]
        self.controls = {control["name"]: control for control in controls.controls(text, self.design, self.part)}
        return self

    def turn(self, name, value):
        return self.show(controls.turned(self.text, self.design, self.part, name, value, load=self.load))

    def drop(self, filename, control=None):
        return self.show(controls.with_file(self.text, self.design, self.part, filename, control, load=self.load))


def example(name, part=0):
    path = resources.examples()[name]
    return Page(path.read_text(encoding="utf-8"), path, part)


@pytest.fixture
def page(tmp_path):
    (tmp_path / "my heart.svg").write_text(HEART)
    (tmp_path / "class.csv").write_text("Name\nZoë\nMaximiliana\n", encoding="utf-8")
    shutil.copy(resources.examples()["portrait"].with_suffix(".png"), tmp_path / "photo.png")
    return lambda text: Page(text, tmp_path / "piece.yaml")


def other_values(control):
    """Pairs of what an input would send, and what the control must then show."""
    value = control["value"]
    match control["kind"]:
        case "choice":
            return [(option, option) for option in control["options"] if option != value][-1:]
        case "switch":
            return [(json.dumps(not value), not value)]
        case "colour":
            return [("#123456", "#123456")]
        case "colours":
            return [("#123456, #abcdef", ["#123456", "#abcdef"])]
        case "pair":
            pair = [number + 1 for number in value or [1, 1]]
            return [(", ".join(f"{number:g}" for number in pair), pytest.approx(pair))]
        case "number":
            low, high, step = control["span"]
            number = (low + high) // 2 if value is None else value + step
            number = round(number if number <= high else value - step, 6)
            return [(f"{max(number, low):g}", pytest.approx(max(number, low), rel=0.01))]
    return [("7", "7")] if control["name"] in ("text", "outline_text", "title", "seed") else []


def turn_every_control(page):
    text = page.text
    record = page.design.record
    first = page.controls
    refused = {}
    json.dumps(first)
    for name, control in first.items():
        assert control["label"]
        assert control["help"], name
        for sent, shown in [] if control["disabled"] else other_values(control):
            try:
                now = copy.copy(page).turn(name, sent)
            except UsageError as refusal:
                refused[name] = str(refusal)
                continue
            assert now.controls[name]["value"] == shown, name
            assert now.design.record != record or name == "bed", name  # a preset is recorded as its size
            assert now.text.splitlines()[1] == text.splitlines()[1]
    assert set(refused) <= MAY_CLASH, refused


@pytest.mark.parametrize("name", ["first_print", "tulip"])
def test_every_control_changes_the_design_as_asked(name):
    turn_every_control(example(name))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["star", "heart", "wall_piece", "poster", "backpack_tag", "earrings"])
def test_every_control_of_other_kinds_of_design(name):
    turn_every_control(example(name))


def test_a_trip_to_a_solid_and_back_changes_only_the_layout(page):
    flower = page(FLOWER).turn("layout", "solid").turn("layout", "polygon")
    assert flower.text == FLOWER.replace("edge: 50mm", "diameter: 110mm")


@pytest.mark.parametrize("paths", ["", "paths: {eta: 0.1}\n", "paths: auto\n"])
@pytest.mark.parametrize(("layout", "dial"), [("", "cells"), ("tiling: hexagonal, ", "edge")])
def test_writing_the_scale_that_cpipe_chose_keeps_its_other_choices(page, layout, dial, paths):
    chosen = page(f"layout: {{{layout}within: {{shape: heart, width: 150mm}}}}\n{paths}target: {{process: fdm}}\n")
    before = chosen.record
    assert chosen.turn(dial, str(chosen.controls[dial]["value"])).record == before


def test_a_symmetry_gives_way_to_an_outline_that_lacks_it(page):
    disc = page("layout: {within: {circle: 150mm}}\ntarget: {process: fdm}\n").turn("cells", "12")
    assert "symmetry" in disc.text
    assert "symmetry" not in disc.turn("outline", "leaf").text


def test_a_label_keeps_its_words_when_a_key_is_set_under_it(page):
    text = "layout: {within: {circle: 150mm}, label: LABEL}\ntarget: {process: fdm}\n"
    alone = page(text.replace("LABEL", "Ada")).turn("layout.label.height", "20").record["layout"]["label"]
    listed = page(text.replace("LABEL", "[Ada]")).turn("layout.label[0].height", "20").record["layout"]["label"]
    assert (alone["text"], alone["height"]) == ("Ada", 20)
    assert listed == [alone]


def test_windows_labels_stakes_and_discs_can_be_chosen(page):
    disc = page("layout: {within: {circle: 150mm}}\ntarget: {process: fdm}\n")
    for switch in ("layout.window", "layout.label", "target.stake"):
        section, key = switch.split(".")
        assert key in disc.turn(switch, "true").record[section]
        assert key not in disc.turn(switch, "false").record[section]
    assert disc.turn("layout", "rosette").turn("rosette", "10").record["layout"]["rosette"] == 10
    assert disc.turn("layout", "hyperbolic").turn("hyperbolic", "5, 4").record["layout"]["hyperbolic"] == [5, 4]


def test_a_section_that_is_emptied_goes(page):
    assert "paths" not in page(SQUARE + "paths:\n  angles: [10]\n").turn("layout", "solid").text


def test_another_process_drops_only_what_it_cannot_take(page):
    text = SQUARE.replace("laser-cut", "laser-cut, material: mdf-3mm, colour: 'red', kerf: 0.2, loop: yes")
    assert page(text).turn("process", "fdm").text == SQUARE.replace("laser-cut", "fdm, colour: 'red', loop: yes")


def test_the_width_dial_scales_a_taper_whatever_the_units(page):
    tapered = page(SQUARE + "units: in\nstroke: {width: [0.2, 0.05]}\n")
    assert tapered.controls["width"]["value"] == pytest.approx(5.08)
    assert tapered.turn("width", "2").record["stroke"]["width"] == [2, 0.5]
    assert tapered.turn("edge", "70").record["layout"]["edge"] == 70
    assert tapered.turn("edge", "2in").record["layout"]["edge"] == pytest.approx(50.8)


def test_eta_moves_every_shape_in_proportion():
    shapes = example("wall_piece").turn("eta", "0.07").record["paths"]["by_sides"]
    assert [shapes[sides]["eta"] for sides in (3, 4, 12)] == [0.07, 0.06, 0.09]


def test_an_alias_gets_its_own_copy_and_an_anchor_says_that_it_is_followed():
    assert "follow" in example("wall_piece", part=1).controls["eta"]["note"]
    parts = example("wall_piece", part=2).turn("eta", "0.1").design.record["parts"]
    etas = [parts[f"{name}-negative"]["paths"]["by_sides"][4]["eta"] for name in ("sun", "square", "triangle")]
    assert etas == [0.07, 0.1, 0.07]


def test_another_layout_leaves_alone_the_parts_that_shared_its_edge():
    before = example("wall_piece").design.record["parts"]
    after = example("wall_piece").turn("layout", "tiling").design.record["parts"]
    assert after["sun-negative"] == before["sun-negative"]


def test_another_one_shows_or_says_why_not(page):
    assert page(SQUARE).turn("another", "5").record["paths"]["distribution"] == "random"
    assert "random" not in example("heart").turn("another", "5").text
    with pytest.raises(UsageError, match="set by hand"):
        example("star").turn("another", "5")


def test_an_optional_key_is_set_and_cleared():
    tulip = example("tulip")
    text = tulip.text
    assert tulip.controls["petals"]["value"] is None
    assert tulip.turn("petals", "5").record["layout"]["petals"] == 5
    assert tulip.turn("petals", "").text == text


def test_a_value_that_cannot_be_is_refused_with_the_reason(page):
    with pytest.raises(UsageError, match=r"Sides was left as it is.*3"):
        page(SQUARE).turn("sides", "2")


def test_a_column_is_not_overwritten(page):
    text = 'batch: {table: class.csv}\nlayout: {text: "{name}", height: 9}\ntarget: {process: laser-etch}\n'
    names = page(text)
    assert names.controls["text"]["value"] == "{name}"
    assert names.turn("batch", "one-piece").record["layout"]["text"] == "Zoë"


def test_a_size_that_resize_would_undo_is_disabled(page):
    assert "resize" in page(SQUARE).turn("resize", "width").controls["edge"]["disabled"]


def test_a_cure_changes_one_part_alone():
    wall = example("wall_piece")
    text = controls.with_settings(wall.text, wall.design, {"parts.sun-negative.stroke.width": "2mm"}, load=wall.load)
    strokes = [part["stroke"] for part in wall.load(text).record["parts"].values()]
    assert [(stroke["width"], stroke["rim"]) for stroke in strokes[1:3]] == [(2, 1.1), (1.1, 1.1)]


def heart(page):
    return (
        page.drop("my heart.svg").turn("process", "laser-cut").turn("material", "plywood-3mm").turn("bed", "glowforge")
    )


def portrait(page):
    return page.turn("process", "film").drop("photo.png")


def tags(page):
    return page.drop("class.csv").turn("bed", "glowforge")


def test_dropped_files_are_put_to_use(page):
    assert "cells" in heart(page(STARTER)).record["layout"]
    assert portrait(page(STARTER)).controls["picture"]["value"] == "photo.png"
    assert [entry.label for entry in tags(page(STARTER)).design.parts[0].batch] == ["Zoë", "Maximiliana"]
    with pytest.raises(UsageError, match="svg"):
        page(STARTER).drop("notes.docx")


@pytest.mark.slow
@pytest.mark.parametrize("journey", [heart, tags])
def test_what_a_dropped_file_gives_has_no_finding(page, journey):
    assert not api.check(journey(page(STARTER)).design).findings


def test_a_list_gives_whichever_column_holds_its_names(page, tmp_path):
    (tmp_path / "form.csv").write_text("Class,First name,Surname\n4,Ada,Byron\n4,Jo,King\n")
    (tmp_path / "bare.txt").write_text("Ada\nJo\n")
    assert page(SQUARE).drop("form.csv").controls["text"]["value"] == "{first_name}"
    with pytest.raises(UsageError, match="heading"):
        page(SQUARE).drop("bare.txt")


def test_a_poster_drops_the_loop_that_it_cannot_cut(page):
    poster = page(SQUARE.replace("laser-cut", "laser-cut, loop: yes")).turn("process", "poster")
    assert poster.text == SQUARE.replace("laser-cut", "poster")
    assert "target.loop" not in poster.controls


@pytest.mark.parametrize(
    ("name", "value", "steps"),
    [
        ("detail", "fine", ("layout", "detail")),
        ("symmetry", "none", ("layout", "symmetry")),
        ("per_leaf", "1", ("paths", "per_leaf")),
        ("eta", "0.2", ("paths", "eta")),
        ("width", "2", ("stroke", "width")),
    ],
)
def test_a_dial_writes_only_its_key_where_cpipe_chooses_the_rest(page, name, value, steps):
    text = "layout: {within: {shape: heart, width: 120mm}}\ntarget: {process: laser-cut}\n"
    turned = page(text).turn(name, value)
    assert str(turned.controls[name]["value"]).removesuffix(".0") == value
    written = yaml.safe_load(turned.text)
    section, key = steps
    del written[section][key]
    assert {name: keys for name, keys in written.items() if keys} == yaml.safe_load(text)


def test_cells_take_a_number_for_symmetry(page):
    disc = page("layout: {within: {circle: 150mm}}\ntarget: {process: fdm}\n").turn("symmetry", "5")
    assert (disc.record["layout"]["symmetry"], disc.controls["symmetry"]["value"]) == (5, "5")


@pytest.mark.parametrize("filename", ["my heart.svg", "photo.png"])
def test_a_dropped_file_leaves_the_pattern_to_cpipe(page, filename):
    written = yaml.safe_load(page(FLOWER).drop(filename).text)
    assert set(written["layout"]) <= {"within", "size"}
    assert not written.get("paths")


def test_an_outline_too_small_for_a_dropped_picture_gives_way_to_one_that_shows_it(page):
    small = page("layout: {within: {circle: 60mm}}\ntarget: {process: fdm}\n")
    assert set(yaml.safe_load(small.drop("photo.png").text)["layout"]) == {"size"}
