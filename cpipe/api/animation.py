"""A flat design as an animation of its paths growing, for `cpipe animate`."""

from __future__ import annotations

from pathlib import Path

from PIL import Image

from cpipe import api
from cpipe.design.model import Design, Part
from cpipe.emit.pictures.gif_file import gif_bytes
from cpipe.emit.pictures.growth import growth_frames
from cpipe.errors import UsageError
from cpipe.fabricate.job import FlatJob
from cpipe.pipeline import Progress, quietly
from cpipe.processes.base import FlatProcess
from cpipe.store.files import write_atomically


def frames_of(
    design: Design, *, longest: int, part: str | None = None, progress: Progress = quietly
) -> list[Image.Image]:
    """The growth of the named part, or of the first flat one, `longest` pixels across. Of a batch, the first piece."""
    name = _flat_part(design, part).name
    result = api.check(design, progress=progress)
    (job,) = (job for job in result.jobs if job.part.name == name)
    assert isinstance(job, FlatJob)
    if not job.sample.drawing.curves:
        raise UsageError(f"{name} has no paths to grow, only lettering in a font; leave out `font`, or add a pattern")
    progress("drawing the frames")
    return growth_frames(job.sample, result.design, longest)


def write_gif(frames: list[Image.Image], path: Path) -> None:
    """Write or replace a looping GIF."""
    write_atomically(path, gif_bytes(frames))


def _flat_part(design: Design, name: str | None) -> Part:
    named = [part for part in design.parts if name in (None, part.name)]
    if not named:
        names = ", ".join(part.name for part in design.parts)
        raise UsageError(f"--part {name}: {design.name} has no such part; choose from {names}")
    for part in named:
        if isinstance(part.process, FlatProcess) and not part.form:
            return part
    raise UsageError(
        f"{name or design.name} is 3D, and `cpipe animate` draws only flat designs; "
        "give one with a flat layout and no `form`, or see this one with `cpipe serve`"
    )
