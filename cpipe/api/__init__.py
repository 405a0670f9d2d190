"""The Python API, through which programs, the command line and the page run the stages.

docs/api.md lists the names that are kept stable. Stages with slow libraries are imported where they are needed.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from shapely.errors import ShapelyError

from cpipe import pipeline
from cpipe.common.arguments import as_path, require_function, wrong_type
from cpipe.common.findings import Finding
from cpipe.common.notes import Note
from cpipe.common.progress import Notice
from cpipe.design import limits
from cpipe.design.load import DesignMapping
from cpipe.design.load import load as load
from cpipe.design.model import Design as Design
from cpipe.design.remedies import with_remedy
from cpipe.errors import GeometryError
from cpipe.fabricate.job import Job
from cpipe.geometry.failures import OperationError
from cpipe.pipeline import Progress, quietly

if TYPE_CHECKING:
    from cpipe.emit.model import File
    from cpipe.emit.views import Preview

DesignLike = Design | DesignMapping | str | PathLike[str]

OUTPUTS = Path("outputs")  # where builds go unless told otherwise
LONGEST_FOLDER_NAME = 199  # bytes; file systems allow 255
FORBIDDEN_IN_FOLDER_NAMES = '/\\:*?"<>|'  # on one system or another


@dataclass(frozen=True, eq=False)
class Result:
    """A design computed in memory. In Jupyter it shows as a picture."""

    design: Design = field(repr=False)
    jobs: tuple[Job, ...] = field(repr=False)
    progress: Progress = field(default=quietly, repr=False)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The warnings about every part, in the order of the parts."""
        return tuple(finding for job in self.jobs for finding in job.findings)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """Advice that is no warning: on settings with no effect, then on dense parts. Made when first asked for."""
        from cpipe.api.advice.opening import dense_note

        with _geometry_errors():
            dense = [dense_note(self.design, job) for job in self.jobs]
        return (*map(Note, notes(self.design)), *filter(None, dense))

    @cached_property
    def files(self) -> tuple[File, ...]:
        """Every file of the output folder, made when first asked for."""
        with _geometry_errors():
            return pipeline.emit(self.design, self.jobs, self.progress)

    def write(self, out: str | PathLike[str] | None = None) -> Path:
        """Replace the build in `out`, by default outputs/<design name>/, wholly or not at all."""
        from cpipe.store.folder import refuse_to_lose

        folder = default_folder(self.design) if out is None else as_path("out", out)
        refuse_to_lose(self.design.source_paths, folder, self.files)
        pipeline.store(self.files, folder)
        return folder

    def picture(self, longest: int = 800) -> bytes:
        """A PNG of the whole design, about `longest` pixels across."""
        from cpipe.emit.pictures.overview import design_picture
        from cpipe.emit.pictures.png_file import png_bytes

        if not isinstance(longest, int | float | np.number):
            raise wrong_type("longest", longest, "a number of pixels")
        return png_bytes(design_picture(self.jobs, self.design, longest))

    def figures(self, part: int) -> list[str]:
        """Short phrases on the size, pieces, sheets and material of a part. Parts count from 0."""
        from cpipe.emit import summary

        return summary.figures(self.jobs[part])

    def preview(self, part: int, view: str) -> Preview:
        """What the page draws of a part. A view that the part does not have gives its first one."""
        from cpipe.emit import views

        return views.preview(self.design, self.jobs, part=part, wanted=view)

    def _repr_png_(self) -> bytes:
        return self.picture()


def check(design: DesignLike, *, progress: Progress = quietly) -> Result:
    """Compute the design and its findings. Writes nothing."""
    require_function("progress", progress)
    loaded = _loaded(design)
    announce_size(loaded, progress)
    with _geometry_errors():
        jobs = pipeline.make_all(loaded, progress)
        if any(job.findings for job in jobs):
            from cpipe.api.advice.cures import with_gentle_cures

            progress("trying cures")
            jobs = tuple(with_gentle_cures(loaded, job) for job in jobs)
    return Result(design=loaded, jobs=jobs, progress=progress)


def announce_size(design: Design, progress: Progress) -> None:
    """Tell `progress` the size of a design that will take long. An ordinary one gets no report."""
    size = limits.size_if_large(design.workload())
    if size:
        progress(Notice(size))


def build(design: DesignLike, out: str | PathLike[str] | None = None, *, progress: Progress = quietly) -> Result:
    """Compute the design and write its output folder."""
    result = check(design, progress=progress)
    result.write(out)
    return result


def centre_lines(design: DesignLike) -> dict[str, Any]:
    """The placed paths, as `cpipe paths` prints them. In a batch, a part is listed for each row or seed."""
    from cpipe.emit.centre_lines import part_data

    parts = []
    for part in _loaded(design).parts:
        if not part.batch:
            parts.append(part_data(part.name, pipeline.draw(part)))
        for entry in part.batch:
            data = part_data(part.name, pipeline.draw(entry.part))
            parts.append({**data, "label": entry.label, "copies": entry.copies})
    return {"parts": parts}


def notes(design: Design) -> list[str]:
    """A line for each setting that is no mistake, but has no effect or a surprising one."""
    from cpipe.emit import summary

    return summary.notes(design)


def write_font(path: Path) -> None:
    """Write the central path typeface as a TrueType font."""
    from cpipe.emit.formats.truetype import truetype
    from cpipe.store.files import write_atomically

    write_atomically(path, truetype())


def default_folder(design: Design, parent: Path = OUTPUTS) -> Path:
    """A folder in `parent` named after the design, as long as that name cannot lead anywhere else."""
    if _is_ordinary_folder_name(design.name):
        return parent / design.name
    return parent / safe_name(design.name)


def safe_name(text: str) -> str:
    """`text` reduced to what any system takes as the name of a file or folder."""
    from cpipe.emit.naming import safe_stem

    return safe_stem(text)


def _is_ordinary_folder_name(name: str) -> bool:
    from cpipe.emit.naming import is_windows_device

    return (
        name.isprintable()
        and not is_windows_device(name)
        and name == name.strip(". ")
        and 0 < len(name.encode()) <= LONGEST_FOLDER_NAME
        and set(name).isdisjoint(FORBIDDEN_IN_FOLDER_NAMES)
    )


def _loaded(design: DesignLike) -> Design:
    loaded = design if isinstance(design, Design) else pipeline.read(design)
    with _geometry_errors():
        return pipeline.sized(loaded)


@contextmanager
def _geometry_errors() -> Iterator[None]:
    """Turn a library's failure into an error that says what to try."""
    try:
        yield
    except OperationError as error:
        raise with_remedy(error) from error
    except ShapelyError as error:
        raise GeometryError(
            f"a geometry step failed ({error}); change stroke.width or the tolerance a little"
        ) from error
    except MemoryError as error:
        raise GeometryError(
            "there is not enough memory for this design; use fewer tiles or a larger tolerance"
        ) from error
