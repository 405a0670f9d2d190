"""What the page is given to draw."""

import base64
import io
import tempfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import cpipe
from cpipe.emit import paint_layers

SQUARE = "layout: {polygon: 4, edge: 40mm}\n"
TILING = "layout: {tiling: 3.6.3.6, edge: 10mm, within: {circle: 70mm}}\n"
COLOURS = ["#ff0000", "#0000ff"]


def drawn(text, view="piece"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "design.yaml"
        path.write_text(text)
        return cpipe.check(path).preview(0, view).drawn


@pytest.mark.parametrize("view", ["piece", "sheets"])
def test_a_plot_has_its_pens_at_their_width(view):
    design = TILING + f"stroke: {{width: 0.4mm}}\ntarget: {{process: plotter, colour: {COLOURS}}}"
    pens = {(shape["stroke"], shape["width"]) for shape in drawn(design, view)["shapes"] if shape.get("width")}
    assert pens == {(colour, 0.4) for colour in COLOURS}


@pytest.mark.parametrize("view", ["piece", "sheets"])
def test_a_poster_has_its_wash_in_the_middle_of_its_background(view):
    poster = drawn(SQUARE + f"target: {{process: poster, colour: {COLOURS}, background: '#111111'}}", view)
    [ink] = [shape for shape in poster["shapes"] if "wash" in shape]
    behind = poster["ground"] if view == "piece" else poster["shapes"][0]["fill"]
    assert behind == "#111111"
    assert list(ink["wash"]["colours"]) == COLOURS
    assert ink["wash"]["centre"] == pytest.approx(np.reshape(poster["bounds"], (2, 2)).mean(axis=0), abs=0.1)


def test_a_joined_pattern_shows_its_tile_colours():
    design = TILING.replace("edge", "colours: {hexagon: '#ff0000', triangle: '#0000ff'}, edge")
    design += "target: {process: laser-cut}"
    assert {tint["fill"] for tint in drawn(design)["shapes"][0]["tints"]} == set(COLOURS)


@pytest.mark.parametrize("mirror", ["false", "true"])
def test_a_batch_is_labelled_in_reading_order(mirror, tmp_path):
    (tmp_path / "names.csv").write_text("name\nAsh\nElm\n")
    path = tmp_path / "tags.yaml"
    path.write_text("batch: {table: names.csv}\n" + SQUARE + f"target: {{process: film, mirror: {mirror}}}")
    first, second = cpipe.check(path).preview(0, "piece").drawn["labels"]
    assert (first["text"], second["text"]) == ("Ash", "Elm")
    assert first["at"][0] < second["at"][0]


def test_a_large_drawing_is_a_picture_in_the_same_place(monkeypatch):
    design = "layout: {polygon: 3, edge: 40mm}\ntarget: {process: fdm, colour: black}\nmockup: {wall: white}"
    shapes = drawn(design)
    monkeypatch.setattr(paint_layers, "MOST_POINTS", 10)
    monkeypatch.setattr(paint_layers, "PICTURE_PIXELS", 400)
    picture = drawn(design)
    assert "shapes" not in picture
    image = Image.open(io.BytesIO(base64.b64decode(picture["png"]))).convert("L")
    rows, columns = np.nonzero(np.asarray(image) < 128)
    left, _, right, top = picture["pngBounds"]
    pixel = (right - left) / image.width
    x = left + pixel * (columns + 0.5)
    y = top - pixel * (rows + 0.5)
    assert [x.min(), y.min(), x.max(), y.max()] == pytest.approx(shapes["bounds"], abs=2 * pixel)
