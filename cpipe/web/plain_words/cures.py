"""What the button of a cure says."""

from __future__ import annotations

from collections.abc import Mapping

from cpipe.web.controls.key_names import known_key, shape_of, value_name
from cpipe.web.controls.wording import label_for

# By the key's last step, where the new value would tell the user nothing.
_ACTIONS = {
    "seed": "use a sounder pattern",
    "omit": "put the missing tiles back",
    "paths": "let cpipe choose the paths",
    "backing": "add a backing",
}


def cure_label(cure: Mapping[str, str]) -> str:
    """Such as "Set stroke width to 3 mm" or "Move shape 2". `cure` has dotted keys, and at least one."""
    actions = dict.fromkeys(_action(key, value) for key, value in cure.items())
    label = " and ".join(actions)
    return label[0].upper() + label[1:]


def _action(key: str, value: str) -> str:
    steps = known_key(key)
    if steps is None:
        return "mend this"
    if steps[-1] in _ACTIONS:
        return _ACTIONS[str(steps[-1])]
    shape = shape_of(steps)
    label = label_for(steps).lower()
    if steps[-1] == "move":
        return f"move {shape}"
    if steps[-1] == "at":
        return f"move {label.removesuffix(' position')} onto the piece"
    if value in ("true", "false"):
        return f"turn {value_name(steps, value)} “{label_for(steps)}”"
    whose = f" of {shape}" if shape else ""
    return f"set {label}{whose} to {value_name(steps, value)}"
