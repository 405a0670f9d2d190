"""Filling sheets with open pieces, such as fans and hooks, whose hulls are mostly empty. Lengths are millimetres.

The room is a grid of square cells. A set of cells is one long integer, with a bit for each, in rows that lie
across the sheet. So one shift of that integer tries a cell of a piece at every place on the sheet.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.fabricate.nesting.compaction import FULLEST
from cpipe.fabricate.nesting.filling import SCORE_DECIMALS, SLACK, SheetPacking, Spot
from cpipe.fabricate.nesting.shapes import NestShape, Pose
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import centroid_of

CELLS = 10_000  # in the room; pieces stay about a cell further apart than they need
ANGLES = np.radians(np.arange(0, 360, 15))
MOST_MISSES = 30  # shapes that may fail to fit one sheet, so that the work grows in step with the sheets
STARTS = 4  # ways of laying a sheet's first piece that are followed through
WELL_FILLED = 0.45  # share of the room; a sheet that is covered so far is not started again
POINT_STEP = 0.5  # cells between the points that stand for an outline
ROUGHNESS = 0.1  # cells by which an outline may be simplified
ARC_SEGMENTS = 4  # to a quarter circle; the chords lose 2 % of its radius,
TO_SPARE = 1.04  # which this makes up for, with the 1 % that an offset may smooth away
GOLDEN = (1 + 5**0.5) / 2  # its multiples spread evenly, whatever their number


class _GridPose(NamedTuple):
    """A pose on the grid, with its bounding box's corner on that of the first cell."""

    pose: Pose
    cells: list[int]  # the numbers of those that its outline passes through
    places: int  # the cells to which that corner can move, with the pose still inside the room
    centre: Floats  # of mass, from that corner


class _GridShape(NamedTuple):
    """A shape rasterised in each of its poses."""

    grid_poses: list[_GridPose]
    keep_out: Polygon  # unturned; another outline keeps the spacing if no cell that it passes has its middle in this


class OccupancyGrid:
    """A room of some width and height, in cells. Cell number `row * columns + column` is that bit of an integer."""

    def __init__(self, room: Floats) -> None:
        self._room = room
        self._axes = [int(room.argmax()), 1 - int(room.argmax())]  # along the sheet, and across it
        self._side = math.sqrt(room.prod() / CELLS)
        self._rows, self._columns = (self._cells_at(room + 2 * SLACK) + 1).tolist()
        self._every_cell = (1 << self._rows * self._columns) - 1
        self._grid_shapes: dict[NestShape, _GridShape] = {}

    def fill(self, waiting: Counter[NestShape]) -> SheetPacking:
        """One sheet of the `waiting` pieces, which must come in falling order of their hulls' areas.

        Only outlines are kept apart. It is that order which keeps a piece from being laid over the whole of another.
        """
        starts = self._spots_for(next(iter(waiting)), vacant=self._every_cell)
        packings = []
        for start in starts[:: max(1, len(starts) // STARTS)][:STARTS]:
            packings.append(self._filled_from(start, waiting))
            if packings[-1].padded_area > WELL_FILLED * self._room.prod():
                break
        return max(packings, key=lambda packing: round(sum(spot.pose.shape.hull_area for spot in packing.spots), 1))

    def _filled_from(self, start: Spot, waiting: Counter[NestShape]) -> SheetPacking:
        spots = [start]
        vacant = self._every_cell & ~self._blocked_by(start)
        area_left = FULLEST * self._room.prod() - start.pose.shape.area
        left = waiting.copy()
        left[start.pose.shape] -= 1
        shapes = list(left)
        skip = math.ceil(len(shapes) / MOST_MISSES)
        index = 0
        while index < len(shapes):
            shape = shapes[index]
            if not left[shape] or shape.area > area_left:
                index += 1
                continue
            free = self._spots_for(shape, vacant)
            if not free:
                index += skip
                continue
            spots.append(free[0])
            vacant &= ~self._blocked_by(free[0])
            area_left -= shape.area
            left[shape] -= 1
        far_corner = np.max([spot.shift + spot.pose.high for spot in spots], axis=0)
        return SheetPacking(tuple(spots), length=float(far_corner[self._axes[0]]))

    def _spots_for(self, shape: NestShape, vacant: int) -> list[Spot]:
        """The first place of each pose that has one. Those that bring the material nearest the sheet's corner lead."""
        scored = []
        for pose, cells, places, centre in self._grid_shape(shape).grid_poses:
            for cell in cells:
                places &= vacant >> cell
                if not places:
                    break
            else:
                lowest_bit = (places & -places).bit_length() - 1
                corner = self._side * np.array(divmod(lowest_bit, self._columns))[self._axes]
                score = round(float((corner + centre).sum()), SCORE_DECIMALS)
                scored.append((score, Spot(pose, shift=corner - pose.low)))
        scored.sort(key=lambda entry: entry[0])
        return [spot for _, spot in scored]

    def _grid_shape(self, shape: NestShape) -> _GridShape:
        if shape not in self._grid_shapes:
            rough = shape.footprint.simplify(ROUGHNESS * self._side)
            points = shapely.get_coordinates(rough.segmentize(POINT_STEP * self._side))
            centre = centroid_of(rough)
            grid_poses = [self._grid_pose(pose, points, centre) for pose in shape.poses_with(ANGLES)]

            corner_to_middle = math.sqrt(0.5)
            grid_error = (corner_to_middle + POINT_STEP / 2 + 2 * ROUGHNESS) * self._side
            keep_out = rough.buffer(TO_SPARE * (shape.spacing + grid_error), quad_segs=ARC_SEGMENTS)
            shapely.prepare(keep_out)
            self._grid_shapes[shape] = _GridShape(grid_poses, keep_out)
        return self._grid_shapes[shape]

    def _grid_pose(self, pose: Pose, points: Floats, centre: Floats) -> _GridPose:
        """The (n, 2) `points` of the outline, and its `centre`, are unturned."""
        rows, columns = self._cells_at(pose.turn(points) - pose.low).T
        cells = np.flatnonzero(np.bincount(rows * self._columns + columns))
        # Cells far apart come first, as they rule out a place soonest.
        scattered = cells[np.argsort(np.arange(len(cells)) * GOLDEN % 1)]

        last_row, last_column = self._cells_at(self._room + SLACK - (pose.high - pose.low))
        is_a_place = np.zeros((last_row + 1, self._columns), dtype=bool)
        is_a_place[:, : last_column + 1] = True
        return _GridPose(pose, scattered.tolist(), _as_bits(is_a_place), centre=pose.turn(centre) - pose.low)

    def _blocked_by(self, spot: Spot) -> int:
        """The cells that no other outline may pass through."""
        keep_out = self._grid_shape(spot.pose.shape).keep_out
        placement = Affine.moving(spot.shift) @ spot.pose.turn
        cells = self._cells_at(placement(shapely.get_coordinates(keep_out)))
        first = np.maximum(cells.min(axis=0), 0)
        stop = np.minimum(cells.max(axis=0) + 1, [self._rows, self._columns])
        near = np.s_[first[0] : stop[0], first[1] : stop[1]]

        rows_and_columns = np.moveaxis(np.mgrid[near], 0, -1)
        middles = (rows_and_columns[..., self._axes] + 0.5) * self._side
        unturned = placement.inverse()(middles)
        is_blocked = np.zeros((self._rows, self._columns), dtype=bool)
        is_blocked[near] = shapely.contains_xy(keep_out, unturned[..., 0], unturned[..., 1])
        return _as_bits(is_blocked)

    def _cells_at(self, points: Floats) -> Ints:
        """The row and column of each (x, y), along the last axis. Rounding keeps a last digit from deciding."""
        return np.floor((points[..., self._axes] / self._side).round(6)).astype(np.int64)


def _as_bits(cells: Bools) -> int:
    return int.from_bytes(np.packbits(cells, bitorder="little").tobytes(), "little")
