"""manifest.json: what a build wrote, from what, and what it found."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from cpipe.design.model import Design
from cpipe.emit.model import File
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.model import Sheet

NAME = "manifest.json"
RESOLVED_NAME = "design.resolved.yaml"
FORMAT_VERSION = 1


def write(
    design: Design, jobs: Sequence[Job], files: Sequence[File], *, design_hash: str, versions: dict[str, str]
) -> File:
    """The manifest of `files`, which does not list itself. `design_hash` is that of the resolved design."""
    content = {
        "format_version": FORMAT_VERSION,
        "name": design.name,
        "title": design.title,
        "seed": design.seed,
        "design_sha256": design_hash,
        "versions": versions,
        "parts": [_part_entry(job) for job in jobs],
        "files": [_file_entry(file) for file in files],
        "findings": [finding.as_data() for job in jobs for finding in job.findings],
    }
    text = json.dumps(content, indent=1) + "\n"
    return File(NAME, text.encode(), role="record")


def _file_entry(file: File) -> dict[str, Any]:
    return {
        "path": file.path,
        "part": file.part,
        "format": file.format,
        "role": file.role,
        "sha256": file.sha256,
        **file.details,
    }


def _part_entry(job: Job) -> dict[str, Any]:
    sheets = job.sheets if isinstance(job, FlatJob) else job.plates
    seams = job.seam_counts if isinstance(job, FlatJob) else {}
    entry: dict[str, Any] = {
        "name": job.part.name,
        "process": job.process.name,
        "size_mm": job.size,
        "pieces": job.piece_count,
        "seams": seams,
        "cut_length_mm": job.cut_length,
        "mass_g": job.mass,
        "sheets": [_sheet_entry(sheet) for sheet in sheets],
    }
    if job.batch:
        entry["batch"] = len(job.batch)
    return entry


def _sheet_entry(sheet: Sheet) -> dict[str, Any]:
    return {
        "size_mm": sheet.size,
        "use": round(sheet.use, 3),
        "used_length_mm": round(sheet.used_length, 1),
    }
