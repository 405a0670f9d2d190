"""A piece for each tile: a frame cut to its strokes. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field

from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, mitred, moved, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.kites import kites
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing, Layer
from cpipe.processes.base import FlatProcess
from cpipe.thicken.cropping import within_rim
from cpipe.thicken.fragments import without_fragments
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.thickened_motifs import ThickenedMotif, ThickenedMotifs

ROUNDING = 1e-6  # mm; a tile that only touches the rim is still whole
SLIVER_SHARE = 0.8  # of the stroke's tip width; a cropped frame that is nowhere this wide is left out


@dataclass
class FrameMaker:
    """Makes a frame for each tile. A subclass makes other pieces by overriding `_whole` and `_remnant`.

    `fused` collects an (x, y) in each kind of frame whose strokes have run together.
    """

    drawing: Drawing
    stroke: Stroke
    process: FlatProcess
    tolerance: float
    fused: list[Floats] = field(default_factory=list)

    def body(self) -> FlatBody:
        """The pieces of every layer. Raises GeometryError if there are none."""
        motifs = ThickenedMotifs(self.drawing, self.tolerance)
        pieces = [piece for layer in self.drawing.layers for piece in self._pieces(layer, motifs)]
        if not pieces:
            raise GeometryError("no frame is left inside the outline; use a larger outline or a narrower stroke")
        return FlatBody(pieces=tuple(pieces), fused=tuple(self.fused))

    def _pieces(self, layer: Layer, motifs: ThickenedMotifs) -> list[Piece]:
        """One for each cell that the window leaves enough of. Whole tiles of one thickened motif share a cutout."""
        window = None
        inside_rim: Area = Polygon()
        tile_rim = self.stroke.rim
        if layer.crop_outline is not None:
            window = layer.crop_outline
            inside_rim = self._inside_rim(window)
            tile_rim = 0.0  # the rim follows the window instead

        pieces = []
        whole_cutouts: dict[ThickenedMotif, Cutout] = {}
        for cell in layer.cells:
            motif, placement = motifs.for_cell(cell)
            if window is None or inside_rim.contains(Polygon(cell.vertices)):
                if motif not in whole_cutouts:
                    whole_cutouts[motif] = self._whole(motif, placement, rim=tile_rim)
                cutouts = [whole_cutouts[motif]]
            else:
                back = placement.inverse()
                cutouts = self._cropped(motif, layer, window=moved(window, back), inside_rim=moved(inside_rim, back))
            pieces += [Piece(cutout=cutout, placement=placement, colour=cell.colour) for cutout in cutouts]
        return pieces

    def _whole(self, motif: ThickenedMotif, placement: Affine, rim: float) -> Cutout:
        """The piece for a tile that is not cropped."""
        return Cutout(tidy(self._frame(motif, placement, rim), self.tolerance))

    def _frame(self, motif: ThickenedMotif, placement: Affine, rim: float) -> Area:
        """The strokes and rim, kept inside their tile so that neighbours fit together."""
        parts = self._strokes_and_corners(motif)
        if rim:
            parts.append(only_area(motif.tile.difference(mitred(motif.tile, -rim))))
        closed = close_gaps(union(parts), self.stroke.min_gap, self.tolerance)
        frame = only_area(closed.intersection(motif.tile))
        if motif.is_fused(frame):
            self.fused.append(motif.place_in_tile(placement))
        return frame

    def _cropped(self, motif: ThickenedMotif, layer: Layer, *, window: Area, inside_rim: Area) -> list[Cutout]:
        """For a tile that `window`, in the motif's coordinates, crosses. A concave one can cut it in several."""
        cutouts = []
        for tile_left in polygons_of(motif.tile.intersection(window)):
            if mitred(tile_left, -motif.tip_radius).is_empty:
                continue
            cutout = self._remnant(motif, layer, tile_left, window=window, inside_rim=inside_rim)
            if cutout is not None:
                cutouts.append(cutout)
        return cutouts

    def _remnant(
        self, motif: ThickenedMotif, layer: Layer, tile_left: Area, *, window: Area, inside_rim: Area
    ) -> Cutout | None:
        """For one connected part of a cropped tile. None if too little is left."""
        frame = self._cropped_frame(motif, tile_left, inside_rim)
        if mitred(frame, -motif.tip_radius * SLIVER_SHARE).is_empty:
            return None
        if self.process.can_fall_apart:
            frame = without_fragments(frame, layer, window, self.tolerance)
        return Cutout(tidy(frame, self.tolerance))

    def _cropped_frame(self, motif: ThickenedMotif, tile_left: Area, inside_rim: Area) -> Area:
        rim = tile_left.difference(inside_rim)
        uncropped = union([*self._strokes_and_corners(motif), rim])
        cropped = only_area(uncropped.intersection(tile_left))
        closed = close_gaps(cropped, self.stroke.min_gap, self.tolerance)
        return only_area(closed.intersection(tile_left))

    def _strokes_and_corners(self, motif: ThickenedMotif) -> list[Area]:
        """With filled corners, a kite carries the strokes into each corner of the tile, however sharp."""
        if not self.stroke.filled_corners:
            return [motif.shape]
        inset_tile = mitred(motif.tile, -motif.tip_radius)
        return [motif.shape, *kites(inset_tile, motif.ends, motif.tip_radius, self.tolerance, sharpest=0)]

    def _inside_rim(self, window: Area) -> Area:
        if self.stroke.crop_rim > ROUNDING:
            return within_rim(window, self.stroke.crop_rim - ROUNDING, self.tolerance)
        return mitred(window, ROUNDING)
