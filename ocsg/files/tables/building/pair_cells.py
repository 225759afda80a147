"""One cell that holds the cost of a pair, or crosses the pair out."""

import numpy as np

from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.grid import Row
from ocsg.files.tables.table import CellReader
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.flags import is_dash
from ocsg.files.text.names import folded
from ocsg.files.text.numerals import plain_number

CLOSED = -np.inf  # Among costs, where NaN marks a gap.
# M is the textbooks' cost that is too high to pay.
_CLOSING = frozenset(
    {"m", "x", "×", "✗", "/", "n/a", "na", "n.a.", "∞", "inf", "no", "closed", "无", "不可", "禁止"}
)


class CostCells:
    def __init__(self, reader: CellReader, down: Names, across: Names) -> None:
        self._reader, self._names = reader, (down.names, across.names)

    def read(self, row: Row, column: int, i: int, j: int) -> float:
        cell = row.cells.get(column)
        if (cost := plain_number(cell)) is not None and cost >= 0:
            return cost
        if is_dash(cell):
            return CLOSED
        pair = f"{self._names[0][i]} to {self._names[1][j]}"
        if isinstance(cell, str) and folded(cell) in _CLOSING:
            self._reader.warn(row, column, pair, f"{shown(cell)} was read as not allowed.")
            return CLOSED
        return self._reader.read(row, column, pair, np.nan)
