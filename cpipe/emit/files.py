"""Every file of a build, written in parallel and listed in a fixed order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from cpipe.common.progress import Step
from cpipe.design.load import resolved_text
from cpipe.design.model import Design
from cpipe.emit import manifest
from cpipe.emit.fabrication import fabrication_files
from cpipe.emit.model import File, Label
from cpipe.emit.naming import Stems, stems_of
from cpipe.emit.versions import versions
from cpipe.fabricate.job import Job
from cpipe.parallel.pool import side_by_side
from cpipe.parallel.threads import in_parallel


def all_files(design: Design, jobs: Sequence[Job], progress: Callable[[str], None]) -> tuple[File, ...]:
    """Fabrication files, pictures, the guide, copies of named files, the resolved design and, last, the manifest.

    `progress` is told as each sheet or solid is begun, from any thread.
    """
    resolved = File(manifest.RESOLVED_NAME, resolved_text(design).encode(), role="record")
    label = Label(
        design=design.name,
        title=design.title,
        part=design.name,
        seed=design.seed,
        design_hash=resolved.sha256,
        fonts=design.fonts,
    )
    all_stems = stems_of(jobs)

    from_aside, for_machines = side_by_side(
        aside=partial(_for_people, design, jobs, all_stems, label),
        here=partial(_for_machines, jobs, all_stems, label, progress),
    )
    for_people, used_versions = from_aside
    sources = [File(name, data, role="record") for name, data in design.stored_files.items()]
    files = [*for_machines, *for_people, *sources, resolved]
    return (*files, manifest.write(design, jobs, files, design_hash=resolved.sha256, versions=used_versions))


def _for_machines(
    jobs: Sequence[Job], stems: Sequence[Stems], label: Label, progress: Callable[[str], None]
) -> list[File]:
    outputs = []
    for job, own in zip(jobs, stems, strict=True):
        outputs += [(job, index, stem) for index, stem in enumerate(own.outputs)]
    total = len(outputs) + 1  # the pictures and the guide count as one

    def write_output(number: int) -> list[File]:
        job, index, stem = outputs[number]
        progress(Step(f"writing {stem}", done=number, total=total))
        return fabrication_files(job, index, stem, replace(label, part=job.part.name))

    written = in_parallel(write_output, range(len(outputs)))
    progress(Step("drawing the pictures and the guide", done=len(outputs), total=total))
    return list(chain.from_iterable(written))


def _for_people(
    design: Design, jobs: Sequence[Job], stems: Sequence[Stems], label: Label
) -> tuple[list[File], dict[str, str]]:
    """The files, and the versions for the manifest, which are slow to find."""
    # Imported here, so that Pillow and ReportLab load while the other files are being written.
    from cpipe.emit.presentation import pictures_and_guide

    return pictures_and_guide(design, jobs, stems, label), versions()
