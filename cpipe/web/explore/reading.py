"""The page's JSON as scenes. The limits are wider than the page's controls reach."""

from __future__ import annotations

from cpipe.api.exploring.scene import FULL_TURN, Scene, Wall
from cpipe.errors import UsageError

MOST_WALLS = 24
FURTHEST = 10  # units from the origin
HEAVIEST = 10_000


def read_scene(given: object) -> Scene:
    """A scene from {"walls": [{"angle", "distance", "weight"}, ...], "objective"}. Raises UsageError."""
    if not isinstance(given, dict):
        raise UsageError("a scene must be an object with `walls` and `objective`")
    walls = given.get("walls")
    if not isinstance(walls, list) or len(walls) > MOST_WALLS:
        raise UsageError(f"`walls` must be a list of at most {MOST_WALLS} walls")
    return Scene(
        walls=tuple(_read_wall(wall) for wall in walls),
        objective=_read_number(given, "objective", least=0, most=FULL_TURN),
    )


def _read_wall(given: object) -> Wall:
    if not isinstance(given, dict):
        raise UsageError("a wall must be an object with `angle`, `distance` and `weight`")
    return Wall(
        angle=_read_number(given, "angle", least=0, most=FULL_TURN),
        distance=_read_number(given, "distance", least=-FURTHEST, most=FURTHEST),
        weight=_read_number(given, "weight", least=1, most=HEAVIEST),
    )


def _read_number(given: dict[str, object], key: str, *, least: float, most: float) -> float:
    value = given.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise UsageError(f"`{key}` must be a number from {least} to {most}")
    return float(value)
