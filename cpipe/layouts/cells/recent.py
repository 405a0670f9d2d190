"""The mosaics that were made last. Most changes to a design leave its cells alone, and symmetric ones are slow."""

from __future__ import annotations

import threading

from cpipe.geometry.plane.areas import Area
from cpipe.layouts.cells.mosaic import Mosaic
from cpipe.layouts.cells.symmetric_mosaic import symmetric_mosaic
from cpipe.layouts.cells.symmetry import Symmetry, mosaic
from cpipe.layouts.site import Site
from cpipe.paths.draws import Draws

MOST_KEPT = 64  # enough for a class list

_kept: dict[object, Mosaic] = {}  # oldest first
_keeping = threading.Lock()


def mosaic_at(site: Site, outline: Area, count: int, symmetry: Symmetry) -> Mosaic:
    """The mosaic for the site's seed. A draft gets a rough one, unless the true one is kept or is quick to make."""
    key = (outline.wkb, count, site.seed, site.identity, symmetry)
    if kept := _kept.get(key):
        return kept
    draws = Draws(site.seed, *site.identity, "cells")
    if site.is_draft and symmetry.mirrors:
        return symmetric_mosaic(outline, count, draws, symmetry, is_rough=True)
    made = mosaic(outline, count, draws, symmetry)
    with _keeping:
        _kept[key] = made
        if len(_kept) > MOST_KEPT:
            del _kept[next(iter(_kept))]
    return made
