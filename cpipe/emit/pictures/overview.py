"""The one picture that stands for a part, or for a whole design."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import Image, ImageOps

from cpipe.design.model import Design
from cpipe.emit.pictures import captions, mockup, previews
from cpipe.emit.pictures.finished import finished_findings
from cpipe.emit.pictures.scenes import sample_of, scene_of, shown_in_space, stands_in_space
from cpipe.fabricate.batches.display import shown
from cpipe.fabricate.job import FlatJob, Job

LONGEST = 1500  # pixels
LIT_SIDE = 1000


def part_picture(job: Job, design: Design, longest: int = LONGEST) -> Image.Image:
    """The finished part with its findings marked, `longest` pixels along its longer side."""
    if isinstance(job, FlatJob) and not stands_in_space(job):
        return _flat_picture(job, design, longest)
    from cpipe.emit.pictures import render

    image = render.solid_preview(shown_in_space(job), design, longest)
    if isinstance(job, FlatJob) and job.findings:  # their places are on the flat pieces, which go below
        pieces = _flat_picture(job, design, image.width)
        image = ImageOps.expand(image, (0, 0, 0, pieces.height), design.wall)
        image.paste(pieces, ((image.width - pieces.width) // 2, image.height - pieces.height))
    return image


def _flat_picture(job: FlatJob, design: Design, longest: int) -> Image.Image:
    on_show = shown(job)
    image, view = previews.flat_preview(on_show, design, longest)
    captions.mark_findings(image, finished_findings(on_show), view.to_pixels)
    return image


def lit_part_picture(job: Job, side: int = LIT_SIDE) -> Image.Image:
    """A part that holds a light, lit in a dark room, in a square of `side` pixels. Of a batch, the first."""
    from cpipe.emit.pictures.lit import lit_picture

    has_fitting = bool(getattr(job.part.form, "fitting", None))  # only round forms have the attribute
    return lit_picture(scene_of(sample_of(job)), side, hangs=has_fitting)


def design_picture(jobs: Sequence[Job], design: Design, longest: int) -> Image.Image:
    """The mock-up if there is one, or else the parts side by side. `longest` is in pixels."""
    if mockup.has_mockup(jobs):
        return mockup.mockup(jobs, design, longest)
    if len(jobs) == 1:
        return _single_view(jobs[0], design, longest)
    labelled = [(_single_view(job, design, longest), job.part.name) for job in jobs]
    return captions.grid(labelled, cell=longest // 2, background=design.wall, fonts=design.fonts)


def _single_view(job: Job, design: Design, longest: int) -> Image.Image:
    if stands_in_space(job):
        from cpipe.emit.pictures import render

        # The main view takes two thirds of a solid's preview.
        return render.solid_preview(shown_in_space(job), design, longest * 3 // 2, main_only=True)
    return part_picture(job, design, longest)
