"""The pattern as the shape of the pieces."""

from __future__ import annotations

from cpipe.processes.treatments.base import Treatment


class Cutting(Treatment):
    """The strokes are the material, whether it is cut from a sheet, printed in 3D or printed on film."""

    strokes_are_material = True
