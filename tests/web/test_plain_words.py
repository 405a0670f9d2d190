"""With the text editor closed, the page shows no key, symbol or formula, and no two buttons read the same."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import cpipe
from cpipe.common import resources
from cpipe.common.findings import Code
from cpipe.errors import UsageError
from cpipe.web.controls import wording
from cpipe.web.plain_words import findings_and_offers
from cpipe.web.plain_words.sentences import plain_sentence
from cpipe.web.studio import Studio
from tests.helpers import design

DESIGNS = Path(__file__).parents[2] / "designs"
NOT_PLAIN = re.compile(
    r"[`\[\]{}<>=_*^×η]|[a-z]\.[a-z]|\w\(|\dmm| [-+/] "
    r"|\b(eta|fdm|sls|members?|facets?|voids?|convex|matrix|seeds?|true(?! (one|arcs))|false|laser-\w+|per-\w+)\b",
    re.IGNORECASE,
)
KINDS = ["coaster", "heart", "backpack_tag", "clock", "tulip", "mandala", "gift_box", "wall_stencil"]
EXAMPLES = [
    pytest.param(path, id=path.stem, marks=() if path.stem in KINDS else pytest.mark.slow)
    for path in sorted(DESIGNS.glob("*.yaml"))
]

SQUARE = "polygon: 4, edge: 80"
CUBE = "solid: cube, size: 60"
CUT = "process: laser-cut"
SMALL = "{layout: {polygon: 4, edge: 40}, move: [%s, 0]}"
APART = f"group: [{SMALL % 0}, {SMALL % 90}, {SMALL % 200}]"
FRAMED = """
parts:
  frames:
    layout: {tiling: square, edge: 50, repeat: [3, 1]}
    stroke: {pieces: per-tile}
    target: {process: laser-cut}
  sun_print:
    layout: {tiling: square, edge: 20, within: {polygon: 4, edge: 60}}
    target: {process: film}
"""
AROUND = np.linspace(0, 2 * np.pi, 16, endpoint=False)
CONE = np.column_stack([np.cos(AROUND), np.sin(AROUND), np.ones(16)])
HUSK = np.round(CONE @ [[1, -1, 0], [0.58, 0.58, -1.15], [1.25, 1.25, 1.25]], 3).tolist()  # paths that fuse shut
FAULTY = {
    Code.BURIED_TEXT: design("text: Anna, height: 10", "process: laser-etch, holes: [{at: [12, -1], diameter: 6}]"),
    Code.CLOSE_CUTS: design(SQUARE, CUT, "min_gap: 0"),
    Code.CRAMPED_NUMBER: design("polygon: 3, edge: 40", f"{CUT}, numbers: true", "width: 1.6", "per_leaf: 1"),
    Code.FUSED_PATTERN: design("polygon: 6, edge: 12", stroke="width: 4"),
    Code.LONG_LIMB: design("polygon: 4, edge: 500", f"{CUT}, bed: [300, 200]", "width: 2", "per_leaf: 2"),
    Code.LOOSE_PIECE: design(APART, CUT),
    Code.MID_AIR: "form: {cylinder: 40, height: 40}\n" + design("window: {shape: heart, width: 16}", "process: fdm"),
    Code.NO_WINDOW: FRAMED,
    Code.OVERHANG: design(CUBE, "process: fdm", paths="per_leaf: 2"),
    Code.OVERLAP: design(f"group: [{SMALL % 0}, {SMALL % 10}]", CUT, "pieces: per-tile"),
    Code.PATTERN_CLIPPED: design(SQUARE, "process: laser-etch, blank: {circle: 90}"),
    Code.SEALED_VOID: design(
        "solid: cube, size: 30", "process: sls", "width: 8, min_gap: 0", f"objectives: {HUSK}", "tolerance: 0.1"
    ),
    Code.SMALL_TEXT: design("text: Maximiliana, height: 7mm, max_width: 5mm", "process: laser-etch"),
    Code.THIN_BRIDGE: design(SQUARE, f"{CUT}, thickness: 6", "width: 2"),
    Code.THIN_STROKE: design(SQUARE, stroke="width: [1, 0.3]"),
    Code.THIN_WALL: design(CUBE, "process: sls", "width: 0.8", "per_leaf: 1"),
    Code.TOO_LARGE: design(CUBE, "process: sls, bed: [90, 90, 50]", paths="per_leaf: 1"),
    Code.TOO_STIFF: "form: {cylinder: 80, height: 60}\ntarget: {process: laser-cut, thickness: 2mm}",
    Code.EXTRA_PAGES: design("tiling: square, edge: 50, size: A6 landscape", "process: plotter, bed: a6"),
}
SLOW_CODES = (Code.LONG_LIMB, Code.MID_AIR, Code.OVERHANG, Code.SEALED_VOID, Code.TOO_STIFF, Code.NO_WINDOW)


def not_plain(texts):
    return [text for text in texts if NOT_PLAIN.search(text)]


def repeated(things):
    return [thing for thing, count in Counter(things).items() if count > 1]


def listed(text):
    return findings_and_offers(cpipe.check(cpipe.loads(text)))


@pytest.mark.parametrize("path", EXAMPLES)
def test_every_control_is_in_plain_words(path):
    studio = Studio(path, kiosk=False, out=None)
    text = path.read_text()
    for part in range(len(studio.controls(text, 0)["parts"])):
        controls = studio.controls(text, part)["controls"]
        for control in controls:
            options = [control["option_labels"][option] for option in control["options"]]
            words = [control[key] for key in ("label", "help", "fold", "disabled", "note")]
            assert all(words[:2]), control["name"]
            assert not not_plain([*words, *options]), control["name"]
            assert not repeated(options), control["name"]
        assert not repeated((control["fold"], control["label"]) for control in controls)


def test_a_key_with_no_words_of_its_own_still_appears(monkeypatch):
    keys = resources.schema()["$defs"]["target"]["properties"]
    monkeypatch.setitem(keys, "air_assist", {"description": "Blows the smoke away.", "enum": ["low-flow"]})
    steps = ("target", "air_assist")
    assert (wording.label_for(steps), wording.help_for(steps)) == ("Air assist", "Blows the smoke away.")
    assert wording.option_labels(steps, ["low-flow"]) == {"low-flow": "Low flow"}


@pytest.mark.parametrize(
    "code", [pytest.param(code, marks=pytest.mark.slow if code in SLOW_CODES else ()) for code in Code]
)
def test_every_kind_of_finding_is_in_plain_words(code):
    shown = listed(FAULTY[code])
    rows = [*shown["findings"], *shown["offers"]]
    buttons = [row[key] for row in rows for key in ("show_label", "cure_label") if row.get(key)]
    assert code in [finding["code"] for finding in shown["findings"]]
    assert not not_plain([*buttons, *(row.get(key, "") for row in rows for key in ("title", "plain"))])
    assert not repeated(buttons)
    assert all(bool(row["cure"]) == bool(row["cure_label"]) for row in rows)


def test_a_cure_names_the_shape_that_it_moves_and_the_terminal_keeps_the_key():
    findings = listed(design(APART, CUT))["findings"]
    moves = {finding["cure_label"]: finding["message"] for finding in findings if finding["code"] == "loose-piece"}
    assert len(moves) == 2
    for label, message in moves.items():
        index = int(re.search(r"layout\.group\[(\d)\]\.move", message)[1])
        assert label == f"Move shape {index + 1}"


def test_a_note_on_a_setting_has_no_file_line_or_key():
    (note, *_) = listed(design(SQUARE) + "parts: {a: {target: {process: poster}}}")["offers"]
    assert note["plain"] == "“Making” has no effect, since every part has its own"


@pytest.mark.parametrize(("control", "value"), [("sides", "2"), ("eta", "7"), ("target.kerf", "wide"), ("seed", "x")])
def test_a_refusal_names_no_key(tmp_path, control, value):
    with pytest.raises(UsageError) as refusal:
        Studio(tmp_path / "a.yaml", kiosk=False, out=None).turn(design(SQUARE, CUT), 0, control, value)
    assert not not_plain([str(refusal.value)])


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("set paths to auto, which opens it", "let cpipe choose the paths, which opens it"),
        ("set paths to auto and layout.edge to 30mm", "let cpipe choose the paths and set “Side length” to 30 mm"),
        ("move target.holes[0] off the lettering", "move hole 1 off the lettering"),
        ("a lower eta spreads them", "a lower “Leaf slimness” spreads them"),
    ],
)
def test_advice_names_controls(message, plain):
    assert plain_sentence(message) == plain


@pytest.mark.parametrize("message", ['there is no "stroke.width"', "my_fdm.svg is empty", "layout.png is too large"])
def test_the_users_own_words_are_left_alone(message):
    assert plain_sentence(message) == message


@pytest.mark.tools
def test_keys_show_only_while_the_text_is_open(page, serve, design_file):
    from playwright.sync_api import expect

    design_file.write_text(FAULTY[Code.THIN_STROKE])
    page.goto(serve())
    finding = page.locator("#findings li", has_text="Thin stroke")
    expect(finding).to_contain_text("raise “Stroke width” to 0.4 mm", timeout=30_000)
    page.click("#source > summary")
    expect(finding).to_contain_text("raise stroke.width to 0.4 mm")
