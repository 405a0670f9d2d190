"""The files that a design names: finding them, storing them, and never harming them."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

import cpipe
from cpipe.api.starters import new_design
from cpipe.cli.depfile import write_depfile
from cpipe.common import resources
from cpipe.reading.files import named_files
from tests.helpers import contents, run

NAMES = """\
batch: {table: class.csv}
layout: {text: "{name}", height: 9}
target: {process: laser-etch, formats: [svg]}
"""
TABLE = "Name,E-mail\nAda,ada@example.org\nBo,bo@example.org\n"


@pytest.fixture
def home(tmp_path):
    folder = tmp_path / "home"
    folder.mkdir()
    (folder / "names.yaml").write_text(NAMES)
    (folder / "class.csv").write_text(TABLE)
    return folder


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Class.cvs", 'did you mean "class.csv"'),
        (".", "is a folder"),
        ("class.csv/more", "there is no file"),
        ("x" * 300, "cannot read"),
        ("https://example.org/class.csv", "fetches nothing"),
    ],
)
def test_a_file_that_cannot_be_read_is_a_located_mistake(home, name, words):
    with pytest.raises(cpipe.DesignError, match=words) as caught:
        cpipe.loads(NAMES.replace("class.csv", f'"{name}"'), folder=home)
    assert [(problem.key, problem.place.line) for problem in caught.value.problems] == [("batch.table", 1)]


def test_a_huge_file_is_refused(home, monkeypatch):
    monkeypatch.setattr(named_files, "MOST_FILE_BYTES", 10)
    with pytest.raises(cpipe.DesignError, match="over the limit"):
        cpipe.load(home / "names.yaml")


@pytest.mark.skipif(os.name != "posix", reason="needs pipes and links")
def test_pipes_are_refused_and_confined_reading_stays_in_the_folder(home, tmp_path):
    os.mkfifo(home / "pipe.csv")
    with pytest.raises(cpipe.DesignError, match="not an ordinary file"):
        cpipe.load(home / "names.yaml", table=home / "pipe.csv")

    outside = tmp_path / "outside.csv"
    outside.write_text(TABLE)
    (home / "link.csv").symlink_to(outside)
    assert cpipe.loads(NAMES, folder=home, confined=True).stored_files
    for name in ("../outside.csv", "link.csv", outside):
        assert cpipe.loads(NAMES, folder=home, settings={"batch.table": name}).stored_files
        with pytest.raises(cpipe.DesignError, match="outside the design's folder"):
            cpipe.loads(NAMES, folder=home, settings={"batch.table": name}, confined=True)


def test_a_file_is_read_once(home):
    files = named_files.NamedFiles(home)
    first = files.read("class.csv")
    (home / "class.csv").write_text("changed")
    assert files.read("./class.csv").data == first.data


def test_the_folder_alone_verifies_and_the_source_is_left_alone(home):
    cpipe.build(home / "names.yaml", home)
    assert (home / "class.csv").read_text() == TABLE
    (home / "class.csv").unlink()
    assert not any(b"example.org" in data for data in contents(home).values())
    assert not cpipe.verify(home).differences

    (stored,) = home.glob("source-*.csv")
    with pytest.raises(cpipe.OutputError, match="the design reads this file"):
        cpipe.build(cpipe.load(home / "names.yaml", table=stored, settings={"layout.text": "{copies}"}), home)
    stored.unlink()
    assert [(each.path, each.cause) for each in cpipe.verify(home).differences] == [(stored.name, "missing")]


@pytest.mark.slow
def test_editions_take_a_table_from_the_current_folder(home, tmp_path):
    (tmp_path / "other.csv").write_text("name\nCy\n")
    run("build", "home/names.yaml", "--table", "other.csv", "--seeds", "1..2", "--out", "many", cwd=tmp_path)
    direct = cpipe.check(cpipe.load(home / "names.yaml", seed=2, table=tmp_path / "other.csv"))
    assert contents(tmp_path / "many/seed-2") == {file.path: file.data for file in direct.files}


def test_a_new_design_brings_its_files_and_overwrites_none(home, tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "examples", lambda: {"names": home / "names.yaml"})
    said = []
    table = new_design(str(tmp_path / "mine/first"), "names", say=said.append).with_name("class.csv")
    assert table.read_text() == TABLE
    table.write_text("name\nCy\n")
    second = new_design(str(tmp_path / "mine/second"), "names", say=said.append)
    assert [entry.label for entry in cpipe.load(second).parts[0].batch] == ["Cy"]
    assert "left as it is" in said[1]


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.parametrize("name", ["class.csv", "class 3b #2 (1).csv", "a=b;$c%.csv"])
def test_make_sees_a_change_in_a_named_file(tmp_path, name):
    def is_up_to_date():
        done = subprocess.run(["make", "--question", "manifest.json"], cwd=tmp_path, capture_output=True)
        assert done.returncode in (0, 1), done.stderr
        return done.returncode == 0

    write_depfile(tmp_path / "rules.d", {Path(): [Path(name)]})
    (tmp_path / "Makefile").write_text("manifest.json:\n\ttouch $@\ninclude rules.d\n")
    for file, seconds in ((name, 1000), ("manifest.json", 2000)):
        (tmp_path / file).touch()
        os.utime(tmp_path / file, (seconds, seconds))
    assert is_up_to_date()
    os.utime(tmp_path / name, (3000, 3000))
    assert not is_up_to_date()
    (tmp_path / name).unlink()
    assert not is_up_to_date()
