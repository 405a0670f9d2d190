"""Seams and like pieces, found from the shapes alone."""

import pytest
import shapely
from shapely import MultiLineString, Polygon, affinity, box

from cpipe.fabricate.congruent_pieces import alike_groups
from cpipe.fabricate.joints import seams_between
from cpipe.geometry.affine import IN_PLACE
from cpipe.thicken.model import Cutout, Piece


@pytest.mark.parametrize("angle", [0, 37])
def test_three_pieces_meet_at_a_point_and_a_fourth_only_touches(angle):
    pieces = [box(0, 0, 10, 10), box(10, 0, 20, 3), box(10, 3, 20, 10), box(20, 10, 30, 20)]
    seams = seams_between([affinity.rotate(piece, angle, origin=(0, 0)) for piece in pieces])
    assert [seam.pieces for seam in seams] == [(1, 2), (1, 3), (2, 3)]
    assert [seam.line.length for seam in seams] == pytest.approx([3, 7, 10])


def test_each_crossing_is_one_seam_however_it_bends():
    frame = box(-20, -20, 20, 20).difference(box(-10, -10, 10, 10))
    left = Polygon([(0, -20), (5, -15), (0, -10), (0, 20), (-20, 20), (-20, -20)])
    seams = seams_between([frame.intersection(left), frame.difference(left)])
    assert sorted(seam.line.length for seam in seams) == pytest.approx([10, 200**0.5])
    assert all(left.contains(seam.line.offset_curve(0.1).interpolate(1)) for seam in seams)


def test_pieces_are_alike_when_turned_but_not_when_mirrored_marked_or_coloured():
    shape = shapely.union_all([box(0, 0, 30, 5), box(0, 0, 5, 20)])
    cutouts = [
        Cutout(shape),
        Cutout(affinity.scale(shape, -1, 1)),
        Cutout(affinity.rotate(shape, 71, origin=(50, 9)).segmentize(1)),
        Cutout(shape, scored=MultiLineString([[(1, 1), (9, 1)]])),
        Cutout(shape.difference(box(1, 1, 1.5, 1.5))),
    ]
    pieces = [Piece(cutout, IN_PLACE) for cutout in cutouts] + [Piece(cutouts[0], IN_PLACE, "#ff0000")]
    assert alike_groups(pieces) == ((1, 3), (2,), (4,), (5,), (6,))


def test_a_piece_that_fills_a_hole_has_a_seam_all_round():
    plug = shapely.box(10, 10, 20, 20)
    plate = shapely.box(0, 0, 60, 30).difference(plug).difference(shapely.box(30, 10, 35, 15))
    (seam,) = seams_between([plate, plug])
    assert seam.line.length == pytest.approx(40)
