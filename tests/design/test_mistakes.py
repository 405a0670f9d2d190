"""A faulty design gets errors that name the place, the key and the fix."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cpipe
from cpipe.common import resources
from cpipe.errors import ProblemKind
from tests.helpers import design

SQUARE = "polygon: 4, edge: 50"
BOX = "A: [[1, 0], [-1, 0], [0, 1], [0, -1]]"
TILES = "edge: 20, repeat: 2x2, tiling: {tiles: [{sides: 4}], lattice: "


def alias_bomb():
    """Twelve short lines, each nine times as large as the last once its aliases are expanded."""
    lines = ["a0: &a0 [x, x, x, x, x, x]\n"]
    for level in range(1, 12):
        aliases = f"*a{level - 1}, " * 9
        lines.append(f"a{level}: &a{level} [{aliases}]\n")
    return "".join(lines)


def problems(text):
    """The problems of a design that must be refused."""
    with pytest.raises(cpipe.DesignError) as caught:
        cpipe.check(cpipe.loads(text, file="d.yaml"))
    return caught.value.problems


def test_an_error_names_file_line_column_key_and_fix():
    (problem,) = problems(f"layout: {{{SQUARE}}}\ntarget: {{process: fdm}}\nstroke:\n  widht: 4mm\n")
    assert str(problem).splitlines() == [
        'd.yaml:4:3: stroke.widht: unknown key; did you mean "width"?',
        "    4 |   widht: 4mm",
        "      |   ^^^^^",
    ]


def test_all_mistakes_come_at_once_and_none_twice():
    text = design(
        "tiling: hexagonl, edge: big, repeat: 2x2",
        "process: fdm, kerf: 1",
        stroke="widht: 2",
        paths="per_leaf: 0",
        top="sed: 1",
    )
    keys = ["layout.tiling", "layout.edge", "paths.per_leaf", "stroke.widht", "target.kerf", "sed"]
    assert [problem.key for problem in problems(text)] == keys


@pytest.mark.parametrize(
    ("text", "key", "words"),
    [
        ("layout:\n  polygon: 4\n  edge: 1,200 mm\ntarget: {process: fdm}", "layout.edge", "ambiguous.*1200 or 1.2"),
        (design("polygon: 4, edge: 3,81 cm"), "layout.edge", "decimal comma"),
        (design("tiling: square, edge: 9, size: [10,5 cm, 4 cm]"), "layout.size", "decimal comma"),
        (design(SQUARE, paths="angles: [0,5, 10]"), "paths.angles", "decimal comma"),
        (f"layout: {{{SQUARE}}}\ntarget:\n  process: fdm\n  colour: #ff0000", "target.colour", "comment.*quotes"),
        (design(SQUARE, "process: fdm, colour: #ff0000"), "", "comment.*quotes"),
        ("layout:\n\tpolygon: 4", "", "tab"),
        (design(SQUARE, paths="per_leaf: 2, Per-Leaf: 3"), "paths.per_leaf", "repeated"),
        (design(SQUARE, top="cpipe: 2\nnovel: 1"), "cpipe", "upgrade"),
        (design(SQUARE, top="width: 2"), "width", 'under "stroke"'),
        (design(SQUARE) + "---\nseed: 1", "", "second document"),
        ("layout: {polygon: 4\ntarget: {process: fdm}", "", "not closed"),
        ("seed: !!python/object:os.system x", "", "tag"),
        ("# nothing", "", "empty"),
        (f"layout: {{{SQUARE}}}", "target", "missing"),
        (design("polygon: 4"), "layout", "edge, diameter"),
        (design(f"{SQUARE}, solid: cube"), "layout.solid", "keep one"),
        (design("polygon: 4, edge: 5 furlongs"), "layout.edge", "unknown unit"),
        (design("polygon: 4, edge: .nan"), "layout.edge", "expected a length"),
        (design(f"{SQUARE}, repeat: 2x2"), "layout.repeat", "no effect"),
        (design(SQUARE, "process: laser-cut, height: 3"), "target.height", "no effect"),
        (design(SQUARE, "process: fdm, margin: 3"), "target.margin", "without a bed"),
        (design(SQUARE, paths="angles: [1], per_leaf: 2"), "paths.per_leaf", "no effect with angles"),
        (design(SQUARE, "process: laser-cut, formats: [stl]"), "target.formats", "no sense"),
        (design("flower: rose, size: 90", "process: sls", "width: [2, 1]"), "stroke.width", "no effect"),
        (design("solid: cube, size: 50", "process: laser-cut"), "target.process", "3D"),
        (design("region: {A: [[1, 0], [0, 1]], b: [1, 1]}"), "layout.region", "unbounded"),
        (design(f"region: {{{BOX}, b: [1, -2, 1, 1]}}"), "layout.region", "empty"),
        (design(f"region: {{{BOX}, b: [1, -1, 1, 1]}}"), "layout.region", "flat"),
        (design("region: {vertices: [[0, 0], [1, 1], [2, 2]]}"), "layout.region", "flat"),
        (design("region: {vertices: [[0, 0], [4, 0], [1, 1], [0, 4]]}"), "layout.region", "non-convex"),
        (design("region: {quadratic: [{Q: [[1, 0], [0, -1]], b: 1}]}"), "layout.region", "non-convex"),
        (design("region: disc, transform: {matrix: [[1, 2], [2, 4]]}"), "layout.transform.matrix", "singular"),
        (design(SQUARE, paths="objectives: [[0, 0]]"), "paths.objectives", "zero"),
        (design("text: 'a\u2603', height: 9"), "layout.text", "\u2603.*U\\+2603"),
        (design(TILES + "[[0.9, 0], [0, 1]]}"), "layout.tiling.tiles", "overlap"),
        (design(TILES + "[[1.1, 0], [0, 1]]}"), "layout.tiling.tiles", "gaps"),
        (
            design(
                "edge: 9, patch: [{name: a, sides: 6}, {name: b, sides: 6, to: a, "
                "side: 0}, {name: c, sides: 8, to: a, side: 1}]"
            ),
            "layout.patch[2]",
            "overlap",
        ),
        (design("tiling: square, edge: 50, size: [20, 20], fit: whole"), "layout.edge", "no tile"),
        (design(SQUARE, stroke="width: 50, pieces: per-tile"), "stroke.width", "fills its whole tile"),
        (design("tiling: square, edge: 5, repeat: [100000, 100000]"), "layout.repeat", "tiles is over the limit"),
        (design("tiling: square, edge: 0.1, size: [9m, 9m]"), "layout.size", "tiles is over the limit"),
        (design("polygon: 100000, edge: 5"), "layout.polygon", "sides.*limit"),
        (design("tiling: square, edge: 9, repeat: 99x99", paths="per_leaf: 99"), "paths.per_leaf", "paths.*limit"),
        (design("polygon: 300, edge: 9", paths="per_leaf: 99"), "paths.per_leaf", "paths in one tile"),
        (design("tiling: square, edge: 1m, repeat: 70x70", top="tolerance: 0.001"), "tolerance", "vertices.*limit"),
        (design(SQUARE, top="tolerance: 1e-9"), "tolerance", "limit"),
        (design("polygon: 4, edge: 2m", "process: film"), "target.dpi", "pixels.*limit"),
        (design("polygon: 4, edge: 2m", "process: fdm, bed: [20, 20]"), "target.bed", "too small"),
        pytest.param("a: " + "[" * 5000, "", "nesting.*limit", id="nesting"),
        pytest.param(alias_bomb(), "", "alias.*limit", id="aliases"),
    ],
)
def test_each_mistake_names_its_cause(text, key, words):
    (problem,) = problems(text)
    assert problem.key == key
    assert problem.place.line > 0
    assert re.search(words, problem.message), problem.message


def test_a_misfit_is_told_from_a_mistake_by_its_kind():
    found = problems(design(f"{SQUARE}, repeat: 2x2", stroke="widht: 2"))
    kinds = {problem.key: problem.kind for problem in found}
    assert kinds == {"layout.repeat": ProblemKind.MISFIT, "stroke.widht": ProblemKind.MISTAKE}


@pytest.mark.parametrize("per_leaf", ["999", "[2, 999]", "2-999"])
def test_a_count_past_its_limit_says_what_it_counts(per_leaf):
    (problem,) = problems(design(SQUARE, paths=f"per_leaf: {per_leaf}"))
    assert problem.message.startswith("999 paths a leaf is past the limit")


def test_a_flood_of_mistakes_is_cut_short():
    unknown_keys = "".join(f"key{number}: 1\n" for number in range(20_000))
    *mistakes, last = problems(unknown_keys)
    assert len(mistakes) == 100
    assert "stopped here" in last.message


def test_tight_commas_are_fine_where_they_are_not_ambiguous():
    loaded = cpipe.loads(design("tiling: square, edge: 9, size: [90,60]", paths="objectives: [[1,1e-9],[2,1/2]]"))
    assert loaded.parts[0].paths[4].choice.vectors == ((1, 1e-9), (2, 0.5))


def test_an_override_for_an_absent_shape_is_noted():
    (note,) = cpipe.loads(design(SQUARE, paths="by_sides: {5: {eta: 0.1}}")).notes
    assert note.key == "paths.by_sides.5"
    assert "no effect" in note.message


def test_a_huge_or_missing_file(tmp_path):
    (tmp_path / "big.yaml").write_text("#" * 2_000_000)
    for name, words in (("big.yaml", "file size"), ("none.yaml", "no such file")):
        with pytest.raises(cpipe.DesignError, match=words):
            cpipe.load(tmp_path / name)


ODD_NUMBERS = ["0", "-1", "1e9", "1e-9", "1e300", "3", "0.5"]
ODD_COLLECTIONS = ["[]", "{}", "[1, 2]", "[[1]]", "{a: 1}"]
ODD_WORDS = ["", "x", "true", "*x", "'", "\t"]
ODD_VALUES = ODD_NUMBERS + ODD_COLLECTIONS + ODD_WORDS
COMMENT = re.compile(r"(^|\s)#.*", re.MULTILINE)
WORD_OR_BRACKETS = re.compile(r"[\w.-]+|\{[^{}]*\}|\[[^\[\]]*\]")


def mutated(rng):
    """An example design with up to three words swapped, each for an odd value or for another of its words."""
    text = rng.choice(list(resources.examples().values())).read_text()
    for _ in range(rng.randint(1, 3)):
        without_comments = COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        words = list(WORD_OR_BRACKETS.finditer(without_comments))
        spot = rng.choice(words)
        odd_value = rng.choice(ODD_VALUES)
        other_word = rng.choice(words)[0]
        replacement = rng.choice([odd_value, other_word])
        text = text[: spot.start()] + replacement + text[spot.end() :]
    return text


@settings(max_examples=400)
@given(st.integers(0, 10**9))
@pytest.mark.slow
def test_a_mutated_design_loads_or_gives_a_located_error(seed):
    text = mutated(random.Random(seed))
    try:
        loaded = cpipe.loads(text)
    except cpipe.DesignError as error:
        found = error.problems
    else:
        assert loaded.parts
        return
    assert found
    assert all(problem.place.line > 0 for problem in found)
