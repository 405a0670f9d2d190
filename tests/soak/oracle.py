"""The faults in one fabrication file."""

import io

import numpy as np
import shapely
from PIL import Image
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tests.soak.faults import Fault, Kind, at
from tests.soak.readers import MESH_READERS, PAGE_READERS, Role
from tests.soak.strength import strength_faults

LEAST_LENGTH = 0.001  # mm; no machine moves less
LEAST_AREA = 1e-12  # mm²; zero, but for the rounding of the sum itself
OVERHANG = 0.001  # mm past an edge that rounding explains


class Judge:
    """Judges a build's files. A sheet's strength is judged once, however many formats hold the same pieces."""

    def __init__(self, limits):
        self.limits = limits
        self._judged = set()

    def faults(self, data, extension, piece_count=1):
        """The faults in a file that is meant to hold `piece_count` pieces."""
        if extension in PAGE_READERS:
            return list(self._page_faults(PAGE_READERS[extension](data), piece_count))
        if extension in MESH_READERS:
            return list(self._mesh_faults(MESH_READERS[extension](data), piece_count))
        darkest, lightest = Image.open(io.BytesIO(data)).convert("L").getextrema()
        return [Fault(Kind.EMPTY, "the picture is of one shade")] if darkest == lightest else []

    def _page_faults(self, page, piece_count):
        if not page.lines:
            yield Fault(Kind.EMPTY, "the file has no lines")
            return
        points = np.concatenate([line.points for line in page.lines])
        yield from _outside(points, page.size)
        yield from _outside(points, self.limits.bed)

        broken = [fault for line in page.lines for fault in _line_faults(line)]
        yield from broken
        if any(fault.kind is not Kind.NO_LENGTH for fault in broken):
            return
        for role in (Role.ENGRAVE, Role.OUTLINE):
            lines = [line for line in page.lines if line.role is role]
            rings = [shapely.LinearRing(line.points) for line in lines]
            crossings = list(_crossings(rings, may_touch=role is Role.ENGRAVE or not self.limits.bridge))
            yield from crossings
            if role is Role.OUTLINE and not crossings and (rings or self.limits.bridge):  # paper has no outline
                yield from self._outline_faults(rings, [line.has_direction for line in lines], piece_count)

    def _outline_faults(self, rings, have_direction, piece_count):
        """Outlines run anticlockwise and holes clockwise, so an outline inside material is a piece on a piece."""
        filled = shapely.polygons(rings)
        outer, inner = shapely.STRtree(filled).query(filled, predicate="contains")
        depths = np.bincount(inner, minlength=len(rings)) - 1
        is_outline = depths % 2 == 0
        for index in np.flatnonzero((is_outline != shapely.is_ccw(rings)) & np.array(have_direction, dtype=bool)):
            yield Fault(Kind.STACKED, f"a contour is wound against its depth {at(rings[index].coords[0])}")
        pieces = []
        for index in np.flatnonzero(is_outline):
            holes = inner[(outer == index) & (depths[inner] == depths[index] + 1)]
            pieces.append(shapely.Polygon(rings[index], [rings[hole] for hole in holes]))
        yield from self._piece_faults(pieces, piece_count)

    def _piece_faults(self, pieces, piece_count):
        if not self.limits.bridge:
            return
        yield from _count_faults(len(pieces), piece_count)
        likeness = tuple(sorted(round(piece.area, 2) for piece in pieces))
        if likeness not in self._judged:
            self._judged.add(likeness)
            yield from strength_faults(pieces, self.limits)

    def _mesh_faults(self, triangles, piece_count):
        if not len(triangles):
            yield Fault(Kind.EMPTY, "the file has no triangles")
            return
        corners = triangles.reshape(-1, 3)
        yield from _outside(corners, self.limits.bed)
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        flat = np.linalg.norm(normals, axis=1) / 2 < LEAST_AREA
        if flat.any():
            yield Fault(Kind.NO_AREA, f"{flat.sum()} of {len(flat)}, the first {at(triangles[flat][0, 0])}")

        vertices, faces = _welded(corners)
        unpaired = _unpaired_edges(faces, len(vertices))
        if len(unpaired):
            yield Fault(Kind.OPEN_MESH, f"{len(unpaired)} unpaired edges, the first {at(vertices[unpaired[0, 0]])}")
            return
        volumes = _shell_volumes(triangles, normals, faces)
        if volumes.sum() <= 0:
            yield Fault(Kind.OPEN_MESH, "the mesh is inside out")
        elif self.limits.is_flat:
            yield from self._piece_faults(_footprints(vertices, faces), piece_count)
        else:
            yield from _count_faults(int((volumes > 0).sum()), piece_count)


def _count_faults(found, meant):
    if found != meant:
        yield Fault(Kind.LOOSE if found > meant else Kind.EMPTY, f"{found} pieces where {meant} are listed")


def _outside(points, sides):
    if sides is None:
        return
    axes = min(len(sides), points.shape[1])
    reach = points[:, :axes]
    beyond = ((reach < -OVERHANG) | (reach > np.array(sides[:axes]) + OVERHANG)).any(axis=1)
    if beyond.any():
        yield Fault(Kind.OFF_BED, at(points[beyond][0]))


def _line_faults(line):
    place = at(line.points[0])
    steps = np.linalg.norm(np.diff(line.points, axis=0), axis=1)
    if steps.sum() < LEAST_LENGTH:
        yield Fault(Kind.NO_LENGTH, f"a whole line {place}")
    elif not steps.all():
        yield Fault(Kind.NO_LENGTH, f"a repeated point {at(line.points[steps.argmin()])}")
    if line.role is not Role.SCORE and (not line.closed or len(line.points) < 3):
        yield Fault(Kind.OPEN_CONTOUR, place)


def _crossings(rings, *, may_touch):
    """Rings that cross themselves or each other. Those of a mere mark may touch."""
    if not rings:
        return
    filled = shapely.polygons(rings)
    invalid = filled[~shapely.is_valid(filled)]
    if len(invalid):
        yield Fault(Kind.CROSSING, shapely.is_valid_reason(invalid[0]))
        return
    for first, second in shapely.STRtree(rings).query(rings, predicate="intersects").T:
        if first < second and (not may_touch or filled[first].overlaps(filled[second])):
            meeting = shapely.get_coordinates(rings[first].intersection(rings[second]))
            yield Fault(Kind.CROSSING, f"two contours meet {at(meeting[0])}")


def _welded(corners):
    """Vertices and faces, with equal coordinates made one vertex, as a slicer does."""
    order = np.lexsort(corners.T)
    ordered = corners[order]
    is_new = np.concatenate([[True], (ordered[1:] != ordered[:-1]).any(axis=1)])
    indices = np.empty(len(corners), dtype=np.int64)
    indices[order] = np.cumsum(is_new) - 1
    return ordered[is_new], indices.reshape(-1, 3)


def _edges(faces):
    return np.column_stack([faces.ravel(), np.roll(faces, -1, axis=1).ravel()])


def _unpaired_edges(faces, vertex_count):
    """Edges that are not used exactly once in each direction."""
    edges = _edges(faces)
    forward = edges @ [vertex_count, 1]
    backward = edges @ [1, vertex_count]
    _, which, uses = np.unique(forward, return_inverse=True, return_counts=True)
    return edges[(uses[which] > 1) | ~np.isin(forward, backward)]


def _shell_volumes(triangles, normals, faces):
    """The volume in each connected surface. That of a sealed void is negative."""
    starts, ends = _edges(faces).T
    count = faces.max() + 1
    _, shells = connected_components(coo_array((np.ones(len(starts)), (starts, ends)), shape=(count, count)))
    return np.bincount(shells[faces[:, 0]], weights=(triangles[:, 0] * normals).sum(axis=1) / 6)


def _footprints(vertices, faces):
    """The polygons that a flat print stands on."""
    on_plate = vertices[:, 2] == vertices[:, 2].min()
    rim = _unpaired_edges(faces[on_plate[faces].all(axis=1)], len(vertices))
    segments = shapely.multilinestrings(shapely.linestrings(vertices[rim][:, :, :2]))
    return list(shapely.get_parts(shapely.build_area(shapely.line_merge(segments))))
