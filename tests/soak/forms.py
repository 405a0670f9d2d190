"""Lamps, vases, boxes and stacks. A form gives the outline, so its design is drawn whole."""

TILINGS = ("hexagonal", "square", "trihexagonal", "triangular")
THIN_SHEETS = ("paper", "veneer", "polypropylene")
RIGID_SHEETS = ("plywood-3mm", "mdf-3mm", "acrylic-3mm")


def form_sections(dice):
    """The `form` and `target` of one design, and its `layout` if it has one."""
    return dice.pick(_printed, _printed, _unrolled, _box, _prism, _stack)(dice)


def _printed(dice):
    across = dice.whole(50, 90)
    height = dice.whole(40, 90)
    form = dice.pick(
        {"cylinder": across, "height": height},
        {"cone": [across, round(across * dice.real(0.6, 1.3))], "height": height},
        {"vase": [round(across * dice.real(0.8, 1.1)) for _ in range(dice.whole(3, 4))], "height": height + 30},
        {"ball": across},
    )
    if "ball" not in form and dice.chance(0.4):
        form["floor"] = True
    if dice.chance(0.3):
        form["wall"] = dice.real(1.6, 3)
    return {"form": form, **_surface(dice), "target": {"process": dice.pick("fdm", "fdm", "sls")}}


def _unrolled(dice):
    across = dice.whole(90, 160)
    shape = dice.pick({"cylinder": across}, {"cone": [across, round(across * dice.real(0.6, 0.9))]})
    form = shape | {"height": dice.whole(70, 130)}
    return {"form": form, "layout": {"tiling": dice.pick(*TILINGS)}, "target": _laser(dice, THIN_SHEETS)}


def _box(dice):
    form = {"box": [dice.whole(70, 140) for _ in range(3)], "lid": dice.chance(0.5)}
    return {"form": form, **_surface(dice), "target": _laser(dice, RIGID_SHEETS)}


def _prism(dice):
    form = {"prism": dice.whole(3, 8), "edge": dice.whole(60, 90), "height": dice.whole(90, 160)}
    return {"form": form, **_surface(dice), "target": _laser(dice, RIGID_SHEETS)}


def _stack(dice):
    span = dice.whole(140, 240)
    layout = dice.pick(
        {"within": {"shape": dice.pick("heart", "star", "leaf"), "width": span}},
        {"tiling": dice.pick(*TILINGS), "within": {"circle": span}},
        {"tiling": "hexagonal", "rosette": dice.whole(8, 12), "diameter": span},
    )
    form = {"stack": dice.whole(2, 5), "floor": dice.chance(0.3)}
    return {"form": form, "layout": layout, "target": _laser(dice, RIGID_SHEETS)}


def _surface(dice):
    tiling = {"layout": {"tiling": dice.pick(*TILINGS)}}
    return dice.pick({}, tiling, tiling, {"layout": {"cells": dice.whole(8, 16)}})


def _laser(dice, materials):
    target = {"process": "laser-cut", "material": dice.pick(*materials)}
    if dice.chance(0.4):
        target["bed"] = dice.pick([600, 300], [300, 200])
    return target
