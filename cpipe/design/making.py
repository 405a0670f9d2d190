"""Gathering what the rule of choice must know before the layout is read. Lengths are millimetres."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import replace

from cpipe.design.shading import default_thinnest
from cpipe.layouts.choosing.model import Lace, Making
from cpipe.layouts.tiles import Tiled, regular_tile
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Splitting
from cpipe.processes.kinds import FLAT_PROCESSES
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.reading.section import Reading, Section, Stop

ROOM_FOR_A_SLOT = 1.5  # times a lace's finest stroke, since a stencil has a slot and a bridge for each path
# Where the process is faulty, or the layout is only being measured: any lace fits.
WITHOUT_LIMITS = Making(finest_stroke=lambda span: 0.001, gap=0.0, strokes_are_material=False)


def on_trial(section: Section) -> Section:
    """A copy of the section that can be read ahead of its turn, with nothing recorded or reported."""
    document = copy(section.reading.document)
    for name, value in vars(document).items():
        setattr(document, name, copy(value))
    reading = Reading(document, unit=section.reading.unit, files=section.reading.files)
    return Section(reading, section.path, dict(section.data))


def read_making(target: Section, stroke: Section, resize: float) -> Making:
    """The facts of a part's flat process, and the widths that its `stroke` section gives."""
    process = _process_of(target)
    if process is None:
        return WITHOUT_LIMITS
    room = process.stock.room if process.splitting is Splitting.SEAMS else None
    making = Making(
        finest_stroke=process.finest_stroke,
        gap=stroke.data.get("min_gap", process.min_gap()),
        strokes_are_material=process.strokes_must_hold,
        finer_material=process.finer_material,
        room=math.inf if room is None else float(room.min()),
        stroke=process.line_width,
        rim=stroke.data["rim"] * resize if "rim" in stroke.data else None,
        resize=resize,
        engraves=process.can_engrave,
        bridge=process.least_bridge,
        slot=2 * process.closest_cuts,
    )
    if isinstance(process.treatment, Stencilling):
        making = replace(making, finest_stroke=lambda span: ROOM_FOR_A_SLOT * process.finest_stroke(span))
    if "shading" in stroke.data:
        usual = default_thinnest(process)
        thinnest = stroke.data["shading"].get("thinnest", usual)
        return replace(making, stroke=max(thinnest * resize, min(thinnest, usual)), shows_picture=True)
    return making


def suit_loop(target: Section, lace: Lace) -> None:
    """Give the target's loop, if it has one, the lace's defaults. What is written wins."""
    written = target.data.get("loop", False)
    if written is not False and lace.loop:
        own_keys = written if isinstance(written, dict) else {}
        target.data = {**target.data, "loop": {**lace.loop, **own_keys}}


def _process_of(target: Section) -> FlatProcess | None:
    """None if it has a mistake, which is reported when the section is read in its turn."""
    kind = FLAT_PROCESSES.get(target.data.get("process", ""))
    if kind is None:
        return None
    trial = on_trial(target)
    trial.data.pop("blank", None)  # it may be a drawing, which is slow to read
    try:
        return kind(trial, Tiled((regular_tile("", sides=4, edge=1.0),)))
    except Stop:
        return None
