"""What the Explore page can ask for. The page holds all the state, and no file is read or written."""

from __future__ import annotations

from collections.abc import Callable
from enum import StrEnum
from typing import Any

from cpipe.api.exploring.design import design_text
from cpipe.api.exploring.forces import forces_along
from cpipe.api.exploring.repeating import repeated
from cpipe.api.exploring.scene import Scene, direction
from cpipe.api.exploring.survey import survey
from cpipe.errors import RegionError, UsageError
from cpipe.web.explore.reading import read_scene

MOST_KEPT = 60  # paths in one design; more would run together on a sheet of A4


class Trouble(StrEnum):
    """Why some walls have no central path."""

    OPEN = "open"
    EMPTY = "empty"


class Explorer:
    """The actions of the Explore page."""

    def solve(self, scene: dict[str, Any]) -> dict[str, Any]:
        """All that the page draws of a scene, or else its `trouble`, if the region is unbounded or empty."""
        wanted = read_scene(scene)
        if wanted.is_open:
            return {"trouble": Trouble.OPEN}
        try:
            found = survey(wanted)
        except RegionError:
            return {"trouble": Trouble.EMPTY}
        forces = forces_along(wanted, found)
        return {
            "normals": [direction(wall.angle) for wall in wanted.walls],
            "corners": found.corners.tolist(),
            "redundant": found.redundant,
            "path": found.path.tolist(),
            "mu": found.mu[1:].tolist(),  # JSON cannot hold the first, which is infinite
            "stops": found.stops.tolist(),
            "isTie": found.is_tie,
            "pulls": forces.pulls.tolist(),
            "pushes": forces.pushes.tolist(),
        }

    def design(self, scenes: list[Any]) -> dict[str, str]:
        """The `text` of a design with the path of each scene."""
        return {"text": design_text(_read_kept(scenes))}

    def repeat(self, scenes: list[Any]) -> dict[str, str]:
        """The `text` of a design with the path of each scene repeated round its region."""
        return {"text": design_text(repeated(_read_kept(scenes)))}


def _read_kept(scenes: list[Any]) -> list[Scene]:
    if not 1 <= len(scenes) <= MOST_KEPT:
        raise UsageError(f"a design takes from 1 to {MOST_KEPT} paths")
    return [read_scene(scene) for scene in scenes]


# Each takes a POST: the method of an Explorer, and the fields of the JSON body that become its arguments.
EXPLORE_ROUTES: dict[str, tuple[Callable[..., Any], dict[str, type]]] = {
    "/api/explore/solve": (Explorer.solve, {"scene": dict}),
    "/api/explore/design": (Explorer.design, {"scenes": list}),
    "/api/explore/repeat": (Explorer.repeat, {"scenes": list}),
}
