"""Sliced with supports off, no line of a round form starts in mid-air."""

import json
import re
import subprocess
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy import ndimage

import cpipe
from cpipe.assemble.round.props import Propping
from tests.helpers import PATIENCE, files

pytestmark = pytest.mark.tools

LINE_WIDTH = 0.45
PIXEL = 0.08  # mm
PIXELS = 520
# Octagons have level leaves, whose lower paths sag.
DESIGN = {
    "form": {"vase": [32, 38, 32], "height": 22},
    "layout": {"tiling": "4.8.8"},
    "target": {"process": "fdm"},
    "tolerance": 0.05,
}


def sliced_layers(folder):
    """The pixels that filament covers in each layer, from the bed up."""
    model = folder / "form.stl"
    (stl,) = files(cpipe.check(cpipe.loads(json.dumps(DESIGN))), "stl")
    model.write_bytes(stl)
    gcode = model.with_suffix(".gcode")
    options = ["--no-support-material", "--skirts=0", "--layer-height=0.2", "--first-layer-height=0.2"]
    command = ["prusa-slicer", "--export-gcode", *options, "--output", gcode, model]
    subprocess.run(command, check=True, capture_output=True, timeout=PATIENCE)

    moves = defaultdict(list)
    at = {"X": 0.0, "Y": 0.0, "Z": 0.0}
    for line in re.findall(r"^G1 ([^;\n]*)", gcode.read_text(), re.MULTILINE):
        words = {word[0]: float(word[1:]) for word in line.split()}
        start = (at["X"], at["Y"])
        at |= words
        if "E" in words and "X" in words:
            moves[at["Z"]].append([start, (at["X"], at["Y"])])
    corner = np.concatenate(list(moves.values())).min(axis=(0, 1)) - 1
    return [covered((np.array(moves[height]) - corner) / PIXEL) for height in sorted(moves)]


def covered(moves):
    image = Image.new("1", (PIXELS, PIXELS))
    pen = ImageDraw.Draw(image)
    for move in moves.reshape(-1, 4).round().tolist():
        pen.line(move, fill=1)
    return ndimage.binary_dilation(np.array(image), iterations=round(LINE_WIDTH / 2 / PIXEL))


def starts_in_mid_air(layers):
    """How many regions touch nothing in the layer below."""
    total = 0
    for below, above in pairwise(layers):
        regions, count = ndimage.label(above)
        total += count - len(np.unique(regions[above & below]))
    return total


def test_nothing_starts_in_mid_air(tmp_path):
    layers = sliced_layers(tmp_path)
    assert len(layers) == 110
    assert starts_in_mid_air(layers) == 0


def test_the_same_form_without_props_does(tmp_path, monkeypatch):
    monkeypatch.setattr(Propping, "propped", lambda self, voids, upright: voids)
    assert starts_in_mid_air(sliced_layers(tmp_path)) > 0
