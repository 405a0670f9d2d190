"""The kinds of progress report: a step of the work, and a notice that it will take long."""

from __future__ import annotations

from typing import Self


class Step(str):
    """A step's name, with the number of steps `done` before it and their `total`. Callbacks may treat it as text."""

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
        """Its position, counted from 1, as in "3 of 8"."""
        return f"{self.done + 1} of {self.total}"


class Notice(str):
    """A message that the build will take long. Callbacks may treat it as text."""

    __slots__ = ()
