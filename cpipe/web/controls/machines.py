"""The machine that a user has: the processes that it can do, and its bed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

from cpipe.api.form_kinds import processes_for
from cpipe.common import resources
from cpipe.errors import UsageError
from cpipe.reading.scalars import fold, shown
from cpipe.reading.yaml.editing import set_value
from cpipe.reading.yaml.tree import Scalar
from cpipe.web.controls.changes import without
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.forms import form_kind
from cpipe.web.controls.model import Edit

MACHINE = "machine"  # the name of its control
_OF_ONE_PROCESS = ("material", "thickness", "kerf", "formats")  # keys that mean something else to another
_PAPER_SIZES = ("a4", "a3", "letter")
_SPELLINGS = {"xtool": "xTool", "omtech": "OMTech", "uls": "ULS", "vls": "VLS", "xl": "XL", "cr": "CR", "mk3": "MK3"}
_SPELLINGS |= {"mk4": "MK4", "p1s": "P1S", "h2d": "H2D", "12x12": "12 × 12 in", "12x24": "12 × 24 in"}


@dataclass(frozen=True)
class Machine:
    """One make of machine, or with no `bed`, any of its sort."""

    name: str
    label: str
    sort: str  # the heading that it is listed under
    processes: tuple[str, ...]  # the usual one first
    stock: str = ""  # what the presets of its materials are `for`
    bed: str = ""

    @property
    def materials(self) -> list[str]:
        """The names of the material presets that it takes."""
        presets = resources.table("presets")["materials"]
        return [name for name, preset in presets.items() if self.stock in (preset["for"], preset.get("also_for"))]

    def as_json(self) -> dict[str, object]:
        """What a page needs to list it."""
        return {"name": self.name, "label": self.label, "sort": self.sort, "materials": self.materials}


_CUTTER = Machine("craft-cutter", "Any craft cutter", "Craft cutters", ("craft-cutter",), "craft-cutter")
_LASER = Machine("laser", "Any laser", "Lasers", ("laser-cut", "laser-etch"), "laser")
_PRINTER = Machine("3d-printer", "Any 3D printer", "3D printers", ("fdm", "solarfast", "cyanotype"), "filament")
_OTHERS = (
    Machine("router", "CNC router", "Others", ("router",), "router"),
    Machine("service", "3D printing service", "Others", ("sls",), "powder"),
    Machine("plotter", "Pen plotter", "Others", ("plotter",)),
    Machine("office-printer", "Office printer", "Others", ("poster", "film")),
)


@cache
def machines() -> dict[str, Machine]:
    """Every machine by name, in the order listed. Each bed preset but a paper size is one."""
    makes = {sort: [sort] for sort in (_CUTTER, _LASER, _PRINTER)}
    for bed, preset in resources.table("presets")["beds"].items():
        if bed in _PAPER_SIZES:
            continue
        sort = _PRINTER if len(preset["size"]) == 3 else _LASER
        if preset.get("for") == _CUTTER.stock:
            sort = _CUTTER
        label = " ".join(_SPELLINGS.get(word, word.capitalize()) for word in bed.split("-"))
        makes[sort].append(replace(sort, name=bed, label=label, bed=bed))
    return {machine.name: machine for listed in (*makes.values(), _OTHERS) for machine in listed}


def machine_named(name: str) -> Machine:
    """Raises UsageError if there is none."""
    if name not in machines():
        raise UsageError(f"there is no machine {shown(name)}; choose one from the list")
    return machines()[name]


def machine_of(draft: Draft) -> Machine:
    """The make whose bed the part names, or else any machine that does its process."""
    node = draft.node(*draft.section("target"), "bed")
    bed = fold(node.text) if isinstance(node, Scalar) else ""
    able = [machine for machine in machines().values() if draft.part.process.name in machine.processes]
    return next((machine for machine in able if fold(machine.bed) == bed), able[0])


def process_on(draft: Draft, machine: Machine) -> str | None:
    """The process by which the machine would make the part: the present one if it can. None if it has none."""
    able = list(machine.processes)
    if draft.part.form:
        able = [name for name in able if name in processes_for(form_kind(draft))]
    elif draft.part.layout.dimension == 3:
        able = [name for name in able if name in ("fdm", "sls")]
    if draft.part.process.name in able:
        return draft.part.process.name
    return able[0] if able else None


def with_machine(draft: Draft, machine: Machine) -> Edit:
    """The text with the machine's process and bed. Whatever it cannot take is dropped."""
    process = process_on(draft, machine)
    if process is None:
        raise UsageError(f"{machine.label}: it cannot make this object; choose another machine or form")
    if machine == machine_of(draft):
        return Edit(draft.text)
    text, target = draft.with_own(draft.text, "target")
    if process != draft.part.process.name:
        text = set_value(text, (*target, "process"), process)
        for key in _OF_ONE_PROCESS:
            text = without(text, (*target, key))
        if machine.stock == _LASER.stock and form_kind(draft) in ("cylinder", "cone"):
            text = set_value(text, (*target, "material"), "paper")  # a board cannot be rolled
        if process in _CUTTER.processes:
            text = _with_plates_opened(draft, text)
    bed = (*target, "bed")
    text = set_value(text, bed, machine.bed) if machine.bed else without(text, bed)
    diameter = (*draft.section("layout"), "diameter")  # if it is too small for the machine, the refusal says so
    return Edit(text, asked=((*target, "process"), bed, diameter), removes_invalid_keys=True)


def _with_plates_opened(draft: Draft, text: str) -> str:
    """A blade cannot engrave a label's plate, so its letters stand in the lace instead."""
    for steps, question in draft.questions.items():
        if steps[-1] == "style" and question.answer == "plate":
            text = set_value(text, steps, "open")
    return text
