"""Design number N, which depends on N alone."""

import json
import math

import yaml

from tests.soak import cells, fonts, layouts, outlines, paper, resizing, shading  # noqa: F401  (each adds its options)
from tests.soak.choices import leave_choices_open
from tests.soak.dice import Dice
from tests.soak.forms import form_sections
from tests.soak.gifts import add_gift_features
from tests.soak.machines import vary_machine
from tests.soak.options import OPTIONS, Draft

FORM_SHARE = 0.04
SOLID_SHARE = 0.06  # solids take the longest to build
FLAT_PROCESSES = {"laser-cut": 9, "laser-etch": 4, "solarfast": 3, "film": 1, "fdm": 2, "sls": 1}
SOLID_PROCESSES = {"sls": 2, "fdm": 1}
CUT_SPANS = (90, 220)  # mm; wide strokes need room, or they fuse
OTHER_SPANS = (50, 140)


def design_number(number):
    """The design as plain dicts and lists, with every length in millimetres."""
    dice = Dice(number, "form")
    if dice.chance(FORM_SHARE):
        return {"seed": number} | form_sections(dice)
    draft = _bare_draft(Dice(number, "layout"))
    for change, share, processes, kinds in OPTIONS:
        dice = Dice(number, change.__name__)
        if draft.process in processes and draft.kind in kinds and dice.chance(share):
            change(dice, draft)
    leave_choices_open(Dice(number, "choices"), draft)
    add_gift_features(Dice(number, "gifts"), draft)
    vary_machine(Dice(number, "machines"), draft)
    sections = {"layout": draft.layout, "paths": draft.paths, "stroke": draft.stroke, "target": draft.target}
    return {"seed": number, **draft.top} | {name: keys for name, keys in sections.items() if keys}


def one_line(design):
    """The design as YAML that can be pasted into a file."""
    unshared = json.loads(json.dumps(design))  # or repeated layouts would be written as aliases
    written = yaml.safe_dump(unshared, default_flow_style=True, sort_keys=False, width=math.inf)
    return written.strip() if written.count("\n") == 1 else json.dumps(design)


def _bare_draft(dice):
    is_solid = dice.chance(SOLID_SHARE)
    kind = dice.weighted(layouts.SOLID if is_solid else layouts.FLAT)
    process = dice.weighted(SOLID_PROCESSES if is_solid else FLAT_PROCESSES)
    span = dice.whole(*(CUT_SPANS if process == "laser-cut" else OTHER_SPANS))
    return Draft(kind=kind, span=span, layout=kind(dice, span), target={"process": process})
