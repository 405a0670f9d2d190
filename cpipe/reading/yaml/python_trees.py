"""Dicts, lists, NumPy values and Shapely polygons → the nodes that a design's text would give."""

from __future__ import annotations

from collections.abc import Mapping as AnyMapping
from dataclasses import dataclass, field
from numbers import Real
from os import PathLike

import numpy as np
from shapely.geometry.base import BaseGeometry

from cpipe.errors import DesignError, Place
from cpipe.reading.document import KeyPath, dotted
from cpipe.reading.drawings.polygon_files import polygon_dxf
from cpipe.reading.scalars import Misread, fold
from cpipe.reading.yaml.python_values import as_typed
from cpipe.reading.yaml.syntax import MOST_DEPTH, TOO_DEEP
from cpipe.reading.yaml.tree import MOST_VALUES, NOT_IN_TEXT, Mapping, Node, Scalar, Sequence

_OUTLINE_SECTIONS = ("within", "window", "blank")
_LISTS = (list, tuple, range, np.ndarray)


def holds_geometry(value: object, depth: int = 0) -> bool:
    """Whether the value is a Shapely geometry, or has one in its dicts and lists."""
    if isinstance(value, AnyMapping):
        value = list(value.values())
    if isinstance(value, list | tuple | np.ndarray) and np.iterable(value) and depth < MOST_DEPTH:
        return any(holds_geometry(item, depth + 1) for item in value)
    return isinstance(value, BaseGeometry)


@dataclass
class TreeMaker:
    """Makes nodes that all lie at `place`. A polygon becomes the name of a file, which is added to `drawings`."""

    place: Place
    drawings: dict[str, bytes] = field(default_factory=dict)
    _count: int = 0

    def node(self, value: object, path: KeyPath) -> Node:
        """The node for the value at `path`. Raises DesignError for a value that no design can hold."""
        self._count += 1
        if self._count > MOST_VALUES:
            raise self._error(path, f"the design is over the limit of {MOST_VALUES:,} values; use fewer")
        if len(path) > MOST_DEPTH:
            raise self._error(path[:1], TOO_DEEP)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]

        if isinstance(value, BaseGeometry):
            return self.mapping(self._with_drawing({"shape": value}, path), path)
        if isinstance(value, AnyMapping):
            return self.mapping(dict(value), path)
        if isinstance(value, _LISTS):
            items = [self.node(item, (*path, index)) for index, item in enumerate(value)]
            return Sequence(self.place, NOT_IN_TEXT, items, flow=False)
        if value is None:
            return Scalar(self.place, NOT_IN_TEXT, "", quoted=False)
        if isinstance(value, str | PathLike | Real | np.bool_):
            return Scalar(self.place, NOT_IN_TEXT, as_typed(value), quoted=isinstance(value, str))
        raise self._error(path, f"expected a number, str, list, dict or Shapely polygon, not {type(value).__name__}")

    def mapping(self, section: dict[str, object], path: KeyPath) -> Mapping:
        """As `node`, for a dict."""
        if isinstance(section.get("shape"), BaseGeometry):
            section = self._with_drawing(section, path)
        entries = []
        for key, value in section.items():
            name = Scalar(self.place, NOT_IN_TEXT, str(key), quoted=True)
            entries.append((name, self.node(value, (*path, name.text))))
        return Mapping(self.place, NOT_IN_TEXT, entries=entries, flow=False)

    def _with_drawing(self, section: dict[str, object], path: KeyPath) -> dict[str, object]:
        """The outline's keys, with a `file` in place of the polygon under `shape`."""
        keys = [fold(step) for step in path if isinstance(step, str) and not step.isdigit()]
        if not keys or keys[-1] not in _OUTLINE_SECTIONS:
            places = "layout.within, layout.window or target.blank, or as the `shape` of one"
            raise self._error(path, f"takes no Shapely geometry; give a polygon as {places}")
        if "file" in section:
            raise self._error((*path, "file"), "a polygon is given too; keep one shape")
        others = dict(section)
        polygon = others.pop("shape")
        assert isinstance(polygon, BaseGeometry)
        name = f"polygon-{len(self.drawings) + 1}.dxf"
        try:
            self.drawings[name] = polygon_dxf(polygon, in_place=others.keys().isdisjoint({"width", "height"}))
        except Misread as mistake:
            raise self._error(path, str(mistake)) from None
        return {"file": name, **others}

    def _error(self, path: KeyPath, message: str) -> DesignError:
        return DesignError.at(self.place, message, key=dotted(path))
