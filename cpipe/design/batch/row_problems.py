"""The problems of a table's rows, gathered so that each is said once, with the rows that have it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cpipe.design.batch.rows import BatchRow
from cpipe.errors import Place, Problem
from cpipe.reading.tables import Table
from cpipe.reading.yaml.convert import MOST_PROBLEMS
from cpipe.reading.yaml.placeholders import Slot

MOST_ROWS_NAMED = 10  # in one message


class RowMistakes:
    """What went wrong in each row. `name` is what messages call the table."""

    def __init__(self, table: Table, name: str) -> None:
        self.table = table
        self.name = name
        self._rows_with: dict[Problem, list[BatchRow]] = defaultdict(list)
        self._column_of: dict[Problem, str] = {}  # for those that are a cell's fault
        self._sound_rows: set[int] = set()  # the numbers of the rows with no faulty cell

    def place(self, number: int, column: str) -> Place:
        """A cell's row and column, as a line and a column."""
        index = self.table.columns.index(column) if column in self.table.columns else 0
        return Place(self.name, line=number, column=index + 1)

    def add_cell(self, row: BatchRow, column: str, problem: Problem) -> None:
        """Record a problem with one cell."""
        self._rows_with[problem].append(row)
        self._column_of[problem] = column

    def add_row(self, row: BatchRow, problems: Sequence[Problem], slots: Sequence[Slot]) -> None:
        """Record everything that reading a row's design found, even if that is nothing."""
        is_sound = True
        for problem in dict.fromkeys(problems):
            columns = [slot.columns[0] for slot in slots if slot.columns and slot.path == problem.path]
            if columns:
                self.add_cell(row, columns[0], problem)
                is_sound = False
            else:
                self._rows_with[problem].append(row)
        if is_sound:
            self._sound_rows.add(row.number)

    def problems(self) -> list[Problem]:
        """One for each distinct mistake."""
        problems = []
        for problem, rows in self._rows_with.items():
            problems.append(problem if self._is_the_designs(problem, rows) else self._in_rows(problem, rows))
        if len(problems) <= MOST_PROBLEMS:
            return problems
        message = f"and {len(problems) - MOST_PROBLEMS:,} more mistakes; put these right first"
        place = Place(self.name, line=self.table.rows[-1].number + 1, column=1)
        return [*problems[:MOST_PROBLEMS], Problem(place, key="", message=message)]

    def _is_the_designs(self, problem: Problem, rows: list[BatchRow]) -> bool:
        """Whether every row has it. A row with a faulty cell may have stopped short of it."""
        return problem not in self._column_of and self._sound_rows <= {row.number for row in rows}

    def _in_rows(self, problem: Problem, rows: list[BatchRow]) -> Problem:
        named = ", ".join(row.mention for row in rows[:MOST_ROWS_NAMED])
        if len(rows) > MOST_ROWS_NAMED:
            named += f" and {len(rows) - MOST_ROWS_NAMED:,} more"
        place = self.place(rows[0].number, self._column_of.get(problem, ""))
        return replace(problem, place=place, message=f"{named}: {problem.message}")
