"""A window or a label may be written alone or in a list, and a label as its words alone."""

import pytest

from cpipe.reading.document import Document
from cpipe.reading.section import Reading, Section
from cpipe.reading.yaml.convert import convert
from cpipe.reading.yaml.tree import parse


def layout_of(keys, with_slots=False):
    document = Document("d.yaml")
    data = convert(parse(f"layout: {{{keys}}}", file="d.yaml"), document, with_slots=with_slots)
    assert not document.problems
    return Section(Reading(document, unit=1.0), ("layout",), data["layout"])


@pytest.mark.parametrize(
    ("key", "written", "meant"),
    [
        ("label", '"Ada, Lee"', [{"text": "Ada, Lee"}]),
        ("label", "2026", [{"text": "2026"}]),
        ("label", "{text: Ada, height: 2cm}", [{"text": "Ada", "height": 20}]),
        ("label", "[Ada, {text: Lee, at: [0, -1cm]}]", [{"text": "Ada"}, {"text": "Lee", "at": [0, -10]}]),
        ("window", "{rectangle: 4 x 6 cm, radius: 2}", [{"rectangle": [40, 60], "radius": 2}]),
        ("window", "[{circle: 9}, {rectangle: a6}]", [{"circle": 9}, {"rectangle": [105, 148]}]),
    ],
)
def test_each_form_gives_a_list_of_sections(key, written, meant):
    assert [each.data for each in layout_of(f"{key}: {written}").one_or_list(key)] == meant


def test_a_column_in_the_words_alone_is_a_slot_under_text():
    (label,) = layout_of('label: "{guest}"', with_slots=True).one_or_list("label")
    assert label.data["text"].path == ("layout", "label", "text")
