"""Collecting findings, each with the key that cures it. Lengths are millimetres."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code, Finding
from cpipe.design.model import Part
from cpipe.design.scaling import written_length
from cpipe.fabricate.checks.places import on_pieces
from cpipe.reading.document import KeyPath, Source, dotted
from cpipe.reading.yaml.schema import PARTS_KEY
from cpipe.thicken.model import Piece

MOST_PLACES = 200
STEPS_PER_MM = 100  # a cure is given to a hundredth of a millimetre

_TYPED_LENGTH = re.compile(r"(-?[\d.]+)mm")  # as `typed` writes one
_LAYOUT_SIZES = (("layout", "edge"), ("layout", "diameter"), ("layout", "size"))


@dataclass(frozen=True)
class Remedy:
    """A key to change, and how.

    `advice` says it for people, with `{key}` for the key's name. It goes into output files, so it must
    read the same for the resolved design. `value` is as `--set` takes it, or None if none is known.
    `others` are further keys that must change with it.
    """

    key: Source
    advice: str
    value: str | None = None
    others: tuple[tuple[Source, str], ...] = ()


@dataclass
class Report:
    """The findings of one part so far."""

    part: Part
    findings: list[Finding] = field(default_factory=list)
    pieces: tuple[Piece, ...] = ()  # of a flat part; places are moved onto them

    def add(self, code: Code, places: Iterable[Floats], *, trouble: str, cause: Remedy) -> None:
        """`places` are on the finished piece. Nothing is added without one."""
        if code is not Code.PATTERN_CLIPPED:  # its places show what lies off the piece
            places = on_pieces(list(places), self.pieces)
        # Adding zero turns -0.0 into 0.0.
        distinct = sorted({tuple((np.round(place, 1) + 0.0).tolist()) for place in places})
        if not distinct:
            return
        cause = _before_resizing(cause, self.part)
        step = math.ceil(len(distinct) / MOST_PLACES)
        setting = dotted(_within_part(cause.key))
        finding = Finding(
            code=code,
            part=self.part.name,
            message=f"{trouble}; {cause.advice.replace('{key}', setting)}",
            setting=setting,
            places=tuple(distinct[::step]),
            written_at=cause.key.place,
            cure=self._cure(cause),
        )
        self.findings.append(finding)

    def add_by_cause(self, code: Code, with_causes: Iterable[tuple[Floats, Remedy]], *, trouble: str) -> None:
        """One finding for each key, with the first cause that names it."""
        causes: dict[KeyPath, Remedy] = {}
        places: dict[KeyPath, list[Floats]] = {}
        for place, cause in with_causes:
            causes.setdefault(cause.key.path, cause)
            places.setdefault(cause.key.path, []).append(place)
        for path, cause in causes.items():
            self.add(code, places[path], trouble=trouble, cause=cause)

    def _cure(self, cause: Remedy) -> dict[str, str]:
        """The keys are the part's own, so that other parts that share a section are left alone."""
        if cause.value is None:
            return {}
        changes = [(cause.key, cause.value), *cause.others]
        return {dotted((*self.part.source.path, *_within_part(key))): value for key, value in changes}


def _before_resizing(cause: Remedy, part: Part) -> Remedy:
    """Checks measure the finished work, but a cure is written into the design, which `resize` then scales."""
    if part.unresized is None or cause.value is None:
        return cause
    if part.goal is not None and _within_part(cause.key) in _LAYOUT_SIZES:
        return replace(cause, advice=f"{cause.advice}; resize would undo that, so change resize instead", value=None)

    def written(match: re.Match[str]) -> str:
        return f"{written_length(part, cause.key.path, float(match[1])):g}mm"

    value = _TYPED_LENGTH.sub(written, cause.value)
    if value == cause.value:
        return cause
    return replace(cause, advice=f"{cause.advice} (write {value}, which resize then scales)", value=value)


def _within_part(key: Source) -> KeyPath:
    return key.path[2:] if key.path[0] == PARTS_KEY else key.path


def rounded_up(length: float) -> float:
    """The next length that is short to type. One that is already so, but for rounding, stays."""
    return math.ceil(length * STEPS_PER_MM - 1e-6) / STEPS_PER_MM


def typed(*lengths: float) -> str:
    """A length, or a list of several, with units so that it holds in a design in inches too."""
    words = [f"{round(float(length), 2) + 0.0:g}mm" for length in lengths]
    return words[0] if len(words) == 1 else f"[{', '.join(words)}]"


def raising(key: Source, least: float) -> Remedy:
    """The key is a length that must be `least` or more."""
    length = rounded_up(least)
    return Remedy(key, f"raise {{key}} to {length:g} mm or more", typed(length))
