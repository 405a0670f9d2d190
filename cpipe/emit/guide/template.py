"""A flat part at full size, on overlapping pages to tape together. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common import resources
from cpipe.common.arrays import Floats
from cpipe.common.units import MM_PER_INCH
from cpipe.emit.guide.blocks import draw_lines
from cpipe.emit.guide.maps import draw_seams, fitted
from cpipe.emit.guide.page_drawing import ACCENT, BODY, INK, MUTED, NOTE, RULE, Box, Pen, Style, shortened, wrapped
from cpipe.emit.guide.wording import LengthFormat, count, letters
from cpipe.emit.model import Label
from cpipe.fabricate.job import FlatJob, piece_names
from cpipe.fabricate.model import bounds_of
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import inner_point

MOST_PAGES = 300  # about 14 m² of paper
MARGIN = 10.0  # which any office printer can reach
FOOT = 12.0  # above the lower margin, for the page's name and the scale check
OVERLAP = 12.0  # shown on both of two neighbouring pages
CLEARANCE = 1.0  # round the work
TOLERANCE = 0.05
MARK_RADIUS = 3.0
SMALLEST_LABELLED = 100.0  # mm² of a piece on a page, unless its middle is there
MATERIAL = "#dcdfe2"  # pale, to spare ink
PAGE_NAME = Style(16, bold=True, colour=ACCENT)
LABEL_POINTS = 10


class TemplatePage(NamedTuple):
    """One page of the template. Rows count from the top."""

    row: int
    column: int

    @property
    def name(self) -> str:
        """Its row's letter and its column's number, such as B3."""
        return f"{letters(self.row)}{self.column + 1}"


@dataclass(frozen=True)
class PageGrid:
    """Pages of one size and way up, centred over the work that lies from `low` to `high`."""

    paper: tuple[float, float]
    low: Floats
    high: Floats

    @property
    def window(self) -> Box:
        """The part of each page that shows the work."""
        width, height = self.paper
        return Box(MARGIN, MARGIN + FOOT, width - 2 * MARGIN, height - 2 * MARGIN - FOOT)

    @property
    def shown(self) -> Floats:
        """The window's width and height."""
        return np.array([self.window.width, self.window.height])

    @property
    def counts(self) -> tuple[int, int]:
        """Columns and rows."""
        needed = (self.high - self.low + 2 * CLEARANCE - OVERLAP) / (self.shown - OVERLAP)
        columns, rows = np.maximum(np.ceil(needed), 1)
        return int(columns), int(rows)

    @property
    def page_count(self) -> int:
        """Counting those that would be empty."""
        columns, rows = self.counts
        return columns * rows

    def corner(self, page: TemplatePage) -> Floats:
        """The (x, y) in the work of the lower left corner of that page's window."""
        pitch = self.shown - OVERLAP
        covered = pitch * self.counts + OVERLAP
        start = (self.low + self.high - covered) / 2
        rows = self.counts[1]
        return np.asarray(start + pitch * [page.column, rows - 1 - page.row])

    def area(self, page: TemplatePage) -> shapely.Polygon:
        """What that page shows of the work."""
        left, bottom = self.corner(page)
        return shapely.box(left, bottom, left + self.window.width, bottom + self.window.height)


def write(job: FlatJob, ruler: LengthFormat, label: Label) -> bytes:
    """The PDF, with a key first if it has several pages. Raises DesignError if there would be too many."""
    grid = _grid_for(job)
    pen = Pen(grid.paper, label, tolerance=TOLERANCE)
    pen.canvas.setViewerPreference("PrintScaling", "None")
    areas: list[shapely.Geometry] = []
    for piece in job.pieces:
        edge = shapely.get_coordinates(pen.forms.of(piece.cutout).area)
        areas.append(shapely.Polygon(piece.placement(edge)))
    tree = shapely.STRtree(areas)

    columns, rows = grid.counts
    contents = {}
    for row in range(rows):
        for column in range(columns):
            page = TemplatePage(row, column)
            indices = sorted(tree.query(grid.area(page), predicate="intersects").tolist())
            if indices:
                contents[page] = {index + 1: areas[index] for index in indices}

    if len(contents) > 1:
        with pen.page():
            _draw_key(pen, job, grid, list(contents), ruler, label)
    for page, pieces in contents.items():
        with pen.page():
            _draw_work(pen, job, grid, page, pieces)
            if len(contents) > 1:
                _draw_marks(pen, grid.window)
            _draw_foot(pen, grid, page.name, ruler, label)
    return pen.finish()


def _grid_for(job: FlatJob) -> PageGrid:
    """Upright pages, unless sideways ones are fewer."""
    width, height = resources.table("presets")["beds"][job.process.template]["size"]
    low, high = bounds_of(job.pieces)
    grids = [PageGrid((width, height), low, high), PageGrid((height, width), low, high)]
    grid = min(grids, key=lambda each: each.page_count)
    if grid.page_count > MOST_PAGES:
        size = LengthFormat("mm").size(high - low)
        trouble = f"{grid.page_count:,} pages for this {size} part are over the limit of {MOST_PAGES}"
        raise job.process.source.error("template", f"{trouble}; remove the key, or check the part's units")
    return grid


def _draw_work(pen: Pen, job: FlatJob, grid: PageGrid, page: TemplatePage, pieces: dict[int, shapely.Geometry]) -> None:
    """`pieces` has the area of each piece that reaches the page, by its number."""
    to_page = Affine.moving(np.array(grid.window[:2]) - grid.corner(page))
    with pen.apart(clip=grid.window):
        for number in pieces:
            piece = job.pieces[number - 1]
            pen.forms.draw(piece.cutout, to_page @ piece.placement, colour=MATERIAL, holes=None, edge=INK)
        draw_seams(pen, job, to_page, within=grid.area(page))
    if len(job.pieces) == 1:
        return
    names = piece_names(job)
    # Clear of the overlaps, so that no number is trimmed off or covered.
    uncovered = grid.area(page).buffer(-OVERLAP / 2, join_style="mitre")
    for number, area in pieces.items():
        piece = job.pieces[number - 1]
        spot = piece.placement(pen.forms.of(piece.cutout).middle)
        if not shapely.intersects_xy(uncovered, *spot):
            visible = shapely.make_valid(area) & uncovered
            if visible.area < SMALLEST_LABELLED:
                continue
            spot = inner_point(visible)
        if names[number - 1]:
            pen.piece_label(to_page(spot), names[number - 1], LABEL_POINTS)


def _draw_marks(pen: Pen, window: Box) -> None:
    """A line down the middle of each overlap, with crossed rings that fall on those of the next page."""
    inset = OVERLAP / 2
    trim = Box(window.left + inset, window.bottom + inset, window.width - OVERLAP, window.height - OVERLAP)
    pen.rectangle(trim, edge=ACCENT)
    reach = 1.5 * MARK_RADIUS
    middle_x = trim.left + trim.width / 2
    middle_y = trim.bottom + trim.height / 2
    for x in (trim.left, middle_x, trim.right):
        for y in (trim.bottom, middle_y, trim.top):
            if (x, y) != (middle_x, middle_y):
                pen.ring(x, y, MARK_RADIUS, ACCENT)
                pen.line((x - reach, y), (x + reach, y), ACCENT)
                pen.line((x, y - reach), (x, y + reach), ACCENT)


def _draw_foot(pen: Pen, grid: PageGrid, name: str, ruler: LengthFormat, label: Label) -> None:
    """The page's name, and a bar to measure."""
    window = grid.window
    length = 4 * MM_PER_INCH if ruler.is_imperial else 100.0
    start = window.right - length
    y = MARGIN + 5
    pen.text(window.left, y, name, PAGE_NAME)
    pen.text(window.left, MARGIN, shortened(label.heading, NOTE, start - window.left - 5), NOTE)
    pen.line((start, y), (window.right, y), INK)
    for x in (start, window.right):
        pen.line((x, y - 1.5), (x, y + 1.5), INK)
    pen.text(start + length / 2, MARGIN, f"This bar must measure {ruler.both([length])}", NOTE, align="centre")


def _draw_key(
    pen: Pen, job: FlatJob, grid: PageGrid, pages: list[TemplatePage], ruler: LengthFormat, label: Label
) -> None:
    """How the pages go together."""
    window = grid.window
    advice = (
        f"A full-size template of {ruler.both(job.size[:2])}, on the next {count(len(pages), 'page')}. "
        "Print on one side at 100 %, never fitted to the page, and measure the bar at the foot. "
        "Trim each page along its blue line at the top and left, lay it over its neighbours so that the "
        "crossed rings are whole again, and tape it. Pages that would be empty are left out."
    )
    if job.seams:
        advice += " Seams are red, or black with a ring where they have a key."
    if job.process.mirror:
        advice += " Like the part's files, it is mirrored."
    lines = wrapped(advice, BODY, window.width)
    draw_lines(pen, window.left, window.top, [shortened(label.heading, PAGE_NAME, window.width)], PAGE_NAME)
    draw_lines(pen, window.left, window.top - PAGE_NAME.leading, lines, BODY)

    text_height = PAGE_NAME.leading + (len(lines) + 1) * BODY.leading
    corners = np.array([grid.corner(page) for page in pages])
    room = window._replace(height=window.height - text_height)
    to_page = fitted(corners.min(axis=0), corners.max(axis=0) + grid.shown, room)
    for piece in job.pieces:
        pen.forms.draw(piece.cutout, to_page @ piece.placement, colour=RULE, holes=None, edge=MUTED)
    width, height = (grid.shown - OVERLAP) * to_page.stretch
    style = Style(min(12.0, float(width)), bold=True, colour=ACCENT)
    for page, corner in zip(pages, corners, strict=True):
        left, bottom = to_page(corner + OVERLAP / 2)
        pen.rectangle(Box(left, bottom, width, height), edge=ACCENT)
        pen.text(left + width / 2, bottom + (height - style.size) / 2, page.name, style, align="centre")
    _draw_foot(pen, grid, "Key", ruler, label)
