"""Repeating paths round their shape. Angles are degrees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from cpipe.api.exploring.scene import FULL_TURN, Scene, Wall
from cpipe.api.exploring.survey import survey

ANGLE_DECIMALS = 6  # objectives that agree this far are one


def repeated(scenes: Sequence[Scene]) -> list[Scene]:
    """Each scene, with a like objective and its mirror image at every corner of its region.

    An objective lies some share of the way from one side's normal to the next, and its copies keep that share.
    In a regular polygon they are its turns and reflections. Raises RegionError if a scene has no path.
    """
    sides: dict[tuple[Wall, ...], list[float]] = {}
    copies = []
    for scene in scenes:
        if scene.walls not in sides:
            sides[scene.walls] = _side_angles(scene)
        copies += [replace(scene, objective=angle) for angle in _like_angles(scene.objective, sides[scene.walls])]
    return list(dict.fromkeys(copies))


def _side_angles(scene: Scene) -> list[float]:
    """The way that each side of the region faces, in rising order."""
    walls = zip(scene.walls, survey(scene).redundant, strict=True)
    return sorted({wall.angle % FULL_TURN for wall, is_redundant in walls if not is_redundant})


def _like_angles(objective: float, sides: list[float]) -> list[float]:
    corners = list(pairwise([*sides, sides[0] + FULL_TURN]))
    # The objective's own corner is the one whose first side it has passed by the least.
    start, end = min(corners, key=lambda corner: (objective - corner[0]) % FULL_TURN)
    share = (objective - start) % FULL_TURN / (end - start)
    angles = [first + part * (second - first) for first, second in corners for part in (share, 1 - share)]
    return [round(angle % FULL_TURN, ANGLE_DECIMALS) % FULL_TURN for angle in angles]
