"""The names along one edge of a matrix, matched to the problem's agents or tasks."""

from collections.abc import Sequence
from typing import Any

from ocsg.files.tables import words
from ocsg.files.tables.table import Table
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.flags import flag_in, is_dash
from ocsg.files.text.names import Lookup
from ocsg.files.text.numerals import is_number


class Names(Lookup):
    """The problem's agents, tasks or resources, as a table spells them."""

    def __init__(self, names: Sequence[str], kind: str, ids: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.kind, self._ids = kind, Lookup(ids)

    def find(self, name: str) -> int | None:
        found = super().find(words.unmarked(name, self.kind))
        return self._ids.find(name) if found is None and name else found

    def unknown(self, name: str) -> str:
        """The cause for a message, as the end of a sentence."""
        if not name:
            return f"the {self.kind}'s name is missing."
        table = "Tasks" if self.kind == "task" else "Agents"
        return f"{shown(name)} is not in the {table} table.{self.suggestion(name)}"


def along_header(table: Table, side: int, names: Names, diagnostics: Diagnostics) -> dict[int, int]:
    """The column of each name that the header has, by the name's place in the problem."""
    entries = [
        (
            column,
            heading,
            table.grid.place(table.header, column),
            any(is_value(row.cells.get(column)) for row in table.body),
        )
        for column, heading in table.headings.items()
        if column != side
    ]
    return _positions(entries, names, diagnostics)


def down_side(table: Table, side: int, names: Names, diagnostics: Diagnostics) -> dict[int, int]:
    """The row in the body of each name in the column `side`, by the name's place in the problem."""
    entries = [
        (
            position,
            row.text(side),
            table.grid.place(row, side),
            any(is_value(cell) for column, cell in row.cells.items() if column != side),
        )
        for position, row in enumerate(table.body)
    ]
    return _positions(entries, names, diagnostics)


def is_value(cell: Any) -> bool:
    return is_number(cell) or (not is_dash(cell) and flag_in(cell) is not None)


def _positions(
    entries: list[tuple[int, str, str, bool]], names: Names, diagnostics: Diagnostics
) -> dict[int, int]:
    positions: dict[int, int] = {}
    for position, label, place, has_values in entries:
        found = names.find(label)
        if found in positions:
            diagnostics.error(f"{place}: {shown(label)} is listed twice.")
        elif found is not None:
            positions[found] = position
        elif has_values and not words.is_total(label) and words.stem(label) not in words.EDGE:
            diagnostics.error(f"{place}: {names.unknown(label)}")
        else:
            diagnostics.warn(f"{place} ({shown(label)}) names no {names.kind} and was ignored.")
    return positions
