"""Craft cutters, routers, stencils, arcs and dyes."""

from tests.soak import layouts

CRAFT_SHARE = 0.15  # of the designs drawn for a laser to cut
ROUTER_SHARE = 0.15
STENCIL_SHARE = 0.15
CURVES_SHARE = 0.3
DYE_SHARE = 0.5
ROUTER_GROWTH = 3  # a router's strokes and gaps are about this many times a laser's
LASER_KEYS = ("material", "kerf", "thickness", "numbers")
BOARD_KEYS = ("joint", "clearance", "grain", "stake")
WITH_STENCILS = ("laser-cut", "craft-cutter", "router", "fdm")
WITH_OUTLINE_FILES = ("laser-cut", "laser-etch", "craft-cutter", "router", "film", "plotter", "poster")


def vary_machine(dice, draft):
    """Applied after every other feature, since it takes away keys that they write."""
    if draft.kind not in layouts.FLAT:
        return
    if draft.process == "laser-cut" and "label" not in draft.layout:
        if dice.chance(CRAFT_SHARE):
            _to_craft_cutter(dice, draft)
        elif dice.chance(ROUTER_SHARE):
            _to_router(dice, draft)
    if draft.process in ("craft-cutter", "router") and draft.target.get("formats") == ["pdf"]:
        del draft.target["formats"]
    if draft.process in WITH_STENCILS and _suits_stencil(draft) and dice.chance(STENCIL_SHARE):
        draft.target["stencil"] = True
    if draft.process == "film" and dice.chance(DYE_SHARE):
        draft.target["dye"] = dice.pick("solarfast", "cyanotype")
    formats = set(draft.target.get("formats", ["svg"]))
    if draft.process in WITH_OUTLINE_FILES and formats & {"svg", "dxf"} and dice.chance(CURVES_SHARE):
        draft.target["curves"] = dice.pick("arcs", "arcs", "arcs", "lines")


def _suits_stencil(draft):
    is_plain = draft.is_joined and "shading" not in draft.stroke and "label" not in draft.layout
    return is_plain and "stake" not in draft.target


def _drop(section, keys):
    for key in keys:
        section.pop(key, None)


def _to_craft_cutter(dice, draft):
    _drop(draft.target, LASER_KEYS + BOARD_KEYS)
    draft.target |= {"process": "craft-cutter", "material": dice.pick("cardstock", "vinyl", "mylar")}
    if dice.chance(0.2):
        draft.target["mirror"] = True


def _to_router(dice, draft):
    _drop(draft.target, (*LASER_KEYS, "spacing"))
    _drop(draft.stroke, ("min_gap",))
    draft.target |= {"process": "router", "thickness": dice.pick(6, 9, 12), "bit": dice.pick(2, 3.175, 4)}
    draft.top["resize"] = f"{100 * ROUTER_GROWTH}%"
    if "bed" in draft.target:
        draft.target["bed"] = [ROUTER_GROWTH * side for side in draft.target["bed"]]
