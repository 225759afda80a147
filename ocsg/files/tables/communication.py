"""The Communication table, matched to the agents by name."""

import math

import numpy as np

from ocsg.files.assembly import mirrored
from ocsg.files.tables import words
from ocsg.files.tables.table import CellReader, Table
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import Lookup
from ocsg.files.text.numerals import is_number, plain_number
from ocsg.model.arrays import Floats
from ocsg.model.phrases import listed


def read_communication(table: Table, agents: list[str], diagnostics: Diagnostics) -> Floats:
    grid, side = table.grid, table.side_column
    across, down = _Axis(agents, diagnostics), _Axis(agents, diagnostics)
    for column, heading in table.headings.items():
        if column != side:
            has_costs = any(is_number(row.cells.get(column)) for row in table.body)
            across.add(column, heading, grid.place(table.header, column), has_costs)
    for place, row in enumerate(table.body):
        has_costs = any(is_number(cell) for c, cell in row.cells.items() if c != side)
        down.add(place, row.text(side), grid.place(row, side), has_costs)

    cells = CellReader(table, list(across.positions.values()), diagnostics)
    costs = np.full((len(agents), len(agents)), np.nan)
    for i, place in down.positions.items():
        row = table.body[place]
        for h, column in across.positions.items():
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
    order = list(dict.fromkeys([*down.positions, *range(len(agents))]))
    as_laid_out = np.ix_(order, order)
    costs[as_laid_out] = mirrored(costs[as_laid_out], [agents[i] for i in order], diagnostics)
    return costs


class _Axis:
    """Where each agent stands along the header, or down the side."""

    def __init__(self, agents: list[str], diagnostics: Diagnostics) -> None:
        self._agents, self._diagnostics = Lookup(agents), diagnostics
        self.positions: dict[int, int] = {}

    def add(self, position: int, label: str, place: str, has_costs: bool) -> None:
        agent = self._agents.find(words.unmarked(label, "agent"))
        if agent in self.positions:
            self._diagnostics.error(f"{place}: {shown(label)} is listed twice.")
        elif agent is not None:
            self.positions[agent] = position
        elif has_costs and not words.is_total(label):
            hint = self._agents.suggestion(label)
            cause = f"{shown(label)} is not in the Agents table" if label else "the name is missing"
            self._diagnostics.error(f"{place}: {cause}.{hint}")
        else:
            self._diagnostics.warn(f"{place} ({shown(label)}) names no agent and was ignored.")


def _warn_of_gaps(costs: Floats, agents: list[str], label: str, diagnostics: Diagnostics) -> None:
    unpriced = np.isnan(costs) & np.isnan(costs.T)
    np.fill_diagonal(unpriced, True)
    absent = [f"'{agents[i]}'" for i in np.flatnonzero(unpriced.all(axis=1))]
    if absent and len(agents) > 1 and not diagnostics.errors:
        diagnostics.warn(f"{label} gives no costs for {listed(absent)}; they were read as 0.")
