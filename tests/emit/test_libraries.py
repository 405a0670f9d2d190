"""What the writers assume of ezdxf and ReportLab, and that they leave them as they were."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import dxfgrabber
import ezdxf
import numpy as np
import pytest
from ezdxf.lldxf.tagger import ascii_tags_loader, tag_compiler
from PIL import Image
from pypdf import PdfReader
from reportlab import rl_config

from cpipe.emit.formats import dxf, pdf, stl
from cpipe.emit.formats.canvas import BinaryCanvas
from cpipe.emit.formats.extrusion import extruded
from cpipe.emit.formats.table import MESH_FORMATS, SHEET_FORMATS
from cpipe.emit.model import Label
from cpipe.processes.facts import Format
from tests.helpers import made

TRIANGLE = "region: {vertices: [[0, 0], [80, 0], [0, 40]]}"
LABEL = Label(design="a", title="b", part="c", seed=0, design_hash="0" * 64)

BUILD_AND_COMPARE = """
import ezdxf
from reportlab import rl_config

def settings():
    plain = {name: value for name, value in vars(rl_config).items() if isinstance(value, (int, float, str))}
    return plain, ezdxf.options.write_fixed_meta_data_for_testing

before = settings()
import cpipe
design = cpipe.loads("layout: {%s}\\ntarget: {process: laser-cut, formats: [dxf, pdf]}")
assert {"dxf", "pdf"} <= {file.format for file in cpipe.check(design).files}
assert settings() == before
"""


@pytest.fixture(scope="module")
def job():
    return made(TRIANGLE, "process: laser-cut").jobs[0]


@pytest.mark.slow
def test_a_build_leaves_the_libraries_settings_alone():
    """In a fresh interpreter, since a setting may be changed by an import."""
    command = [sys.executable, "-c", BUILD_AND_COMPARE % TRIANGLE]
    done = subprocess.run(command, capture_output=True, text=True, timeout=100, check=False)
    assert done.returncode == 0, done.stderr


def test_files_do_not_depend_on_the_libraries_settings(job, monkeypatch):
    def written():
        return [writer.write(job.sheets[0], job.process, LABEL) for writer in (dxf, pdf)]

    first = written()
    monkeypatch.setattr(rl_config, "useA85", not rl_config.useA85)
    monkeypatch.setattr(ezdxf.options, "write_fixed_meta_data_for_testing", True)
    assert written() == first


@pytest.mark.parametrize("version", ["R12", "R2000"])
def test_a_dxf_is_the_same_from_any_thread_at_any_time(version):
    job = made(TRIANGLE, f"process: laser-cut, dxf_version: {version}").jobs[0]
    with ThreadPoolExecutor(4) as pool:
        written = set(pool.map(lambda _: dxf.write(job.sheets[0], job.process, LABEL), range(4)))
    (data,) = written
    assert dxfgrabber.read(io.StringIO(data.decode())).header["$TDCREATE"] == 2451545


def test_polylines_written_as_text_are_what_ezdxf_would_write():
    job = made(TRIANGLE, "process: laser-etch, mark: score").jobs[0]
    text = dxf.write(job.sheets[0], job.process, LABEL).decode()
    document = ezdxf.read(io.StringIO(text))
    assert not document.audit().has_issues
    polylines = list(document.modelspace())
    assert {polyline.closed for polyline in polylines} == {True, False}
    assert max(int(polyline.dxf.handle, 16) for polyline in polylines) < int(document.header["$HANDSEED"], 16)

    again = io.StringIO()
    document.write(again)

    def entity_tags(whole):
        section = whole.partition(dxf.ENTITIES_START)[2].partition("  0\nENDSEC")[0]
        return list(tag_compiler(ascii_tags_loader(io.StringIO(section + "  0\nEOF\n"))))

    assert entity_tags(text) == entity_tags(again.getvalue())


def test_the_canvas_writes_binary_streams_and_each_picture_once():
    stream = io.BytesIO()
    canvas = BinaryCanvas(stream, (100, 50), LABEL)
    for colour in ("red", "blue", "red"):
        canvas.draw_picture(Image.new("RGB", (32, 16), colour), (0, 0, 20, 10))
    canvas.showPage()
    canvas.save()

    assert b"ASCII85" not in stream.getvalue()
    (page,) = PdfReader(stream).pages
    assert page["/Contents"]["/Filter"] == ["/FlateDecode"]
    assert [operator for _, operator in page.get_contents().operations].count(b"Do") == 3
    pictures = [picture.image for picture in page.images]
    assert [picture.size for picture in pictures] == [(32, 16), (32, 16)]
    colours = sorted(picture.getpixel((5, 5)) for picture in pictures)
    assert np.allclose(colours, [(0, 0, 255), (255, 0, 0)], atol=3)


def test_an_stl_header_is_the_label_alone(job):
    data = stl.write(extruded(job.sheets[0], job), LABEL)
    assert data[:80] == b"cpipe seed 0 hash 000000000000 design a".ljust(80)


def test_every_format_has_one_writer():
    assert sorted([*SHEET_FORMATS, *MESH_FORMATS]) == sorted(Format)
