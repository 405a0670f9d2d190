"""Examples made to suit a user's machine and material."""

from __future__ import annotations

import math
from contextlib import suppress

from cpipe.api.sizes import rough_size
from cpipe.common import resources
from cpipe.errors import UsageError
from cpipe.web import controls
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.forms import form_kind, gives_outline
from cpipe.web.controls.machines import MACHINE, Machine, machine_named
from cpipe.web.controls.model import Loader
from cpipe.web.controls.sizing import FINISHED_SIZE

_BED_MARGIN = 10.0  # mm on each side
_LEAST_SHRINKING = 0.7  # a piece that would have to shrink further is meant to be large, and is made in parts


def suited(text: str, machine_name: str, material: str, load: Loader) -> str:
    """The design for this machine, in this material if that suits it, and shrunk if it just misses the bed.

    Of several parts, only those that the machine already makes are changed.
    """
    machine = machine_named(machine_name)
    parts = load(text).parts
    for number, part in enumerate(parts):
        if len(parts) > 1 and part.process.name not in machine.processes:
            continue
        text = controls.turned(text, load(text), number, MACHINE, machine.name, load=load)
        draft = Draft(text, load(text), number)
        is_rolled = form_kind(draft) in ("cylinder", "cone") and machine.stock == "laser"
        if material in machine.materials and not is_rolled:
            with suppress(UsageError):  # such as paper for a box, which keeps its own
                text = controls.turned(text, draft.design, number, "material", material, load=load)
    return _within_bed(Draft(text, load(text), 0), machine, load) if len(parts) == 1 else text


def _within_bed(draft: Draft, machine: Machine, load: Loader) -> str:
    if not machine.bed or gives_outline(form_kind(draft)) or draft.part.layout.dimension == 3:
        return draft.text
    size = rough_size(draft.part)
    bed = resources.table("presets")["beds"][machine.bed]["size"][:2]
    factor = min((room - 2 * _BED_MARGIN) / side for room, side in zip(sorted(bed), sorted(size), strict=True))
    if not _LEAST_SHRINKING <= factor < 1:
        return draft.text
    return controls.turned(draft.text, draft.design, 0, FINISHED_SIZE, str(math.floor(factor * size[0])), load=load)
