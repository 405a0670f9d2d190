"""Lettering in a variable font, at any of its weights."""

from functools import cache

from tests.layouts.test_fonts import variable_font
from tests.soak import layouts
from tests.soak.options import option

FONT_NAME = "variable.ttf"


@cache
def given_files():
    """The font, which is built in memory and stands in for a file."""
    return {FONT_NAME: variable_font()}


@option(0.2, kinds={layouts.text})
def font_weight(dice, draft):
    weight = 100 * dice.whole(1, 9)
    draft.layout = {"text": "H", "height": draft.layout["height"], "font": FONT_NAME, "weight": weight}
    draft.stroke.pop("width", None)
