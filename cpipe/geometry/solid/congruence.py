"""Recognising that one set of 3D paths is a rotated and translated copy of another. Lengths are millimetres."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats

MOST_COMPARED = 8  # earlier figures, so that hundreds of unlike ones are not compared in every pair


def with_copies(figures: list[list[Floats]], slack: float) -> list[tuple[list[Floats], list[Floats]]]:
    """Each distinct list of paths, with the rigid motions, shape (3, 4), that take it to its later copies."""
    originals: list[tuple[list[Floats], list[Floats]]] = []
    for figure in figures:
        for original, motions in originals[-MOST_COMPARED:]:
            motion = motion_between(original, figure, slack)
            if motion is not None:
                motions.append(motion)
                break
        else:
            originals.append((figure, []))
    return originals


def motion_between(original: list[Floats], copy: list[Floats], slack: float) -> Floats | None:
    """The rigid motion, shape (3, 4), that takes each point of `original` to within `slack` of its match in `copy`.

    Paths have shape (n, 3), and paths and points are matched in their order. None if there is no such motion.
    """
    if [len(path) for path in original] != [len(path) for path in copy]:
        return None
    source = np.concatenate(original)
    target = np.concatenate(copy)
    source_middle = source.mean(axis=0)
    target_middle = target.mean(axis=0)

    # The best rotation, by Kabsch's method.
    left, _, right = np.linalg.svd((target - target_middle).T @ (source - source_middle))
    if np.linalg.det(left @ right) < 0:  # a mirror
        left[:, -1] *= -1
    turn = left @ right
    shift = target_middle - turn @ source_middle

    misses = np.linalg.norm(source @ turn.T + shift - target, axis=1)
    if misses.max() > slack:
        return None
    return np.column_stack([turn, shift])
