"""The Communication table, matched to the agents by name."""

import math

import numpy as np

from ocsg.files.assembly import mirrored
from ocsg.files.tables.axis import Names, along_header, down_side
from ocsg.files.tables.table import CellReader, Table
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import is_number, plain_number
from ocsg.model.arrays import Floats
from ocsg.model.phrases import listed


def read_communication(table: Table, names: Names, diagnostics: Diagnostics) -> Floats:
    grid, side, agents = table.grid, table.side_column, list(names.names)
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
