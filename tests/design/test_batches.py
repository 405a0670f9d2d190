"""Reading `batch`: who gets which piece, what a cell may do, and what is stored."""

import pytest

import cpipe
from cpipe.common import resources
from cpipe.design.load import resolved_text
from cpipe.reading.tables import MOST_ROWS

TAG = """\
batch: {table: class.csv}
layout:
  group:
    - layout: {polygon: 5, diameter: 30mm}
    - layout: {text: "{name}", height: 7mm}
      move: [0, -22mm]
paths: {distribution: random}
target: {process: laser-etch, blank: {rectangle: [60mm, 70mm]}, bed: glowforge}
"""
HEXAGON = "layout: {polygon: 6, edge: 20}\npaths: {distribution: random}\ntarget: {process: laser-cut}\n"


@pytest.fixture
def load(tmp_path):
    def load(table, text=TAG, **options):
        (tmp_path / "class.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        return cpipe.loads(text, folder=tmp_path, **options)

    return load


@pytest.fixture
def mistakes(load):
    def mistakes(table, text=TAG):
        with pytest.raises(cpipe.DesignError) as caught:
            load(table, text)
        return [str(problem).splitlines()[0] for problem in caught.value.problems]

    return mistakes


def entries(design):
    return design.parts[0].batch


def seeds(design):
    return [(entry.label, entry.part.seed) for entry in entries(design)]


def lettering(entry):
    return "\n".join(entry.part.layout.members[1].layout.lines)


@pytest.fixture
def rebuilt(tmp_path_factory):
    def rebuilt(design):
        folder = tmp_path_factory.mktemp("stored")
        for name, data in design.stored_files.items():
            (folder / name).write_bytes(data)
        return cpipe.loads(resolved_text(design), folder=folder)

    return rebuilt


def drawn(design):
    return [entry.origin for entry in entries(design)], cpipe.centre_lines(design)


@pytest.mark.parametrize(
    ("batch", "expected"),
    [
        ("copies: 20", [(0, 20)]),
        ("seeds: 2..4", [(2, 1), (3, 1), (4, 1)]),
        ("seeds: 2-3", [(2, 1), (3, 1)]),
        ("seeds: [7, 3, 7]", [(7, 2), (3, 1)]),
    ],
)
def test_copies_and_seeds(batch, expected):
    design = cpipe.loads(f"{HEXAGON}batch: {{{batch}}}")
    for each in (design, cpipe.loads(resolved_text(design))):
        assert [(entry.part.seed, entry.copies) for entry in entries(each)] == expected


@pytest.mark.parametrize(
    ("batch", "words"),
    [
        ("", "add one of copies, seeds, table"),
        ("copies: 2, seeds: 1..3", "keep one"),
        ("copies: 2, table: a.csv", "keep one"),
        ("seeds: 6", "1..6"),
        ("seeds: 6..1", "low to high"),
        ("seeds: 1..999999999999", "limit of 2,000"),
        ("copies: 2001", "at most 2000"),
        ("table: ", "has no value"),
        ("table: [a, b]", "not a list"),
    ],
)
def test_mistakes_in_batch(batch, words):
    with pytest.raises(cpipe.DesignError, match=words) as caught:
        cpipe.loads(f"{HEXAGON}batch: {{{batch}}}")
    assert len(caught.value.problems) == 1


def test_the_limits_agree():
    batch = resources.schema()["properties"]["batch"]["properties"]
    assert batch["copies"]["maximum"] == batch["seeds"]["maxItems"] == MOST_ROWS


def test_the_work_of_all_pieces_counts():
    with pytest.raises(cpipe.DesignError, match="over the whole batch"):
        cpipe.loads("layout: {tiling: square, edge: 9, repeat: 9x9}\ntarget: {process: fdm}\nbatch: {copies: 2000}")


def test_a_row_keeps_its_piece_whatever_happens_to_the_others(load):
    first = seeds(load("name\nAda\nSam\nSam\n"))
    assert len({seed for _, seed in first}) == 3
    later = seeds(load("email,Name,copies\nb@x,Sam,2\nn@x,New,\na@x,Ada,\nc@x,Sam,\n"))
    assert set(first) < set(later)
    assert set(first).isdisjoint(seeds(load("name\nAda\nSam\nSam\n", seed=1)))


def test_seed_copies_and_dotted_columns(load):
    design = load("name,Seed,Copies,Stroke.Width\nAda,7,3,1.5mm\nBo,,0,\nCy,,,\n")
    ada, cy = entries(design)
    assert (ada.part.seed, ada.copies, ada.part.stroke.width.centre) == (7, 3, 1.5)
    assert (cy.origin, cy.copies) == ("row 4 (Cy)", 1)
    assert cy.part.stroke.width == entries(load("name\nCy\n"))[0].part.stroke.width


def test_every_variant_is_stored_alike_and_without_other_columns(load):
    clean = load("name,stroke.width\nAda,0.5\nBo,1\n")
    messy = load("Class 3;;\r\n\r\nE-mail;STROKE.WIDTH; Name \r\na@x;0,50;Ada\r\n;;\r\nb@x;1,0;Bo\r\n".encode("utf-16"))
    assert (resolved_text(messy), messy.stored_files) == (resolved_text(clean), clean.stored_files)
    assert drawn(messy) == drawn(clean)
    (stored,) = messy.stored_files.values()
    assert b"@" not in stored


@pytest.mark.parametrize("cell", ["007", "[a]", "a: b", "*x", "- a", "no", "#1", "(name)"])
def test_a_cell_stays_text(load, rebuilt, cell):
    design = load(f'name\n"{cell}"\n')
    assert lettering(entries(design)[0]) == lettering(entries(rebuilt(design))[0]) == cell


@pytest.mark.parametrize(("value", "expected"), [("{First}", "Ada"), ("{first} {last name}", "Ada King")])
def test_a_setting_needs_no_quotes_round_its_columns(load, value, expected):
    (entry,) = entries(load("first,Last Name\nAda,King\n", settings={"layout.group.1.layout.text": value}))
    assert lettering(entry) == entry.label == expected


def test_braces_mean_nothing_without_a_table_or_when_doubled(load, rebuilt):
    assert cpipe.loads(HEXAGON + 'title: "{name}"').title == "{name}"
    design = load("name\nAda\n", TAG + 'title: "{{name}}"')
    assert design.title == rebuilt(design).title == "{name}"


@pytest.mark.parametrize(
    ("text", "table"),
    [
        (TAG, 'name,paths.per_leaf,layout.group.1.move\nAda,2,\nBo,,"[1,-20]"\n'),
        (TAG + "units: in\nguide_units: mm\nstroke: {width: '{w}'}", "name,w\nAda,1/32\nBo,1mm\n"),
        (TAG.replace("7mm", "'{size}mm'") + "seed: '{id}'", "name,size,id\nAda,5,1\nBo,9,2\n"),
        (HEXAGON.replace("6", "'{n}'"), "n,paths.distribution\n3,even\n5,\n"),
        (
            "layout: {tiling: '{t}', edge: 9, repeat: '{r}'}\npaths: {per_leaf: 1, by_sides: {4: {per_leaf: 2}}}\n"
            "parts: {a: {target: {process: film}}, b: {target: {process: fdm}}}",
            "t,r,parts.b.stroke.width\nsquare,1x2,2\n4.8.8,1x1,\n",
        ),
        ("layout: {solid: '{s}', size: 20}\npaths: {per_leaf: 1}\ntarget: {process: sls}", "s\ncube\ntetrahedron\n"),
    ],
)
def test_the_resolved_design_gives_the_same_pieces_and_itself(load, rebuilt, text, table):
    design = load(table, text, settings={"batch.table": "class.csv"})
    again = rebuilt(design)
    assert (resolved_text(again), again.stored_files) == (resolved_text(design), design.stored_files)
    assert drawn(again) == drawn(design)
    for part, same in zip(design.parts, again.parts, strict=True):
        assert [entry.part.stroke.width for entry in part.batch] == [entry.part.stroke.width for entry in same.batch]


def test_every_mistake_is_told_at_once_with_its_row(mistakes):
    text = TAG.replace("diameter: 30mm", "diameter: 30mm, ratio: 0.5").replace("7mm", "'{size}'")
    table = "My class\n\nname,size,copies\nAda,5,\n,5,\n李,5,\nBo,big,\nCy,5,two\nDi,-1,\n"
    found = "\n".join(mistakes(table, text))
    assert len(found.splitlines()) == 6
    for words in (
        "ratio: has no effect",
        'class.csv:5:1: layout.group[1].layout.text: row 5: the cell under "name" is empty',
        "row 6 (李): ",
        "class.csv:7:2: layout.group[1].layout.height: row 7 (Bo): expected a length",
        "copies: row 8 (Cy): expected a whole number",
        "row 9 (Di): -1 mm is past the limit",
    ):
        assert words in found


@pytest.mark.parametrize(
    ("text", "table", "words"),
    [
        (TAG, "nmae\nAda\nBo\n", 'no column "name"; did you mean "nmae"'),
        (TAG.replace('"{name}"', "{name}"), "name\nAda\nBo\n", 'in quotes: "{name}"'),
        (TAG.replace('"{name}"', "Hi {name}"), "name\nAda\nBo\n", 'in quotes: "{name}"'),
        (TAG.replace(", height: 7mm", ""), "name\nAda\nBo\n", "height: missing"),
        (TAG + "name: '{name}'", "name\nAda\nBo\n", "the whole batch shares"),
        (TAG + "units: '{name}'", "name\nAda\nBo\n", "the whole batch shares"),
        (TAG + "stroke: '{name}'", "name\nAda\nBo\n", "this takes keys"),
        (TAG.replace("7mm", "7mm, font: '{name}.ttf'"), "name\nAda\nBo\n", "cannot choose a file"),
        (TAG, "name,layout.group.1.layout.font\nAda,a.ttf\nBo,\n", "cannot choose a file"),
        (TAG, "name,paths.per_leef\nAda,1\nBo,2\n", 'did you mean "per_leaf"'),
        (TAG, "name,parts.x.stroke.width\nAda,1\n", "no such part"),
        (TAG, "name,layout.group.7.scale\nAda,1\n", "items 0 to 1"),
        (TAG, 'name,target.blank\nAda,"{circle: 9}"\n', "unknown name"),
        (TAG, "name,target.bed\nAda,\nBo,k40\n", "row 3 (Bo): differs from row 2 (Ada)"),
        (TAG, "name,copies\nAda,0\n", "nothing to make"),
        (TAG, "name,copies\nAda,1500\nBo,501\n", "2,001 pieces"),
    ],
)
def test_one_mistake_is_told_once(mistakes, text, table, words):
    (found,) = mistakes(table, text)
    assert words in found
