"""The pool gives what threads give, by fork and by spawn, and no worker outlives the command."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from contextvars import Context
from functools import partial
from pathlib import Path

import pytest

import cpipe
from cpipe.parallel import pool
from cpipe.parallel.pool import in_processes, processes_allowed, side_by_side
from cpipe.parallel.threads import in_parallel
from tests.helpers import PATIENCE

LONG = 100  # seconds of estimated work, enough for any pool
only_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and /proc")
FORK = pytest.param("fork", marks=only_linux)
SPAWN = pytest.param("spawn", marks=pytest.mark.slow)


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(pool, "cores", lambda: 2)


@pytest.fixture(params=[FORK, SPAWN])
def method(request, monkeypatch):
    monkeypatch.setattr(pool, "START_METHOD", request.param)
    monkeypatch.setitem(pool.LEAST_SECONDS, request.param, 0)
    with processes_allowed():
        yield request.param
    assert multiprocessing.active_children() == []


def process_ids(count=2, seconds=LONG, **options):
    return set(in_processes(process_id, range(count), seconds=seconds, **options))


def process_id(_):
    return os.getpid()


def nested_process_ids(_):
    return os.getpid(), process_ids()


def fail_from_five(number):
    if number >= 5:
        raise cpipe.GeometryError(f"item {number}")


def die_in_worker(parent, number):
    if os.getpid() != parent and number == 2:
        os._exit(1)
    return -number


def test_a_program_gets_no_processes_unasked():
    assert side_by_side(aside=os.getpid, here=os.getpid) == (os.getpid(), os.getpid())
    assert process_ids() == {os.getpid()}


def test_a_thread_starts_no_processes():
    with processes_allowed():
        assert in_parallel(process_ids, [2, 2]) == [{os.getpid()}] * 2


def test_only_long_work_is_spawned(monkeypatch):
    monkeypatch.setattr(pool, "START_METHOD", "spawn")
    with processes_allowed():
        assert process_ids(seconds=1) == {os.getpid()}
        assert os.getpid() not in in_processes(eval, ["__import__('os').getpid()"] * 2, seconds=LONG)


@pytest.mark.parametrize("count", [0, 1, 300])
def test_results_keep_the_order_of_their_items(method, count):
    begun = []
    assert in_processes(str, range(count), seconds=LONG, begun=begun.append) == list(map(str, range(count)))
    assert begun == list(range(count))


def test_one_worker_takes_every_item_and_starts_no_others(method):
    first, *others = in_processes(nested_process_ids, range(4), seconds=LONG, workers=1)
    worker, nested = first
    assert worker != os.getpid()
    assert nested == {worker}
    assert others == [first] * 3


def test_the_first_error_is_the_one_raised(method):
    with pytest.raises(cpipe.GeometryError, match=r"^item 5$"):
        in_processes(fail_from_five, range(50), seconds=LONG)


def test_the_work_of_a_dead_worker_is_done_again(method):
    work = partial(die_in_worker, os.getpid())
    assert in_processes(work, range(5), seconds=LONG) == [0, -1, -2, -3, -4]
    assert side_by_side(aside=partial(work, 2), here=int) == (-2, 0)


@pytest.mark.parametrize("failing", ["aside", "here"])
def test_an_error_on_either_side_is_raised(method, failing):
    with pytest.raises(cpipe.GeometryError, match="item 5"):
        side_by_side(**{"aside": int, "here": int, failing: partial(fail_from_five, 5)})


def test_ctrl_c_while_large_results_arrive_does_not_hang(method):
    def interrupt(number):
        if number == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        in_processes(bytes, [5_000_000] * 40, seconds=LONG, begun=interrupt)


@only_linux
def test_work_goes_on_when_the_system_refuses_to_fork(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with processes_allowed():
        assert in_processes(str, range(3), seconds=LONG) == ["0", "1", "2"]
        assert side_by_side(aside=str, here=int) == ("", 0)


DESIGNS = {
    "parts": "parts: {a: {layout: {polygon: 4, edge: 30}}, b: {layout: {text: I, height: 20}}}",
    "batch": "batch: {seeds: 1..4}\nlayout: {polygon: 3, edge: 40}\npaths: {distribution: random}",
    "tiles": "layout: {tiling: square, edge: 30, repeat: [2, 2]}\npaths: {distribution: random, vary: tile}",
    "solids": "layout: {group: [{layout: {solid: cube, size: 20}, scatter: {count: 2, diameter: 90}}]}",
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=() if name == "batch" else pytest.mark.slow) for name in DESIGNS]
)
def test_workers_give_the_same_bytes_as_threads(method, name):
    design = cpipe.loads(f"{DESIGNS[name]}\ntolerance: 0.1\ntarget: {{process: fdm}}")
    from_threads = Context().run(lambda: cpipe.check(design).files)  # a new context allows no processes
    assert cpipe.check(design).files == from_threads


def living_processes(session):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, its_session, *_ = path.read_text().rpartition(")")[2].split()
            if int(its_session) == session and state != "Z":
                found.append(int(path.parent.name))
    return found


def comes_true(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


COMMAND = """
import signal
from cpipe.cli.main import main
from cpipe.parallel import pool
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
pool.START_METHOD = {!r}
pool.cores = lambda: 2
main()
"""


@only_linux
@pytest.mark.slow
@pytest.mark.parametrize("start_method", ["fork", "spawn"])
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_stopping_seeds_ends_every_worker_and_drops_the_queue(tmp_path, start_method, stop):
    (tmp_path / "d.yaml").write_text("layout: {polygon: 3, edge: 30}\ntarget: {process: fdm}")
    command = [sys.executable, "-c", COMMAND.format(start_method), "build", "d.yaml", "--seeds=1..200", "--jobs=2"]
    out = tmp_path / "outputs/d"
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True) as parent:
        try:
            assert comes_true((out / "seed-1/manifest.json").exists, PATIENCE)
            assert len(living_processes(parent.pid)) >= 3
            send = os.killpg if stop == "SIGINT" else os.kill  # a terminal sends Ctrl-C to the workers too
            send(parent.pid, getattr(signal, stop))
            assert comes_true(lambda: set(living_processes(parent.pid)) <= {parent.pid}, seconds=2)
            assert parent.wait(PATIENCE) != 0
        finally:
            with suppress(ProcessLookupError):
                os.killpg(parent.pid, signal.SIGKILL)
        assert "Traceback" not in parent.stderr.read()
    assert len(list(out.glob("seed-*"))) < 20
