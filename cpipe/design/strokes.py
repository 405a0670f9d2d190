"""Reading the `stroke` section: how paths become material."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.design.shading import Shading, read_shading
from cpipe.geometry.width import Width
from cpipe.layouts.base import Layout
from cpipe.layouts.choosing.model import Lace
from cpipe.layouts.model import Layer
from cpipe.layouts.placing import read_width
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.processes.blanks import BlankShape
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.reading.document import Source
from cpipe.reading.section import Section

CROP_RIM_IN_WIDTHS = 2  # the default rim of a cropped tiling, which holds the cut ends of its strokes
STENCIL_BORDER = 15.0  # mm; room for tape, and for a brush to stray
SLOT_IN_STROKES = 2.0  # a slot has its full width only in the middle, so it is wider than an even stroke
SLOTS_IN_A_CAPITAL = 7  # lighter lettering looks faint in paint

# Defaults are rounded so that they read well in the resolved design.
_WIDTH_DECIMALS = 2
_GAP_DECIMALS = 6


@dataclass(frozen=True)
class Stroke:
    """A part's `stroke` section. Lengths are millimetres, and a rim of 0 is none."""

    width: Width  # with shading, the thinnest
    min_gap: float  # narrower gaps between strokes are filled
    filled_corners: bool
    per_tile: bool  # each tile is a piece of its own
    rim: float
    crop_rim: float  # for a cropped tiling, whose default differs
    source: Source
    shading: Shading | None = None

    def shades(self, layer: Layer) -> bool:
        """Whether the layer follows the picture. Lettering does not, nor a group's member with a width of its own."""
        return self.shading is not None and layer.tiled and self.gives_width_of(layer)

    def gives_width_of(self, layer: Layer) -> bool:
        """Whether the layer takes its width from this section."""
        return layer.member is None or layer.member.stroke.path == self.source.path


def read_stroke(stroke: Section, layout: Layout, process: FlatProcess | SolidProcess, lace: Lace | None) -> Stroke:
    """Read the section with defaults that suit the layout and the process, and report what clashes with them.

    `lace` is what `paths: auto` chose, if it holds.
    """
    shading = None
    with stroke.attempt():
        shading = read_shading(stroke, layout, process)
    if shading:
        width = Width.even(shading.thinnest)
        usual_width = max(shading.thinnest, round(process.stroke_width(layout), _WIDTH_DECIMALS))
        reason = "with shading, whose thinnest and thickest give the widths"
        if stroke.has("width"):
            stroke.reading.idle.setdefault((*stroke.path, "width"), reason)
    else:
        width = _read_width(stroke, layout, process, lace)
        usual_width = width.widest
    min_gap = stroke.get("min_gap", round(process.min_gap(), _GAP_DECIMALS))

    filled_corners = False
    per_tile = False
    rim = 0.0
    crop_rim = 0.0
    tiled = [each for each in layout.basic_layouts if each.has_tiles]
    if _is_stencil(process):
        border = stroke.optional("rim", float)
        rim = crop_rim = STENCIL_BORDER if border is None else border
        _check_stencil(stroke, shading)
    elif tiled:
        filled_corners = stroke.get("corners", "filled") == "filled"
        per_tile = stroke.get("pieces", "joined") == "per-tile"
        laces = [lace] if lace else layout.members_laces
        usual_rim = max(each.rim for each in laces) if laces else CROP_RIM_IN_WIDTHS * usual_width
        rim, crop_rim = _read_rims(stroke, tiled, usual_rim, usual_width)

    if per_tile:
        _check_per_tile(stroke, layout, process)
    if _etches_tiles(process) and not tiled:
        blank_key = (*process.source.path, "blank")
        stroke.reading.document.report(blank_key, "text has no tile; use rectangle or circle")
    without_tiles = "in 3D" if layout.dimension == 3 else "on lettering"
    stroke.finish("on a stencil" if _is_stencil(process) else without_tiles)
    return Stroke(
        width=width,
        min_gap=min_gap,
        filled_corners=filled_corners,
        per_tile=per_tile,
        rim=rim,
        crop_rim=crop_rim,
        source=stroke.source,
        shading=shading,
    )


def _read_width(stroke: Section, layout: Layout, process: FlatProcess | SolidProcess, lace: Lace | None) -> Width:
    default = lace.stroke if lace else round(process.stroke_width(layout), _WIDTH_DECIMALS)
    if _is_stencil(process):
        default = round(_slot_width(layout, default), _WIDTH_DECIMALS)
    width = read_width(stroke, default)
    assert width is not None
    tapers = width.centre != width.tip
    if tapers and not any(each.takes_taper for each in layout.basic_layouts):
        stroke.fail("width", "a taper has no effect on a flower, which shapes its own stem; give one width")
    return width


def _read_rims(stroke: Section, tiled: list[Layout], crop_default: float, width: float) -> tuple[float, float]:
    """The rim of the layouts that are not cropped, and of those that are."""
    cropped = [each.is_cropped for each in tiled]
    if all(cropped):
        rim = stroke.get("rim", crop_default)
    elif not any(cropped):
        rim = stroke.get("rim", 0.0)
    else:
        # No one number stands for both defaults, so the resolved design gets none. A rebuild must find
        # the same default from the width alone.
        given = stroke.optional("rim", float)
        if given is None:
            return 0.0, CROP_RIM_IN_WIDTHS * width
        rim = given
    return rim, rim


def _check_per_tile(stroke: Section, layout: Layout, process: FlatProcess | SolidProcess) -> None:
    """Report whatever stops each tile from being a piece of its own."""
    if not all(each.has_tiles and each.has_polygons for each in layout.basic_layouts):
        stroke.fail("pieces", "per-tile needs polygons, and this layout has text or a curved region; use joined")
    if any(each.has_openings for each in layout.basic_layouts):
        stroke.fail("pieces", "a window or a label needs one joined body; use joined, or remove it")
    if not isinstance(process, FlatProcess):
        return
    if process.treatment.blank and not _etches_tiles(process):
        stroke.fail("pieces", "per-tile etching makes a pane of each tile; add `blank: tile` to the target")
    if process.fittings:
        stroke.fail("pieces", "holes, hubs and loops need one joined body; use joined, or remove them")


def _is_stencil(process: FlatProcess | SolidProcess) -> bool:
    return isinstance(process, FlatProcess) and isinstance(process.treatment, Stencilling)


def _slot_width(layout: Layout, stroke_width: float) -> float:
    """The default width of a stencil's slots, where `stroke_width` is that of ordinary strokes."""
    if any(each.has_tiles for each in layout.basic_layouts):
        return SLOT_IN_STROKES * stroke_width
    from cpipe.layouts.text.settings import TextSettings  # here, so that other designs never load the fonts' code

    if isinstance(layout, TextSettings) and layout.max_width is None:  # which might shrink the letters
        return max(stroke_width, layout.height / SLOTS_IN_A_CAPITAL)
    return stroke_width


def _check_stencil(stroke: Section, shading: Shading | None) -> None:
    """Report whatever one sheet of slots cannot do."""
    if shading:
        stroke.fail("shading", "a stencil's slots cannot follow a picture; remove it, or target.stencil")
    if stroke.data.get("pieces") == "per-tile":
        stroke.fail("pieces", "a stencil is one sheet; remove it, or target.stencil")


def _etches_tiles(process: FlatProcess | SolidProcess) -> bool:
    """Whether it etches on blanks in the shape of the tiles."""
    if not isinstance(process, FlatProcess) or process.treatment.blank is None:
        return False
    return process.treatment.blank.shape is BlankShape.TILE
