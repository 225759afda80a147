"""Whatever the tables say about pairs, brought into one form: a matrix of one kind of value."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.building.pair_cells import CLOSED, CostCells
from ocsg.files.tables.building.pair_list import PairList
from ocsg.files.tables.building.pair_matrix import PairMatrix, pair_matrix
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.layout import Layout, Source
from ocsg.files.tables.roles import OF_PAIRS, Role, TableKind
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Floats

EMPTY = -1.0  # Among flags, a cell that is there but says nothing. NaN is a pair left out.


@dataclass(frozen=True)
class PairValues:
    kind: TableKind
    values: Floats
    label: str
    name: str  # Of the table.
    resource: str = ""
    # In our template a gap among costs is 0. In other tables, it is a route that does not exist.
    gaps_are_free: bool = False


def pair_values(layout: Layout, agents: Side, tasks: Side) -> Iterator[PairValues]:
    for source in layout.sources:
        if source.kind in (None, TableKind.IGNORE, TableKind.PINS):
            continue
        if source.matrix and source.holds not in (None, TableKind.IGNORE, TableKind.COMMUNICATION):
            values = _of_matrix(source.matrix, source.holds, agents, tasks)
            label, is_ours = source.grid.label, source.is_labelled
            yield PairValues(source.holds, values, label, source.name, source.resource, is_ours)
        for own in source.lists:
            if own.kind == TableKind.PAIRS:
                yield from _of_list(
                    source, PairList(own, agents.names, tasks.names, agents.diagnostics)
                )
            for side in agents, tasks:
                if own is side.columns:
                    yield from _of_columns(source, side, agents, tasks)


def _of_columns(source: Source, side: Side, agents: Side, tasks: Side) -> Iterator[PairValues]:
    """Columns that are headed by the other side's names make a matrix of their own."""
    table = side.columns.table
    for role in OF_PAIRS:
        if (columns := side.columns.having(role)) and side.columns.name is not None:
            rows = [table.header, *(group[0] for group in side.rows)]
            grid = side.grid.cut_to(rows, {side.columns.name, *columns})
            values = _of_matrix(grid, TableKind(role), agents, tasks)
            yield PairValues(TableKind(role), values, grid.label, source.name)


def _of_matrix(grid: Grid, kind: TableKind, agents: Side, tasks: Side) -> Floats:
    matrix = pair_matrix(grid, agents.names, tasks.names, agents.diagnostics)
    values = np.full((len(agents), len(tasks)), np.nan)
    if kind in (TableKind.ALLOWED, TableKind.FORBIDDEN):
        for i, j, row, column in matrix.cells():
            values[i, j] = EMPTY
            if column in row.cells:
                pair = f"{agents.names.names[i]} to {tasks.names.names[j]}"
                values[i, j] = matrix.reader.value(FIELDS["allowed"], row, column, pair)
        _check_crosses(matrix, values, agents.diagnostics)
        return values
    cells = CostCells(matrix.reader, agents.names, tasks.names)
    for i, j, row, column in matrix.cells():
        values[i, j] = cells.read(row, column, i, j)
    return values


def _check_crosses(matrix: PairMatrix, flags: Floats, diagnostics: Diagnostics) -> None:
    ticks = {row.text(c).lower() for i, j, row, c in matrix.cells() if flags[i, j] == 1}
    if "x" in ticks and len(ticks) > 1 and not diagnostics.errors:
        diagnostics.error(
            f"{matrix.table.grid.label} has other ways to say yes, so an x could mean either. "
            "Write yes or no instead."
        )


def _of_list(source: Source, pairs: PairList) -> Iterator[PairValues]:
    """A pair that the list leaves out is not allowed, unless it lists those that are not."""
    own, label, listed = pairs.columns, source.grid.label, pairs.listed
    for column in own.having(Role.COMMUNICATION, *OF_PAIRS):
        meaning = own.meanings[column]
        if (meaning.role == Role.COMMUNICATION) != pairs.is_among_agents:
            pairs.refuse(column)
        elif meaning.role == Role.ALLOWED:
            flags = np.where(listed, np.nan_to_num(pairs.flags(column), nan=EMPTY), np.nan)
            # A list that only ever says no leaves the other pairs open.
            flags = np.nan_to_num(flags, nan=float(not (flags == 1).any()))
            yield PairValues(TableKind.ALLOWED, flags, label, source.name)
        else:
            costs = pairs.costs(column)
            if not pairs.is_among_agents:
                costs[~listed] = CLOSED
            yield PairValues(TableKind(meaning.role), costs, label, source.name, meaning.resource)
    if not own.having(Role.COMMUNICATION, *OF_PAIRS) and not pairs.is_among_agents:
        allowed = ~listed if source.kind == TableKind.FORBIDDEN else listed
        yield PairValues(TableKind.ALLOWED, allowed.astype(float), label, source.name)
