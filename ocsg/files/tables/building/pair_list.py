"""A table with a row per pair, which may be very long."""

from typing import Any

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables import words
from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.building.pair_cells import CostCells
from ocsg.files.tables.grid import Row
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import Role
from ocsg.files.tables.table import CellReader
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Flags, Floats


class PairList:
    """Of an agent and a task, or of two agents. A column comes back as a matrix."""

    def __init__(self, own: Columns, agents: Names, tasks: Names, diagnostics: Diagnostics) -> None:
        self.columns, self._diagnostics, self._grid = own, diagnostics, own.table.grid
        self.is_among_agents = own.lacks(Role.TASK)
        self._names = agents, agents if self.is_among_agents else tasks
        self._shape = len(agents.names), len(self._names[1].names)
        self._rows: dict[tuple[int, int], Row] = {}
        naming = own.having(Role.AGENT) + own.having(Role.TASK)
        if len(naming) == 2 and not own.lacks(Role.AGENT):
            self._find_pairs(*naming)
        else:
            diagnostics.error(
                f"{self._grid.label} needs a column of agents, and one of tasks or of other agents."
            )
        figures = [c for c in own.meanings if c not in naming and c not in own.having(Role.IGNORE)]
        self._cells = CellReader(own.table, figures, diagnostics)
        self._places = tuple(np.array(list(self._rows), dtype=int).reshape(-1, 2).T)

    @property
    def listed(self) -> Flags:
        flags = np.zeros(self._shape, dtype=bool)
        flags[self._places] = True
        return flags

    def costs(self, column: int) -> Floats:
        """NaN for an empty cell and for a pair that is not listed."""
        cells = CostCells(self._cells, *self._names)
        costs = np.full(self._shape, np.nan)
        costs[self._places] = [cells.read(row, column, *pair) for pair, row in self._rows.items()]
        return costs

    def flags(self, column: int) -> Floats:
        """NaN as among costs. Each spelling of yes and no is read once."""
        flags = np.full(self._shape, np.nan)
        known: dict[Any, float] = {None: np.nan}
        subject = self.columns.heading(column)
        for pair, row in self._rows.items():
            if (cell := row.cells.get(column)) not in known:
                known[cell] = self._cells.value(FIELDS["allowed"], row, column, subject)
            flags[pair] = known[cell]
        return flags

    def refuse(self, column: int) -> None:
        """Communication is between two agents, and all else between an agent and a task."""
        pairs = "two agents" if self.is_among_agents else "an agent and a task"
        self._diagnostics.error(
            f"{self.columns.table.column_place(column)} cannot be "
            f"'{self.columns.meanings[column]}' in a list of pairs of {pairs}."
        )

    def _find_pairs(self, first: int, second: int) -> None:
        left: dict[Any, int | None] = {}
        right: dict[Any, int | None] = {}
        for row in self.columns.table.body:
            one, other = row.cells.get(first), row.cells.get(second)
            if one not in left:
                left[one] = self._names[0].find(row.text(first))
            if other not in right:
                right[other] = self._names[1].find(row.text(second))
            i, j = left[one], right[other]
            if i is None or j is None:
                self._report_unknown(row, (first, second), (i, j))
            elif (earlier := self._rows.setdefault((i, j), row)) is not row:
                self._report_repeat(row, earlier, first)

    def _report_unknown(
        self, row: Row, columns: tuple[int, int], found: tuple[int | None, int | None]
    ) -> None:
        is_footer = len(row.cells) == 1 or words.is_total(row.text(min(row.cells)))
        if found == (None, None) and is_footer:
            self._diagnostics.warn(f"{self._grid.row_place(row)} was skipped: it is no pair.")
            return
        for column, names, place in zip(columns, self._names, found, strict=True):
            if place is None:
                cause = names.unknown(row.text(column))
                self._diagnostics.error(f"{self._grid.place(row, column)}: {cause}")

    def _report_repeat(self, row: Row, earlier: Row, column: int) -> None:
        if row.cells == earlier.cells:
            message = f"{self._grid.row_place(row)} was skipped: it repeats row {earlier.number}."
            self._diagnostics.warn(message, f"{self._grid.label} repeats")
        else:
            place = self._grid.place(row, column)
            self._diagnostics.error(f"{place}: this pair is also in row {earlier.number}.")
