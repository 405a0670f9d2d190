"""Making one flat part again with some of its keys changed. Keys are counted from the part, as in `stroke.width`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from shapely.errors import ShapelyError

from cpipe import pipeline
from cpipe.design.batch.copies import BATCH_KEY
from cpipe.design.load import loads
from cpipe.design.model import Design, Part
from cpipe.errors import CpipeError
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.failures import OperationError
from cpipe.reading.document import dotted
from cpipe.reading.yaml.schema import PARTS_KEY, RESIZE_KEY

Change = Mapping[str, str]  # keys, and their values as `--set` takes them

FAILURES = (CpipeError, OperationError, ShapelyError)  # a change that ends in one is not offered


@dataclass(frozen=True)
class Trials:
    """A part as its resolved design has it, but for the keys in `defaults`, which follow whatever is changed."""

    design: Design
    part: Part
    defaults: tuple[str, ...] = ()

    @property
    def record(self) -> dict[str, Any]:
        """The part's sections in the resolved design."""
        sections: dict[str, Any] = self.design.record[PARTS_KEY][self.part.name]
        return sections

    @property
    def scale_keys(self) -> list[str]:
        """Its count of cells or its tiling's edge, if it has one."""
        layout = self.record["layout"]
        return [f"layout.{key}" for kind, key in (("cells", "cells"), ("tiling", "edge")) if kind in layout]

    def loaded(self, change: Change, without: Iterable[str] = ()) -> Design | None:
        """A design of this part alone, changed and `without` some more keys. None if that is no valid design."""
        data = {key: value for key, value in self.design.record.items() if key not in (PARTS_KEY, BATCH_KEY)}
        data |= deepcopy(self.record)
        if "paths" in change:  # a resolved design gives each member its own
            for _, member in members_of(data["layout"]):
                member.pop("paths", None)
        if self.part.goal:  # spares measuring the work again
            data[RESIZE_KEY] = f"{100 * self.part.scale:f}%"
        for key in (*self.defaults, *without):
            section, name = key.split(".")
            data[section].pop(name, None)
        with suppress(*FAILURES):
            return loads(json.dumps(data, ensure_ascii=False), settings=change, given=self.design.stored_files)
        return None

    def settings(self, change: Change) -> dict[str, str]:
        """The change as `load` takes it, for this part alone. `paths` also goes to each member that has its own."""
        keys = dict(change)
        if "paths" in keys:
            members = dict(members_of(self.record["layout"]))
            patterns = [key for key, member in members.items() if not {"text", "group"} & member["layout"].keys()]
            own = [key for key in members if self.part.source_of(key).has("paths")]
            keys |= {f"{key}.paths": keys["paths"] for key in own}
            if patterns and all(key.startswith(tuple(own)) for key in patterns):
                del keys["paths"]
        return {dotted((*self.part.source.path, key)): value for key, value in keys.items()}

    def made(self, change: Change) -> FlatJob | None:
        """The changed part in one piece, with the findings about its material. None if it cannot be made."""
        design = self.loaded(change)
        if design is None:
            return None
        with suppress(*FAILURES):
            return pipeline.make_unsplit(design.parts[0])
        return None


def members_of(layout: dict[str, Any], key: str = "layout") -> Iterator[tuple[str, dict[str, Any]]]:
    """The key and record of each member of a resolved layout, however deep."""
    for index, member in enumerate(layout.get("group", [])):
        entry = f"{key}.group[{index}]"
        yield entry, member
        yield from members_of(member["layout"], f"{entry}.layout")


def as_change(settings: Mapping[str, str], part: Part) -> dict[str, str]:
    """A finding's cure, with its keys counted from the part."""
    prefix = dotted((*part.source.path, ""))
    return {key.removeprefix(prefix): value for key, value in settings.items()}


def in_words(change: Change) -> str:
    """Such as "set paths to auto and layout.edge to 30mm"."""
    *others, last = (f"{key} to {value}" for key, value in change.items())
    return f"set {', '.join(others)} and {last}" if others else f"set {last}"
