"""The presets for materials and beds, and reading the keys that name them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from cpipe.common import resources
from cpipe.processes.facts import Bed
from cpipe.reading.section import Section


class Family(StrEnum):
    """Materials that suit the same machines."""

    SHEET = "laser"
    CRAFT = "craft-cutter"
    BOARD = "router"
    FILAMENT = "filament"
    POWDER = "powder"


@dataclass(frozen=True)
class Material:
    """A preset, or the values that hold when none is named."""

    name: str = ""
    colour: str | None = None
    thickness: float = 3.0  # mm, of a sheet
    kerf: float = 0.0  # mm that a beam removes from a sheet
    density: float = 0.0  # g/cm³, of a print


def materials_of(family: Family) -> dict[str, Material]:
    """The family's presets, by name."""
    materials = {}
    for name, preset in resources.table("presets")["materials"].items():
        if family in (preset["for"], preset.get("also_for")):
            materials[name] = Material(
                name=name,
                colour=preset.get("colour"),
                thickness=float(preset.get("thickness", Material.thickness)),
                kerf=preset.get("kerf", Material.kerf),
                density=preset.get("density", Material.density),
            )
    return materials


def usual_material(process: str) -> str:
    """The preset that holds for a process when the design names none."""
    return str(resources.table("presets")["usual_materials"][process])


def read_material(target: Section, family: Family, default: str | None) -> Material:
    """The preset that `material` names, which must belong to `family`."""
    name = target.get("material", default)
    suitable = materials_of(family)
    target.offer("material", suitable)
    if name is None:
        return Material()
    if name not in suitable:
        target.fail("material", f"{name} does not suit this process; choose one of {', '.join(suitable)}")
    return suitable.get(name, Material())


def read_bed(target: Section) -> Bed | None:
    """The bed, given as lengths or as a preset's name."""
    sides = target.optional("bed", str | list[float])
    if not sides:
        return None
    preset = {}
    if isinstance(sides, str):
        preset = resources.table("presets")["beds"][sides]
        sides = [float(side) for side in preset["size"]]
        # Recorded as lengths, so that a corrected preset cannot change a stored build.
        target.record["bed"] = sides
    width, depth, *height = sides
    reserved = target.get("reserved", preset.get("reserved")) or 0.0
    if reserved >= width:
        target.fail("reserved", f"leaves nothing of a bed {width:g} mm wide; lower it, or check its units")
        reserved = 0.0
    return Bed(
        width=width,
        depth=depth,
        height=height[0] if height else None,
        reserved=reserved,
        skirt_room=preset.get("skirt_room", 0.0),
    )
