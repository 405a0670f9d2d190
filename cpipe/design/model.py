"""The typed design. Lengths are millimetres, angles radians and colours #rrggbb."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cpipe.design.strokes import Stroke
from cpipe.errors import Problem
from cpipe.forms.base import Form
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Layout
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.reading.document import Source
from cpipe.reading.section import Questions
from cpipe.reading.yaml.overrides import steps_of
from cpipe.reading.yaml.schema import PARTS_KEY

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font


class Side(StrEnum):
    """A side of the box round the finished work."""

    WIDTH = "width"
    HEIGHT = "height"

    @property
    def axis(self) -> int:
        """The coordinate along it. Height is the last: y in the plane, and z in a solid."""
        return 0 if self is Side.WIDTH else -1


@dataclass(frozen=True)
class SizeGoal:
    """The finished size that `resize` asks of a design's largest part."""

    side: Side
    length: float
    source: Source
    is_met: bool = False  # the finished work has been measured, and not only its layout


@dataclass(frozen=True, eq=False)
class Part:
    """One layout, with the paths drawn in it, their stroke and the process that makes it."""

    name: str
    layout: Layout
    paths: PathRules
    stroke: Stroke
    process: FlatProcess | SolidProcess
    seed: int
    tolerance: float  # largest distance from a true curve to the drawn one
    form: Form | None = None  # the 3D object that the flat layout becomes
    batch: tuple[BatchEntry, ...] = ()  # if it has any, these are made instead, on shared sheets
    scale: float = 1.0  # from `resize`; the layout is placed under it, and `stroke` and `process` include it
    unresized: Part | None = None  # the part as it is written, if `resize` has changed it
    goal: SizeGoal | None = None
    has_choices: bool = False  # cpipe chose the size of its tiles, or its paths
    questions: Questions = field(default_factory=dict, repr=False)  # every key that its sections take

    @property
    def source(self) -> Source:
        """The part's entry under `parts`, or the top of a design that lists none."""
        top = Source(self.process.source.document, ())
        return top.child(PARTS_KEY, self.name) if top.has(PARTS_KEY) else top

    @property
    def layout_source(self) -> Source:
        """Its `layout` section, whether its own or inherited."""
        return self.source_of("layout")

    def source_of(self, setting: str) -> Source:
        """A key such as `stroke.width`, in the part's own section or else the one that it inherits."""
        path = tuple(int(step) if step.isdecimal() else step for step in steps_of(setting))
        if self.source.has(str(path[0])):
            return self.source.child(*path)
        return Source(self.source.document, path)

    def workload(self) -> Workload:
        """The estimated work of one piece."""
        written = self.layout.estimate(self.paths, self.tolerance / self.scale)
        return replace(written, span=written.span * self.scale)

    def site(self) -> Site:
        """A fresh place for the layout, on the origin."""
        return Site(
            rules=self.paths,
            width=self.stroke.width,
            placement=Affine.scaling(self.scale, self.layout.dimension),
            seed=self.seed,
            tolerance=self.tolerance,
            framed=self.stroke.per_tile,
            stroke_source=self.stroke.source,
        )


@dataclass(frozen=True, eq=False)
class BatchEntry:
    """One row, seed or set of copies. Its part has the same name, stock and machine as the others."""

    part: Part
    label: str = ""  # whose piece it is, for maps and captions: "Zoë", "seed 3"
    origin: str = ""  # how findings and errors name it: "row 4 (Zoë)"; the same from a stored table
    copies: int = 1


@dataclass(frozen=True, eq=False)
class Design:
    """A whole piece, checked and ready to build."""

    name: str  # names the output files
    title: str  # shown to people
    seed: int
    parts: tuple[Part, ...]
    wall: str  # the colour behind the mock-up
    paper: str  # the colour of undyed paper in the mock-up
    record: dict[str, Any]  # the resolved design as plain data, with angles in degrees
    notes: tuple[Problem, ...]  # harmless settings that no part uses
    guide_units: str = "mm"  # in which people are shown lengths first
    # What a rebuild needs of the files that the design names, under the names that `record` gives them.
    stored_files: dict[str, bytes] = field(default_factory=dict, repr=False)
    source_paths: tuple[Path, ...] = ()  # where those files were read
    # With a table, `record` is its first row's. This is then the resolved design, with `{column}` still in it.
    template: dict[str, Any] | None = None
    questions: Questions = field(default_factory=dict, repr=False)  # the keys that are no part's own

    @property
    def fonts(self) -> tuple[Font, ...]:
        """The fonts that its lettering uses, each once."""
        parts = [*self.parts, *(entry.part for part in self.parts for entry in part.batch)]
        layouts = [layout for part in parts for layout in part.layout.basic_layouts]
        return tuple(dict.fromkeys(font for layout in layouts for font in layout.fonts))

    def workload(self) -> Workload:
        """The estimated work of every piece of every part."""
        workload = Workload()
        for part in self.parts:
            for entry in part.batch or [BatchEntry(part)]:
                workload += entry.part.workload().times(entry.copies)
        return workload
