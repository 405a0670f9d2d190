"""What the page lays over a picture: dimensions, the bed, and handles to drag. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

from cpipe.design.model import Part
from cpipe.emit.model import dimensions
from cpipe.emit.paint_layers import Drawn
from cpipe.layouts.model import Layer
from cpipe.reading.document import KeyPath


def measures(part: Part, size: Sequence[float], *, fills_bounds: bool) -> Drawn:
    """The finished `size` in words, and the bed, if any, with the size that lies on it.

    If the piece `fills_bounds` of its picture, `sides` has the words for its width and height.
    """
    found: Drawn = {"size": dimensions(size) + (" each" if part.batch else "")}
    if fills_bounds:
        found["sides"] = [dimensions([side]) for side in size[:2]]
    if bed := part.process.bed:
        found["bed"] = {"words": dimensions(bed.area), "size": bed.area, "piece": size[:2]}
    return found


def handles(layers: Sequence[Layer]) -> list[Drawn]:
    """For each window and label: the `key` and value of its `at`, and its `bounds` in the picture.

    `matrix` takes a shift in the picture to a change of `at`. Of a repeated one, only the first copy is listed.
    """
    by_key: dict[str, Drawn] = {}
    for layer in layers:
        for anchor in layer.openings.anchors:
            key = _dotted((*anchor.path, "at"))
            matrix = anchor.placement.inverse().matrix.tolist()
            handle = {"key": key, "name": anchor.name, "at": anchor.at, "bounds": anchor.area.bounds, "matrix": matrix}
            by_key.setdefault(key, handle)
    return list(by_key.values())


def _dotted(path: KeyPath) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")
