"""From the grids of a workbook, or of a few CSV files, to a problem."""

from collections.abc import Sequence

from ocsg.files.assembly import checked_instance
from ocsg.files.tables.columns import Columns, match_columns
from ocsg.files.tables.communication import read_communication
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.rows import named_rows
from ocsg.files.tables.table import CellReader
from ocsg.files.tables.table_kinds import sort_grids
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import folded, tidy
from ocsg.files.text.numerals import is_blank
from ocsg.model.instance import Instance
from ocsg.model.limits import check_name_lengths, check_size

NamedRows = list[tuple[str, Row]]
Rows = list[list[float]]


def instance_from_grids(grids: Sequence[Grid], diagnostics: Diagnostics) -> Instance:
    tables = sort_grids(grids, diagnostics)
    resources, agent_columns, task_columns = match_columns(tables.agents, tables.tasks, diagnostics)
    agents = named_rows(agent_columns, "agent", diagnostics)
    tasks = named_rows(task_columns, "task", diagnostics)
    check_size(len(agents), len(tasks), len(resources))
    check_name_lengths([*resources, *(name for name, _ in agents + tasks)])
    capacity, unit_cost = _numbers(agent_columns, agents, resources, diagnostics)
    demand, reward = _numbers(task_columns, tasks, resources, diagnostics)
    _check_rewards(task_columns, tasks, diagnostics)
    names, links = [name for name, _ in agents], tables.communication
    return checked_instance(
        diagnostics,
        name=_about(tables.about, "name"),
        description=_about(tables.about, "description"),
        resources=resources,
        agents=names,
        tasks=[name for name, _ in tasks],
        capacity=capacity,
        unit_cost=unit_cost,
        demand=demand,
        reward=[row[0] for row in reward],
        communication=read_communication(links, names, diagnostics) if links else 0,
    )


def _numbers(
    columns: Columns, rows: NamedRows, resources: list[str], diagnostics: Diagnostics
) -> tuple[Rows, Rows]:
    """Amounts, where empty is 0, and money, where empty is the default unit cost of 1."""
    cells, headings = (
        CellReader(columns.table, columns.numeric, diagnostics),
        columns.table.headings,
    )
    amounts, money = [], []
    for name, row in rows:
        pairs = zip(columns.amounts, resources, strict=True)
        amounts.append([cells.read(row, c, f"{name}, {r}", 0, amount=True) for c, r in pairs])
        money.append(
            [
                1 if c is None else cells.read(row, c, f"{name}, {headings[c]}", 1)
                for c in columns.money
            ]
        )
    return amounts, money


def _check_rewards(columns: Columns, tasks: NamedRows, diagnostics: Diagnostics) -> None:
    column = columns.money[0]
    for name, row in tasks:
        if column is not None and is_blank(row.cells.get(column)):
            diagnostics.error(f"{columns.table.grid.place(row, column)}: '{name}' has no reward.")


def _about(grid: Grid | None, key: str) -> str:
    """The text beside a label. One too long for a cell runs on through the cells to its right."""
    for row in grid.rows if grid else []:
        label, *rest = sorted(row.cells)
        if folded(row.text(label)) == key:
            pieces = [row.cells[c] if isinstance(row.cells[c], str) else row.text(c) for c in rest]
            return tidy("".join(pieces))
    return ""
