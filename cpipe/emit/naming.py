"""File names that are safe on every system and never collide."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from cpipe.fabricate.job import FlatJob, Job

LONGEST_STEM = 100  # bytes; file systems allow 255, and numbers and extensions are still to come
LEAST_DIGITS = 2  # in the number of a sheet or solid

_UNSAFE = re.compile(r"[^\w-]+")
_OWN_STEMS = {"guide", "mockup", "manifest"}
_WINDOWS_PORTS = {f"{port}{number}" for port in ("com", "lpt") for number in "0123456789¹²³"}
_WINDOWS_DEVICES = {"con", "prn", "aux", "nul", "conin$", "conout$"} | _WINDOWS_PORTS
RESERVED_STEMS = _OWN_STEMS | _WINDOWS_DEVICES


@dataclass(frozen=True)
class Stems:
    """The names of one part's files, without extensions. `outputs` has one for each sheet or solid."""

    part: str
    outputs: tuple[str, ...]
    has_template: bool = False
    holds_light: bool = False

    @property
    def preview(self) -> str:
        """The name of the part's picture."""
        return f"{self.part}-preview"

    @property
    def lit(self) -> str:
        """The name of the part's picture with a light in it, if it holds one."""
        return f"{self.part}-lit"

    @property
    def template(self) -> str:
        """The name of the part's full-size template, if it has one."""
        return f"{self.part}-template"

    @property
    def folded(self) -> set[str]:
        """All the names, as a file system that ignores letter case sees them."""
        names = [self.part, self.preview, *self.outputs]
        if self.has_template:
            names.append(self.template)
        if self.holds_light:
            names.append(self.lit)
        return {name.casefold() for name in names}


def safe_stem(name: str) -> str:
    """A file name that cannot leave its folder, hide, or pass for an option."""
    plain = _UNSAFE.sub(_marks_and_underscore, unicodedata.normalize("NFC", name)).strip("_-")
    shortened = plain.encode()[:LONGEST_STEM].decode(errors="ignore")
    if is_windows_device(shortened):
        return f"{shortened}_"
    return shortened or "part"


def is_windows_device(name: str) -> bool:
    """Whether Windows forbids a file or folder of this name, as it does `con` and `Aux.old`."""
    return name.partition(".")[0].rstrip().casefold() in _WINDOWS_DEVICES


def _marks_and_underscore(unsafe: re.Match[str]) -> str:
    """The marks that complete the letter before, such as Indian scripts' vowels, and an underscore for the rest."""
    follows_letter = unsafe.string[: unsafe.start()][-1:].isalpha()
    marks = "".join(takewhile(_is_mark, unsafe[0])) if follows_letter else ""
    return marks if marks == unsafe[0] else f"{marks}_"


def _is_mark(character: str) -> bool:
    return unicodedata.category(character) in ("Mn", "Mc")


def holds_light(job: Job) -> bool:
    """Whether it is a lamp, a lantern or the like."""
    return job.part.form is not None and job.part.form.holds_light


def stems_of(jobs: Sequence[Job]) -> list[Stems]:
    """The names for each job. A part's name gains underscores until none of them is taken."""
    taken = set(RESERVED_STEMS)
    found = []
    for job in jobs:
        count = job.output_count
        has_template = isinstance(job, FlatJob) and job.process.template is not None
        stems = _numbered(safe_stem(job.part.name), count, has_template, holds_light(job))
        while stems.folded & taken:
            stems = _numbered(stems.part + "_", count, has_template, holds_light(job))
        taken |= stems.folded
        found.append(stems)
    return found


def _numbered(stem: str, count: int, has_template: bool, is_lamp: bool) -> Stems:
    if count == 1:
        return Stems(part=stem, outputs=(stem,), has_template=has_template, holds_light=is_lamp)
    digits = max(LEAST_DIGITS, len(str(count)))
    outputs = tuple(f"{stem}-{number:0{digits}}" for number in range(1, count + 1))
    return Stems(part=stem, outputs=outputs, has_template=has_template, holds_light=is_lamp)
