"""From the grids of a workbook, or of a few CSV files, to a problem."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any

import numpy as np

from ocsg.files.assembly import add_pins, checked_instance
from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.axis import Names
from ocsg.files.tables.columns import Columns, match_columns
from ocsg.files.tables.communication import read_communication
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.pair_kinds import PINS
from ocsg.files.tables.pairs import PairTables
from ocsg.files.tables.pins import read_pins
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
    parts = _agent_parts(agent_columns, agents, resources, diagnostics)
    parts |= _task_parts(task_columns, tasks, resources, diagnostics)
    names = (
        Names([name for name, _ in agents], "agent"),
        Names([name for name, _ in tasks], "task"),
        Names(resources, "resource"),
    )
    could_give = (np.array(parts["capacity"])[:, None] > 0) & (np.array(parts["demand"]) > 0)
    parts |= PairTables(*names, diagnostics).read(tables.pairs, could_give)
    pin_grids = [found.grid for found in tables.pairs if found.kind == PINS]
    must_serve = add_pins(parts, (p for g in pin_grids for p in read_pins(g, *names, diagnostics)))
    _check_rewards(task_columns, compress(tasks, ~must_serve), diagnostics)
    if links := tables.communication:
        parts["communication"] = read_communication(links, names[0], diagnostics)
    return checked_instance(
        diagnostics,
        name=_about(tables.about, "name"),
        description=_about(tables.about, "description"),
        agents=names[0].names,
        tasks=names[1].names,
        resources=resources,
        **parts,
    )


def _agent_parts(
    columns: Columns, rows: NamedRows, resources: list[str], diagnostics: Diagnostics
) -> dict[str, Any]:
    capacity, unit_cost, rules = _numbers(columns, rows, resources, 1, diagnostics)
    return {"capacity": capacity, "unit_cost": unit_cost, **rules}


def _task_parts(
    columns: Columns, rows: NamedRows, resources: list[str], diagnostics: Diagnostics
) -> dict[str, Any]:
    demand, reward, rules = _numbers(columns, rows, resources, 0, diagnostics)
    return {"demand": demand, "reward": [row[0] for row in reward], **rules}


def _numbers(
    columns: Columns, rows: NamedRows, resources: list[str], empty: float, diagnostics: Diagnostics
) -> tuple[Rows, Rows, dict[str, list[float]]]:
    """Amounts, money and rules. `empty` stands in for money that is left out."""
    cells = CellReader(columns.table, [*columns.numeric, *columns.rules.values()], diagnostics)
    headings = columns.table.headings
    amounts, money = [], []
    for name, row in rows:
        pairs = zip(columns.amounts, resources, strict=True)
        amounts.append([cells.read(row, c, f"{name}, {r}", 0, amount=True) for c, r in pairs])
        money.append(
            [
                empty if c is None else cells.read(row, c, f"{name}, {headings[c]}", empty)
                for c in columns.money
            ]
        )
    rules = {
        rule.name: [cells.value(rule, row, c, f"{name}, {headings[c]}") for name, row in rows]
        for rule, c in columns.rules.items()
    }
    return amounts, money, rules


def _check_rewards(
    columns: Columns, optional: Iterable[tuple[str, Row]], diagnostics: Diagnostics
) -> None:
    grid, column = columns.table.grid, columns.money[0]
    for name, row in optional:
        if column is not None and is_blank(row.cells.get(column)):
            diagnostics.error(f"{grid.place(row, column)}: '{name}' has no reward.")
        elif column is None and FIELDS["required"] in columns.rules:
            diagnostics.error(
                f"{grid.label}, row {row.number}: '{name}' is not required, so it needs a reward. "
                "Add a column 'Reward'."
            )


def _about(grid: Grid | None, key: str) -> str:
    """The text beside a label. One too long for a cell runs on through the cells to its right."""
    for row in grid.rows if grid else []:
        label, *rest = sorted(row.cells)
        if folded(row.text(label)) == key:
            pieces = [row.cells[c] if isinstance(row.cells[c], str) else row.text(c) for c in rest]
            return tidy("".join(pieces))
    return ""
