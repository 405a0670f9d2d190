"""Scenes as the text of a design: a poster that holds each scene's path and no other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cpipe.api.exploring.scene import Scene, Wall, corners_of, direction

SPAN = 160  # mm; with its rim, the drawing fits inside the margins of A4
SCALE_DIGITS = 3

HEADING = "# Central paths kept from Explore. Each row of A, with its b, is a wall; each objective is a path."
# Ink needs no strength, so any choice of paths can be made this way.
MAKING = """\
stroke: {width: 0.8mm, rim: 1.2mm}
target:
  process: poster
  colour: ["#d1495b", "#17457e"]
  background: "#fbf8f1"
  bed: a4
"""


def design_text(scenes: Sequence[Scene]) -> str:
    """YAML for one or more scenes. A path belongs to its rows, so each set of walls is a member of a group."""
    families: dict[tuple[Wall, ...], list[Scene]] = {}
    for scene in dict.fromkeys(scenes):
        families.setdefault(scene.walls, []).append(scene)
    scale = _scale([family[0] for family in families.values()])
    members = [_member(family, scale) for family in families.values()]

    if len(members) == 1:
        return "\n".join([HEADING, *members[0], MAKING])
    lines = [HEADING, "layout:", "  group:"]
    for first, *others in members:
        lines.append(f"    - {first}")
        lines += [f"      {line}" for line in others]
    return "\n".join([*lines, MAKING])


def _scale(scenes: Sequence[Scene]) -> float:
    """The millimetres in a unit at which all the regions together are SPAN across."""
    corners = np.concatenate([corners_of(scene.region()) for scene in scenes])
    extent = np.ptp(corners, axis=0).max()
    return float(f"{SPAN / extent:.{SCALE_DIGITS}g}")


def _member(family: Sequence[Scene], scale: float) -> list[str]:
    """The `layout` and `paths` of scenes that have the same walls."""
    walls = family[0].walls
    lines = [
        "layout:",
        "  region:",
        f"    A: {_directions(wall.angle for wall in walls)}",
        f"    b: {_numbers(wall.distance for wall in walls)}",
    ]
    if any(wall.weight != 1 for wall in walls):
        lines.append(f"    weight: {_numbers(wall.weight for wall in walls)}")
    return [
        *lines,
        f"  scale: {_number(scale)}mm",
        "paths:",
        f"  objectives: {_directions(scene.objective for scene in family)}",
    ]


def _directions(angles: Iterable[float]) -> str:
    vectors = [_numbers(direction(angle)) for angle in angles]
    return f"[{', '.join(vectors)}]"


def _numbers(values: Iterable[float]) -> str:
    return f"[{', '.join(map(_number, values))}]"


def _number(value: float) -> str:
    """The shortest decimal that reads back as the same number."""
    if value == 0:
        return "0"  # and never -0
    return np.format_float_positional(float(value), trim="-")
