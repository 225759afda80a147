"""The columns of Agents and Tasks that hold a rule or a further cost, not a resource."""

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables import words
from ocsg.files.tables.grid import Unreadable
from ocsg.files.tables.table import Table
from ocsg.files.text.numerals import is_blank, readings, written_value
from ocsg.model.fields import Field, Kind


def rule_columns(own: Table, agents: Table, tasks: Table) -> dict[int, Field]:
    """Those of `own`, which is one of the two tables, whether or not the rule belongs there."""
    return {
        column: FIELDS[name]
        for name, stems in words.RULE_STEMS.items()
        for column in own.columns_headed(stems)
        if not _is_priced_resource(own.headings[column], agents, tasks)
        and not (FIELDS[name].kind is Kind.FLAG and _holds_amounts(own, column))
    }


def only_adds_up(table: Table, column: int, amounts: list[int]) -> bool:
    """Whether a column headed Total limits nobody, as when it is the sum of each row."""
    rows = [row for row in table.body if not is_blank(row.cells.get(column))]
    return any(
        all(
            isinstance(row.cells[column], Unreadable)
            or round(written_value(row.cells[column], mark), 9)
            >= round(sum(written_value(row.cells.get(c), mark) for c in amounts), 9)
            for row in rows
        )
        for mark in ".,"
    )


def _is_priced_resource(heading: str, agents: Table, tasks: Table) -> bool:
    """Older templates did not mark a resource named Required, but they did give it a cost."""
    return {heading, f"{heading} cost"} <= {*agents.headings.values()} and (
        heading in tasks.headings.values()
    )


def _holds_amounts(table: Table, column: int) -> bool:
    """'Required' may also head how much a task requires."""
    cells = table.cells(column)
    amounts = [cell for cell in cells if {*readings(str(cell)).values()} - {0, 1}]
    return 2 * len(amounts) > len(cells)
