"""What has to be made, how often, and in what order. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from PIL import Image

from cpipe.common.arrays import Floats
from cpipe.emit.guide.wording import POLYGON_NAMES, letters, plural
from cpipe.emit.naming import Stems
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.model import outer_points
from cpipe.fabricate.print_positions import places_behind
from cpipe.geometry.affine import IN_PLACE, MIRROR, Affine
from cpipe.processes.workshop import SunMethod, Workshop

SQUARE_TOLERANCE = 0.01  # the share by which a square's area may miss that of its sides


@dataclass(frozen=True, eq=False)
class Prints:
    """The sun prints that one negative makes."""

    method: SunMethod
    outline: Floats  # (n, 2), convex, as the negative was drawn
    places: tuple[Affine, ...]  # one for each print, to where it hangs
    window: Floats | None  # (n, 2), the corners of the tiles that it fits, if it fits any
    letter: str  # names it on the map; empty if nothing hangs in front of it
    negatives: int = 1  # in a batch, each of which is printed for all the places

    @property
    def count(self) -> int:
        """How many to make."""
        return len(self.places) * self.negatives

    @property
    def shape(self) -> str:
        """What its tiles are called, such as "triangles"; empty if it fits none."""
        if self.window is None:
            return ""
        corners = len(self.window)
        name = POLYGON_NAMES.get(corners, f"{corners}-sided tile")
        tile = shapely.Polygon(self.window)
        if corners == 4 and tile.area > (1 - SQUARE_TOLERANCE) * (tile.length / 4) ** 2:
            name = "square"
        return plural(self.count, name)


@dataclass(frozen=True, eq=False)
class Task:
    """One part, with its files and its picture."""

    job: Job
    stems: Stems
    picture: Image.Image
    prints: Prints | None  # if it is a negative

    @property
    def name(self) -> str:
        """The part's."""
        return self.job.part.name

    @property
    def workshop(self) -> Workshop:
        """The words and rates of its machine."""
        return self.job.process.workshop

    @property
    def runs(self) -> int:
        """How often each of its files is made."""
        if self.prints and self.workshop.single_use:
            return len(self.prints.places)
        return 1

    @property
    def has_map(self) -> bool:
        """Whether it has flat pieces to lay out, or a batch's pieces to tell apart."""
        if self.job.batch:
            return self.has_assembly or any(copy.label for copy in self.job.batch)
        return self.has_assembly

    @property
    def has_assembly(self) -> bool:
        """Whether several flat pieces make up one finished thing."""
        return isinstance(self.job, FlatJob) and len(self.job.pieces) > max(1, len(self.job.batch))

    @property
    def has_seams(self) -> bool:
        """Whether it was parted to fit its bed."""
        return isinstance(self.job, FlatJob) and len(self.job.pieces) > len(self.job.body.pieces)

    def file_name(self, index: int) -> str:
        """The file of one sheet or solid, with each extension that the machine takes: "lid.dxf / .svg"."""
        extensions = " / ".join(f".{kind}" for kind in self.job.process.working_formats)
        return self.stems.outputs[index] + extensions


def tasks_of(jobs: Sequence[Job], stems: Sequence[Stems], pictures: Sequence[Image.Image]) -> list[Task]:
    """The parts in working order: negatives first, so that their prints can dry while the rest is made."""
    fronts = fronts_of(jobs)
    # Soaking changes a dye's colour, so all the prints of a piece are made as the largest must be.
    negatives = [job for job in jobs if isinstance(job.process.method(max(job.size)), SunMethod)]
    longest = max((max(job.size) for job in negatives), default=0.0)

    tasks = []
    for job, own_stems, picture in zip(jobs, stems, pictures, strict=True):
        method = job.process.method(longest if fronts else max(job.size))
        prints = None
        if isinstance(job, FlatJob) and isinstance(method, SunMethod):
            prints = _prints_of(job, method, fronts)
            if fronts:
                prints = replace(prints, letter=letters(negatives.index(job)))
        tasks.append(Task(job, own_stems, picture, prints))
    return sorted(tasks, key=lambda task: task.prints is None)


def fronts_of(jobs: Sequence[Job]) -> list[FlatJob]:
    """The parts that would hang in front of a print; of a batch, its first."""
    flat_jobs = [job for job in jobs if isinstance(job, FlatJob) and not job.part.form]
    return [job.sample for job in flat_jobs if job.process.look.hangs_in_front]


def outline_of(job: FlatJob) -> Floats:
    """The corners of the finished part's convex hull, shaped (n, 2)."""
    points = outer_points(job.pieces)
    if job.process.mirror:
        points = MIRROR(points)
    return shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(points)))[:-1]


def _prints_of(job: FlatJob, method: SunMethod, fronts: Sequence[FlatJob]) -> Prints:
    places = places_behind(job.drawing, [front.drawing for front in fronts])
    fits_tiles = places[0] is not IN_PLACE
    return Prints(
        method=method,
        outline=outline_of(_largest(job)),
        places=tuple(places),
        window=job.drawing.layers[0].crop_corners if fits_tiles else None,
        letter="",
        negatives=max(1, len(job.batch)),
    )


def _largest(job: FlatJob) -> FlatJob:
    """The job itself, or the one of its batch that needs the most paper."""
    return max((copy.job for copy in job.batch), key=lambda each: each.size[0] * each.size[1], default=job)
