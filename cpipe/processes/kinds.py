"""The table of processes: the one place that lists them all."""

from __future__ import annotations

from cpipe.forms.base import Form
from cpipe.layouts.base import Layout
from cpipe.processes.backing import read_backing
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.processes.craft_cutter import CraftCutter
from cpipe.processes.film import Film
from cpipe.processes.laser_cut import LaserCut
from cpipe.processes.laser_etch import LaserEtch
from cpipe.processes.negative import CyanotypeNegative, Negative
from cpipe.processes.plotter import Plotter
from cpipe.processes.poster import Poster
from cpipe.processes.printing import FlatFilament, FlatPowder, SolidFilament, SolidPowder
from cpipe.processes.router import Router
from cpipe.reading.section import Section

FLAT_PROCESSES: dict[str, type[FlatProcess]] = {
    process.name: process
    for process in (
        LaserCut,
        LaserEtch,
        CraftCutter,
        Router,
        Negative,
        CyanotypeNegative,
        Film,
        Plotter,
        Poster,
        FlatFilament,
        FlatPowder,
    )
}
SOLID_PROCESSES: dict[str, type[SolidProcess]] = {process.name: process for process in (SolidFilament, SolidPowder)}
FLAT_KEYS_THAT_NEED_A_BED = ["margin", "reserved", "joint", "clearance"]
SOLID_KEYS_THAT_NEED_A_BED = ["reserved"]
SURFACE_KEYS = ("process", "material", "nozzle", "colour")  # those that bear on the lace of a printed form


def read_process(target: Section, layout: Layout, form: Form | None = None) -> FlatProcess | SolidProcess:
    """Read a `target` section as the process that it names."""
    name = target.required("process", str)
    target.offer("process", FLAT_PROCESSES if layout.dimension == 2 else SOLID_PROCESSES)
    process: FlatProcess | SolidProcess
    if form and form.default_colours and not target.has("colour"):
        target.data = {**target.data, "colour": list(form.default_colours)}
    if form and form.is_printed:
        process = SOLID_PROCESSES[name](target, layout)
        process.backing = read_backing(target)
        process.surface = FLAT_PROCESSES[name](target.with_only(SURFACE_KEYS), layout)
        reason = "for a printed form"
        needing_a_bed = SOLID_KEYS_THAT_NEED_A_BED
    elif layout.dimension == 2:
        process = FLAT_PROCESSES[name](target, layout)
        reason = f"for a flat {name} part"
        needing_a_bed = FLAT_KEYS_THAT_NEED_A_BED
    elif name in SOLID_PROCESSES:
        process = SOLID_PROCESSES[name](target, layout)
        reason = f"for a 3D {name} part"
        needing_a_bed = SOLID_KEYS_THAT_NEED_A_BED
    else:
        choices = " or ".join(SOLID_PROCESSES)
        raise target.stop("process", f"{name} makes flat pieces, and this layout is 3D; use {choices}")
    if form and target.data.get("stencil"):
        target.fail("stencil", "needs one flat sheet; remove it, or remove `form`")
    if process.bed is None and any(target.has(key) for key in needing_a_bed):
        reason += " without a bed"
    if target.is_broken("bed") or target.is_broken("formats"):
        target.count_all_as_used()
    target.finish(reason)
    return process


def steepest_overhang(target: Section) -> float | None:
    """Radians from the vertical that a 3D layout must keep to, known before the layout is read."""
    process = SOLID_PROCESSES.get(target.data.get("process", ""))
    return process.read_overhang(target) if process else None
