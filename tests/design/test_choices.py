"""What cpipe chooses where a design is silent."""

import math

import pytest
import yaml

import cpipe
from cpipe.design.load import resolved_text
from cpipe.fabricate.openness import openness
from cpipe.reading.yaml.editing import set_value
from tests.first_guesses.designs import ROOT

HEART = "layout: {within: {shape: heart, width: 120mm}}\n"
PLYWOOD = "target: {process: laser-cut, material: plywood-3mm}\n"
PICTURE = "stroke: {shading: {file: designs/portrait.png}}\n"


def chosen(text, **settings):
    """The resolved sections of a design's one part."""
    design = cpipe.loads(text, settings={key.replace("__", "."): value for key, value in settings.items()}, folder=ROOT)
    return design.record["parts"]["design"]


def problem_of(text):
    with pytest.raises(cpipe.DesignError) as caught:
        cpipe.loads(text, folder=ROOT)
    (problem,) = caught.value.problems
    return problem


def test_a_shape_and_a_material_give_an_open_lace_as_symmetric_as_the_shape():
    (job,) = cpipe.check(cpipe.loads(HEART + PLYWOOD)).jobs
    assert chosen(HEART + PLYWOOD)["layout"]["symmetry"] == "x"
    assert 0.5 <= openness(job) <= 0.8
    assert not job.findings


def test_the_numbers_follow_the_formula_in_the_manual():
    part = chosen("layout: {tiling: square, size: [900mm, 900mm]}\n" + PLYWOOD)
    assert part["layout"]["edge"] == 2.5 * math.sqrt(900)
    pitch = 75**2 / (8 * 75 / math.sqrt(2))
    assert part["stroke"]["width"] == round(0.28 * pitch, 1)
    assert part["stroke"]["rim"] == 2 * part["stroke"]["width"]
    assert (part["paths"]["per_leaf"], part["paths"]["eta"]) == (2, 0.13)


@pytest.mark.parametrize(
    "text",
    [
        HEART,
        HEART + "resize: {width: 300mm}\n",
        HEART + "paths: {auto: false}\n",
        "layout: {size: a5, detail: fine}\nresize: 80%\n",
        "layout: {tiling: 3.12.12, within: {circle: 200mm}, detail: coarse}\n",
        "layout: {tiling: penrose, size: a4}\n",
        "layout: {tiling: hexagonal, repeat: [2, 2]}\n",
        "layout: {tiling: hexagonal, edge: 30mm, size: a5}\npaths: auto\n",
        "layout: {polygon: 7, edge: 60mm}\npaths: {auto: true, distribution: random}\n",
        "layout: {patch: [{name: a, sides: 8}, {name: b, sides: 3, to: a, side: 1}], edge: 30mm}\npaths: auto\n",
        "layout: {text: Ada, height: 40mm}\npaths: auto\n",
        "layout: {region: disc, scale: 40mm}\npaths: auto\n",
        "layout: {group: [{layout: {within: {circle: 50mm}}, scale: 2}, {layout: {text: A, height: 30mm}}]}\n",
        "layout: {group: [{layout: {polygon: 5, edge: 30mm}, paths: auto}]}\n",
        "parts: {a: {layout: {size: a5}}, b: {layout: {polygon: 5, edge: 30mm}, paths: auto}}\n",
    ],
)
def test_the_resolved_design_has_every_number_and_resolves_to_itself(text):
    resolved = resolved_text(cpipe.loads(text + PLYWOOD))
    assert "auto" not in resolved
    assert "detail" not in resolved
    assert resolved_text(cpipe.loads(resolved)) == resolved


def test_a_table_s_resolved_design_chooses_the_same_for_each_row():
    text = 'layout: {within: {text: "{name}", height: 150mm}, detail: fine}\nbatch: {table: t.csv}\n' + PLYWOOD
    design = cpipe.loads(text, given={"t.csv": b"name\nO\nO\n"})
    again = cpipe.loads(resolved_text(design), given=design.stored_files)
    assert again.record == design.record
    assert resolved_text(again) == resolved_text(design)


def test_detail_orders_the_size_of_the_tiles():
    counts = [
        chosen(HEART + "target: {process: fdm}", layout__detail=each)["layout"]["cells"]
        for each in ("coarse", "medium", "fine")
    ]
    assert counts[0] < counts[1] < counts[2]


def test_what_is_written_wins_and_steers_the_tiles():
    usual = chosen(HEART + PLYWOOD)
    wide = chosen(HEART + PLYWOOD, stroke__width="3mm")
    assert wide["stroke"]["width"] == 3
    assert wide["layout"]["cells"] < usual["layout"]["cells"]
    full = chosen(HEART + PLYWOOD, paths__per_leaf=3)
    assert {rule["per_leaf"] for rule in full["paths"]["by_sides"].values()} == {3}
    assert full["layout"]["cells"] < usual["layout"]["cells"]


def test_a_key_set_under_auto_keeps_auto():
    text = "layout: {polygon: 6, edge: 30mm}\npaths: auto\n" + PLYWOOD
    assert chosen(text, paths__eta=0.1)["paths"] == {**chosen(text)["paths"], "eta": 0.1}
    assert yaml.safe_load(set_value(text, ["paths", "eta"], "0.1"))["paths"] == {"auto": True, "eta": 0.1}


def test_a_written_edge_keeps_the_old_defaults():
    part = chosen("layout: {tiling: hexagonal, edge: 20mm, size: a5}\n" + PLYWOOD)
    assert (part["paths"]["per_leaf"], part["stroke"]["width"], part["stroke"]["rim"]) == (4, 2, 4)


def test_the_triangles_of_a_mixed_tiling_get_fewer_paths_than_its_dodecagons():
    part = chosen("layout: {tiling: 3.12.12, edge: 15mm, size: a4}\npaths: auto\n" + PLYWOOD)
    rules = part["paths"]["by_sides"]
    assert rules[3]["per_leaf"] < rules[12]["per_leaf"]


@pytest.mark.parametrize("resize", ["50%", "{width: 120mm}"])
def test_a_resized_lace_is_chosen_for_its_finished_size(resize):
    halved = chosen(HEART.replace("120", "240") + PLYWOOD + f"resize: {resize}")
    direct = chosen(HEART + PLYWOOD)
    assert halved["layout"]["cells"] == direct["layout"]["cells"]
    assert halved["stroke"]["width"] == 2 * direct["stroke"]["width"]


def test_a_photograph_gets_fine_hexagons():
    layout = chosen("layout: {within: {circle: 180mm}}\ntarget: {process: film}\n" + PICTURE)["layout"]
    assert layout["tiling"] == "hexagonal"
    assert layout["edge"] < 4


def test_an_outline_that_is_too_small_is_told_a_size_that_fits():
    text = "layout: {within: {shape: star, width: 30mm}}\n" + PLYWOOD
    problem = problem_of(text)
    assert (problem.key, problem.place.line) == ("layout.within", 1)
    assert "a sheet of 2 mm" in problem.message
    least = problem.message.partition("at least ")[2].split()[0]
    assert chosen(text, layout__within__width=least)["layout"]["cells"] >= 1


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("layout: {cells: 9, size: a5, detail: fine}\n" + PLYWOOD, "layout.detail"),
        (HEART + "target: {process: laser-cut, material: pla}", "target.material"),
        (HEART + "target: {process: lazer}", "target.process"),
        (HEART + PLYWOOD + "resize: big", "resize"),
        (HEART + PLYWOOD + "paths: atuo", "paths"),
        (HEART + PLYWOOD + PICTURE, "layout.within"),
        ("layout: {patch: [{name: a, sides: 4}], edge: 9mm, symmetry: 4}\n" + PLYWOOD, "layout.symmetry"),
    ],
)
def test_a_mistake_is_reported_once_at_its_key(text, key):
    assert problem_of(text).key == key


def test_an_earring_gets_a_small_loop_unless_one_is_written():
    text = "layout: {within: {circle: 40mm}}\ntarget: {process: fdm, loop: true}"
    assert chosen(text)["target"]["loop"]["diameter"] == 2.5
    assert chosen(text, target__loop__diameter="5mm")["target"]["loop"]["diameter"] == 5
    assert chosen(text, layout__within__circle="120mm")["target"]["loop"]["diameter"] == 4


def test_a_group_of_whole_and_cropped_members_resolves_to_the_same_rims():
    members = "[{layout: {polygon: 6, edge: 40}, move: [-80, 0]}, {layout: {within: {circle: 60}}}]"
    design = cpipe.loads(f"{{layout: {{group: {members}}}, target: {{process: poster}}}}")
    again = cpipe.loads(resolved_text(design))
    assert again.parts[0].stroke.crop_rim == design.parts[0].stroke.crop_rim
