"""A problem as a workbook, which is also the template for someone's own problem."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ocsg.files.export.sheet_writer import LONGEST_CELL, Sheet, workbook_bytes
from ocsg.files.json.layout import plain_numbers
from ocsg.files.problem_fields import optional_columns
from ocsg.files.tables.pair_kinds import ALLOWED, DELIVERY, JOINING, PINNED_AGENT, PINS
from ocsg.files.tables.sheet_names import (
    ABOUT,
    AGENTS,
    COMMUNICATION,
    CURRENCY,
    READING_NOTE,
    TASKS,
    UNIT_OF,
)
from ocsg.files.tables.words import RULE_HEADINGS, marked
from ocsg.model.fields import Axis
from ocsg.model.instance import Instance

_MOST_AGENTS_IN_FULL = 300
_MOST_CELLS_IN_WORDS = 50_000  # A yes takes three times the room of a 1.
_PINS_PER_SHEET = 1_000  # A sheet with far more rows is refused as too long.
_GUIDE = (
    (AGENTS, "A row per agent: how much of each resource it holds, and what one unit costs. "
     "Amounts may have three decimals. An empty amount is 0, and an empty cost is 1."),
    (TASKS, "A row per task: how much of each resource it needs, and the reward for serving it."),
    (COMMUNICATION, "What it costs for two agents to work on the same task. Filling one triangle "
     "is enough; where both are filled they must agree. Without this sheet it costs nothing."),
    ("More resources", "Add a column with the same heading to Agents and to Tasks."),
    ("Currency and units", "Optional, in the rows above: such as € and litres. They label the "
     "results, and nothing is converted."),
    ("Rules and further costs", "All are optional. Add any of the columns and sheets below."),
    ("Column Required", "In Tasks: yes if the task must be served. It then needs no reward. With "
     "no rewards at all, the aim is the least total cost."),
    ("Column Max members", "In Tasks: the most agents that may share the task."),
    ("Column Max tasks", "In Agents: the most tasks that the agent may join."),
    ("Column Total limit", "In Agents: the most that the agent gives over all resources together, "
     "such as one person's days, spent on any of their skills."),
    ("Column Fixed cost", "In Agents: paid once if the agent gives anything at all."),
    (f"Sheet {ALLOWED}", "Agents down the first column and tasks across the first row. Write no "
     "where an agent may not serve a task."),
    (f"Sheet {DELIVERY}", "Laid out like Allowed: the cost per unit given, on top of the unit "
     "cost. A dash means not allowed. For one resource only, write 'Delivery cost of' and its name "
     "in the first cell."),
    (f"Sheet {JOINING}", "Laid out like Allowed: paid once if the agent gives the task anything."),
    (f"Sheet {PINS}", "The columns Agent and Task, and one per resource: the least that this agent "
     "gives to this task. A pinned task must be served."),
)  # fmt: skip

Rows = list[list[Any]]


def instance_to_workbook(instance: Instance) -> bytes:
    agents = [marked(name, "agent") for name in instance.agents]
    tasks = [marked(name, "task") for name in instance.tasks]
    resources = [marked(name, "resource") for name in instance.resources]
    costs = [f"{name} cost" for name in instance.resources]
    agent_rows = _rows(agents, np.hstack([instance.capacity, instance.unit_cost]))
    task_rows = _rows(tasks, np.column_stack([instance.demand, instance.reward]))
    about = [["Name", *_pieces(instance.name)], ["Description", *_pieces(instance.description)]]
    about.append([CURRENCY, *_pieces(instance.currency)])
    about += [
        [UNIT_OF + r, *_pieces(instance.unit_of(k))] for k, r in enumerate(instance.resources)
    ]
    about += [[READING_NOTE, *_pieces(note)] for note in instance.reading_notes]
    return workbook_bytes(
        [
            Sheet(
                AGENTS, _with_rules(instance, "agents", [["Name", *resources, *costs], *agent_rows])
            ),
            Sheet(
                TASKS, _with_rules(instance, "tasks", [["Name", *resources, "Reward"], *task_rows])
            ),
            *_communication(instance, agents),
            *_pair_sheets(instance, agents, tasks, resources),
            *_pin_sheets(instance, agents, tasks, resources),
            Sheet(ABOUT, [*about, *_GUIDE], has_header=False),
        ]
    )


def _rows(names: list[str], values: np.ndarray) -> Rows:
    return [[name, *row] for name, row in zip(names, _cells(values), strict=True)]


def _cells(values: np.ndarray) -> list[Any]:
    if values.dtype == bool and values.size <= _MOST_CELLS_IN_WORDS:
        return list(np.where(values, "yes", "no").tolist())
    return list(plain_numbers(values))


def _with_rules(instance: Instance, axis: Axis, rows: Rows) -> Rows:
    """Adds a column for each rule or further cost that the agents, or the tasks, have."""
    for field in optional_columns(axis):
        if instance.uses(field.name):
            column = [RULE_HEADINGS[field.name][0], *_cells(getattr(instance, field.name))]
            for row, cell in zip(rows, column, strict=True):
                row.append("no limit" if cell is None else cell)
    return rows


def _pair_sheets(
    instance: Instance, agents: list[str], tasks: list[str], resources: list[str]
) -> Iterator[Sheet]:
    """The first cell repeats what a sheet is, so that it is still known when saved as CSV."""

    def sheet(title: str, values: np.ndarray, first_cell: str = "") -> Sheet:
        return Sheet(title, [[first_cell or title, *tasks], *_rows(agents, values)])

    delivery = instance.delivery_cost
    if instance.uses("allowed"):
        yield sheet(ALLOWED, instance.allowed)
    if (delivery != delivery[..., :1]).any():
        for k, resource in enumerate(resources):
            yield sheet(f"{DELIVERY} {k + 1}", delivery[..., k], f"{DELIVERY} of {resource}")
    elif instance.uses("delivery_cost"):
        yield sheet(DELIVERY, delivery[..., 0])
    if instance.uses("joining_cost"):
        yield sheet(JOINING, instance.joining_cost)


def _pin_sheets(
    instance: Instance, agents: list[str], tasks: list[str], resources: list[str]
) -> Iterator[Sheet]:
    rows = [
        [agents[i], tasks[j], *plain_numbers(instance.pins[i, j])]
        for i, j in np.argwhere(instance.pins.any(axis=2))
    ]
    for number, start in enumerate(range(0, len(rows), _PINS_PER_SHEET), 1):
        title = f"{PINS} {number}" if start else PINS
        yield Sheet(title, [[PINNED_AGENT, "Task", *resources], *rows[start:][:_PINS_PER_SHEET]])


def _communication(instance: Instance, agents: list[str]) -> list[Sheet]:
    """A large matrix gets its lower triangle only, or it would be past the limit when unpacked."""
    is_large = len(agents) > _MOST_AGENTS_IN_FULL
    if is_large and not instance.communication.any():
        return []
    rows = [
        [name, *plain_numbers(costs[: i + 1] if is_large else costs)]
        for i, (name, costs) in enumerate(zip(agents, instance.communication, strict=True))
    ]
    return [Sheet(COMMUNICATION, [["Name", *agents], *rows])]


def _pieces(text: str) -> list[str]:
    return [text[start : start + LONGEST_CELL] for start in range(0, len(text), LONGEST_CELL)]
