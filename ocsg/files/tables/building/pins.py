"""The Pins table: a row per pin, with its agent, its task and a column per resource."""

from collections.abc import Iterator

import numpy as np

from ocsg.files.assembly import Pin
from ocsg.files.tables import words
from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.table import MOST_TITLE_ROWS, CellReader, Table
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import is_number

_AGENT = frozenset({"pinnedagent", "pinnedagents", "agent", "agents", "name"})
_TASK = frozenset({"task", "tasks", "pinnedtask"})
_ANY_RESOURCE = ("atleast", "amount")  # Headings that will do where there is only one.


def read_pins(
    grid: Grid, agents: Names, tasks: Names, resources: Names, diagnostics: Diagnostics
) -> Iterator[Pin]:
    if (table := _table(grid)) is None:
        diagnostics.error(f"{grid.label} needs the columns Agent and Task, and one per resource.")
        return
    named_in = table.columns_headed(_AGENT)[0], table.columns_headed(_TASK)[0]
    columns = _resource_columns(table, named_in, resources, diagnostics)
    cells = CellReader(table, list(columns.values()), diagnostics)
    for row in table.body:
        label = row.text(min(row.cells))
        if agents.find(label) is None and (len(row.cells) == 1 or _is_sum(label, tasks)):
            diagnostics.warn(f"{grid.label}, row {row.number} was skipped: it is no pin.")
            continue
        i, j = (
            _find(grid, row, column, names, diagnostics)
            for column, names in zip(named_in, (agents, tasks), strict=True)
        )
        least = np.zeros(len(resources.names))
        for k, column in columns.items():
            least[k] = cells.read(row, column, resources.names[k], 0, amount=True)
        if i is None or j is None:
            continue
        if not (least.any() or diagnostics.errors):
            diagnostics.warn(
                f"{grid.label}, row {row.number} has no amount, so it only makes "
                f"'{tasks.names[j]}' required; '{agents.names[i]}' need not serve it.",
                "pin without an amount",
            )
        yield i, j, least


def _is_sum(label: str, tasks: Names) -> bool:
    return words.is_total(label) and tasks.find(label) is None


def _table(grid: Grid) -> Table | None:
    for place, header in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        table = Table(grid, header, grid.rows[place + 1 :])
        if table.columns_headed(_AGENT) and table.columns_headed(_TASK):
            return table
    return None


def _resource_columns(
    table: Table, named_in: tuple[int, int], resources: Names, diagnostics: Diagnostics
) -> dict[int, int]:
    """By resource. Numbers in any other column are refused, since a pin would be lost."""
    columns: dict[int, int] = {}
    filled = {column for row in table.body for column in row.cells}
    for column in sorted((filled | table.headings.keys()) - {*named_in}):
        heading, place = table.headings.get(column, ""), table.column_place(column)
        k = _resource(heading, resources)
        is_index = not heading and column < min(named_in)
        if k in columns:
            diagnostics.error(f"{place}: another column has the same heading.")
        elif k is not None:
            columns[k] = column
        elif any(map(is_number, table.cells(column))) and not (
            is_index or words.stem(heading) in words.INDEX
        ):
            diagnostics.error(f"{place} is not a resource.{resources.suggestion(heading)}")
        elif table.cells(column):
            diagnostics.warn(f"{place} was ignored.")
    return columns


def _resource(heading: str, resources: Names) -> int | None:
    if (k := resources.find(heading)) is not None:
        return k
    if len(resources.names) == 1 and words.stem(heading) in _ANY_RESOURCE:
        return 0
    alike = [k for k, name in enumerate(resources.names) if words.stem(name) == words.stem(heading)]
    return alike[0] if len(alike) == 1 else None


def _find(grid: Grid, row: Row, column: int, names: Names, diagnostics: Diagnostics) -> int | None:
    if (found := names.find(row.text(column))) is None:
        diagnostics.error(f"{grid.place(row, column)}: {names.unknown(row.text(column))}")
    return found
