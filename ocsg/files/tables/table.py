"""Finds the table in a grid: its header row among the titles above it, and what kind it is."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ocsg.files.tables import words
from ocsg.files.tables.grid import Grid, Row, Unreadable
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.flags import flag_in
from ocsg.files.text.names import folded
from ocsg.files.text.numerals import NumberReader, is_blank, is_number, plain_number, readings
from ocsg.files.text.values import field_value
from ocsg.model.fields import Field, Kind
from ocsg.model.limits import MAX_MONEY

MOST_TITLE_ROWS = 30
_SAMPLE = 60
_DATE = re.compile(
    r"\d{1,4}[-/.年]\d{1,2}[-/.月]\d{1,4}|\d{4}-\d\d$|\d{1,2}:\d\d"
    r"|\d{1,2}[ -][A-Z][a-z]{2}[a-z]*[ -]\d"
)


@dataclass(frozen=True)
class Table:
    grid: Grid
    header: Row
    body: list[Row]

    @cached_property
    def headings(self) -> dict[int, str]:
        return {column: self.header.text(column) for column in sorted(self.header.cells)}

    @cached_property
    def first_column(self) -> int:
        return min((min(row.cells) for row in self.body), default=0)

    @cached_property
    def columns(self) -> list[int]:
        """Those with a heading, and the first, which may hold names without one."""
        return sorted({self.first_column, *self.headings})

    @cached_property
    def side_column(self) -> int:
        """In a matrix, the column of names: the first, unless another repeats the header better."""
        across = set(map(folded, self.headings.values()))
        last = max((max(row.cells) for row in self.body), default=0)
        columns = [self.first_column, *self.columns_headed(words.NAME)[:1], last]
        return max(columns, key=lambda column: len(across & self.names_in(column)))

    def names_in(self, column: int) -> set[str]:
        return {folded(row.text(column)) for row in self.body}

    def columns_headed(self, stems: frozenset[str]) -> list[int]:
        """A heading marked as a resource is never one of these."""
        return [
            column
            for column, heading in self.headings.items()
            if words.stem(heading) in stems and words.unmarked(heading, "resource") == heading
        ]

    def cells(self, column: int) -> list[Any]:
        """The filled ones. Guessing asks for them again and again."""
        if column not in self._filled:
            cells = (row.cells.get(column) for row in self.body)
            self._filled[column] = [c for c in cells if plain_number(c) or not is_blank(c)]
        return self._filled[column]

    @cached_property
    def _filled(self) -> dict[int, list[Any]]:
        return {}

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            filled = (row for row in self.body if not is_blank(row.cells.get(column)))
            self._texts[column] = [row.text(column) for row in filled]
        return self._texts[column]

    @cached_property
    def _texts(self) -> dict[int, list[str]]:
        return {}

    def is_numeric(self, column: int) -> bool:
        """Half its cells or more are amounts, be they written badly ('6 kg'). Dates are none."""
        cells = self.cells(column)[:_SAMPLE]
        return 2 * sum(map(_is_like_amount, cells)) >= max(len(cells), 1)

    def is_flags(self, column: int) -> bool:
        cells = self.cells(column)
        return bool(cells) and all(flag_in(cell) is not None for cell in cells)

    def is_text(self, column: int) -> bool:
        cells = self.cells(column)
        return bool(cells) and all(isinstance(c, str) and not is_number(c) for c in cells)

    def largest(self, column: int) -> float:
        """Roughly, for a guess."""
        cells = self.cells(column)[:_SAMPLE]
        return max((max(readings(str(c)).values(), default=0) for c in cells), default=0)

    def currency(self, column: int) -> str:
        """The one that its cells show; nothing if they show several."""
        signs = {self.grid.currency(row, column) for row in self.body[:_SAMPLE]} - {""}
        return signs.pop() if len(signs) == 1 else ""

    def column_place(self, column: int) -> str:
        heading = f" ({shown(self.headings[column])})" if column in self.headings else ""
        return f"{self.grid.label}, {self.grid.column_name(column)}{heading}"


class CellReader:
    """Reads the numbers in some columns of a table, and names the cell of each fault."""

    def __init__(self, table: Table, columns: list[int], diagnostics: Diagnostics) -> None:
        self._grid, self._diagnostics = table.grid, diagnostics
        self._numbers = NumberReader(
            diagnostics,
            table.grid.usual_mark,
            lambda: (row.cells.get(column) for row in table.body for column in columns),
        )

    def read(
        self,
        row: Row,
        column: int,
        subject: str,
        default: float,
        *,
        amount: bool = False,
        signed: bool = False,
    ) -> float:
        """`default` stands in for an empty cell, and for a bad one once it is reported."""
        if is_blank(cell := row.cells.get(column)):
            return default
        place = f"{self._grid.place(row, column)} ({subject})"
        if isinstance(cell, Unreadable):
            self._diagnostics.error(f"{place}: {cell.cause}.")
            return default
        number = self._numbers.read(cell, place, amount=amount)
        if number is not None and (abs(number) > MAX_MONEY or (number < 0 and not signed)):
            cause = "too large" if abs(number) > MAX_MONEY else "negative"
            self._diagnostics.error(f"{place}: {number:.15g} is {cause}.")
            return default
        return default if number is None else number

    def warn(self, row: Row, column: int, subject: str, doubt: str) -> None:
        message = f"{self._grid.place(row, column)} ({subject}): {doubt}"
        self._diagnostics.warn(message, f"{self._grid.label} {doubt}")

    def value(self, field: Field, row: Row, column: int, subject: str) -> float:
        """Of a rule, which may be a yes, a no or no limit as well as a number."""
        if isinstance(cell := row.cells.get(column), Unreadable):
            return self.read(row, column, subject, field.default or 0)
        place = f"{self._grid.place(row, column)} ({subject})"
        value = field_value(field, cell, place, self._numbers, self._diagnostics)
        if value < 0 or (field.kind is Kind.COUNT and math.isfinite(value) and value % 1):
            cause = "is negative" if value < 0 else "is not a whole number"
            self._diagnostics.error(f"{place}: {value:.15g} {cause}.")
            return field.default or 0
        return value


def _is_like_amount(cell: Any) -> bool:
    if isinstance(cell, Unreadable):
        return not _DATE.match(cell.text)
    if isinstance(cell, str) and not is_number(cell):
        return cell.strip()[0].isdigit() and not _DATE.match(cell.strip())
    return not isinstance(cell, bool)


def list_table(grid: Grid) -> Table | None:
    """The grid as a list of agents or tasks. The header is the row with the most words."""
    rows = grid.rows
    candidates = [p for p, row in enumerate(rows[:MOST_TITLE_ROWS]) if len(row.cells) > 1]
    if not candidates:
        return None
    place = max(candidates, key=lambda p: _header_merit(rows[p]))
    header, body = rows[place], rows[place + 1 :]
    # In a header of two rows, 'Name' and 'Reward' are often merged over both.
    if body and _header_merit(body[0]) and _continues(header, body[0]):
        header, body = Row(body[0].number, header.cells | body[0].cells), body[1:]
    elif place and _continues(rows[place - 1], header):
        header = Row(header.number, rows[place - 1].cells | header.cells)
    return Table(grid, header, body)


def matrix_table(grid: Grid) -> Table | None:
    """The grid as a matrix, if a row repeats the names that stand in a column below it."""
    as_list = list_table(grid)
    for place, header in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        # Where names are numbers, a row of amounts can repeat them by chance.
        is_below = as_list is not None and header.number > as_list.header.number
        if as_list and is_below and len(header.cells) <= len(as_list.header.cells):
            continue
        table = Table(grid, header, grid.rows[place + 1 :])
        across = {folded(h) for c, h in table.headings.items() if c != table.side_column}
        if across and 2 * len(across & table.names_in(table.side_column)) >= len(across):
            return _with_corner(table)
    return None


def _with_corner(matrix: Table) -> Table:
    """R leaves out the corner cell, so that the header stands one column too far left."""
    header, side = matrix.header, matrix.side_column
    overhangs = any(max(row.cells) > max(header.cells) for row in matrix.body)
    if (
        matrix.grid.is_sheet
        or not overhangs
        or folded(header.text(side)) not in matrix.names_in(side)
    ):
        return matrix
    shifted = {column + 1: cell for column, cell in header.cells.items()}
    return Table(matrix.grid, Row(header.number, shifted), matrix.body)


def _header_merit(row: Row) -> int:
    texts = {
        words.stem(cell)
        for cell in list(row.cells.values())[:200]
        if isinstance(cell, str) and not is_blank(cell) and not is_number(cell)
    }
    return len(texts) + bool(texts & words.NAME) + bool(texts & words.REWARD)


def _continues(upper: Row, lower: Row) -> bool:
    """Whether `lower` has the resources under a group heading such as 'Capacity' in `upper`."""
    if lower.number != upper.number + 1 or any(map(is_number, lower.cells.values())):
        return False
    above = {column: words.stem(upper.text(column)) for column in upper.cells}
    merged = {key for column, key in above.items() if column not in lower.cells}
    grouped = lower.cells.keys() - above.keys() or {"capacity", "demand"} & {*above.values()}
    return bool(grouped and merged & (words.NAME | words.REWARD))
