"""Turning solids to fit the bed, and placing them on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.fabricate.model import on_bed
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.fitting_angle import ROUNDING
from cpipe.processes.facts import Bed
from cpipe.thicken.model import Solid

QUARTER_TURN = Affine.turning(np.pi / 2, dimension=3)


def turned_to_fit(solids: Sequence[Solid], bed: Bed | None) -> tuple[Solid, ...]:
    """Each solid, given a quarter turn, or stood upright again, if it fits the bed only that way."""
    if bed is None:
        return tuple(solids)
    return tuple(_turned_to_fit(solid, bed) for solid in solids)


def fits_bed(solid: Solid, bed: Bed) -> bool:
    """Whether the solid, as it is posed, fits the bed's area, and its height where that is known."""
    size = np.ptp(on_bed(solid), axis=0)
    return all(side <= limit + ROUNDING for side, limit in zip(size, bed.sides, strict=False))


def centred_on(bed: Bed | None, solid: Solid) -> Floats:
    """The solid's vertices, shape (n, 3), as it is printed in the middle of the bed, or at the origin without one."""
    vertices = on_bed(solid)
    if bed:
        vertices[:, :2] += bed.corner_to_centre(vertices[:, :2].max(axis=0))
    return vertices


def _turned_to_fit(solid: Solid, bed: Bed) -> Solid:
    poses = [solid.pose, QUARTER_TURN @ solid.pose]
    if solid.may_print_upright:
        poses += [Affine.scaling(1, dimension=3), QUARTER_TURN]
    posed = (replace(solid, pose=pose) for pose in poses)
    return next((each for each in posed if fits_bed(each, bed)), solid)
