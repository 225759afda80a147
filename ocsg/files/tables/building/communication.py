"""What it costs for two agents to share a task, from a matrix or a list of pairs."""

import math
from collections.abc import Sequence

import numpy as np

from ocsg.files.assembly import mirrored
from ocsg.files.tables.building.axis import Names, along_header, down_side
from ocsg.files.tables.building.pair_cells import CLOSED
from ocsg.files.tables.building.pair_sources import PairValues
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.layout import Layout
from ocsg.files.tables.roles import TableKind
from ocsg.files.tables.table import CellReader, list_table, matrix_table
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import is_number, plain_number
from ocsg.model.arrays import Floats
from ocsg.model.phrases import counted, listed


def read_communication(
    layout: Layout, tables: Sequence[PairValues], agents: Names, diagnostics: Diagnostics
) -> Floats | float:
    grids = [source.matrix for source in layout.of_kind(TableKind.COMMUNICATION) if source.matrix]
    lists = [table for table in tables if table.kind == TableKind.COMMUNICATION]
    if len(labels := [*(grid.label for grid in grids), *(t.label for t in lists)]) > 1:
        diagnostics.error(f"{listed(labels)} each look like the Communication table; keep one.")
    if grids:
        return _of_matrix(grids[0], agents, diagnostics)
    return _of_list(lists[0], agents, diagnostics) if lists else 0


def _of_list(table: PairValues, names: Names, diagnostics: Diagnostics) -> Floats:
    """Each pair may be listed either way round."""
    costs = np.where(table.values == CLOSED, np.nan, table.values)
    costs = np.where(np.isnan(costs), costs.T, costs)
    if len(pairs := np.argwhere(np.triu(np.isnan(costs), 1))) and not diagnostics.errors:
        first = " and ".join(f"'{names.names[i]}'" for i in pairs[0])
        more = f", nor for {counted(len(pairs) - 1, 'more pair')}" * (len(pairs) > 1)
        diagnostics.warn(f"{table.label} gives no cost for {first}{more}. That was read as 0.")
    return mirrored(costs, names.names, diagnostics)


def _of_matrix(grid: Grid, names: Names, diagnostics: Diagnostics) -> Floats | float:
    if (table := matrix_table(grid) or list_table(grid)) is None:
        diagnostics.error(
            f"{grid.label} needs the agents' names down the first column and across the header."
        )
        return 0
    side, agents = table.side_column, list(names.names)
    across = along_header(table, side, names, diagnostics)
    down = down_side(table, side, names, diagnostics)
    cells = CellReader(table, list(across.values()), diagnostics)
    costs = np.full((len(agents), len(agents)), np.nan)
    for i, place in down.items():
        row = table.body[place]
        for h, column in across.items():
            cell = row.cells.get(column)
            if (cost := plain_number(cell)) is not None:
                costs[i, h] = cost
            elif cell is not None and (i != h or is_number(cell)):  # People cross out the diagonal.
                costs[i, h] = cells.read(row, column, f"{agents[i]} to {agents[h]}", math.nan)
        for column in sorted(row.cells.keys() - table.headings.keys() - {side}):
            if is_number(row.cells[column]):
                diagnostics.error(f"{grid.place(row, column)}: no agent is named above this cost.")
    _warn_of_gaps(costs, agents, grid.label, diagnostics)
    # A triangle is one in the table's own order of the agents.
    order = list(dict.fromkeys([*down, *range(len(agents))]))
    as_laid_out = np.ix_(order, order)
    costs[as_laid_out] = mirrored(costs[as_laid_out], [agents[i] for i in order], diagnostics)
    return costs


def _warn_of_gaps(costs: Floats, agents: list[str], label: str, diagnostics: Diagnostics) -> None:
    unpriced = np.isnan(costs) & np.isnan(costs.T)
    np.fill_diagonal(unpriced, True)
    absent = [f"'{agents[i]}'" for i in np.flatnonzero(unpriced.all(axis=1))]
    if absent and len(agents) > 1 and not diagnostics.errors:
        diagnostics.warn(f"{label} gives no costs for {listed(absent)}; they were read as 0.")
