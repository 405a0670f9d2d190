"""Frames in which every path of a flat part grows from its centre as μ falls.

Each frame uncovers more of the finished picture, so colours, widths and cropping are the part's own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from PIL import Image, ImageDraw

from cpipe.common.arrays import Floats
from cpipe.design.model import Design
from cpipe.emit.pictures.finished import finished_backings, finished_pieces
from cpipe.emit.pictures.materials import backing_colour, dye, material, paint_pieces
from cpipe.emit.pictures.painted import stencil_of
from cpipe.emit.pictures.previews import flat_preview
from cpipe.emit.pictures.raster import OPAQUE, Viewport
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import oriented_rings
from cpipe.layouts.model import Drawing, Motif
from cpipe.paths.rows import stacked_maps
from cpipe.paths.track import follow
from cpipe.processes.facts import INK_LOOK, SUN_PRINT_LOOK
from cpipe.thicken.model import Cutout

GROWING_FRAMES = 32
FADING_FRAMES = 4  # bring in what is no path, such as labels and filled corners; the last is the finished picture
# Values of τ = ln(1 + 1/μ) at which paths are solved. They are closest near the centre, where paths move fastest.
TAUS = np.concatenate([[0], np.geomspace(0.03, 30, 95)])
EXTRA_PIXELS = 2  # on a stroke's width, to uncover its soft edges


def growth_frames(job: FlatJob, design: Design, longest: int) -> list[Image.Image]:
    """From the bare ground to the finished piece, each `longest` pixels along its longer side."""
    finished, view = flat_preview(job, design, longest)
    bare = _bare(view, job, design)
    frames = [Image.composite(finished, bare, mask) for mask in _masks(view, job)]
    grown = frames[-1]
    return frames + [Image.blend(grown, finished, step / FADING_FRAMES) for step in range(1, FADING_FRAMES + 1)]


def _bare(view: Viewport, job: FlatJob, design: Design) -> Image.Image:
    """What the paths grow on: the wall, the paper, the dye, a backing or an unmarked blank."""
    process = job.process
    if process.look == INK_LOOK:
        return Image.new("RGB", view.size, process.background)
    if process.look == SUN_PRINT_LOOK:
        return dye(view.size, [design.paper] if process.inverted else process.colours, design.seed)
    image = Image.new("RGB", view.size, design.wall)
    for sheet in finished_backings(job):
        image.paste(backing_colour(sheet, job), mask=material(view, [sheet]))
    if process.treatment.blank is not None and not stencil_of(job):
        blanks = [replace(piece, cutout=Cutout(piece.cutout.shape)) for piece in finished_pieces(job)]
        paint_pieces(image, view, blanks, job)
    return image


def _masks(view: Viewport, job: FlatJob) -> Iterator[Image.Image]:
    """What is uncovered in each frame: the rim, and the paths as far as they have come. One image is reused."""
    points = _points_by_motif(job.drawing)
    strokes = []
    for layer in job.drawing.layers:
        for cell in layer.cells:
            own = points[cell.motif]
            pixels = (view.to_pixels @ cell.placement)(own.reshape(-1, 2)).reshape(own.shape)
            strokes.append((pixels, round(cell.width.widest * view.scale) + EXTRA_PIXELS))

    mask = _rim(view, job)
    pen = ImageDraw.Draw(mask)
    reached = 0
    for stop in _evenly_paced(list(points.values())):
        for paths, width in strokes:
            for path in paths[:, reached : stop + 1].tolist():
                pen.line([tuple(point) for point in path], fill=OPAQUE, width=width)
                pen.circle(path[-1], (width - 1) / 2, fill=OPAQUE)
        reached = stop
        yield mask


def _rim(view: Viewport, job: FlatJob) -> Image.Image:
    """A mask of the band along each crop outline."""
    outlines = [layer.crop_outline for layer in job.drawing.layers if layer.crop_outline is not None]
    rings = [shapely.get_coordinates(ring) for outline in outlines for ring in oriented_rings(outline)]
    rim = job.part.stroke.crop_rim
    if not rim or stencil_of(job):  # a stencil's rim leaves no paint
        return Image.new("L", view.size)
    band = shapely.MultiLineString(rings).buffer(rim)
    return view.mask([(band, IN_PLACE)])


def _points_by_motif(drawing: Drawing) -> dict[Motif, Floats]:
    """Each motif's paths at TAUS, in its own coordinates, shaped (paths, len(TAUS), 2).

    τ is taken for unit objectives in the region's round coordinates, so that large and small cells keep step.
    """
    points = {}
    for motif in drawing.curves:
        count = len(motif.objectives)
        region = motif.region
        track = follow(region.stack, stacked_maps([region.rounding]), motif.objectives)
        found = track.at(np.repeat(np.arange(count), len(TAUS)), np.tile(TAUS, count))
        points[motif] = region.rounding(found.x.T).reshape(count, len(TAUS), 2)
    return points


def _evenly_paced(points: list[Floats]) -> list[int]:
    """For each growing frame, its index in TAUS, chosen so that each adds about the same length."""
    lengths = np.linalg.norm(np.diff(np.concatenate(points), axis=1), axis=2).sum(axis=0)
    travelled = np.concatenate([[0], np.cumsum(lengths)])
    wanted = np.linspace(0, travelled[-1], GROWING_FRAMES)
    return np.searchsorted(travelled, wanted).tolist()
