"""Work in copies of the process gives what it gives in threads, whatever becomes of the copies."""

import multiprocessing
import os
import signal
import sys
from functools import partial

import pytest

import cpipe
from cpipe.cli.console import progress
from cpipe.common.progress import Notice
from cpipe.parallel import pool, standby
from cpipe.parallel.pool import forks_allowed, in_processes, side_by_side
from cpipe.parallel.standby import beside_standby, standing_by
from cpipe.parallel.threads import in_parallel
from cpipe.pipeline import ready_to_emit
from tests.helpers import PATIENCE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(pool, "cores", lambda: 3)
    monkeypatch.setattr(standby, "cores", lambda: 3)


@pytest.fixture
def meet():
    """Returns once three processes have called it, so that each has taken one item."""
    barrier = multiprocessing.get_context("fork").Barrier(3)
    return lambda: barrier.wait(PATIENCE)


def process_id(_):
    return os.getpid()


def test_a_program_is_never_forked_unasked():
    assert side_by_side(aside=os.getpid, here=os.getpid) == (os.getpid(), os.getpid())
    assert set(in_processes(process_id, range(9))) == {os.getpid()}


def test_a_thread_never_forks():
    with forks_allowed():
        found = in_parallel(lambda _: side_by_side(aside=os.getpid, here=int)[0], range(2))
    assert set(found) == {os.getpid()}


def test_a_forked_build_has_the_same_bytes():
    design = cpipe.loads("layout: {polygon: 4, edge: 60mm}\ntarget: {process: laser-cut}")
    with forks_allowed():
        assert side_by_side(aside=os.getpid, here=int)[0] != os.getpid()
        forked = cpipe.check(design).files
    plain = cpipe.check(design).files
    assert [(file.path, file.data) for file in forked] == [(file.path, file.data) for file in plain]


@pytest.mark.parametrize("failing", ["aside", "here"])
def test_an_error_on_either_side_of_a_fork_is_raised(failing):
    def fail():
        raise cpipe.GeometryError("no room")

    with forks_allowed(), pytest.raises(cpipe.GeometryError, match="no room"):
        side_by_side(**{"aside": int, "here": int, failing: fail})


@pytest.mark.parametrize("count", [0, 1, 2, 256, 257, 1000])
def test_results_keep_the_order_of_their_items(count):
    begun = []
    with forks_allowed():
        assert in_processes(str, range(count), begun=begun.append) == [str(number) for number in range(count)]
    assert begun == sorted(set(begun))


def test_each_core_gets_one_process_which_forks_no_further(meet):
    def work(_):
        meet()
        return os.getpid(), side_by_side(aside=os.getpid, here=int)[0]

    with forks_allowed():
        outer, inner = zip(*in_processes(work, range(3)), strict=True)
    assert len(set(outer)) == 3
    assert inner == outer


def test_the_first_error_is_the_one_raised():
    def work(number):
        if number >= 5:
            raise cpipe.GeometryError(f"item {number}")

    with forks_allowed(), pytest.raises(cpipe.GeometryError, match=r"item 5$"):
        in_processes(work, range(50))


def test_the_work_of_a_killed_copy_is_done_again(meet):
    parent = os.getpid()
    met = []

    def work(number):
        if not met:
            met.append(meet())
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return -number

    with forks_allowed():
        assert in_processes(work, range(5)) == [0, -1, -2, -3, -4]


def test_work_goes_on_when_the_system_refuses_to_fork(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with forks_allowed():
        assert in_processes(str, range(3)) == ["0", "1", "2"]
        assert side_by_side(aside=str, here=int) == ("", 0)


def test_ctrl_c_leaves_no_copy_behind(meet):
    parent = os.getpid()
    workers = multiprocessing.get_context("fork").RawArray("i", 3)

    def work(number):
        workers[number] = os.getpid()
        meet()
        if os.getpid() == parent:
            raise KeyboardInterrupt
        signal.pause()

    with forks_allowed(), pytest.raises(KeyboardInterrupt):
        in_processes(work, range(3))
    for copy in set(workers) - {parent}:
        with pytest.raises(ChildProcessError):
            os.waitpid(copy, os.WNOHANG)


def test_only_the_original_process_shows_progress(capfd):
    with progress() as report, forks_allowed():
        side_by_side(aside=lambda: report(Notice("from the copy")), here=lambda: report(Notice("from here")))
    assert capfd.readouterr().err == "... from here\n"


def test_a_copy_that_stood_by_is_ready_and_takes_only_the_first_work():
    with forks_allowed(), standing_by(partial(os.environ.update, READY="yes")):
        first = beside_standby(aside=partial(os.getenv, "READY"), here=partial(os.getenv, "READY"))
        second = beside_standby(aside=partial(os.getenv, "READY"), here=int)
    assert first == ("yes", None)
    assert second == (None, 0)


@pytest.mark.parametrize("get_ready", [int, partial(os._exit, 1), partial(int, "no number")])
@pytest.mark.parametrize("work", [partial(pow, 2, 5), lambda: 32])
def test_work_is_done_though_it_cannot_be_sent_or_the_copy_is_gone(get_ready, work):
    with forks_allowed(), standing_by(get_ready):
        assert beside_standby(aside=work, here=int) == (32, 0)


def test_a_copy_that_gets_no_work_is_cleared_away():
    context = multiprocessing.get_context("fork")
    copy = context.SimpleQueue()
    with forks_allowed(), standing_by(lambda: copy.put(os.getpid())):
        process = copy.get()
    with pytest.raises(ProcessLookupError):
        os.kill(process, 0)


def test_a_build_beside_a_standby_has_the_same_bytes():
    design = cpipe.loads("layout: {polygon: 4, edge: 60mm}\ntarget: {process: laser-cut}")
    with forks_allowed(), ready_to_emit(design):
        forked = cpipe.check(design).files
    assert forked == cpipe.check(design).files


@pytest.mark.parametrize(
    "text",
    [
        "parts: {a: {layout: {polygon: 4, edge: 30}}, b: {layout: {text: I, height: 20}}}\ntarget: {process: fdm}",
        "batch: {seeds: 1..4}\nlayout: {polygon: 3, edge: 40}\npaths: {distribution: random}\ntarget: {process: fdm}",
    ],
    ids=["parts", "batch"],
)
def test_parts_and_entries_made_in_copies_have_the_same_bytes(text):
    design = cpipe.loads(text)
    with forks_allowed():
        forked = cpipe.check(design)
    assert forked.files == cpipe.check(design).files
