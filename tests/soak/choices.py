"""Designs that leave their pattern, scale or paths to cpipe, and symmetric cells."""

from tests.soak import layouts

AUTO_PATHS_SHARE = 0.1
CHOSEN_SCALE_SHARE = 0.35
DETAILS = ("coarse", "medium", "fine")


def leave_choices_open(dice, draft):
    """Applied after every option, since it takes away keys that they write."""
    if "shading" in draft.stroke:
        return
    if "cells" in draft.layout and dice.chance(0.5):
        draft.layout["symmetry"] = dice.pick(*_symmetries(draft.layout))
    if draft.kind is layouts.tiling and "repeat" not in draft.layout and dice.chance(CHOSEN_SCALE_SHARE):
        _leave_scale_open(dice, draft)
    elif draft.kind in (layouts.polygon, layouts.tiling, layouts.patch) and dice.chance(AUTO_PATHS_SHARE):
        draft.paths = "auto"


def _leave_scale_open(dice, draft):
    if "cells" in draft.layout or dice.chance(0.5):
        kept = [key for key in ("size", "within", "symmetry") if key in draft.layout]
        draft.layout = {key: draft.layout[key] for key in kept}
    else:
        del draft.layout["edge"]
    if dice.chance(0.5):
        draft.layout["detail"] = dice.pick(*DETAILS)
    draft.paths = {}
    if dice.chance(0.8):
        draft.stroke.pop("width", None)


def _symmetries(layout):
    """Some that the outline has."""
    within = layout.get("within")
    if within is None:
        return ("x", "y", "both")
    if "circle" in within:
        return ("x", "y", "both", 3, 5, 6, 8)
    if "polygon" in within:
        return ("both",)
    if within.get("shape") in ("heart", "star", "drop", "egg", "ellipse") or "vertices" in within:
        return ("x",)
    return ("none",)
