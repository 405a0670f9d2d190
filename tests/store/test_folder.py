import errno
import hashlib
import itertools
import json
import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import filelock
import pytest

import cpipe
from cpipe.emit.versions import versions
from cpipe.store import folder as store
from cpipe.store.lock import locked
from tests.helpers import SMALL, contents, dxf_lines, files


@pytest.fixture(scope="module")
def old():
    return cpipe.check(cpipe.loads(SMALL, settings={"target.formats": "stl, svg"}))


@pytest.fixture(scope="module")
def new():
    return cpipe.check(cpipe.loads(SMALL, seed=1, settings={"target.formats": "stl, 3mf"}))


def whole(result):
    return {file.path: file.data for file in result.files}


def test_the_manifest_lists_every_file_with_its_hash(tmp_path, old):
    written = contents(old.write(tmp_path))
    listed = json.loads(written.pop("manifest.json"))
    assert {entry["path"]: entry["sha256"] for entry in listed["files"]} == {
        name: hashlib.sha256(data).hexdigest() for name, data in written.items()
    }
    assert {"cpipe", "shapely", "geos", "manifold3d"} <= set(listed["versions"])
    for name in ("design.stl", "design.svg"):
        assert f"seed 0 hash {listed['design_sha256'][:12]} design design".encode() in written[name]


def test_a_rebuild_removes_only_its_own_stale_files(tmp_path, old, new):
    out = old.write(tmp_path / "out")
    (out / "notes.svg").write_bytes(b"mine")
    (tmp_path / "outside").write_bytes(b"mine")
    listed = json.loads((out / "manifest.json").read_text())
    listed["files"] += [
        {"path": path, "sha256": hashlib.sha256(b"mine").hexdigest()}
        for path in ("../outside", str(tmp_path / "outside"))
    ]
    (out / "manifest.json").write_text(json.dumps(listed))
    assert contents(new.write(out)) == {**whole(new), "notes.svg": b"mine"}
    assert (tmp_path / "outside").exists()


def test_a_stale_file_that_was_edited_stays(tmp_path, old, new):
    (old.write(tmp_path) / "design.svg").write_bytes(b"retouched")
    assert contents(new.write(tmp_path))["design.svg"] == b"retouched"


@pytest.mark.parametrize("name", ["design.stl", "manifest.json"])
def test_a_users_file_of_the_same_name_is_never_overwritten(tmp_path, new, name):
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(cpipe.OutputError, match="will not overwrite"):
        new.write(tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_a_damaged_manifest_does_not_block_a_rebuild(tmp_path, old, new):
    (old.write(tmp_path) / "manifest.json").write_text("{")
    assert whole(new).items() <= contents(new.write(tmp_path)).items()


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_failure_at_any_step_leaves_a_whole_build(tmp_path, monkeypatch, old, new, call, failure):
    real = getattr(os, call)
    for failing in range(100):
        out = old.write(tmp_path / str(failing))
        calls = itertools.count()

        def flaky(*arguments, calls=calls, failing=failing, out=out):
            if next(calls) == failing:
                shutil.copytree(out, f"{out}-power-cut")
                raise failure
            return real(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(os, call, flaky)
            try:
                new.write(out)
                break
            except (cpipe.OutputError, KeyboardInterrupt):
                pass
        cut = tmp_path / f"{failing}-power-cut"
        store.recover(cut)
        assert contents(out) == contents(cut) == whole(old)
    assert failing > 5
    assert contents(out) == whole(new)


def test_an_interrupt_waits_until_the_folder_is_whole(tmp_path, monkeypatch, old, new):
    old.write(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    try:
        with pytest.raises(KeyboardInterrupt):
            new.write(tmp_path)
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert contents(tmp_path) == whole(new)


def test_two_builds_into_one_folder_do_not_mix(tmp_path, old, new):
    expected = [whole(old), whole(new)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda result: result.write(tmp_path), [old, new] * 10))
    assert contents(tmp_path) in expected


def test_names_stay_text_and_inside_the_folder(tmp_path, monkeypatch):
    title = "</title><script>&\n0\nEOF\x1b[2J"
    parts = {"../../up": {}, "/abs": {}, "Guide": {}, "a": {}, "A": {}}
    text = json.dumps(
        {
            "name": "../out",
            "title": title,
            "parts": parts,
            "layout": {"polygon": 3, "edge": 50},
            "target": {"process": "laser-cut"},
        }
    )
    here = tmp_path / "a" / "b"
    here.mkdir(parents=True)
    monkeypatch.chdir(here)
    result = cpipe.build(cpipe.loads(text))
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {here / "outputs" / "out"}
    assert len({file.path.lower() for file in result.files}) == 3 * 5 + 3
    assert ElementTree.fromstring(files(result, "svg")[0])[0].text.startswith("</title><script>&")
    assert len(dxf_lines(files(result, "dxf")[0])) > 1
    assert b"\x1b" not in files(result, "dxf")[0]


def test_verify_tells_a_changed_file_from_a_changed_library(tmp_path, monkeypatch, old):
    out = old.write(tmp_path)
    assert cpipe.verify(out).differences == ()
    (out / "design.svg").write_text("edited")
    (out / "guide.pdf").unlink()
    assert {(d.path, d.cause) for d in cpipe.verify(out).differences} == {
        ("design.svg", "changed"),
        ("guide.pdf", "missing"),
    }

    old.write(out)
    newer = {**versions(), "shapely": "99"}
    monkeypatch.setattr("cpipe.api.verification.versions", lambda: newer)
    verdict = cpipe.verify(out)
    assert verdict.differences == ()
    assert len(verdict.upgrades) == 1
    monkeypatch.setattr("cpipe.emit.formats.svg.write", lambda *_: b"drawn differently")
    (difference,) = cpipe.verify(out).differences
    assert difference.path == "design.svg"
    assert difference.cause == "library"
    assert "shapely" in difference.message


def test_verify_writes_nothing_and_reads_a_read_only_folder(tmp_path, old):
    out = old.write(tmp_path / "out")
    os.utime(out, ns=(0, 0))  # making or removing any file in it would move this time on
    out.chmod(0o555)
    try:
        assert cpipe.verify(out).differences == ()
    finally:
        out.chmod(0o755)
    assert out.stat().st_mtime_ns == 0


def test_a_locked_folder_keeps_a_second_holder_out_until_it_is_released(tmp_path):
    second = os.open(tmp_path, os.O_RDONLY)
    with locked(tmp_path):
        assert not filelock.lock_descriptor(second, blocking=False)
    assert filelock.lock_descriptor(second, blocking=False)
    os.close(second)
    assert list(tmp_path.iterdir()) == []
