"""The one picture that stands for a part, or for a whole design."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import Image

from cpipe.design.model import Design
from cpipe.emit.pictures import captions, mockup, previews
from cpipe.emit.pictures.finished import finished_findings
from cpipe.fabricate.batches.display import shown
from cpipe.fabricate.job import Job, SolidJob

LONGEST = 1500  # pixels


def part_picture(job: Job, design: Design, longest: int = LONGEST) -> Image.Image:
    """The finished part with its findings marked, `longest` pixels along its longer side."""
    if isinstance(job, SolidJob):
        from cpipe.emit.pictures import render

        return render.solid_preview(shown(job), design, longest)
    on_show = shown(job)
    image, view = previews.flat_preview(on_show, design, longest)
    captions.mark_findings(image, finished_findings(on_show), view.to_pixels)
    return image


def design_picture(jobs: Sequence[Job], design: Design, longest: int) -> Image.Image:
    """The mock-up if there is one, or else the parts side by side. `longest` is in pixels."""
    if mockup.has_mockup(jobs):
        return mockup.mockup(jobs, design, longest)
    if len(jobs) == 1:
        return _single_view(jobs[0], design, longest)
    labelled = [(_single_view(job, design, longest), job.part.name) for job in jobs]
    return captions.grid(labelled, cell=longest // 2, background=design.wall, fonts=design.fonts)


def _single_view(job: Job, design: Design, longest: int) -> Image.Image:
    if isinstance(job, SolidJob):
        from cpipe.emit.pictures import render

        # The main view takes two thirds of a solid's preview.
        return render.solid_preview(shown(job), design, longest * 3 // 2, render.VIEWS[:1])
    return part_picture(job, design, longest)
