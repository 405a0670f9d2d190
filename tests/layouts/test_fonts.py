"""Lettering in a font, `max_width`, ready-made blanks, and names in the guide and on pictures."""

import io
import math

import numpy as np
import pypdf
import pytest
import shapely
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from PIL import Image

import cpipe
from cpipe.emit.pictures import captions
from cpipe.layouts.text.stand_in import shaped_line
from cpipe.reading.fonts.font import Font
from cpipe.reading.fonts.runs import runs_of
from tests.helpers import cells, codes, design, dxf_lines, files, made

ETCH = "process: laser-etch"
BEH = "\u0628"
CAPITAL = 500
ADVANCE = 600
BOXES = {  # left, bottom, right, top; a box with left and right swapped is a hole
    "H": [(0, 0, 100, 500), (400, 0, 500, 500), (0, 200, 500, 300)],
    "O": [(0, 0, 500, 500), (400, 100, 100, 400)],
    "beh": [(0, 0, 500, 100)],
    "beh.init": [(0, 0, 500, 400)],
    "li": [(0, 0, 500, 500)],
}


def text_area(line, font, *, height, tolerance):
    glyphs = font.shaped(line, tolerance=tolerance / height).glyphs
    return shapely.transform(shapely.union_all(glyphs), lambda points: height * points)


def draw(name, pen):
    for left, bottom, right, top in BOXES.get(name, []):
        pen.moveTo((left, bottom))
        for corner in ((left, top), (right, top), (right, bottom)):
            pen.lineTo(corner)
        pen.closePath()
    if name == "A":  # the parabola y = 500 - (x - 300)² / 180
        pen.moveTo((0, 0))
        pen.qCurveTo((300, 1000), (600, 0))
        pen.closePath()


def tiny_font(truetype=True):
    names = [".notdef", "space", "A", "empty", *BOXES]
    builder = FontBuilder(1000, isTTF=truetype)
    builder.setupGlyphOrder(names)
    letters = {" ": "space", "A": "A", "H": "H", "O": "O", "空": "empty", BEH: "beh", "李": "li"}
    builder.setupCharacterMap({ord(letter): name for letter, name in letters.items()})
    pens = {name: TTGlyphPen(None) if truetype else T2CharStringPen(ADVANCE, None, roundTolerance=0) for name in names}
    for name, pen in pens.items():
        draw(name, pen)
    if truetype:
        builder.setupGlyf({name: pen.glyph() for name, pen in pens.items()})
    else:
        builder.setupCFF("Tiny", {}, {name: pen.getCharString() for name, pen in pens.items()}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (ADVANCE, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupPost()
    features = "languagesystem arab dflt; feature init { sub beh by beh.init; } init;"
    addOpenTypeFeaturesFromString(builder.font, features)
    stream = io.BytesIO()
    builder.save(stream)
    return stream.getvalue()


@pytest.fixture
def load(tmp_path):
    (tmp_path / "tiny.ttf").write_bytes(tiny_font())
    (tmp_path / "broken.ttf").write_bytes(tiny_font()[:-20])

    def loaded(*sections, settings=None, **named):
        (tmp_path / "tag.yaml").write_text(design(*sections, **named), encoding="utf-8")
        return cpipe.load(tmp_path / "tag.yaml", settings=settings or {})

    return loaded


def cutout(result):
    return result.jobs[0].body.pieces[0].cutout


@pytest.mark.parametrize("truetype", [True, False])
def test_glyphs_fill_overlaps_keep_holes_and_follow_curves(truetype):
    font = Font(tiny_font(truetype), "tiny")
    assert text_area("H", font, height=5, tolerance=0.01).area == pytest.approx(13)
    assert text_area("O", font, height=5, tolerance=0.01).area == pytest.approx(16)
    x = np.linspace(0, 600, 500)
    parabola = shapely.points(x, CAPITAL - (x - 300) ** 2 / 180)
    arch = text_area("A", font, height=CAPITAL, tolerance=0.1)
    assert shapely.distance(arch.boundary, parabola).max() <= 0.1


def test_arabic_takes_its_joined_forms_and_starts_on_the_right():
    glyphs = Font(tiny_font(), "tiny").shaped(BEH * 2, tolerance=0.01).glyphs
    assert [glyph.bounds[3] for glyph in glyphs] == pytest.approx([0.2, 0.8])


@pytest.mark.parametrize(
    ("line", "seen"),
    [
        ("אב 12", "12 בא"),
        ("Al אב גד!", "Al דג בא!"),
        ("אב Al 3.5", "Al 3.5 בא"),
        ("אב 3.5", "3.5 בא"),
        ("אב 100%", "100% בא"),
        ("אב $5", "$5 בא"),
        ("אב Al (Bo)", "Al (Bo) בא"),
        ("Al אב (גד)", "Al )דג( בא"),
    ],
)
def test_mixed_directions_read_in_order(line, seen):
    parts = [line[run.start : run.end][:: -1 if run.is_right_to_left else 1] for run in runs_of(line)]
    assert "".join(parts) == seen


def test_a_font_is_engraved_scored_or_cut_at_its_capital_height(load):
    layout = "text: O, height: 20mm, font: tiny.ttf"
    assert cutout(cpipe.check(load(layout, ETCH))).engraved.area == pytest.approx(20**2 - 12**2, rel=1e-3)
    assert cutout(cpipe.check(load(layout, f"{ETCH}, mark: score"))).scored.length == pytest.approx(128, rel=1e-3)
    assert cutout(cpipe.check(load(layout, "process: laser-cut"))).shape.area == pytest.approx(256, rel=1e-3)


def test_scattered_letters_stay_apart(load):
    member = "{layout: {text: O, height: 10mm, font: tiny.ttf}, scatter: {count: 5, diameter: 60mm}}"
    assert len(cutout(cpipe.check(load(f"group: [{member}]", ETCH))).engraved.geoms) == 5


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ("text: 李", "set `font`"),
        ("text: H明, font: tiny.ttf", r"tiny.ttf has no glyph for .*U\+660E"),
        ("text: 空, font: tiny.ttf", r"U\+7A7A"),
        ("text: H, font: broken.ttf", "layout.font: broken.ttf is damaged"),
    ],
)
def test_what_cannot_be_lettered_is_refused(load, layout, message):
    with pytest.raises(cpipe.DesignError, match=message):
        load(f"{layout}, height: 10mm", ETCH)


def test_text_that_the_first_release_lettered_keeps_plain_marks():
    def lettered(text, more=""):
        return cells(f'text: "{text}", height: 10mm{more}', ETCH)

    assert lettered("O\u2019Neil \u2013") == lettered("O'Neil -")
    assert lettered("Zoë\u2019s") != lettered("Zoë's")
    assert lettered("O\u2019N", ", max_width: 99mm") != lettered("O'N", ", max_width: 99mm")
    assert lettered("Zoe\u0308") == lettered("Zoë")


@pytest.mark.parametrize("text", ["text: Maximiliana", "text: Wolf, slant: 20", "text: HOHOHO, font: tiny.ttf"])
@pytest.mark.parametrize("scale", [1, 0.5])
def test_max_width_holds_the_ink(load, text, scale):
    member = f"{{layout: {{{text}, height: 20mm, max_width: 40mm}}, scale: {scale}}}"
    left, _, right, _ = cutout(cpipe.check(load(f"group: [{member}]", ETCH))).engraved.bounds
    assert 19 * scale < max(-left, right) < 20 * scale + 0.01


def test_max_width_leaves_a_short_name_alone():
    assert cells("text: Al, height: 7mm, max_width: 50mm", ETCH) == cells("text: Al, height: 7mm", ETCH)


@pytest.mark.parametrize(
    ("layout", "target", "setting"),
    [
        ("text: Maximiliana, height: 7mm, max_width: 25mm", ETCH, "stroke.width"),
        ("text: Maximiliana, height: 7mm, max_width: 5mm", ETCH, "layout.max_width"),
        ("text: Maximiliana, height: 1mm, max_width: 9mm", f"{ETCH}, mark: score", "layout.max_width"),
        ("text: HO, height: 1mm, font: tiny.ttf", "process: film", "layout.height"),
    ],
)
def test_small_text_has_a_cure(load, layout, target, setting):
    (finding,) = cpipe.check(load(layout, target)).findings
    assert (finding.code, finding.setting) == ("small-text", setting)
    assert not codes(cpipe.check(load(layout, target, settings=finding.cure)))


@pytest.mark.parametrize("more", ["", ", mark: score", ", mirror: true"])
def test_a_ready_made_blank_has_only_its_holes_cut(more):
    result = made("text: Al, height: 8mm", f"{ETCH}, blank: none, holes: [{{at: [0, 30mm]}}]{more}")
    ((_, hole, _),) = dxf_lines(files(result, "dxf")[0], "CUT")
    assert np.ptp(hole, axis=0) == pytest.approx([4, 4], abs=0.05)
    assert cutout(result).cut_length == pytest.approx(4 * math.pi, rel=0.01)
    assert not result.findings


def test_a_ready_made_blank_has_no_cut_and_no_loop():
    assert b"#ff0000" not in files(made("text: Al, height: 8mm", f"{ETCH}, blank: none"), "svg")[0]
    with pytest.raises(cpipe.DesignError, match="use holes"):
        made("text: Al, height: 8mm", f"{ETCH}, blank: none, loop: true")


def test_the_guide_holds_a_title_in_any_script():
    result = made("text: Al, height: 8mm", ETCH, top="title: Zoë Мария 李明 אב גד")
    guide = next(file.data for file in result.files if file.path == "guide.pdf")
    page = pypdf.PdfReader(io.BytesIO(guide)).pages[0]
    assert "?" not in page.extract_text()
    assert "李明" in page.extract_text()
    marked = [operands[1]["/ActualText"] for operands, name in page.get_contents().operations if name == b"BDC"]
    assert {"Мария", "אב גד"} <= set(marked)


def test_captions_tell_every_name_apart():
    def written(text, fonts=()):
        image = Image.new("RGB", (80, 40), "white")
        captions.write(image, (5, 30), text, size=20, colour="black", fonts=fonts)
        return image.tobytes()

    pictures = [written(text) for text in ("", "?", "Ł", "Ж", "李", "明")]
    pictures.append(written("李", [Font(tiny_font(), "tiny")]))
    assert len(set(pictures)) == len(pictures)


def variable_font():
    """The tiny font, whose H gains stems from 100 to 200 units wide as its weight goes from 100 to 900."""
    builder = FontBuilder(font=TTFont(io.BytesIO(tiny_font())))
    builder.setupNameTable({"familyName": "Tiny", "styleName": "Thin"})
    builder.setupFvar([("wght", 100, 100, 900, "Weight")], [])
    still, right, left = (0, 0), (100, 0), (-100, 0)
    moves = [still, still, right, right, left, left, still, still, *[still] * 8]
    builder.setupGvar({"H": [TupleVariation({"wght": (0, 1, 1)}, moves)]})
    stream = io.BytesIO()
    builder.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(("weight", "stem"), [(None, 2), (100, 2), (500, 3), (900, 4)])
def test_weight_thickens_a_variable_font(load, tmp_path, weight, stem):
    (tmp_path / "thin.ttf").write_bytes(variable_font())
    keys = "text: H, height: 10mm, font: thin.ttf" + (f", weight: {weight}" if weight else "")
    area = 2 * stem * 10 + 2 * (10 - 2 * stem)
    loaded = load(keys, ETCH)
    assert cutout(cpipe.check(loaded)).engraved.area == pytest.approx(area, rel=1e-3)
    assert ("weight" in str(loaded.record)) == bool(weight)
    assert any("very thin" in note.message for note in loaded.notes) == (not weight)
    blank = load("text: i, height: 1mm", f"{ETCH}, blank: {{{keys}}}")
    assert cutout(cpipe.check(blank)).shape.area == pytest.approx(area, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("font: thin.ttf, weight: 950", "from 100 to 900"),
        ("font: tiny.ttf, weight: 700", "only one"),
        ("weight: 700", "without a `font`"),
    ],
)
def test_a_weight_that_the_font_lacks_is_refused(load, tmp_path, keys, message):
    (tmp_path / "thin.ttf").write_bytes(variable_font())
    with pytest.raises(cpipe.DesignError, match=f"layout.weight: .*{message}"):
        load(f"text: H, height: 10mm, {keys}", ETCH)


def test_letter_spacing_parts_words_but_not_joined_letters():
    font = Font(tiny_font(), "tiny")
    for line, gaps in ((BEH * 3, 0), (f"{BEH * 2} {BEH}", 2), ("HOH", 2)):
        advance = font.shaped(line, tolerance=0.01, tracking=0.2).advance
        assert advance == pytest.approx(len(line) * ADVANCE / CAPITAL + 0.2 * gaps)


def test_the_typeface_stands_in_at_the_height_of_the_fonts_capitals(load):
    loaded = load("text: HIT, height: 10mm, font: tiny.ttf", ETCH)
    assert ["lacks some Latin" in note.message for note in loaded.notes] == [True]
    letters = cutout(cpipe.check(loaded)).engraved.geoms
    assert [letter.bounds[3] - letter.bounds[1] for letter in letters] == pytest.approx([10] * 3, abs=0.05)


def test_brackets_that_stand_in_face_what_they_enclose():
    line = shaped_line(Font(tiny_font(), "tiny"), f"{BEH} ({BEH})", tolerance=0.005)
    left, inside, right, first = line.glyphs
    assert inside.area == first.area == pytest.approx(0.2)
    assert left.centroid.x < left.envelope.centroid.x
    assert right.centroid.x > right.envelope.centroid.x
