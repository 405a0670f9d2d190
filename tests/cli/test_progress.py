"""What a long build shows, on a terminal and in a log."""

import queue
import sys

from cpipe.cli import console
from cpipe.common.progress import Step


def test_a_log_hears_of_one_long_step_while_it_lasts(monkeypatch):
    lines = queue.Queue()
    monkeypatch.setattr(console, "say", lines.put)
    monkeypatch.setattr(console, "REMINDER", 0)
    monkeypatch.setattr(console, "REMINDER_CHECK", 0.01)
    with console.progress() as report:
        report(Step("writing lid", done=2, total=8))
        heard = iter(lambda: lines.get(timeout=60), None)
        reminder = next(line for line in heard if "lid" in line and "so far" in line)
    assert reminder.startswith("... writing lid (3 of 8); ")


def test_a_terminal_gets_a_bar_with_a_count(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with console.progress() as report:
        report(Step("writing [lid]", done=2, total=8))
    shown = capsys.readouterr().err
    assert "━" in shown
    assert "3 of 8" in shown
    assert "writing [lid]" in shown
