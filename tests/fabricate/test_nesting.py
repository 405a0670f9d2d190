"""Nesting, judged on the exact shapes as they lie on their sheets."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import shapely
from shapely import affinity

import cpipe
from benchmarks.nesting import cases
from cpipe.common import resources
from cpipe.fabricate.model import Item
from cpipe.fabricate.nesting import beds, filling, packing
from cpipe.fabricate.nesting.beds import confirm
from cpipe.fabricate.nesting.interleaving import OccupancyGrid
from cpipe.fabricate.nesting.stage import nest
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.fitting_angle import fitting_angle
from cpipe.thicken.model import Cutout
from tests.helpers import design, made, placed

ELL = shapely.Polygon([(0, 0), (90, 0), (90, 30), (30, 30), (20, 60), (0, 90)])


def stock_of(keys):
    return cpipe.loads(design("polygon: 4, edge: 20", f"process: laser-cut, {keys}")).parts[0].process.stock


def items_of(shapes):
    return [Item(number, Cutout(shape), IN_PLACE) for number, shape in enumerate(shapes, start=1)]


def nested(items, stock):
    """The sheets, once they are seen to hold every piece, inside the margin and apart."""
    sheets = nest(items, stock)
    assert sorted(item.number for sheet in sheets for item in sheet.items) == [item.number for item in items]
    for sheet in sheets:
        shapes = placed(sheet.items)
        room = shapely.box(0, 0, *sheet.size).buffer(1e-4 - stock.margin)
        assert all(room.contains(shape) for shape in shapes)
        assert not any(shapely.dwithin(a, b, stock.spacing - 1e-9) for a, b in combinations(shapes, 2))
    return sheets


def star(random, size):
    corners = random.integers(5, 12)
    angles = (np.arange(corners) + random.uniform(0, 0.8, corners)) * 2 * np.pi / corners
    radii = size * random.uniform(0.3, 1, corners)
    return shapely.Polygon(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))


@pytest.mark.parametrize("seed", range(4))
def test_concave_pieces_keep_margin_and_spacing(seed):
    random = np.random.default_rng(seed)
    shapes = [star(random, size=40), star(random, size=25)] * 3
    nested(items_of(shapes), stock_of(f"bed: [300, 95], spacing: {0.5 + 2 * seed}"))


def test_pieces_reach_into_each_others_bays_to_save_a_sheet():
    # Two hulls cover 2 × 6,300 mm², and the room only 12,416.
    assert len(nested(items_of([ELL, ELL]), stock_of("bed: [128, 97], margin: 0, spacing: 2"))) == 1


def test_nothing_lies_in_a_hole():
    ring = shapely.box(0, 0, 90, 90) - shapely.box(5, 5, 85, 85)
    assert len(nested(items_of([ring, shapely.box(0, 0, 20, 20)]), stock_of("bed: [102, 102]"))) == 2


@pytest.mark.parametrize("bed", ["[385, 432]", "[432, 385]"])
def test_rounded_tags_fill_a_bed_that_their_grid_fits_exactly(bed):
    tag = shapely.box(4, 4, 56, 78).buffer(4)  # 60 × 82: six by five of them, 3 apart, measure 375 × 422
    tags = [affinity.translate(tag, 70.5 * number) for number in range(30)]
    assert len(nested(items_of(tags), stock_of(f"bed: {bed}"))) == 1


def test_the_same_pieces_always_get_the_same_places():
    def places():
        (sheet,) = nest(items_of([ELL] * 4), stock_of("bed: [500, 130]"))
        return [shape.wkb for shape in placed(sheet.items)]

    assert places() == places()


def test_work_grows_in_step_with_the_number_of_plates(monkeypatch):
    work = []
    monkeypatch.setattr(packing.Effort, "spend", lambda self, amount: work.append(amount))
    monkeypatch.setattr(packing, "OTHER_RULES", ())
    monkeypatch.setattr(filling, "MISSES", 1)
    totals = []
    for count in (30, 90):
        work.clear()
        plates = [shapely.box(0, 0, 60 + number / 100, 60) for number in range(count)]
        assert len(nest(items_of(plates), stock_of("bed: [110, 110]"))) == count
        totals.append(sum(work))
    assert totals[1] < 4.5 * totals[0]  # trying every pair would make it 9 times


@pytest.mark.parametrize("other", [shapely.box(12, 0, 20, 10), shapely.box(45, 0, 55, 10)])
def test_a_sheet_that_breaks_its_spacing_or_margin_is_refused(other):
    with pytest.raises(cpipe.GeometryError, match="margin and the spacing"):
        confirm([shapely.box(0, 0, 10, 10), other], room=np.array([50, 50]), spacing=3)


@pytest.mark.parametrize("bed", ["", ", bed: [400, 300]"])
def test_with_grain_pieces_lie_as_in_the_work_or_half_a_turn_from_that(bed):
    target = f"process: laser-cut, grain: true{bed}"
    job = made("tiling: 3.4.6.4, edge: 40, repeat: [1, 1]", target, "pieces: per-tile", "per_leaf: 1").jobs[0]
    items = [item for sheet in job.sheets for item in sheet.items]
    assert len(items) == len(job.pieces) > 3
    for item in items:
        turn = item.placement.matrix @ job.pieces[item.number - 1].placement.matrix.T
        assert np.abs(turn) == pytest.approx(np.eye(2), abs=1e-9)


def test_a_piece_that_fits_only_across_the_grain_is_refused_at_that_key():
    plank = shapely.box(0, 0, 20, 150)
    assert fitting_angle(shapely.get_coordinates(plank), np.array([190, 90]), grain=True) is None
    assert len(nested(items_of([plank]), stock_of("bed: [200, 100]"))) == 1
    with pytest.raises(cpipe.DesignError, match=r":4:\d+: target.grain: .* 20 × 150 mm"):
        nest(items_of([plank]), stock_of("bed: [200, 100], grain: true"))


@pytest.mark.parametrize(("name", "preset"), resources.table("presets")["beds"].items())
def test_every_bed_preset_can_be_named(name, preset):
    assert list(stock_of(f"bed: {name}").bed.area) == preset["size"][:2]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "sparrow"), [("36 frames", 442), ("16 ornaments", 578)])
def test_a_strip_is_within_eight_per_cent_of_what_sparrow_needs(name, sparrow):
    items, stock = cases()
    (sheet,) = nested(items[name], stock)
    assert sheet.used_length <= 1.08 * sparrow


def fan(random, *, length):
    """Three thin strokes that spread from one point."""
    angles = np.radians(random.uniform([-4, 26, 56], [4, 34, 64]))
    tips = length * np.column_stack([np.cos(angles), np.sin(angles)])
    return shapely.MultiLineString([[(0, 0), tip] for tip in tips]).buffer(0.6)


def test_open_pieces_interleave_where_their_hulls_would_need_a_sheet_each():
    angles = np.radians(np.linspace(-100, 100, 40))
    arc = np.column_stack([np.cos(angles), np.sin(angles)])
    hooks = [shapely.LineString(radius * arc).buffer(0.6) for radius in (88, 84, 80, 76, 72, 68, 64, 60)]
    # Laid about one centre, every second hook clears the next by 6.8 mm.
    assert len(nested(items_of(hooks), stock_of("bed: [130, 190], margin: 0, spacing: 2"))) <= 2


@pytest.mark.parametrize("keys", ["spacing: 0.1", "spacing: 9", "spacing: 3, grain: true"])
@pytest.mark.parametrize("bed", ["[150, 120]", "[120, 150]"])
def test_pieces_on_a_grid_keep_margin_and_spacing(bed, keys, monkeypatch):
    def on_a_grid(shapes, room):
        largest_first = sorted(shapes, key=lambda shape: -shape.hull_area)
        return packing._one_after_another(
            Counter({shape: shape.copies for shape in largest_first}), OccupancyGrid(room).fill
        )

    monkeypatch.setattr(beds, "pack", on_a_grid)
    random = np.random.default_rng(5)
    shapes = [fan(random, length=length) for length in (105, 100, 70, 40)]
    shapes += [star(random, size=45), star(random, size=6), star(random, size=6)]
    assert len(nested(items_of(shapes), stock_of(f"bed: {bed}, {keys}"))) < len(shapes)


@pytest.mark.slow
def test_tiles_far_larger_than_the_bed_take_about_as_few_plates_as_the_first_release_did():
    (job,) = made("tiling: hexagonal, edge: 20in, size: [1200, 1200]", "process: fdm, bed: prusa-mk3").jobs
    assert len(job.sheets) <= 1.1 * 23  # for its smaller pieces; nested by their hulls, these take 39
