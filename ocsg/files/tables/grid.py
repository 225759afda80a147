"""The cells of one sheet or CSV file, before it is known what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ocsg.files.text.names import tidy
from ocsg.files.text.numerals import Mark
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AGENTS, MAX_RESOURCES, MAX_TASKS

# The largest table, with room for titles, notes and totals.
MOST_ROWS = MOST_COLUMNS = MAX_AGENTS + 200
_MOST_CELLS_SCANNED = MOST_ROWS * 2**14  # Rows may be padded to a sheet's full width.


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but not a usable number."""

    text: str
    cause: str


@dataclass(frozen=True)
class Row:
    number: int  # As the spreadsheet counts, from 1.
    cells: dict[int, Any]  # The filled ones, by column from 0.

    def text(self, column: int | None) -> str:
        """A cell as a name: the number 7 reads '7', not '7.0'."""
        cell = self.cells.get(-1 if column is None else column, "")
        if isinstance(cell, Unreadable):
            return cell.text
        if isinstance(cell, float):
            return f"{cell:.15g}"
        return str(cell).upper() if isinstance(cell, bool) else tidy(str(cell))


@dataclass(frozen=True)
class Grid:
    label: str  # What messages call it.
    title: str  # The name of the sheet, or of the file.
    rows: list[Row]  # The filled ones.
    is_sheet: bool
    usual_mark: Mark | None = None
    excess: str = ""  # How it is too large. Only a fault if the grid turns out to be needed.

    def place(self, row: Row, column: int) -> str:
        return f"{self.label}, cell {column_letters(column)}{row.number}"

    def check_size(self) -> None:
        if self.excess:
            raise oversized(self.label, self.excess)


def oversized(label: str, excess: str) -> InputError:
    return InputError(
        f"{label} has {excess}; the limits are {MAX_AGENTS:,} agents, {MAX_TASKS:,} tasks "
        f"and {MAX_RESOURCES:,} resources."
    )


def filled_rows(lines: Iterable[Sequence[Any]]) -> tuple[list[Row], str]:
    """The rows that hold anything, and how they are too many, if they are. Stops there."""
    rows: list[Row] = []
    scanned = 0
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
        if cells:
            rows.append(Row(number, cells))
        if len(rows) > MOST_ROWS:
            return rows, f"more than {MOST_ROWS:,} rows"
    return rows, ""


def column_letters(column: int) -> str:
    """A, B, ..., Z, AA: openpyxl has this too, but CSV files should not wait for its import."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
