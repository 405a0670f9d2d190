"""What a form must know of the `target` that cuts it. Lengths are millimetres."""

from __future__ import annotations

from typing import NamedTuple

from cpipe.common import resources
from cpipe.reading.section import Section

USUAL_THICKNESS = 3.0  # of a sheet whose material is not named
USUAL_CLEARANCE = 0.1
THINNEST_PANEL = 1.0  # a thinner sheet has no edge to glue
FITTING_KEYS = ("holes", "hub", "loop", "stake")


class Fit(NamedTuple):
    """The two lengths that shape a joint."""

    thickness: float  # of the sheet
    clearance: float  # by which a slot is wider than what goes into it


def thickness_of(target: Section) -> float:
    """The sheet's thickness, ahead of the process, which records it."""
    presets = resources.table("presets")
    usual = presets["usual_materials"].get(target.data.get("process"))
    preset = presets["materials"].get(target.data.get("material", usual), {})
    return float(target.data.get("thickness", preset.get("thickness", USUAL_THICKNESS)))


def read_fit(target: Section) -> Fit:
    """Raises Stop if the sheet is too thin for joints, or the clearance too wide for the sheet."""
    thickness = thickness_of(target)
    if thickness < THINNEST_PANEL:
        fact = f"a sheet of {thickness:g} mm is too thin for fingers and slots"
        advice = f"use one of {THINNEST_PANEL:g} mm or more, such as plywood-3mm, or make a cylinder or a cone"
        raise target.stop("thickness" if target.has("thickness") else "material", f"{fact}; {advice}")
    is_routed = target.data.get("process") == "router"
    bit = target.data.get("bit", resources.table("presets")["usual_bit"]) if is_routed else 0.0
    if bit > thickness:
        fact = f"a bit of {bit:g} mm is too wide for the joints of a {thickness:g} mm board"
        raise target.stop("bit", f"{fact}; use one of {thickness:g} mm or less, or a thicker board")
    clearance = target.get("clearance", USUAL_CLEARANCE)
    if clearance > thickness / 2:
        fact = f"joints in a sheet of {thickness:g} mm would not hold"
        raise target.stop("clearance", f"{fact}; use {thickness / 2:g} mm or less, such as {USUAL_CLEARANCE:g}mm")
    return Fit(thickness, clearance)


def refuse_fittings(target: Section) -> None:
    """Report each key that needs one flat piece to sit on."""
    for key in FITTING_KEYS:
        if target.data.get(key):
            target.fail(key, "needs a single flat piece, and a form has none; remove it")
