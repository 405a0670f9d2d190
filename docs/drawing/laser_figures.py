"""The labelled figures of kerf, seams, keys and nesting, each from a real build. Lengths are millimetres."""

from __future__ import annotations

from itertools import combinations, cycle

import numpy as np
import shapely
from PIL import Image
from shapely.ops import nearest_points

import cpipe
from docs.drawing.canvas import BLUE, INK, PALE, RED, WHITE, WOOD, Canvas, Panel, side_by_side
from docs.drawing.laser_sheets import laser_sheets

PIECE_COLOURS = (WOOD, "#4f7fa8", "#7d9a5b", "#b5604a", "#8a6fa3", "#d9b84a", "#4d9c94", "#7a5a3c", "#d58fa0")
BURNT = "#f3c3b4"

# A figure with a close-up: the whole work, then the enlarged square, then the labels. These are pixels.
CLOSE_UP_SIZE = (900, 320)
WHOLE_BOX = (20, 30, 280, 290)
ENLARGED_BOX = (310, 20, 590, 300)
LABELS_LEFT = 620

KERF = 0.5  # wider than most lasers', so that it shows
KERF_DESIGN = f"""
layout: {{polygon: 4, edge: 50mm}}
paths: {{per_leaf: 2, eta: 0.1}}
stroke: {{width: 3mm}}
target: {{process: laser-cut, kerf: {KERF}}}
"""

KEY_DESIGN = """
layout: {polygon: 6, edge: 200mm}
paths: {per_leaf: 2}
stroke: {width: 8mm}
target: {process: laser-cut, bed: [400mm, 300mm]}
"""
KEY_CLEARANCE = 0.1  # the default

SEAM_DESIGNS = {
    "Along the sides of tiles": """
        layout: {tiling: square, edge: 90mm, repeat: [4, 4]}
        paths: {per_leaf: 2, eta: 0.1}
        stroke: {width: 5mm}
        target: {process: laser-cut, bed: [210mm, 210mm]}""",
    "Between leaves": """
        layout: {polygon: 6, edge: 200mm}
        paths: {per_leaf: 3}
        stroke: {width: 6mm}
        target: {process: laser-cut, bed: [300mm, 200mm]}""",
    "Round a hub": """
        layout: {polygon: 8, edge: 90mm}
        paths: {per_leaf: 3, eta: 0.1}
        stroke: {width: 6mm}
        target: {process: laser-cut, bed: [100mm, 90mm]}""",
    "Across strokes": """
        layout: {text: S, height: 400mm}
        stroke: {width: 30mm}
        target: {process: laser-cut, bed: [240mm, 200mm]}""",
}

MARGIN = 12.0
NESTING_DESIGN = f"""
layout: {{tiling: truncated-square, edge: 55mm, repeat: [3, 2]}}
paths: {{per_leaf: 2}}
stroke: {{width: 4mm, pieces: per-tile}}
target: {{process: laser-cut, bed: [600mm, 330mm], margin: {MARGIN}, spacing: 8mm}}
"""


def kerf() -> Image.Image:
    """The tip of a leaf, with the line in the file and the strip that the beam burns along it."""
    (sheet,) = laser_sheets(cpipe.check(cpipe.loads(KERF_DESIGN)))
    burnt = sheet.cut.buffer(KERF / 2)
    piece = sheet.pieces.difference(burnt)
    _, _, right, top = piece.bounds
    window = shapely.box(right - 7.5, top - 7.5, right + 1.5, top + 1.5)

    canvas = Canvas(*CLOSE_UP_SIZE)
    panel = _close_up(canvas, window, [(piece, WOOD)])
    panel.fill(burnt.intersection(window), BURNT)
    panel.line(sheet.cut.intersection(window), RED, width=1.5)

    outer_edge = _nearest(burnt.boundary, (right + 1, top - 3))
    hole_edge = _nearest(sheet.cut, (right - 4, top - 6))
    panel.label(
        "The line in the file lies half\na kerf outside the piece",
        (LABELS_LEFT, 55),
        _nearest(sheet.cut, (right + 1, top - 0.5)),
    )
    panel.label("The kerf: all that the beam burns", (LABELS_LEFT, 130), outer_edge - [KERF / 5, 0])
    panel.label("The piece keeps its size", (LABELS_LEFT, 190), (right - 1.7, top - 4.2))
    panel.label("In a hole, the line lies half\na kerf inside the hole", (LABELS_LEFT, 260), hole_edge)
    return canvas.finished()


def keys() -> Image.Image:
    """Two pieces, with one of the keys that join them enlarged."""
    upper, lower = _pieces_in_place(KEY_DESIGN)
    near_both = upper.buffer(2 * KEY_CLEARANCE).intersection(lower.buffer(2 * KEY_CLEARANCE))
    gaps = near_both.difference(upper.union(lower))
    clearance = max(shapely.get_parts(gaps), key=lambda gap: gap.length)
    key_middle = clearance.envelope.centroid
    with_key, with_socket = (upper, lower) if upper.contains(key_middle) else (lower, upper)
    window = key_middle.buffer(9, cap_style="square")

    canvas = Canvas(*CLOSE_UP_SIZE)
    panel = _close_up(canvas, window, [(with_key, WOOD), (with_socket, "#7fa6c6")])
    x, y = key_middle.coords[0]
    seam_level = _nearest(with_key.intersection(with_socket.buffer(1e-3)), (x + 7, y))[1]
    outwards = np.sign(y - seam_level)
    labels = [
        ("The piece with the socket", (x + 5, y + 3 * outwards)),
        ("The clearance round the key", _nearest(clearance, (x + 5, y + 2 * outwards))),
        ("The key", (x, y - outwards / 2)),
        ("The seam", (x + 7, seam_level)),
    ]
    labels.sort(key=lambda label: -label[1][1])
    for row, (words, target) in enumerate(labels):
        panel.label(words, (LABELS_LEFT, 85 + 50 * row), target)
    return canvas.finished()


def seams() -> Image.Image:
    """A work split by each kind of seam, with its pieces in different colours."""
    pictures = []
    for design in SEAM_DESIGNS.values():
        pieces = _pieces_in_place(design)
        canvas = Canvas(220, 220)
        panel = canvas.panel((8, 8, 212, 212), shows=shapely.total_bounds(pieces))
        for piece, colour in zip(pieces, cycle(PIECE_COLOURS)):
            panel.fill(piece, colour)
        pictures.append(canvas.finished())
    return side_by_side(pictures, list(SEAM_DESIGNS))


def nesting() -> Image.Image:
    """One sheet of frames, with its margin, spacing and offcut."""
    (sheet,) = laser_sheets(cpipe.check(cpipe.loads(NESTING_DESIGN)))
    canvas = Canvas(900, 380)
    panel = canvas.panel((20, 20, 640, 360), shows=sheet.outline.bounds)
    sheet.draw(panel)
    panel.line(sheet.outline.buffer(-MARGIN).boundary, BLUE)

    _, _, width, height = sheet.outline.bounds
    pieces = shapely.get_parts(sheet.pieces)
    gaps = [shapely.shortest_line(one, other) for one, other in combinations(pieces, 2)]
    narrowest = min(gap.length for gap in gaps)
    spacing = max(
        (gap for gap in gaps if gap.length < 1.2 * narrowest), key=lambda gap: gap.centroid.x + gap.centroid.y
    )
    panel.line(spacing, RED, width=4)
    offcut = (sheet.pieces.bounds[2] + width) / 2

    labels = [
        ("The margin stays empty", (width - MARGIN / 2, 0.62 * height)),
        ("The spacing: the least\ngap between pieces", spacing.centroid.coords[0]),
        ("An offcut for next time", (offcut, 0.3 * height)),
        ("The edge of the bed", (width, 0.08 * height)),
    ]
    labels.sort(key=lambda label: -label[1][1])
    for row, (words, target) in enumerate(labels):
        panel.label(words, (680, 50 + 93 * row), target)
    return canvas.finished()


def _pieces_in_place(design: str) -> list[shapely.Geometry]:
    """The pieces of a design of one part, as they lie in the finished work."""
    result = cpipe.check(cpipe.loads(design))
    if result.findings:
        raise ValueError(f"a figure's design has a finding: {result.findings[0]}")
    (job,) = result.jobs
    return [shapely.transform(piece.cutout.shape, piece.placement) for piece in job.pieces]


def _close_up(canvas: Canvas, window: shapely.Polygon, coloured: list[tuple[shapely.Geometry, str]]) -> Panel:
    """Draw the shapes whole with `window` marked, and beside them the window enlarged. Returns that panel."""
    whole = canvas.panel(WHOLE_BOX, shows=shapely.total_bounds([shape for shape, _ in coloured]))
    enlarged = canvas.panel(ENLARGED_BOX, shows=window.bounds)
    enlarged.fill(window, WHITE)
    for shape, colour in coloured:
        whole.fill(shape, colour)
        enlarged.fill(shape.intersection(window), colour)
    whole.line(window.boundary, INK, width=1.5)
    enlarged.line(window.boundary, PALE, width=1.5)
    return enlarged


def _nearest(shape: shapely.Geometry, point: tuple[float, float]) -> np.ndarray:
    """The (x, y) on `shape` that is nearest to `point`."""
    on_shape, _ = nearest_points(shape, shapely.Point(point))
    return np.array(on_shape.coords[0])
