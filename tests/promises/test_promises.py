"""What users wrote and stored with a release keeps working. Never regenerate the files beside this one."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import cpipe
from tests.helpers import contents
from tests.promises.artwork import artwork

HERE = Path(__file__).parent
FOLDERS = sorted(HERE.glob("v*/folders/*"))
DESIGNS = sorted(HERE.glob("v*/catalogue/*.yaml"))
PROGRAMS = sorted(HERE.glob("v*/program.py"))


def short_name(path):
    return str(path.relative_to(HERE))


def test_every_release_is_all_here():
    assert len(FOLDERS) >= 7
    assert len(DESIGNS) >= 43
    assert len(PROGRAMS) >= 3


@pytest.mark.parametrize("program", PROGRAMS, ids=short_name)
def test_a_stored_program_runs(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(program))
    assert (tmp_path / "outputs/square/square.dxf").exists()


@pytest.mark.parametrize("design", DESIGNS, ids=short_name)
@pytest.mark.slow
def test_a_seed_keeps_its_artwork(design):
    stored = np.load(design.with_suffix(".npz"))
    drawn = artwork(cpipe.load(design))
    assert list(drawn) == stored.files
    for part, rows in drawn.items():
        np.testing.assert_allclose(rows, stored[part], rtol=1e-6, atol=1e-5)


@pytest.mark.parametrize("folder", FOLDERS, ids=short_name)
def test_a_stored_folder_opens_whole_and_any_difference_is_explained(folder):
    before = contents(folder)
    verdict = cpipe.verify(folder)
    assert verdict.checked == len(before) - 1  # the manifest does not list itself
    assert {difference.cause for difference in verdict.differences} <= {"library"}
    assert contents(folder) == before


@pytest.mark.parametrize("folder", FOLDERS, ids=short_name)
@pytest.mark.slow
def test_a_stored_folder_can_be_built_again_in_place(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    (copy / "notes.txt").write_text("mine")
    stored = json.loads((folder / "manifest.json").read_text())

    cpipe.build(copy / "design.resolved.yaml", copy)

    rebuilt = json.loads((copy / "manifest.json").read_text())
    assert (copy / "notes.txt").read_text() == "mine"
    assert not cpipe.verify(copy).differences
    for then, now in zip(stored["parts"], rebuilt["parts"], strict=True):
        assert set(then) <= set(now)
        assert (now["name"], now["pieces"]) == (then["name"], then["pieces"])
        assert now["size_mm"] == pytest.approx(then["size_mm"], abs=0.05)
