"""A table with a cell for each agent and task, either way round, matched by name."""

from collections.abc import Iterator
from dataclasses import dataclass

from ocsg.files.tables.building.axis import Names, along_header, down_side, is_value
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.table import MOST_TITLE_ROWS, CellReader, Table
from ocsg.files.text.diagnostics import Diagnostics


@dataclass(frozen=True)
class PairMatrix:
    table: Table
    reader: CellReader
    rows: dict[int, int]  # Where each name stands, by its place in the problem.
    columns: dict[int, int]
    agents_across: bool

    def cells(self) -> Iterator[tuple[int, int, Row, int]]:
        """The agent, task, row and column of each cell, filled or not."""
        for down, position in self.rows.items():
            for across, column in self.columns.items():
                i, j = (across, down) if self.agents_across else (down, across)
                yield i, j, self.table.body[position], column


def pair_matrix(grid: Grid, agents: Names, tasks: Names, diagnostics: Diagnostics) -> PairMatrix:
    table, side = _table(grid, agents, tasks, diagnostics)
    headings = [heading for column, heading in table.headings.items() if column != side]
    labels = [row.text(side) for row in table.body]
    as_usual = _known(headings, tasks) + _known(labels, agents)
    agents_across = _known(headings, agents) + _known(labels, tasks) > as_usual
    down, across = (tasks, agents) if agents_across else (agents, tasks)
    columns = along_header(table, side, across, diagnostics)
    rows = down_side(table, side, down, diagnostics)
    for row in table.body:
        for column in sorted(row.cells.keys() - table.headings.keys() - {side}):
            if is_value(row.cells[column]):
                diagnostics.error(f"{grid.place(row, column)}: no {across.kind} is named above it.")
    reader = CellReader(table, list(columns.values()), diagnostics)
    return PairMatrix(table, reader, rows, columns, agents_across)


def _table(grid: Grid, agents: Names, tasks: Names, diagnostics: Diagnostics) -> tuple[Table, int]:
    """With its column of names. The header is the first row that names anyone beside that."""
    for place, header in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        table = Table(grid, header, grid.rows[place + 1 :])
        side = _side_column(table, agents, tasks)
        headings = [heading for column, heading in table.headings.items() if column != side]
        if _known(headings, tasks) or _known(headings, agents):
            return table, side
    diagnostics.error(
        f"{grid.label} needs the tasks' names across its header and the agents' down its first "
        "column."
    )
    return Table(grid, Row(0, {}), []), 0


def _side_column(table: Table, agents: Names, tasks: Names) -> int:
    """The first that holds a name, since row numbers may stand before it; or else the last."""
    last = max(table.header.cells)
    for column in (*range(table.first_column, table.first_column + 3), last):
        labels = [row.text(column) for row in table.body]
        if _known(labels, agents) or _known(labels, tasks):
            return column
    return table.first_column


def _known(labels: list[str], names: Names) -> int:
    return sum(names.find(label) is not None for label in labels)
