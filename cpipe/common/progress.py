"""The kinds of progress report: a step of the work, and a notice that it will take long."""

from __future__ import annotations

from typing import Self


class Step(str):
    """A step's name, with how many of how many like it came before. To a function that takes progress, it is text."""

    done: int
    total: int

    def __new__(cls, name: str, done: int = 0, total: int = 1) -> Self:
        """The text is `name` alone."""
        step = super().__new__(cls, name)
        step.done = done
        step.total = total
        return step

    @property
    def count_text(self) -> str:
        """Its place among them, counted from 1, as in "3 of 8"."""
        return f"{self.done + 1} of {self.total}"


class Notice(str):
    """A report that a long wait lies ahead. To a function that takes progress, it is text like any step's name."""

    __slots__ = ()
