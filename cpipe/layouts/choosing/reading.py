"""Filling in, by the rule, the keys that a design leaves out."""

from __future__ import annotations

import math
from collections.abc import Callable

from cpipe.layouts.base import Context, Layout
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Detail, Extent, Grain, Lace, Making
from cpipe.layouts.path_rules import PathRules, read_tile_rules
from cpipe.reading.section import Section, Stop

EDGE_DIGITS = 3
MOST_CELLS = 20_000  # as in the schema
WIDTH_DIGITS = 3
THINNEST_WRITTEN = 0.02  # mm; the least that the schema takes for a width
EXTENT_OF_REPEATS = Extent(area=200.0**2, mean_width=100.0, span=200.0)  # stands in for an outline where there is none


def chosen_tile_size(
    layout: Section,
    context: Context,
    extent: Extent | None,
    grain: Grain,
    least_width: float = rule.LEAST_WIDTH_FOR_TILINGS,
) -> float:
    """The rule's size of tile in the layout's own millimetres, steered by `detail`.

    `extent` is that of the layout's outline, if it has one. Stops if it is less than `least_width` strokes wide.
    """
    detail: Detail = layout.peek("detail", "medium")  # the resolved design has the numbers in its place
    making = context.making()
    scale = context.scale * making.resize
    finished = EXTENT_OF_REPEATS if extent is None else extent.scaled(scale)
    growth = rule.growth_needed(finished, grain, making, least_width)
    if extent is not None and growth > 1:
        if context.openings and least_width == rule.LEAST_WIDTH_FOR_CELLS:  # the extent is what they leave
            key = "window" if context.openings.windows else "label"
            advice = f"make it smaller, or make the whole design {math.ceil(100 * growth)} % of its size"
            raise layout.stop(key, f"leaves too little room for lace; {advice}")
        raise _too_small(layout, finished, growth, making)
    return rule.tile_size(finished, grain, making, detail) / scale


def read_edge(layout: Section, context: Context, grain: Grain, read_extent: Callable[[], Extent | None]) -> float:
    """`edge`, as it is written or as the rule chooses it for tiles that have `grain` at an edge of 1."""
    if layout.has("edge"):
        return layout.required("edge", float)
    layout.record["edge"] = None  # keeps its place ahead of the outline's keys, as when it is written
    size = chosen_tile_size(layout, context, read_extent(), grain)
    return layout.get("edge", rule.rounded(size / grain.tile_size, EDGE_DIGITS))


def read_cell_count(layout: Section, context: Context, grain: Grain, extent: Extent, mirrors: int) -> int:
    """`cells`, as it is written or as the rule chooses it for cells in the proportions of `grain`."""
    if layout.has("cells"):
        return layout.required("cells", int)
    size = chosen_tile_size(layout, context, extent, grain, rule.LEAST_WIDTH_FOR_CELLS)
    return layout.get("cells", min(rule.cell_count(extent, size, mirrors), MOST_CELLS))


def _too_small(layout: Section, extent: Extent, growth: float, making: Making) -> Stop:
    stroke = rule.least_stroke(extent, making)
    what = "picture shows" if making.shows_picture else "lace fits"
    fact = f"no {what} in this outline, {extent.span:.0f} mm long, with strokes of {stroke:g} mm"
    # A process may need wider strokes in a larger piece.
    growth *= rule.least_stroke(extent.scaled(growth), making) / stroke
    cures = [f"make it at least {math.ceil(extent.span * growth)} mm long ({math.ceil(100 * growth)} %)"]
    if making.finer_material:
        cures.append(making.finer_material)
    return layout.stop("within" if layout.has("within") else "size", f"{fact}; {', or '.join(cures)}")


def read_paths(layout: Layout, context: Context) -> tuple[PathRules, Lace | None]:
    """The layout's paths, and the rule's choices if `auto` holds. It changes only layouts of flat polygons."""
    paths = context.paths
    is_auto = paths.peek("auto", layout.is_auto_by_default)  # the resolved design has the numbers in its place
    tilework = layout.tilework() if is_auto else None
    if tilework is None:
        return layout.read_paths(paths), None

    making = context.making()
    scale = context.scale * making.resize
    grain = tilework.grain.scaled(scale)
    extent = tilework.extent.scaled(scale)
    stroke = rule.stroke_for(grain.pitch, extent, making)
    lace = Lace(
        stroke=_as_written(stroke, making),
        rim=_as_written(rule.rim_for(stroke, extent, making), making),
        paths={sides: rule.paths_for(sides, pitch, stroke, making) for sides, pitch in grain.pitches.items()},
        loop=rule.loop_for(stroke, extent) if layout.is_auto_by_default else {},
    )
    return read_tile_rules(paths, tilework.shapes, defaults=lace.paths), lace


def _as_written(width: float, making: Making) -> float:
    return max(rule.rounded(width / making.resize, WIDTH_DIGITS), THINNEST_WRITTEN)
