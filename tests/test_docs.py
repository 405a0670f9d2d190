"""The manual's examples run, its links lead somewhere, and `make docs` makes its pictures and tables."""

import re
import shlex

import pytest
from PIL import Image

import cpipe
from docs import generate
from docs.drawing import laser_figures
from docs.drawing.laser_sheets import laser_sheets
from docs.drawing.page_pictures import PagePicture, load_example, page_pictures
from tests.helpers import ROOT, code_blocks, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIALS = {
    "README.md",
    "3d.md",
    "api.md",
    "commands.md",
    "first-piece.md",
    "laser.md",
    "sun-prints.md",
    "writing-designs.md",
}


def commands_in(page):
    """Each cpipe command's arguments. tests/tools and tests/web install and serve."""
    lines = "".join(code_blocks(page, "sh")).splitlines()
    return [shlex.split(line)[1:] for line in lines if line.startswith("cpipe") and "serve" not in line]


def has_examples(page):
    return bool(code_blocks(page, "yaml") or code_blocks(page, "python") or commands_in(page))


# test_catalogue builds the gallery's designs.
WITH_EXAMPLES = [page for page in PAGES if has_examples(page) and page.name != "gallery.md"]


def test_no_example_escapes_being_run():
    assert {page.name for page in WITH_EXAMPLES} >= TUTORIALS
    for page in PAGES:
        languages = set(re.findall(r"^```(\w+)", page.read_text(), re.MULTILINE))
        assert not languages & {"yml", "py", "bash", "shell", "console"}, f"{page.name}: use yaml, python or sh"


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved_as = re.search(r"Save (?:it|this) as `(.*?)`", page.read_text())
    for text in code_blocks(page, "yaml"):
        result = cpipe.check(load_example(text))
        assert (result.findings, result.files[0].role) == ((), "fabricate")
        if saved_as:
            (tmp_path / saved_as[1]).write_text(text)
    for code in code_blocks(page, "python"):
        exec(code, {})
    for arguments in commands_in(page):
        run(*arguments, cwd=tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")([\w./-]+)[#)"]', page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_generated_pages_are_current():
    for name, text in generate.pages().items():
        assert (ROOT / "docs" / name).read_text() == text, "run `make docs`"


def test_every_stored_picture_is_drawn_by_make_docs_and_shown_on_a_page():
    stored = {
        f"{folder}/{path.name}" for folder in ("figures", "images") for path in (ROOT / "docs" / folder).iterdir()
    }
    assert stored == set(generate.pictures())
    manual = "".join(page.read_text() for page in PAGES)
    assert [path for path in stored if path not in manual] == []


def test_every_recipe_is_pictured_from_its_own_text():
    cookbook = ROOT / "docs" / "cookbook.md"
    pictured = [picture.design for picture in page_pictures(cookbook.read_text()).values()]
    assert pictured == code_blocks(cookbook, "yaml")


def test_a_page_asks_for_a_picture_with_a_link_under_a_design_or_under_options():
    page = (
        "```yaml\nseed: 1\n```\n\n![under a design](figures/a.jpg)\n\n"
        "Words.\n\n![drawn by code](figures/b.png)\n\n"
        "<!-- picture view: sheets -->\n![under options](figures/c.png)\n\n"
        "<!-- picture\ndesign: {seed: 2}\ncompare: {Three: {seed: 3}}\n-->\n![its own design](figures/d.jpg)\n"
    )
    assert page_pictures(page) == {
        "a.jpg": PagePicture("seed: 1\n"),
        "c.png": PagePicture("seed: 1\n", view="sheets"),
        "d.jpg": PagePicture("seed: 2\n", compare={"Three": {"seed": 3}}),
    }


def test_pictures_are_chosen_by_name_or_by_page():
    assert generate.pictures_named("kerf") == ["figures/kerf.png"]
    assert generate.pictures_named("page.md") == ["figures/page.png"]
    assert generate.pictures_named("nothing") == []


def test_a_design_with_an_unexpected_finding_is_not_pictured():
    flimsy = "{layout: {polygon: 4, edge: 40}, stroke: {width: 0.8}, target: {process: laser-cut}}"
    with pytest.raises(ValueError, match="thin-bridge"):
        PagePicture(flimsy).draw()


@pytest.mark.slow
def test_a_sheet_is_read_back_at_its_size_and_the_right_way_up():
    blank = "blank: {rectangle: [60, 40], radius: 0}, holes: [{at: [0, 15], diameter: 4}]"
    design = f"{{layout: {{polygon: 4, edge: 10}}, target: {{process: laser-etch, {blank}}}}}"
    (sheet,) = laser_sheets(cpipe.check(cpipe.loads(design)))
    (hole,) = sheet.pieces.interiors
    assert sheet.pieces.bounds == pytest.approx((5, 5, 65, 45), abs=0.05)
    assert hole.centroid.coords[0] == pytest.approx((35, 40), abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kerf", "keys", "seams", "nesting"])
def test_labelled_figures_can_be_drawn(name):
    with Image.open(ROOT / "docs" / "figures" / f"{name}.png") as stored:
        assert getattr(laser_figures, name)().size == stored.size
