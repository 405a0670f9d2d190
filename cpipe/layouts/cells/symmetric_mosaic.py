"""From a symmetric outline and a seed to the corners of its cells.

Whether a few cells look well depends on how many lie on each mirror, so several plans are made and the best is kept.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import cycle, islice

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints
from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved, polygons_of, union
from cpipe.layouts.cells.fitting import Face, as_faces, fitted_faces, sharp_corners
from cpipe.layouts.cells.integer_polygons import Corner, Ring, edges, from_lowest, has_concave_corner
from cpipe.layouts.cells.mirrors import CornerImages, Symmetry
from cpipe.layouts.cells.mosaic import TOO_THIN, Mosaic, at_closed_holes, fitting_spacing, grid_for
from cpipe.layouts.cells.scoring import mosaic_fault
from cpipe.layouts.cells.sites import even_sites
from cpipe.layouts.cells.splitting import TOO_FINE, convex_parts
from cpipe.layouts.cells.symmetric_mesh import SymmetricMesh, on_mirrors
from cpipe.layouts.cells.wedge import CENTRE, FREE, Wedge, is_on_line, wedge_of
from cpipe.paths.draws import Draws

MOST_TRIALS = 24
CELLS_IN_ALL_TRIALS = 300  # many cells even out by themselves, so they get fewer trials
FINALISTS = 5
MOST_PLANS = 10  # further trials take the same plans with other draws
HELD = 0.01  # of the spacing; a stroke that ends this near to a rim joins it
FLATTENING = 0.05  # mm; an outline's images stray this far from it through the flattening of curves alone
NO_SOUND_CELLS = "no symmetric cells fit this outline; try another seed, more cells, or `symmetry: none`"


def symmetric_mosaic(outline: Area, count: int, draws: Draws, symmetry: Symmetry, *, is_rough: bool = False) -> Mosaic:
    """About `count` cells that fill an outline in millimetres. Raises RegionError if it is too intricate.

    A rough mosaic is the first that is found, neither evened nor checked. It is only for showing.
    """
    step, spacing = grid_for(outline, count)
    centre = np.rint(np.array(symmetry.centre) / step)
    centred = shapely.transform(outline, lambda points: points / step - centre)
    area = wedge_of(_with_images(centred, symmetry, slack=FLATTENING / step), symmetry)
    if area.is_empty:
        raise RegionError(TOO_THIN)
    wedge = Wedge(area, symmetry, spacing)
    builder = _MeshBuilder(wedge)

    trials = 1 if is_rough else min(max(CELLS_IN_ALL_TRIALS // count, 1), MOST_TRIALS)
    plans = wedge.plans(count, builder.room_at_centre())[:MOST_PLANS]
    meshes: list[SymmetricMesh] = []
    for number, plan in enumerate(islice(cycle(plans), MOST_TRIALS)):
        if number >= trials and meshes:
            break
        if number >= len(plans) and not plan.free and sum(plan.on_mirrors) < 2:  # other draws would change nothing
            continue
        with suppress(RegionError):  # a cell on a mirror may have no symmetric cut, where another plan's have
            meshes.append(builder.mesh(*wedge.sites(plan, draws)))
    if not meshes:
        sites = even_sites(area, max(count // len(symmetry.matrices), 1), spacing, draws)
        meshes.append(builder.mesh(sites, seats=None))
    if is_rough:
        return _as_mosaic(meshes[0], step, centre)

    def fault(mesh: SymmetricMesh) -> tuple[bool, float]:
        return not builder.is_sound(mesh.rings), mosaic_fault(mesh.rings, count, round(builder.outline.area))

    # Regularising takes longest, so it is kept for the best mesh of each of a few kinds.
    best_of_kind: dict[tuple[int, ...], SymmetricMesh] = {}
    for mesh in sorted(meshes, key=fault):
        best_of_kind.setdefault(tuple(sorted(len(ring) for ring in mesh.rings)), mesh)
    finalists = list(best_of_kind.values())[:FINALISTS]
    evened = [mesh.copy() for mesh in finalists]
    for mesh in evened:
        mesh.regularise(builder.outline)
        mesh.merge_short_edges()
    best = min(evened, key=fault)
    if not builder.is_sound(best.rings):
        best = min([best, *finalists], key=fault)
    if not builder.is_sound(best.rings):
        raise RegionError(NO_SOUND_CELLS)
    return _as_mosaic(best, step, centre)


def _with_images(outline: Area, symmetry: Symmetry, slack: float) -> Area:
    """The outline, joined by its images if they stray from it, so that every copy of the cells reaches its edge."""
    images = [moved(outline, Affine.of(matrix)) for matrix in symmetry.matrices]
    boundary = outline.boundary
    shapely.prepare(boundary)
    if shapely.dwithin(boundary, shapely.points(shapely.get_coordinates(images)), slack).all():
        return outline
    return union(images)


class _MeshBuilder:
    """Makes the cells of a whole outline from sites in its wedge."""

    def __init__(self, wedge: Wedge) -> None:
        self.wedge = wedge
        images = CornerImages(wedge.symmetry)
        faces = as_faces(polygons_of(wedge.area))
        copies = [copy for face in faces for copy in _copies(on_mirrors(face, images), images)]
        self.outline = union(shapely.make_valid(copies))
        self.spacing = fitting_spacing(self.outline, wedge.spacing)

        sharp = sharp_corners(self.outline, self.spacing)
        corners = sorted({corner for face in faces for ring in face for corner in ring})
        self.sharp = {corner for corner in corners if not sharp.isdisjoint(images[images.add(corner)])}
        self.on_mirrors = {corner for corner in corners if len(images.keeping(images.add(corner))) > 1}

    def room_at_centre(self) -> float:
        """Steps from the centre to the outline's edge, or 0 if the centre is outside it."""
        centre = shapely.Point(0, 0)
        return round(self.outline.boundary.distance(centre)) if self.outline.contains(centre) else 0

    def mesh(self, sites: Floats, seats: Ints | None) -> SymmetricMesh:
        """The convex cells. Without `seats`, none straddles a mirror. Raises RegionError if one cannot be cut."""
        images = CornerImages(self.wedge.symmetry)
        rings = []
        for fitted in fitted_faces(self.wedge.area, sites, self.sharp | self.on_mirrors, self.spacing):
            face = on_mirrors(fitted, images)
            if len(face) > 1:
                rings += convex_parts(face, self.spacing)
            elif face:
                mirrors = [] if seats is None else self._straddled(face[0], sites, seats)
                rings.append(_unfolded(face[0], mirrors, images))

        sharp = {image for corner in sorted(self.sharp) for image in images[images.add(corner)]}
        mesh = SymmetricMesh(images.of_rings(rings), sharp, images, self.spacing)
        mesh.drop_needless_corners()
        mesh.merge_short_edges()
        mesh.split()
        mesh.sharp |= at_closed_holes(mesh.rings, self.outline)
        mesh.merge_short_edges()
        mesh.sharp |= at_closed_holes(mesh.rings, self.outline)
        if not mesh.rings or any(has_concave_corner(ring) for ring in mesh.rings):
            raise RegionError(TOO_FINE)
        return mesh

    def is_sound(self, rings: list[Ring]) -> bool:
        """Whether no two cells overlap, and a corner holds the rim of every hole and island."""
        corners = shapely.multipoints(sorted({corner for ring in rings for corner in ring}))
        is_held = shapely.dwithin(shapely.get_parts(self.outline.boundary), corners, HELD * self.spacing)
        return bool(is_held.all() and shapely.coverage_is_valid([shapely.Polygon(ring) for ring in rings]))

    def _straddled(self, ring: Ring, sites: Floats, seats: Ints) -> list[int]:
        """The mirrors across which a face goes on: that of its site, or all that it meets if it is an offcut."""
        met = []
        for mirror, direction in enumerate(self.wedge.directions):
            is_on = is_on_line(np.array(ring, dtype=float), direction)
            if (is_on & np.roll(is_on, 1)).any():
                met.append(mirror)
        if not met or not len(sites):
            return met
        polygon = shapely.Polygon(ring)
        inside = shapely.get_coordinates(polygon.point_on_surface())
        nearest = np.hypot(*(sites - inside).T).argmin()
        if seats[nearest] == FREE:
            return [] if shapely.contains_xy(polygon, *sites[nearest]) else met
        return [mirror for mirror in met if seats[nearest] in (mirror, CENTRE)]


def _copies(face: Face, images: CornerImages) -> list[shapely.Polygon]:
    """A polygon for each image of the face."""
    return [shapely.Polygon(outer, holes) for outer, *holes in zip(*map(images.of_ring, face), strict=True)]


def _unfolded(ring: Ring, mirrors: list[int], images: CornerImages) -> Ring:
    """The ring joined to its images in those of the wedge's mirrors, or as it is if that would enclose a hole."""
    if not mirrors:
        return ring
    copies = images.of_ring(ring)
    if len(mirrors) == 1:
        copies = [copies[0], copies[images.symmetry.mirrors + mirrors[0]]]
    directed = {edge for copy in copies for edge in edges(copy)}
    outer = [(start, end) for start, end in directed if (end, start) not in directed]
    following = dict(outer)
    if not outer or len(following) < len(outer):
        return ring
    whole: list[Corner] = [min(following)]
    while following[whole[-1]] != whole[0]:
        whole.append(following[whole[-1]])
    return whole if len(whole) == len(outer) else ring


def _as_mosaic(mesh: SymmetricMesh, step: float, centre: Floats) -> Mosaic:
    """The cells moved back to the outline's `centre`, which is in steps, with the maps between like ones."""
    matrices = mesh.images.symmetry.matrices
    maps = [Affine(matrix, (centre - matrix @ centre) * step) for matrix in matrices]
    rings: list[Ring] = []
    images = {}
    own_mirrors = {}
    for original in mesh.images.originals(sorted(from_lowest(ring) for ring in mesh.rings)):
        copies = mesh.images.of_ring(original)
        different = [number for number, copy in enumerate(copies) if copy not in copies[:number]]
        images[len(rings)] = [maps[number] for number in different]
        own_mirrors[len(rings)] = matrices[[copy == original for copy in copies]]
        rings += [copies[number] for number in different]
    shift_x, shift_y = centre.astype(np.int64).tolist()
    rings = [[(x + shift_x, y + shift_y) for x, y in ring] for ring in rings]
    return Mosaic(rings=rings, step=step, images=images, own_mirrors=own_mirrors)
