"""A part made ready for the workshop: flat pieces on sheets, or solids."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import shapely

from cpipe.common.findings import Finding
from cpipe.design.model import Part
from cpipe.fabricate.backing import backings_under
from cpipe.fabricate.congruent_pieces import alike_groups
from cpipe.fabricate.joints import Seam
from cpipe.fabricate.model import Sheet, bounds_of
from cpipe.geometry.plane.areas import moved, polygons_of
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.processes.materials import Material
from cpipe.processes.printing import RELIEF, FlatPrint
from cpipe.thicken.model import FlatBody, Piece, Solid

Made = TypeVar("Made")


@dataclass(frozen=True, eq=False)
class Copy(Generic[Made]):
    """One finished thing of a batch."""

    job: Made  # its entry made alone, in its own coordinates; all the entry's copies share it
    label: str
    position: int  # of its entry in the batch, counted from 1
    repeat: int  # how many copies of the same entry come before it
    numbers: range  # of its pieces or solids among all those of the batch

    def piece_names(self, whose: str) -> list[str]:
        """What a map calls its pieces: `whose`, and if there are several, each one's number on its own map."""
        if len(self.numbers) == 1:
            return [whose]
        prefix = f"{whose}/" if whose else ""
        return [f"{prefix}{number}" for number in range(1, len(self.numbers) + 1)]


@dataclass(frozen=True, eq=False)
class FlatJob:
    """`body` is the finished work, and `pieces` are the same after splitting, in the order of their numbers.

    `seams` are where split pieces meet. Film has none, as its pages are only taped edge to edge.
    With a `batch`, the pieces of all its copies lie side by side, and `drawing` is that of the first.
    """

    part: Part
    process: FlatProcess
    drawing: Drawing
    body: FlatBody
    pieces: tuple[Piece, ...]
    sheets: tuple[Sheet, ...]
    findings: tuple[Finding, ...]
    seams: tuple[Seam, ...] = ()
    widened: float = 0.0  # mm² of material added beside seams that would have been too thin
    batch: tuple[Copy[FlatJob], ...] = ()

    @property
    def sample(self) -> FlatJob:
        """The job itself, or the first of its batch."""
        return self.batch[0].job if self.batch else self

    @property
    def output_count(self) -> int:
        """How many files it has in each format."""
        return len(self.sheets)

    @property
    def corner_count(self) -> int:
        """Points in its outlines and marks, as a measure of the work of drawing it."""
        cutouts = [piece.cutout for piece in self.pieces]
        return int(shapely.get_num_coordinates([(each.shape, each.engraved, each.scored) for each in cutouts]).sum())

    @cached_property
    def alike(self) -> tuple[tuple[int, ...], ...]:
        """The numbers of all the pieces, in groups that could take each other's places. A group may hold just one."""
        return alike_groups(self.pieces)

    @cached_property
    def size(self) -> tuple[float, ...]:
        """Width and height of the finished part, then its thickness if it has one, in millimetres.

        A form has the width, depth and height of the assembled object.
        """
        if self.batch:
            return _largest(copy.job.size for copy in self.batch)
        if self.body.assembly:
            return _rounded(self.body.assembly.size)
        low, high = bounds_of(self.pieces)
        sides = list(high - low)
        if self.process.thickness:
            sides.append(self.depth)
        return _rounded(sides)

    @cached_property
    def shapes(self) -> tuple[shapely.Polygon, ...]:
        """Each separate piece of material in its place in the work, in millimetres, with no allowance for kerf."""
        placed = [moved(piece.cutout.shape, piece.placement) for piece in self.pieces]
        return tuple(polygon for area in placed for polygon in polygons_of(area))

    @property
    def piece_count(self) -> int:
        """Separate pieces of material."""
        return sum(int(shapely.get_num_geometries(piece.cutout.shape)) for piece in self.pieces)

    @property
    def seam_counts(self) -> dict[str, int]:
        """How many seams are "keyed", and how many only "glued", "welded" or "taped". Empty with no seams."""
        if not self.seams:
            return {}
        keyed = sum(seam.keyed for seam in self.seams)
        plain = self.process.workshop.joined
        return {"keyed": keyed, plain: len(self.seams) - keyed}

    @property
    def cut_length(self) -> float:
        """Millimetres that a laser cuts through."""
        if not self.process.is_cut_out:
            return 0.0
        return round(sum(item.cutout.cut_length for sheet in self.sheets for item in sheet.items), 1)

    @property
    def mass(self) -> float:
        """Grams of a print, if it is printed solid."""
        area = sum(piece.cutout.shape.area for piece in self.pieces)
        raised = self.relief * sum(piece.cutout.engraved.area for piece in self.pieces)
        return _grams(area * self.process.thickness + raised + self._backing_volume, self.process.material)

    @property
    def _backing_volume(self) -> float:
        if self.process.backing is None:
            return 0.0
        areas = backings_under(self.pieces, self.body.pieces, self.process)
        return self.process.backing.thickness * sum(area.area for area in areas)

    @property
    def depth(self) -> float:
        """Millimetres through one piece, with its backing and raised text."""
        backing = self.process.backing.thickness if self.process.backing else 0.0
        return backing + self.process.thickness + self.relief

    @property
    def relief(self) -> float:
        """Millimetres by which text stands above a print; 0 if none does."""
        has_marks = any(not piece.cutout.engraved.is_empty for piece in self.pieces)
        return RELIEF if has_marks and isinstance(self.process, FlatPrint) else 0.0


@dataclass(frozen=True, eq=False)
class SolidJob:
    """A 3D part, with a solid for each print.

    With a `batch`, the solids of all its copies share `plates`, and `drawing` is that of the first.
    """

    part: Part
    process: SolidProcess
    drawing: Drawing
    solids: tuple[Solid, ...]
    findings: tuple[Finding, ...]
    plates: tuple[Sheet, ...] = ()  # with none, each solid has a file to itself
    batch: tuple[Copy[SolidJob], ...] = ()

    @property
    def output_count(self) -> int:
        """How many files it has in each format."""
        return len(self.plates or self.solids)

    @property
    def corner_count(self) -> int:
        """Vertices in its meshes, as a measure of the work of drawing it."""
        return sum(len(solid.mesh.vertices) for solid in self.solids)

    @cached_property
    def size(self) -> tuple[float, ...]:
        """Width, depth and height of the finished part, in millimetres."""
        if self.batch:
            return _largest(copy.job.size for copy in self.batch)
        corners = np.concatenate([mesh.bounds for solid in self.solids for mesh in (solid.mesh, solid.backing) if mesh])
        return _rounded(np.ptp(corners, axis=0))

    @property
    def shapes(self) -> tuple[shapely.Polygon, ...]:
        """Empty, since a solid has no flat pieces."""
        return ()

    @property
    def piece_count(self) -> int:
        """Separate prints."""
        return len(self.solids)

    @property
    def cut_length(self) -> float:
        """Nothing is cut."""
        return 0.0

    @property
    def mass(self) -> float:
        """Grams, if it is printed solid."""
        return _grams(sum(solid.volume for solid in self.solids), self.process.material)


Job = FlatJob | SolidJob


def piece_names(job: Job) -> list[str]:
    """What a map calls each piece or solid, in the order of their numbers. A batch's plain copies have no name."""
    if job.batch:
        return [name for copy in job.batch for name in copy.piece_names(copy.label)]
    count = len(job.pieces) if isinstance(job, FlatJob) else len(job.solids)
    return [str(number) for number in range(1, count + 1)]


def _largest(sizes: Iterable[tuple[float, ...]]) -> tuple[float, ...]:
    """A batch's size is the least that holds any one of its pieces."""
    return _rounded(np.max(list(sizes), axis=0))


def _rounded(sides: Iterable[float]) -> tuple[float, ...]:
    return tuple(round(float(side), 2) for side in sides)


def _grams(cubic_millimetres: float, material: Material) -> float:
    return round(cubic_millimetres * material.density / 1000, 1)
