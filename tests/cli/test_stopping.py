"""Ctrl-C and SIGTERM end every command within two seconds, even inside a long call, and leave the last build whole."""

import hashlib
import json
import os
import signal
import socket
import subprocess
import sys
import urllib.request
from contextlib import contextmanager, suppress

import pytest

from tests.cli.test_pool import comes_true, living_processes, only_linux
from tests.helpers import PATIENCE

pytestmark = [only_linux, pytest.mark.slow, pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])]

START = """
import ctypes, os, pathlib, signal, time
from cpipe import pipeline
from cpipe.cli.main import main
from cpipe.parallel import pool
from cpipe.parallel.threads import in_parallel
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
pool.cores = lambda: 1

def stuck(library):
    # Like Shapely (CDLL) or manifold3d (PyDLL, which keeps the interpreter's lock), it never looks for signals.
    pathlib.Path("busy").touch()
    in_parallel(lambda _: library(None).sleep(100), range(2))
"""
SLOW_RENAMES = """
replace = os.replace
def slowly(source, target):
    replace(source, target)
    if pathlib.Path(target).parent.name.startswith(("seed-", "out")):
        pathlib.Path("busy").touch()
        time.sleep(0.1)
os.replace = slowly
"""
STUCK_PAGE = """
from starlette.applications import Starlette
from starlette.routing import Route
from cpipe.web import server
server.application = lambda *_: Starlette(routes=[Route("/", lambda request: stuck(ctypes.CDLL))])
"""


@contextmanager
def running(folder, setup, *arguments):
    (folder / "d.yaml").write_text("layout: {polygon: 3, edge: 30}\ntarget: {process: fdm}")
    command = [sys.executable, "-c", f"{START}\n{setup}\nmain()", *arguments]
    with subprocess.Popen(command, cwd=folder, start_new_session=True) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def assert_stops(process, folder, stop):
    assert comes_true((folder / "busy").exists, PATIENCE)
    process.send_signal(getattr(signal, stop))
    assert comes_true(lambda: not living_processes(process.pid), seconds=2)


@pytest.mark.parametrize(
    ("library", "options"), [("PyDLL", []), ("PyDLL", ["--watch"]), ("CDLL", ["--seeds=1..3"])], ids=str
)
def test_a_build_stops_inside_a_long_call(tmp_path, stop, library, options):
    setup = f"pipeline._make_one = lambda *_, **__: stuck(ctypes.{library})"
    with running(tmp_path, setup, "build", "d.yaml", *options) as process:
        assert_stops(process, tmp_path, stop)


@pytest.mark.parametrize("options", [[], ["--seeds=1..3", "--jobs=1"]], ids=str)
def test_a_folder_that_is_being_written_is_finished(tmp_path, stop, options):
    with running(tmp_path, SLOW_RENAMES, "build", "d.yaml", "--out=out", *options) as process:
        assert_stops(process, tmp_path, stop)
    folder = tmp_path / ("out/seed-1" if options else "out")
    for entry in json.loads((folder / "manifest.json").read_text())["files"]:
        assert hashlib.sha256((folder / entry["path"]).read_bytes()).hexdigest() == entry["sha256"]
    assert not list(tmp_path.rglob(".cpipe-*"))


def test_the_server_stops_during_a_request(tmp_path, stop):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def is_at_work():
        with suppress(OSError):
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}/", timeout=1)
        return (tmp_path / "busy").exists()

    with running(tmp_path, STUCK_PAGE, "serve", "d.yaml", "--no-browser", f"--port={port}") as process:
        assert comes_true(is_at_work, PATIENCE)
        assert_stops(process, tmp_path, stop)
