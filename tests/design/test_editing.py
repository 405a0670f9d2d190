"""An edit changes one value or key, and leaves the rest of the text alone."""

import json

import pytest

from cpipe.reading.yaml.editing import remove_key, rename_key, set_value

TEXT = """\
# é heading
layout: {polygon: 4, edge: &e 5cm}  # kept
paths: &p
  per_leaf:
  - 2
  - 3
  eta: 0.1   # kept too

# between
stroke:
other: *p
"""


@pytest.mark.parametrize(
    ("steps", "value", "before", "after"),
    [
        (("layout", "polygon"), "7", "polygon: 4", "polygon: 7"),
        (("layout", "edge"), "6mm", "&e 5cm", "&e 6mm"),
        (("layout", "rotate"), "9", "5cm}", "5cm, rotate: 9}"),
        (("paths", "eta"), "0.2", "0.1 ", "0.2 "),
        (("paths", "Per-Leaf"), "5", "\n  - 2\n  - 3", " 5"),
        (("paths", "vary"), "tile", "kept too\n", "kept too\n  vary: tile\n"),
        (("stroke", "width"), "2mm", "stroke:", "stroke: {width: 2mm}"),
        (("other", "eta"), "0.3", "*p", "{per_leaf: [2, 3], eta: 0.3}"),
        (("title",), '"a: b"', "*p\n", '*p\ntitle: "a: b"\n'),
    ],
)
def test_only_the_value_changes(steps, value, before, after):
    assert set_value(TEXT, steps, value) == TEXT.replace(before, after)


@pytest.mark.parametrize(
    ("steps", "gone"),
    [
        (("layout", "polygon"), "polygon: 4, "),
        (("layout", "edge"), ", edge: &e 5cm"),
        (("paths", "eta"), "  eta: 0.1   # kept too\n"),
    ],
)
def test_only_the_key_goes(steps, gone):
    assert remove_key(TEXT, steps) == TEXT.replace(gone, "")


def test_a_merged_key_is_overridden_in_place():
    assert set_value("a: &a {x: 1}\nb:\n  <<: *a\n", ("b", "x"), "2") == "a: &a {x: 1}\nb:\n  <<: *a\n  x: 2\n"


def test_replacing_a_value_that_holds_anchors_keeps_their_users_whole():
    text = "a: {x: &x 1, y: &y {z: 2}}\nb: {<<: *y, w: *x}\n"
    assert set_value(text, ("a",), "3") == "a: 3\nb: {<<: {z: 2}, w: 1}\n"


def test_json_stays_json():
    edited = set_value('{\n "seed": 1\n}', ("stroke", "width"), "2mm")
    assert json.loads(edited) == {"seed": 1, "stroke": {"width": "2mm"}}


def test_curly_quotes_elsewhere_stay_when_tidying_changes_the_length():
    text = "title: “Zoë's”\nlayout: {text: “it's”, height: 5}  # \u200b\n"
    assert set_value(text, ("layout", "height"), "12") == text.replace("5", "12")


def test_a_shared_key_is_removed_from_one_place_alone():
    assert remove_key("a: &a {x: 1, y: 2}\nb: *a\n", ("b", "x")) == "a: &a {x: 1, y: 2}\nb: {y: 2}\n"
    assert remove_key("a: {x: &x 1, y: 2}\nb: *x\n", ("a", "x")) == "a: {y: 2}\nb: 1\n"


def test_a_renamed_key_keeps_its_place_and_comment():
    assert rename_key("a:\n  x: 1  # kept\n  y: 2\n", ("a", "x"), "z", "3") == "a:\n  z: 3  # kept\n  y: 2\n"
