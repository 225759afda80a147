"""The cells of one sheet or CSV file, before it is known what they mean."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ocsg.files.text.names import tidy
from ocsg.files.text.numerals import Mark, currency_of, is_number
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AGENTS, MAX_RESOURCES, MAX_TASKS

# The largest table, with room for titles, notes and totals.
MOST_ROWS = MOST_COLUMNS = MAX_AGENTS + 200
# Only a list of pairs is longer, and it is narrow.
MOST_PAIRS = MAX_AGENTS * MAX_TASKS
_MOST_CELLS_IN_A_LIST = 3_000_000
_FRONT = -1  # Left of column A.
_MOST_CELLS_SCANNED = MOST_ROWS * 2**14  # Rows may be padded to a sheet's full width.


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but not a usable number."""

    text: str
    cause: str


@dataclass(slots=True)  # Not frozen, which would double the time to make 200,000 of them.
class Row:
    number: int  # As the spreadsheet counts, from 1.
    cells: dict[int, Any]  # The filled ones, by column from 0.

    def text(self, column: int | None) -> str:
        """A cell as a name: the number 7 reads '7', not '7.0'."""
        cell = "" if column is None else self.cells.get(column, "")
        if isinstance(cell, Unreadable):
            return cell.text
        if isinstance(cell, float):
            return f"{cell:.15g}"
        return str(cell).upper() if isinstance(cell, bool) else tidy(str(cell))

    def cut_to(self, columns: Collection[int]) -> "Row":
        return Row(self.number, {c: cell for c, cell in self.cells.items() if c in columns})


@dataclass(frozen=True)
class Grid:
    label: str  # What messages call it.
    title: str  # The name of the sheet, or of the file.
    rows: list[Row]  # The filled ones.
    is_sheet: bool
    usual_mark: Mark | None = None
    excess: str = ""  # How it is too large. Only a fault if the grid turns out to be needed.
    is_turned: bool = False  # Its rows are the spreadsheet's columns.
    moved: int = 0  # The spreadsheet's column that stands at _FRONT, if any does.
    currencies: Mapping[str, str] = field(default_factory=dict)  # Of cells' formats, by cell name.

    def currency(self, row: Row, column: int) -> str:
        """That a cell is typed or formatted with."""
        formatted = self.currencies.get(self.cell_name(row, column), "")
        return formatted or currency_of(row.cells.get(column))

    def cell_name(self, row: Row, column: int) -> str:
        if self.is_turned:
            return f"{self._letters(row.number - 1)}{column + 1}"
        return f"{self._letters(column)}{row.number}"

    def _letters(self, column: int) -> str:
        return column_letters(self.moved if column == _FRONT else column)

    def column_name(self, column: int) -> str:
        return f"row {column + 1}" if self.is_turned else f"column {self._letters(column)}"

    def place(self, row: Row, column: int) -> str:
        return f"{self.label}, cell {self.cell_name(row, column)}"

    def row_place(self, row: Row) -> str:
        name = f"column {self._letters(row.number - 1)}" if self.is_turned else f"row {row.number}"
        return f"{self.label}, {name}"

    def check_size(self, is_list_of_pairs: bool = False) -> None:
        if self.excess:
            raise oversized(self.label, self.excess)
        if len(self.rows) > MOST_ROWS and not is_list_of_pairs:
            raise oversized(self.label, f"more than {MOST_ROWS:,} rows")

    def head(self) -> "Grid":
        """Enough of a long list to tell what it is."""
        return replace(self, rows=self.rows[:MOST_ROWS]) if len(self.rows) > MOST_ROWS else self

    def turned(self) -> "Grid":
        """With rows for columns. Messages still name each cell where it stands."""
        columns: dict[int, dict[int, Any]] = defaultdict(dict)
        for row in self.rows:
            for column, cell in row.cells.items():
                columns[column][row.number - 1] = cell
        rows = [Row(column + 1, columns[column]) for column in sorted(columns)]
        return replace(self, rows=rows, is_turned=not self.is_turned)

    def with_last_column_first(self) -> "Grid":
        last = max(max(row.cells) for row in self.rows)
        rows = [
            Row(row.number, {_FRONT if c == last else c: cell for c, cell in row.cells.items()})
            for row in self.rows
        ]
        return replace(self, rows=rows, moved=last)

    def cut_to(self, rows: Iterable[Row], columns: Collection[int]) -> "Grid":
        cut = (row.cut_to(columns) for row in rows)
        return replace(self, rows=[row for row in cut if row.cells])


def oversized(label: str, excess: str) -> InputError:
    return InputError(
        f"{label} has {excess}; the limits are {MAX_AGENTS:,} agents, {MAX_TASKS:,} tasks "
        f"and {MAX_RESOURCES:,} resources."
    )


def filled_rows(lines: Iterable[Sequence[Any]]) -> tuple[list[Row], str]:
    """The rows that hold anything, and how they are too many, if they are. Stops there."""
    rows: list[Row] = []
    scanned = filled = 0
    for number, line in enumerate(lines, 1):
        scanned += len(line)
        if scanned > _MOST_CELLS_SCANNED:
            return rows, f"more than {_MOST_CELLS_SCANNED:,} cells, counting empty ones"
        if line.count(None) + line.count("") == len(line):
            continue
        cells = {
            column: cell
            for column, cell in enumerate(line)
            if cell is not None and (not isinstance(cell, str) or cell.strip())
        }
        if len(cells) > MOST_COLUMNS:
            return rows, f"more than {MOST_COLUMNS:,} columns"
        if not cells:
            continue
        rows.append(Row(number, cells))
        filled += len(cells)
        if len(rows) == MOST_ROWS + 1 and not _may_list_pairs(rows):
            return rows, f"more than {MOST_ROWS:,} rows"
        if len(rows) > MOST_PAIRS + MOST_ROWS:
            return rows, f"more than {MOST_PAIRS:,} rows"
        if len(rows) > MOST_ROWS and filled > _MOST_CELLS_IN_A_LIST:
            return rows, f"more than {_MOST_CELLS_IN_A_LIST:,} cells"
    return rows, ""


def _may_list_pairs(rows: list[Row]) -> bool:
    """Whether it is worth reading on. In more rows than there can be agents, two columns must
    repeat their names, and no pair of them may come twice. Names may be numbers."""
    body = rows[len(rows) - MAX_AGENTS - 100 :]
    columns = [[row.cells.get(column) for row in body] for column in list(body[-1].cells)[:8]]
    repeating = [cells for cells in columns if len(set(cells)) <= MAX_AGENTS]
    in_words = sum(not is_number(cells[-1]) for cells in repeating)
    # A list in which a few pairs come twice is read, so that the message can name them.
    distinct = len(set(zip(*repeating, strict=True))) > 0.9 * len(body)
    has_own_names = any(not is_number(c[-1]) and len(set(c)) > MAX_AGENTS for c in columns)
    return len(repeating) > 1 and distinct and (in_words > 1 or not has_own_names)


def column_letters(column: int) -> str:
    """A, B, ..., Z, AA: openpyxl has this too, but CSV files should not wait for its import."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
