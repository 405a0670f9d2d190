"""A piece for each tile: a frame cut to its strokes, or a pane marked with them. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field

from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, mitred, moved, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.kites import kites
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Layer
from cpipe.processes.base import FlatProcess
from cpipe.processes.blanks import MarkStyle
from cpipe.thicken.cropping import within_rim
from cpipe.thicken.etching import engraved, scored
from cpipe.thicken.fragments import without_crumbs
from cpipe.thicken.model import Cutout, Piece
from cpipe.thicken.scoring import as_lines
from cpipe.thicken.thickened_motifs import Stamp, Stamps

ROUNDING = 1e-6  # mm; a tile that only touches the rim is still whole
SLIVER_SHARE = 0.8  # of the stroke's tip width; a cropped frame that is nowhere this wide is left out


@dataclass
class FrameMaker:
    """Makes the pieces of one drawing. `fused` collects an (x, y) in each kind of frame that became a blob."""

    stamps: Stamps
    stroke: Stroke
    process: FlatProcess
    tolerance: float
    fused: list[Floats] = field(default_factory=list)

    def pieces(self, layer: Layer) -> list[Piece]:
        """One for each cell that the window leaves enough of. Whole tiles of one stamp share a cutout."""
        window = None
        inside_rim: Area = Polygon()
        tile_rim = self.stroke.rim
        if layer.window is not None:
            window = layer.window
            inside_rim = self._inside_rim(window)
            tile_rim = 0.0  # the rim follows the window instead

        pieces = []
        whole_cutouts: dict[Stamp, Cutout] = {}
        for cell in layer.cells:
            stamp, placement = self.stamps.for_cell(cell)
            if window is None or inside_rim.contains(Polygon(cell.vertices)):
                if stamp not in whole_cutouts:
                    whole_cutouts[stamp] = self._whole(stamp, placement, rim=tile_rim)
                cutouts = [whole_cutouts[stamp]]
            else:
                back = placement.inverse()
                cutouts = self._cropped(stamp, layer, window=moved(window, back), inside_rim=moved(inside_rim, back))
            pieces += [Piece(cutout=cutout, placement=placement, colour=cell.colour) for cutout in cutouts]
        return pieces

    def _whole(self, stamp: Stamp, placement: Affine, rim: float) -> Cutout:
        """The frame stays inside its tile, so that neighbours fit together."""
        if self._is_scored:
            return self._scored_pane(stamp, tile=stamp.tile)
        parts = self._strokes_and_corners(stamp)
        if rim:
            parts.append(only_area(stamp.tile.difference(mitred(stamp.tile, -rim))))
        closed = close_gaps(union(parts), self.stroke.min_gap, self.tolerance)
        frame = only_area(closed.intersection(stamp.tile))
        if stamp.is_fused(frame):
            self.fused.append(stamp.place_in_tile(placement))
        return self._cutout(frame, tile=stamp.tile)

    def _cropped(self, stamp: Stamp, layer: Layer, *, window: Area, inside_rim: Area) -> list[Cutout]:
        """For a tile that `window`, in the stamp's coordinates, crosses. A concave one can cut it in several."""
        cutouts = []
        for tile_left in polygons_of(stamp.tile.intersection(window)):
            cutout = self._remnant(stamp, layer, tile_left, window=window, inside_rim=inside_rim)
            if cutout is not None:
                cutouts.append(cutout)
        return cutouts

    def _remnant(self, stamp: Stamp, layer: Layer, tile_left: Area, *, window: Area, inside_rim: Area) -> Cutout | None:
        """For one connected part of a cropped tile. None if too little is left."""
        if mitred(tile_left, -stamp.tip_radius).is_empty:
            return None
        if self._is_scored:
            return self._scored_pane(stamp, tile=tile_left)

        rim = tile_left.difference(inside_rim)
        uncropped = union([*self._strokes_and_corners(stamp), rim])
        cropped = only_area(uncropped.intersection(tile_left))
        closed = close_gaps(cropped, self.stroke.min_gap, self.tolerance)
        frame = only_area(closed.intersection(tile_left))
        if self.process.etching:  # the pane is needed, however little is marked on it
            return self._cutout(frame, tile=tile_left)
        if mitred(frame, -stamp.tip_radius * SLIVER_SHARE).is_empty:
            return None
        if self.process.can_fall_apart:
            frame = without_crumbs(frame, layer, window, self.tolerance)
        return self._cutout(frame, tile=tile_left)

    def _strokes_and_corners(self, stamp: Stamp) -> list[Area]:
        """With filled corners, a kite carries the strokes into each corner of the tile, however sharp."""
        if not self.stroke.filled_corners:
            return [stamp.shape]
        inset_tile = mitred(stamp.tile, -stamp.tip_radius)
        return [stamp.shape, *kites(inset_tile, stamp.ends, stamp.tip_radius, self.tolerance, sharpest=0)]

    def _inside_rim(self, window: Area) -> Area:
        if self.stroke.crop_rim > ROUNDING:
            return within_rim(window, self.stroke.crop_rim - ROUNDING, self.tolerance)
        return mitred(window, ROUNDING)

    @property
    def _is_scored(self) -> bool:
        return self.process.etching is not None and self.process.etching.mark is MarkStyle.SCORE

    def _scored_pane(self, stamp: Stamp, tile: Area) -> Cutout:
        return scored(tile, as_lines(stamp.paths), face=tile, tolerance=self.tolerance)

    def _cutout(self, frame: Area, tile: Area) -> Cutout:
        if self.process.etching:
            return engraved(tile, frame, face=tile, tolerance=self.tolerance)
        return Cutout(tidy(frame, self.tolerance))
