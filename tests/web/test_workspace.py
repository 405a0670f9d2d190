"""What the page does to the design's folder: nothing lost, nothing replaced, and nothing outside it."""

import base64
import codecs
import io

import pytest
from PIL import Image

import cpipe
from cpipe.api.design_files import DesignFile
from cpipe.common import resources
from cpipe.errors import CpipeError, UsageError
from cpipe.reading.yaml.restoring_quotes import edited_as_written
from cpipe.web import gallery
from cpipe.web.workspace import Workspace
from tests.web.conftest import DESIGN

SQUARE = b"""<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="80mm" viewBox="0 0 8 8">
<path d="M0 0h8v8H0z"/></svg>"""


@pytest.fixture
def workspace(design_file):
    return Workspace(design_file, kiosk=False, out=None)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def drop(studio, name, data):
    return studio.drop(DESIGN, 0, "", name, base64.b64encode(data).decode())


def test_an_example_cannot_be_saved_over_a_file_of_its_name(workspace, design_file):
    example = workspace.studio(design=None, draft="coaster")
    with pytest.raises(UsageError, match="Save as"):
        example.save("gone", version="", overwrite=True)
    with pytest.raises(UsageError, match="already exists"):
        example.save_as("gone", "coaster")
    assert contents(design_file.parent) == {"coaster.yaml": DESIGN.encode()}


@pytest.mark.parametrize(("name", "file"), [("portrait", "portrait.png"), ("class_tags", "class_tags.csv")])
def test_an_example_brings_its_file_along_and_leaves_one_of_that_name(workspace, tmp_path, name, file):
    (tmp_path / file).write_bytes(b"mine")
    before = contents(tmp_path)
    text = gallery.texts(tmp_path)[name]
    example = workspace.studio(design=None, draft=name)
    example.file.load_draft(text)
    assert contents(tmp_path) == before

    example.save_as(text, "copy")
    (brought,) = cpipe.load(tmp_path / "copy.yaml").source_paths
    assert brought.read_bytes() == resources.examples()[name].with_name(file).read_bytes()
    assert (tmp_path / file).read_bytes() == b"mine"


def test_a_design_of_ones_own_does_not_borrow_an_examples_file(workspace, tmp_path):
    with pytest.raises(CpipeError, match="there is no file"):
        workspace.first.controls(gallery.texts(tmp_path)["portrait"], 0)


@pytest.mark.parametrize(
    "name", ["", " ", "../up", "sub/down", "..\\up", "C:up", ".hidden", "nul\0", "x" * 300, "link"]
)
def test_a_name_that_is_not_plainly_in_the_folder_is_refused(tmp_path, name):
    inner = tmp_path / "inner"
    inner.mkdir()
    (inner / "link.yaml").symlink_to(tmp_path / "outside.yaml")
    workspace = Workspace(inner / "mine.yaml", kiosk=False, out=None)
    with pytest.raises(UsageError):
        workspace.first.save_as(DESIGN, name)
    with pytest.raises(UsageError):
        workspace.studio(design=f"{name}.yaml".strip(), draft=None)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["inner", "link.yaml"]
    assert workspace.contents()["designs"] == []


def test_a_dropped_file_takes_a_free_name_in_the_folder_once(workspace, tmp_path):
    (tmp_path / "my_shape.svg").write_bytes(b"mine")
    before = contents(tmp_path)
    for name in ("my shape.SVG", "../my shape.svg", "C:\\art\\my shape.svg"):
        answer = drop(workspace.first, name, SQUARE)
        assert contents(tmp_path) == before | {"my_shape-2.svg": SQUARE}
    assert workspace.first.file.load_draft(answer["text"]).source_paths == (tmp_path / "my_shape-2.svg",)


@pytest.mark.parametrize("name", ["broken.svg", "broken.png", "broken.ttf", "broken.xlsx", "program.exe", "bare"])
def test_a_file_that_cannot_be_used_is_not_saved(workspace, tmp_path, name):
    with pytest.raises(CpipeError):
        drop(workspace.first, name, b"\0\1\2")
    assert list(contents(tmp_path)) == ["coaster.yaml"]


def test_a_refused_file_that_was_in_the_folder_already_stays(workspace, tmp_path):
    (tmp_path / "broken.svg").write_bytes(b"mine")
    with pytest.raises(CpipeError):
        drop(workspace.first, "broken.svg", b"mine")
    assert (tmp_path / "broken.svg").read_bytes() == b"mine"


@pytest.mark.parametrize("name", ["backpack_tag", "class_tags", "portrait"])
def test_a_class_list_can_be_dropped_on_an_example(workspace, tmp_path, name):
    example = workspace.studio(design=None, draft=name)
    pupils = base64.b64encode(b"Name\nAda\nKofi\n").decode()
    answer = example.drop(gallery.texts(tmp_path)[name], 0, "", "class_tags.csv", pupils)
    assert len(example.file.load_draft(answer["text"]).parts[0].batch) == 2


def test_a_kiosk_adds_no_file_and_opens_no_other(design_file):
    workspace = Workspace(design_file, kiosk=True, out=None)
    assert workspace.studio(design="other.yaml", draft=None) is workspace.first
    with pytest.raises(UsageError):
        workspace.first.save_as(DESIGN, "other")
    with pytest.raises(UsageError):
        drop(workspace.first, "square.svg", SQUARE)


def test_a_named_file_that_changes_is_drawn_afresh(workspace, tmp_path):
    text = "layout: {cells: 3, within: {file: square.svg}}\ntarget: {process: film}\n"
    widths = []
    for drawing in (SQUARE, SQUARE.replace(b"80mm", b"160mm")):
        (tmp_path / "square.svg").write_bytes(drawing)
        left, _, right, _ = workspace.first.draw(text, 0, "lines", "page")["drawn"]["bounds"]
        widths.append(right - left)
    assert widths[1] == pytest.approx(2 * widths[0], rel=0.05)


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_BE, "utf-16-be"), (b"", "cp1252")],
)
@pytest.mark.parametrize("ends", [["\n"] * 3, ["\r"] * 3, ["\r\n", "\n", "\r\n"], ["\n", "\r\n", ""]])
def test_save_changes_no_byte_outside_the_edit(design_file, mark, encoding, ends):
    written = "".join(line + end for line, end in zip(["# Zoë", "seed: 1", "title: A"], ends, strict=True))
    design_file.write_bytes(mark + written.encode(encoding))
    file = DesignFile(design_file)
    text, version = file.read()
    file.save(text.replace("1", "25"), replacing=version)
    assert design_file.read_bytes() == mark + written.replace("1", "25").encode(encoding)


def test_a_dial_leaves_curly_quotes_and_special_spaces(workspace):
    text = "title: \u201cAda's\u201d\nlayout:\u00a0{polygon: 5, edge: \u201c40mm\u201d}\u200b\ntarget: {process: fdm}\n"
    assert workspace.first.turn(text, 0, "sides", "12")["text"] == text.replace("5", "12")


def test_quotes_are_not_restored_where_that_would_change_the_meaning():
    edited = edited_as_written("title: \u201cAda\u201d\nseed:\u00a01\n", lambda text: text.replace("'\n", "' and Bo\n"))
    assert edited == "title: 'Ada' and Bo\nseed:\u00a01\n"


def test_the_gallery_builds_no_example_that_has_a_picture(monkeypatch):
    monkeypatch.delattr("cpipe.api.check")
    data, media_type = gallery.thumbnail(resources.examples()["wall_piece"])
    assert Image.open(io.BytesIO(data)).get_format_mimetype() == media_type
