"""The agents or the tasks: their names, and what a column holds for each of them."""

from collections.abc import Callable, Iterator

import numpy as np

from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.building.rows import named_rows
from ocsg.files.tables.grid import Row
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import Role
from ocsg.files.tables.table import CellReader
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.numerals import is_blank
from ocsg.model.arrays import Floats
from ocsg.model.fields import Field


class Side:
    """With a column of skills or goods beside an amount, a name may have a row for each."""

    def __init__(self, columns: Columns, diagnostics: Diagnostics) -> None:
        self.columns, self.grid, self.diagnostics = columns, columns.table.grid, diagnostics
        may_repeat = not (columns.lacks(Role.SKILLS) or columns.lacks(Role.AMOUNT))
        rows: dict[str, list[Row]] = {}
        for name, row in named_rows(columns, diagnostics, may_repeat):
            if name in rows and not may_repeat:
                place = self.grid.place(row, columns.name or 0)
                diagnostics.error(f"{place}: the {columns.noun} {shown(name)} is listed twice.")
            else:
                rows.setdefault(name, []).append(row)
        self.rows = list(rows.values())
        ids = [group[0].text(column) for column in columns.having(Role.ID) for group in self.rows]
        self.names = Names(list(rows), columns.noun, ids[: len(rows)])
        read = [c for c, meaning in columns.meanings.items() if meaning.role != Role.IGNORE]
        self._cells = CellReader(columns.table, read, diagnostics)

    def __len__(self) -> int:
        return len(self.rows)

    def lines(self) -> Iterator[tuple[int, Row]]:
        """Each row, after the place of its agent or task in the problem."""
        return ((place, row) for place, group in enumerate(self.rows) for row in group)

    def number(
        self, place: int, row: Row, column: int, *, amount: bool = False, signed: bool = False
    ) -> float:
        """NaN for an empty cell, and for a bad one once it is reported."""
        subject = self._subject(place, column)
        return self._cells.read(row, column, subject, np.nan, amount=amount, signed=signed)

    def numbers(self, column: int, *, amount: bool = False, signed: bool = False) -> Floats:
        return self._once_each(
            column, lambda place, row: self.number(place, row, column, amount=amount, signed=signed)
        )

    def rule(self, field: Field, column: int) -> Floats:
        return self._once_each(
            column,
            lambda place, row: self._cells.value(field, row, column, self._subject(place, column)),
        )

    def is_empty(self, place: int, column: int) -> bool:
        return all(is_blank(row.cells.get(column)) for row in self.rows[place])

    def cell_place(self, place: int, column: int, row: Row | None = None) -> str:
        cell = self.grid.place(row or self.rows[place][0], column)
        return f"{cell} ({self._subject(place, column)})"

    def _subject(self, place: int, column: int) -> str:
        return f"{self.names.names[place]}, {self.columns.heading(column)}"

    def _once_each(self, column: int, read: Callable[[int, Row], float]) -> Floats:
        """Several rows of one name may repeat a value or leave it out, but not disagree."""
        values = np.empty(len(self))
        for place, group in enumerate(self.rows):
            first, *others = [r for r in group if not is_blank(r.cells.get(column))] or group[:1]
            values[place] = read(place, first)
            for row in others:
                if read(place, row) != values[place] and not np.isnan(values[place]):
                    self.diagnostics.error(
                        f"{self.cell_place(place, column, row)}: it differs from cell "
                        f"{self.grid.cell_name(first, column)}, and only one value can hold."
                    )
        return values
