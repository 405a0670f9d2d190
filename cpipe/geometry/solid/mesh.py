"""A triangle mesh as plain arrays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """A surface of triangles, which may be coloured for previews."""

    vertices: Floats  # (n, 3), in millimetres
    faces: Ints  # (m, 3) vertex numbers, anticlockwise seen from outside
    tints: Ints | None = None  # (m,) each face's index in `palette`
    palette: tuple[str | None, ...] = (None,)  # None is the part's own colour

    @property
    def bounds(self) -> Floats:
        """The lowest and highest corners of its box, shape (2, 3). An axis at a time is several times as quick."""
        return np.array([(axis.min(), axis.max()) for axis in self.vertices.T]).T
