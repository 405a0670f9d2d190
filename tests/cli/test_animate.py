"""`cpipe animate`: the paths grow from their centres, in the design's colours and inside its outline."""

import numpy as np
import pytest
from PIL import Image, ImageSequence

import cpipe
from cpipe.api.animation import frames_of
from cpipe.errors import UsageError
from tests.helpers import ROOT, run
from tests.oracle import box_path, distances_to

INK = "target: {process: poster, colour: '#ff0000', background: '#ffffff'}"
SQUARE = f"""
layout: {{region: {{A: [[1, 0], [0, 1], [-1, 0], [0, -1]], b: [1, 1, 1, 1]}}, scale: 50mm}}
paths: {{objectives: [[1, 0.3], [-1, -0.3]]}}
stroke: {{width: 1mm}}
{INK}
"""


def inked(frame):
    """The (x, y) of the red pixels, from the middle of the picture with y up."""
    pixels = np.asarray(frame.convert("RGB")).astype(int)
    rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 1] > 128)
    return np.column_stack([columns + 0.5 - frame.width / 2, frame.height / 2 - rows - 0.5])


def test_paths_grow_from_the_centre_along_the_closed_form():
    frames = frames_of(cpipe.loads(SQUARE), longest=300)
    unit = inked(frames[-1]).max()
    reaches = [np.linalg.norm(inked(frame), axis=1).max() / unit for frame in frames]
    assert reaches[0] < 0.05
    assert reaches == sorted(reaches)
    assert 0.4 < reaches[len(frames) // 2] < 1
    assert reaches[-1] == pytest.approx(2**0.5, abs=0.03)
    truth = box_path([1, 0.3], [1, 1], np.geomspace(1e3, 1e-6, 400))
    half_way = inked(frames[len(frames) // 2]) / unit
    assert distances_to(np.vstack([-truth[::-1], truth]), half_way).max() < 0.04


@pytest.mark.slow
def test_the_command_writes_a_looping_gif_that_stays_inside_the_outline(tmp_path):
    (tmp_path / "d.yaml").write_text(f"layout: {{tiling: square, edge: 30, within: {{circle: 80}}}}\n{INK}")
    run("animate", "d.yaml", "--out", "d.gif", "--size", 200, cwd=tmp_path)
    with Image.open(tmp_path / "d.gif") as gif:
        assert (max(gif.size), gif.info["loop"]) == (200, 0)
        frames = [inked(frame) for frame in ImageSequence.Iterator(gif)]
    assert len(frames) > 20
    assert len(frames[0]) < len(frames[15]) < len(frames[-1])
    radius = frames[-1].max()
    assert np.linalg.norm(np.vstack(frames), axis=1).max() < radius + 2
    assert "must end in .gif" in run("animate", "d.yaml", "--out", "d.yaml", cwd=tmp_path, status=2).stderr


@pytest.mark.parametrize(
    ("example", "part", "message"),
    [("tulip", None, "tulip is 3D"), ("gift_box", None, "gift_box is 3D"), ("heart", "lid", "no such part")],
)
def test_what_cannot_be_animated_is_refused(example, part, message):
    with pytest.raises(UsageError, match=message):
        frames_of(cpipe.load(ROOT / "designs" / f"{example}.yaml"), longest=100, part=part)


def test_the_readme_s_animation_is_small():
    assert (ROOT / "docs" / "figures" / "growth.gif").stat().st_size < 300_000
