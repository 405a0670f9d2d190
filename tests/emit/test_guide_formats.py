"""The guide is true for every pairing of process and formats."""

import re
from itertools import combinations

import pytest

import cpipe
from cpipe.api import notes
from cpipe.emit.guide.wording import colour_name
from cpipe.processes.kinds import FLAT_PROCESSES, SOLID_PROCESSES
from tests.emit.test_guide_steps import SMALL, guide_text
from tests.helpers import design

SOLID = "solid: cube, size: 20"
NEGATIVES = ("solarfast", "cyanotype")
CUT_FROM_SHEET = ("laser-cut", "laser-etch", "craft-cutter", "router")
QUICK = [("cyanotype", ("pdf",)), ("poster", ("svg",))]


def pairings():
    for layout, processes in ((SMALL, FLAT_PROCESSES), (SOLID, SOLID_PROCESSES)):
        for name, process in processes.items():
            possible = [kind.value for kind in process.default_formats + process.other_formats]
            for count in range(1, len(possible) + 1):
                for formats in combinations(possible, count):
                    marks = () if (name, formats) in QUICK else pytest.mark.slow
                    yield pytest.param(layout, name, set(formats), marks=marks, id=f"{name}-{'-'.join(formats)}")


@pytest.mark.parametrize(("layout", "process", "formats"), list(pairings()))
def test_the_guide_asks_only_for_what_the_files_allow(layout, process, formats):
    target = f"process: {process}, formats: [{', '.join(sorted(formats))}]"
    text = guide_text(layout, target)
    named = {kind.lower() for kind in re.findall(r"\b(?:DXF|SVG|PDF|PNG|STL|3MF)\b", text)}
    to_open = set(re.findall(r"\.(dxf|svg|pdf|png|stl|3mf)\b", text))
    assert to_open
    assert named | to_open <= formats

    meshes = formats & {"stl", "3mf"}
    lacks_mesh = process in ("fdm", *NEGATIVES) and not meshes
    on_film = process == "film" or (lacks_mesh and process in NEGATIVES and bool(formats & {"pdf", "svg"}))
    on_paper = process == "fdm" and formats == {"pdf"}
    extruded = lacks_mesh and not on_film and not on_paper
    assert ("Transparency film" in text) == on_film
    assert ("Printer paper" in text) == on_paper
    assert ("Extrude" in text) == extruded
    for words in ("slicer", "if printed solid", "PETG|PLA|Nylon"):
        assert bool(re.search(words, text)) == bool(meshes or extruded)
    assert (" thick" in text) == (process in CUT_FROM_SHEET)
    if meshes:
        assert to_open == meshes

    said = " ".join(notes(cpipe.loads(design(layout, target))))
    assert ("flat drawings" in said) == lacks_mesh
    assert ("process: film" in said) == (lacks_mesh and process in NEGATIVES)


@pytest.mark.slow
def test_a_split_negative_on_film_is_taped():
    text = guide_text("polygon: 6, edge: 150", "process: cyanotype, bed: a4, formats: [pdf]")
    assert "clear tape" in text
    assert not re.search("weld|solder", text)


@pytest.mark.parametrize(("process", "needs_supports"), [("fdm", True), ("sls", False)])
@pytest.mark.slow
def test_the_guide_says_when_to_turn_on_supports(process, needs_supports):
    assert (
        "Turn on supports" in guide_text("solid: cube, size: 40", f"process: {process}", "width: 3")
    ) == needs_supports


@pytest.mark.parametrize(
    ("colour", "name"),
    [("#000080", "navy"), ("#ffd700", "gold"), ("#808080", "grey"), ("#00ffff", "cyan"), ("#000070", "dark blue")],
)
def test_a_colour_keeps_its_name(colour, name):
    assert colour_name(colour) == name
