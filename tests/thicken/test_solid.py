import io
import zipfile
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import Manifold
from scipy.spatial import cKDTree

from cpipe.emit.formats import stl, threemf
from cpipe.emit.model import Label
from cpipe.fabricate.model import on_bed
from cpipe.geometry.solid.congruence import with_copies
from cpipe.geometry.solid.manifolds import manifold_of, united
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.tubes import tubes
from cpipe.geometry.width import Width
from tests.helpers import cells, codes, made, stl_mesh
from tests.oracle import distances_to

SOLIDS = {
    "tetrahedron": (4, 4),
    "cube": (6, 8),
    "octahedron": (8, 6),
    "dodecahedron": (12, 20),
    "icosahedron": (20, 12),
}


def written(solid):
    return stl_mesh(stl.write([Mesh(on_bed(solid), solid.mesh.faces)], Label("", "", "", 0, "")))


@pytest.mark.parametrize("name", SOLIDS)
@pytest.mark.parametrize("paths", ["per_leaf: 7", "distribution: random, per_leaf: 7"])
def test_a_solid_has_a_row_a_facet_and_a_leaf_a_vertex(name, paths):
    (cell,) = cells(f"solid: {name}, size: 70", "process: sls", paths=paths)
    assert (len(cell["A"]), len(cell["vertices"])) == SOLIDS[name]
    distance, vertex = cKDTree(cell["vertices"]).query([path["points"][-1] for path in cell["paths"]])
    assert distance.max() < 1e-8
    assert set(vertex) == set(range(SOLIDS[name][1]))
    assert len({tuple(np.round(path["objective"], 6)) for path in cell["paths"]}) == 7 * SOLIDS[name][1]
    assert np.ptp(np.concatenate([path["points"] for path in cell["paths"]]), axis=0).max() == pytest.approx(70)


@pytest.mark.parametrize("paths", ["eta: 0", "objectives: [[1, 0, 0], [0, 1, 1]]"])
def test_size_measures_the_paths_even_when_they_miss_the_corners(paths):
    (cell,) = cells("solid: octahedron, size: 70", "process: sls", paths=paths)
    assert np.ptp(np.concatenate([path["points"] for path in cell["paths"]]), axis=0).max() == pytest.approx(70)


def test_a_region_by_vertices_merges_coplanar_triangles():
    corners = [[x, y, z] for x in (0, 2) for y in (0, 4) for z in (0, 6)]
    (cell,) = cells(f"region: {{vertices: {corners}}}, scale: 10", "process: sls")
    assert (len(cell["A"]), cell["paths"][0]["points"][0]) == (6, pytest.approx([10, 20, 30]))


def test_a_straight_tube_has_the_volume_of_a_tapered_capsule():
    body = united(tubes([np.array([[0.0, 0, 0], [10, 20, 20]])], Width(centre=4, tip=2), 0.005))
    assert body.volume() == pytest.approx(np.pi * (30 * 7 / 3 + 2 / 3 * 9), rel=0.01)


@pytest.mark.parametrize("bend_radius", [0.01, 0.5, 2, 8])
def test_a_tube_is_round_even_where_it_turns_more_tightly_than_its_radius(bend_radius):
    angles = np.linspace(0, 2.6, 24)
    arc = bend_radius * np.column_stack([np.cos(angles), np.sin(angles), 0.2 * angles])
    path = np.vstack([arc[0] - [0, 15, 0], arc, arc[-1] + 15 * np.array([-np.sin(2.6), np.cos(2.6), 0.2])])
    body = united(tubes([path], Width.even(4), 0.02))
    mesh = body.to_mesh64()
    surface = np.vstack([mesh.vert_properties, mesh.vert_properties[mesh.tri_verts].mean(axis=1)])
    assert body.genus() == 0
    assert distances_to(path, surface) == pytest.approx(2, abs=0.05)


def twisted_leaf():
    along = np.linspace(0, 1, 9)
    bulge = along * (1 - along)
    return [np.column_stack([20 * along, 4 * along + side * bulge, 30 * bulge * along]) for side in (-9, 25)]


def test_only_a_turned_leaf_counts_as_a_copy():
    leaf = twisted_leaf()
    turned = [np.roll(path, 1, axis=1) for path in leaf]
    mirrored = [path * [1, 1, -1] for path in leaf]
    larger = [path * 1.001 for path in leaf]
    found = with_copies([leaf, mirrored, turned, larger, leaf[:1]], slack=1e-4)
    assert [len(motions) for _, motions in found] == [1, 0, 0, 0]
    assert found[0][1][0] == pytest.approx(np.roll(np.eye(3, 4), 1, axis=0), abs=1e-9)


def test_copied_leaves_make_the_same_solid_as_tubes_built_one_by_one():
    paths = [np.roll(path, turns, axis=1) for turns in range(3) for path in twisted_leaf()]
    width = Width(centre=3, tip=2)
    copied = united(tubes(paths, width, 0.02))
    one_by_one = united([solid for path in paths for solid in tubes([path], width, 0.02)])
    difference = (copied - one_by_one).volume() + (one_by_one - copied).volume()
    assert difference < 0.01 * copied.surface_area()  # half the tolerance deep


@pytest.mark.parametrize(
    "kind",
    [
        *(f"solid: {name}" for name in SOLIDS),
        *(f"flower: {name}" for name in ("daisy", "thistle", "tulip", "rose", "trumpet")),
    ],
)
@settings(max_examples=2)
@given(seed=st.integers(1, 10**6), size=st.integers(60, 250))
@pytest.mark.slow
def test_each_is_one_watertight_body(kind, seed, size):
    paths = "distribution: random, per_leaf: 2" if "solid" in kind else ""
    result = made(f"{kind}, size: {size}", "process: sls", paths=paths, top=f"seed: {seed}\ntolerance: 0.06")
    mesh = written(result.jobs[0].solids[0])
    assert (mesh.body_count, codes(result)) == (1, set())
    assert mesh.extents[2] == pytest.approx(
        size + (result.design.parts[0].stroke.width.centre if paths else 0), abs=0.2
    )


@pytest.mark.parametrize("name", ["daisy", "thistle"])
@pytest.mark.slow
def test_head_down_flowers_lie_flat_and_keep_the_overhang_limit(name):
    result = made(f"flower: {name}, size: 100, bend: 80", "process: fdm", top="tolerance: 0.05")
    mesh = written(result.jobs[0].solids[0])
    on_the_bed = mesh.triangles[:, :, 2].max(axis=1) < 1e-3
    steep = (mesh.face_normals[:, 2] < -np.sin(np.radians(50))) & ~on_the_bed
    assert (mesh.body_count, codes(result), mesh.extents[2]) == (1, set(), pytest.approx(100, abs=0.1))
    assert mesh.area_faces[on_the_bed].sum() > 300
    assert mesh.area_faces[steep].sum() < 0.005 * mesh.area


def test_a_petal_is_a_skin_of_the_stroke_width():
    result = made("flower: tulip, size: 120, leaves: 0, bend: 0", "process: sls", "width: 2", top="tolerance: 0.1")
    body = result.jobs[0].solids[0].mesh
    rim = manifold_of(body.vertices, body.faces).slice(116)
    length = sum(np.linalg.norm(ring - np.roll(ring, 1, 0), axis=1).sum() for ring in rim.to_polygons())
    assert 1.3 < 2 * rim.area() / length < 2.3


def test_a_bouquet_is_a_file_a_flower_with_no_collision_and_a_socket_for_each():
    member = "{layout: {flower: daisy, size: 70}, scatter: {count: 3, diameter: 60, lean: 15}}"
    *flowers, base = made(f"base: {{}}, group: [{member}]", "process: fdm", top="tolerance: 0.1").jobs[0].solids
    bodies = [manifold_of(solid.mesh.vertices, solid.mesh.faces) for solid in (*flowers, base)]
    assert len(flowers) == 3
    assert all((a ^ b).is_empty() for a, b in combinations(bodies, 2))
    assert all(0 < flower.min_gap(bodies[-1], 1) < 0.4 for flower in bodies[:-1])
    assert bodies[-1].volume() < Manifold.hull(bodies[-1]).volume() - 50


def test_sealed_voids_are_filled_or_reported():
    # So many paths so near the facets fuse into a closed husk round each leaf.
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    husk = np.round(
        np.column_stack([np.cos(angles), np.sin(angles), np.ones(16)])
        @ [[1, -1, 0], [0.58, 0.58, -1.15], [1.25, 1.25, 1.25]],
        3,
    )
    sections = {
        "layout": "solid: cube, size: 30",
        "target": "process: sls",
        "paths": f"objectives: {husk.tolist()}",
        "top": "tolerance: 0.1",
    }
    hollow, filled = (made(stroke=f"width: 8, min_gap: {gap}", **sections) for gap in (0, 50))
    assert (codes(hollow), codes(filled)) == ({"sealed-void"}, set())
    assert [written(result.jobs[0].solids[0]).body_count for result in (hollow, filled)] == [2, 1]


@pytest.mark.parametrize(
    ("height", "member"),
    [
        (20, "layout: {flower: tulip, size: 120}"),
        (30, "layout: {flower: thistle, size: 60, bend: 50}, scatter: {count: 1, diameter: 30, lean: 20}"),
    ],
)
def test_a_flower_with_low_leaves_slides_into_its_base(height, member):
    layout = f"base: {{height: {height}}}, group: [{{{member}}}]"
    job = made(layout, "process: sls, files: per-flower", top="tolerance: 0.1").jobs[0]
    flower, base = (manifold_of(solid.mesh.vertices, solid.mesh.faces) for solid in job.solids)
    bottom, higher = job.drawing.layers[0].foot
    along_stem = (higher - bottom) / np.linalg.norm(higher - bottom)
    for lift in (0, 2, height / 2):
        assert (flower.translate(lift * along_stem) ^ base).is_empty()
    assert 0 < flower.min_gap(base, 1) < 0.4
    assert base.volume() > 0.75 * base.hull().volume()
    assert written(job.solids[1]).body_count == 1


def test_a_solid_that_dips_into_its_base_gets_a_cradle():
    layout = "base: {}, group: [{layout: {solid: octahedron, size: 30}, paths: {per_leaf: 1}, move: [0, 0, 15]}]"
    job = made(layout, "process: sls, files: per-flower", top="tolerance: 0.1").jobs[0]
    spokes, base = (manifold_of(solid.mesh.vertices, solid.mesh.faces) for solid in job.solids)
    assert 0 < spokes.min_gap(base, 1) < 0.4


def test_no_written_triangle_of_a_thistle_lacks_area():
    mesh = written(made("flower: thistle, size: 200", "process: fdm", top="seed: 125").jobs[0].solids[0])
    assert mesh.area_faces.min() > 0


@pytest.mark.parametrize("offset", [0, 150, 3000])
@pytest.mark.parametrize("direction", [(1, 0, 0), (0, 0, 1), (1, 2, 3)])
def test_a_triangle_that_rounding_straightens_is_opened(direction, offset):
    # A tetrahedron, with a vertex put in the middle of one edge and a sliver that closes the gap.
    end = 2.2 * np.array(direction)
    across = np.array([-1.0, 5, 0])
    vertices = offset + np.array([[0, 0, 0], end, across, np.cross(end, across), end / 2 + 1e-7])
    faces = np.array([[0, 2, 1], [1, 2, 3], [0, 3, 2], [0, 4, 3], [4, 1, 3], [0, 1, 4]])
    meshes = [Mesh(vertices, faces)]
    label = Label("", "", "", 0, "")
    with zipfile.ZipFile(io.BytesIO(threemf.write(meshes, label))) as archive:
        model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    decimals = np.array([[float(vertex.get(axis)) for axis in "xyz"] for vertex in model.findall(".//{*}vertex")])
    for triangles in (stl_mesh(stl.write(meshes, label)).triangles, decimals[faces]):
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        assert np.linalg.norm(normals, axis=1).min() > 1e-4
        assert cKDTree(vertices).query(triangles)[0].max() < 1e-3
