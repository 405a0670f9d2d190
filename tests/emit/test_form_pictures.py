"""Forms in pictures, on the page and in the guide."""

import base64
import io
import json

import numpy as np
import pytest
import trimesh
from PIL import Image
from pypdf import PdfReader

import cpipe
from cpipe.emit.pictures.scenes import TriangleSet
from cpipe.emit.pictures.shadows import shadow_maps

STACK = {
    "form": {"stack": 2},
    "layout": {"tiling": "square", "edge": 30, "size": [90, 60]},
    "target": {"process": "laser-cut", "colour": ["red", "blue"]},
}


@pytest.fixture(scope="module")
def stack():
    return cpipe.check(cpipe.loads(json.dumps(STACK)))


def test_light_escapes_wherever_a_ray_misses_a_large_slab():
    slab = trimesh.creation.box(bounds=[[-30, 1, -2], [5, 2, 40]])  # it crosses four of the six maps
    directions = np.random.default_rng(1).normal(size=(4000, 3))
    ends = slab.bounds[:, None] / directions
    enters = ends.min(axis=0).max(axis=1)
    is_blocked = (enters > 0) & (enters < ends.max(axis=0).min(axis=1))

    light = shadow_maps(np.array(slab.vertices), np.array(slab.faces), np.zeros(3)).light_towards(directions)
    assert 0.2 < is_blocked.mean() < 0.5
    assert np.mean((light < 0.5) != is_blocked) < 0.002


def test_a_flat_wall_is_shaded_flat_beside_its_narrow_edges():
    wall = trimesh.creation.box([50, 2, 50])
    scene = TriangleSet(np.array(wall.vertices), np.array(wall.faces), np.zeros((12, 3)), has_sharp_edges=True)
    assert np.allclose(scene.corner_normals(np.arange(12)), wall.face_normals[:, None], atol=1e-6)


def test_a_stack_is_seen_from_the_front_with_one_layer_behind_the_other(stack):
    red, green, blue = np.asarray(Image.open(io.BytesIO(stack.picture(300))), dtype=int).T
    front = (red > 2 * blue) & (green < 80)
    back = (blue > 2 * red) & (green < 80)
    assert front.sum() > back.sum() > 0
    width, height = np.ptp(np.argwhere(front), axis=0)
    assert width / height == pytest.approx(90 / 60, rel=0.05)


def test_the_page_gets_the_assembly_to_turn_and_the_flat_pieces(stack):
    drawn = stack.preview(0, "piece").drawn
    vertices = np.frombuffer(base64.b64decode(drawn["vertices"]), "<f4").reshape(-1, 3)
    assert np.ptp(vertices, axis=0) == pytest.approx([90, 6, 60], abs=0.05)
    assert stack.preview(0, "flat").drawn["kind"] == "flat"
    assert "lit" not in stack.preview(0, "piece").choices


@pytest.mark.slow
def test_a_lantern_has_a_lit_picture_a_warning_and_its_parts_in_the_guide():
    result = cpipe.check(cpipe.loads("form: {prism: 5, edge: 60, height: 90}\ntarget: {process: laser-cut}"))
    files = {file.path: file.data for file in result.files}
    wall = np.asarray(Image.open(io.BytesIO(files["design-lit.png"])).convert("L"))[:250]
    shadow, light = np.percentile(wall, [10, 90])
    assert light > 1.5 * shadow

    text = " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(files["guide.pdf"])).pages).split())
    assert "LED only, never a flame or a hot bulb" in text
    job = result.jobs[0]
    assert all(name.capitalize() in text for name in job.body.assembly.names)
    places = [text.index(step) for step in job.part.form.assembly_steps]
    assert len(places) > 1
    assert places == sorted(places)
