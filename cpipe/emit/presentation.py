"""The files for people: a preview of each part, the mock-up, the guide and the templates."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from PIL import Image

from cpipe.design.model import Design
from cpipe.emit.guide.wording import LengthFormat
from cpipe.emit.model import File, Label
from cpipe.emit.naming import Stems, holds_light
from cpipe.emit.pictures.captions import caption
from cpipe.emit.pictures.mockup import has_mockup, mockup
from cpipe.emit.pictures.overview import lit_part_picture, part_picture
from cpipe.emit.pictures.png_file import png_bytes
from cpipe.emit.pictures.scenes import stands_in_space
from cpipe.emit.summary import size_of_each
from cpipe.fabricate.batches.display import indices_shown
from cpipe.fabricate.job import FlatJob, Job

MOCKUP_PIXELS = 2000  # along the longer side
PICTURE_THREADS = 4  # each holds a large picture's working memory


def pictures_and_guide(design: Design, jobs: Sequence[Job], stems: Sequence[Stems], label: Label) -> list[File]:
    """The previews and lit pictures in the order of the jobs, any mock-up, the guide, and any templates."""
    # Pillow and NumPy work outside the interpreter's lock, so pictures are drawn while ReportLab loads,
    # and compressed while the guide is laid out.
    # A lamp's pictures take turns in one thread, so that each reuses the memory of the last.
    with ThreadPoolExecutor(max_workers=PICTURE_THREADS) as pool, ThreadPoolExecutor(max_workers=1) as in_turn:
        whole = pool.submit(mockup, jobs, design, MOCKUP_PIXELS) if has_mockup(jobs) else None
        parts = [(in_turn if holds_light(job) else pool).submit(part_picture, job, design) for job in jobs]
        lamps = {job: in_turn.submit(lit_part_picture, job) for job in jobs if holds_light(job)}
        from cpipe.emit.guide import booklet

        templates = _templates(design, jobs, stems, label)
        pictures = [part.result() for part in parts]
        mockup_picture = whole.result() if whole else None

        # Each file gets a copy: the guide shows no caption, and Pillow cannot save one image in two threads at once.
        files = []
        for job, own, picture in zip(jobs, stems, pictures, strict=True):
            files.append(pool.submit(_preview_file, picture.copy(), job, design, own.preview))
            if job in lamps:
                files.append(pool.submit(_lit_file, lamps[job].result(), job, own.lit))
        if mockup_picture:
            files.append(pool.submit(_mockup_file, mockup_picture.copy()))
        guide = booklet.write(design, jobs, pictures=pictures, mockup=mockup_picture, stems=stems, label=label)
    return [*(file.result() for file in files), File("guide.pdf", guide, role="guide"), *templates]


def _templates(design: Design, jobs: Sequence[Job], stems: Sequence[Stems], label: Label) -> list[File]:
    from cpipe.emit.guide import template

    files = []
    for job, own in zip(jobs, stems, strict=True):
        if isinstance(job, FlatJob) and own.has_template:
            data = template.write(job, LengthFormat(design.guide_units), replace(label, part=job.part.name))
            files.append(File(f"{own.template}.pdf", data, role="guide", part=job.part.name))
    return files


def _preview_file(image: Image.Image, job: Job, design: Design, stem: str) -> File:
    """The caption is drawn on `image`."""
    caption(image, _caption(job, LengthFormat(design.guide_units)))
    return File(f"{stem}.png", png_bytes(image), role="preview", part=job.part.name)


def _caption(job: Job, ruler: LengthFormat) -> str:
    size = ruler.size(job.size)
    if not job.batch:
        return size
    is_assembly = isinstance(job, FlatJob) and stands_in_space(job)
    shown_count = 1 if is_assembly else len(indices_shown(job))
    amount = f"a batch of {len(job.batch)}"
    if shown_count < len(job.batch):
        amount = f"{shown_count} from {amount}"
    return f"{amount}, {size_of_each(job, size)}"


def _lit_file(image: Image.Image, job: Job, stem: str) -> File:
    return File(f"{stem}.png", png_bytes(image), role="preview", part=job.part.name)


def _mockup_file(image: Image.Image) -> File:
    return File("mockup.png", png_bytes(image), role="preview")
