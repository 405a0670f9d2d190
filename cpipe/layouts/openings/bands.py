"""The band or plate round a label's letters. Lengths are millimetres, about the label's middle."""

from __future__ import annotations

from dataclasses import dataclass

import shapely
from shapely import Polygon

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, grown, moved, polygons_of, union
from cpipe.layouts.openings.letters import SAG, SPACE_TO_SPARE, line_of_letters, without_hairlines
from cpipe.layouts.openings.model import LabelSettings, LabelStyle, PlacedLabel
from cpipe.layouts.outlines.shapes import rounded_box

# In heights of a capital.
END_ROOM = 0.45  # before the first letter and after the last
ROOM = 0.2  # above and below letters that touch no rail
LINE_GAP = 0.25  # between the ink of two such lines
CORNER = 0.4  # the radius of a band's ends, at most
SINKING = 0.02  # of letters into their rails, which gives round ones a foot
OVERSHOOT = 0.09  # ink that passes a rail by more is a tail or an accent
POCKET_ROOM = 0.17  # beside a tail
POCKET_CORNER = 0.25  # the radius of the pocket that holds it
HEAD_ROOM = 0.15  # under a rail that keeps clear of the letters
LONGEST_TOUCH = 0.42  # a letter that lies along the upper rail for longer would lose its bar in it
RAIL = 0.14  # between two lines


@dataclass(frozen=True, eq=False)
class Band:
    """A label's lines in their places. Each row is the bottom and top of a strip that holds letters."""

    label: LabelSettings
    height: float  # of a capital
    letters: Area
    rows: list[tuple[float, float]]
    pockets: list[Polygon]

    @property
    def text_width(self) -> float:
        """Across the longest line's ink."""
        return 2 * self.letters.bounds[2]

    @property
    def reach(self) -> float:
        """From the middle to either end."""
        return self.text_width / 2 + END_ROOM * self.height

    @property
    def depth(self) -> float:
        """From the lowest strip's bottom to the highest one's top."""
        return self.rows[0][1] - self.rows[-1][0]

    def placed(self, ends: tuple[float, float] | None = None) -> PlacedLabel:
        """The label about the origin. `ends` are the x of square ends, in place of its own round ones."""
        left, right = ends or (-self.reach, self.reach)
        radius = 0.0 if ends else CORNER * self.height
        whole = rounded_box(left, self.rows[-1][0], right, self.rows[0][1], radius, SAG * self.height)
        strips = [whole.intersection(shapely.box(left, bottom, right, top)) for bottom, top in self.rows]
        clear = union([*strips, *self.pockets]) if self.label.style is LabelStyle.OPEN else Polygon()
        return PlacedLabel(self.label.style, self.letters, union([whole, *self.pockets]), whole, clear)


def band_of(label: LabelSettings, height: float, *, is_final: bool = False) -> Band:
    """The label with capitals `height` high. Only a final one has a font's hairlines widened, which is slow."""
    lines = [line_of_letters(label, line, height) for line in label.lines]
    if is_final and label.font:
        lines = [without_hairlines(line, label.thinnest, SAG * height) for line in lines]
    room = max(ROOM * height, label.closest)
    if label.stands_on_rails:
        tops = [_top_rail(line, height, max(HEAD_ROOM * height, SPACE_TO_SPARE * label.closest)) for line in lines]
        gap = max(RAIL * height, label.thinnest)
    else:
        tops = [max(line.bounds[3], height) for line in lines]
        gap = LINE_GAP * height

    baselines = [0.0]
    for above, top in zip(lines, tops[1:], strict=False):
        baselines.append(baselines[-1] + min(above.bounds[1], 0.0) - gap - top)
    lines = [moved(line, Affine.moving([0.0, y])) for line, y in zip(lines, baselines, strict=True)]

    pockets: list[Polygon] = []
    if label.stands_on_rails:
        rows = [(y + SINKING * height, y + top) for y, top in zip(baselines, tops, strict=True)]
        beside = max(POCKET_ROOM * height, SPACE_TO_SPARE * label.closest)
        for line, baseline in zip(lines, baselines, strict=True):
            pockets += _pockets(line, baseline, height, room=beside)
    else:
        # A tail or an accent needs less room beyond it than a whole line of letters.
        bottom = min(baselines[-1] - room, lines[-1].bounds[1] - room / 2)
        rows = [(bottom, max(height + room, tops[0] + room / 2))]

    middle = (rows[0][1] + rows[-1][0]) / 2
    centring = Affine.moving([0.0, -middle])
    return Band(
        label,
        height,
        letters=moved(union(lines), centring),
        rows=[(bottom - middle, top - middle) for bottom, top in rows],
        pockets=[moved(pocket, centring) for pocket in pockets],
    )


def _top_rail(line: Area, height: float, head_room: float) -> float:
    """The y of the rail's lower edge. It rests on the capitals, unless it would swallow a dot, an accent or a bar."""
    left, _, right, highest = line.bounds
    resting = (1 - SINKING) * height
    has_marks = any(part.bounds[1] > height / 2 for part in polygons_of(line))
    near_rail = polygons_of(line.intersection(shapely.box(left, resting - SINKING * height, right, resting)))
    has_bar = any(part.bounds[2] - part.bounds[0] > LONGEST_TOUCH * height for part in near_rail)
    if has_marks or has_bar or highest > (1 + OVERSHOOT) * height:
        return max(highest, height) + head_room
    return resting


def _pockets(line: Area, baseline: float, height: float, room: float) -> list[Polygon]:
    """Where the lower rail dips round tails, which then touch it only at their lowest points."""
    left, lowest, right, _ = line.bounds
    sinking = SINKING * height
    deep = baseline - OVERSHOOT * height
    below = polygons_of(line.intersection(shapely.box(left, lowest - height, right, baseline - 2 * sinking)))
    spans = []
    for start, bottom, end, _ in shapely.bounds(below).tolist():
        if bottom < deep:
            spans.append(shapely.box(start - room, bottom + sinking, end + room, baseline + height / 2))
    pockets = []
    # Neighbours share a pocket, since a sliver of rail between them would hide both.
    for group in polygons_of(union([grown(span, room, room) for span in spans])):
        start, bottom, end, top = shapely.total_bounds([span for span in spans if span.intersects(group)])
        pockets.append(rounded_box(start, bottom, end, top, POCKET_CORNER * height, SAG * height))
    return pockets
