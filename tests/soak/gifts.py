"""Windows, labels, stakes, rosettes, hyperbolic tilings, seamless patterns and members' colours."""

from tests.soak import layouts

DISC_SHARE = 0.15
SEAMLESS_SHARE = 0.3
OPENING_SHARE = 0.3
STAKE_SHARE = 0.1
LEAST_SPAN = 90  # mm; a smaller piece has no room for lace round an opening
WITH_STAKES = ("laser-cut", "fdm", "sls")
ON_PAPER = ("poster", "plotter", "film")
NAMES = ("Ada", "Zoë & Bo", "30", "Thank\nyou", "jig")


def add_gift_features(dice, draft):
    """Applied last, since each must suit what the other options wrote."""
    if draft.kind not in layouts.FLAT or not draft.is_joined or "shading" in draft.stroke:
        return
    if draft.kind is layouts.tiling:
        _vary_tiling(dice, draft)
    if "group" in draft.layout and draft.process == "plotter":  # two inks may overlap, which the oracle calls a fault
        draft.layout["group"][-1]["colour"] = dice.pick("tomato", "teal")
    if draft.process in WITH_STAKES and dice.chance(STAKE_SHARE):
        draft.target["stake"] = dice.pick(True, True, {"length": dice.whole(40, 90), "width": dice.whole(8, 12)})


def _vary_tiling(dice, draft):
    layout = draft.layout
    is_periodic = layout.get("tiling", "penrose") != "penrose"
    within = layout.get("within", {})
    if dice.chance(DISC_SHARE):
        _make_disc(dice, draft)
    elif is_periodic and "size" in layout and draft.process in ON_PAPER and dice.chance(SEAMLESS_SHARE):
        layout["fit"] = "seamless"
        layout.pop("rotate", None)
        draft.stroke.pop("rim", None)
    elif ("size" in layout or "circle" in within) and "fit" not in layout and draft.span >= LEAST_SPAN:
        if "size" in layout and dice.chance(OPENING_SHARE):
            layout["within"] = {"rectangle": layout.pop("size"), "radius": dice.whole(0, 12)}
        if dice.chance(2 * OPENING_SHARE):
            layout |= dice.pick(_window, _label, _label)(dice, draft.span)


def _make_disc(dice, draft):
    rosette = {"tiling": dice.pick("hexagonal", "square", "trihexagonal"), "rosette": dice.whole(8, 12)}
    hyperbolic = {"hyperbolic": dice.pick([7, 3], [5, 4], [4, 5])}
    draft.layout = dice.pick(rosette, rosette, hyperbolic) | {"diameter": 2 * draft.span}
    draft.paths = {}
    draft.stroke.pop("width", None)


def _window(dice, span):
    across = span // 4
    shapes = ({"circle": across}, {"rectangle": [across, across], "radius": 2}, {"shape": "heart", "width": across})
    return {"window": dice.pick(*shapes)}


def _label(dice, span):
    label = {"text": dice.pick(*NAMES), "style": dice.pick("open", "plate", "cut")}
    if dice.chance(0.5):
        label["height"] = span // 8
    return {"label": dice.pick(label, label, label["text"])}
