"""A problem as a workbook, which is also the template for someone's own problem."""

from typing import Any

from ocsg.files.export.sheet_writer import LONGEST_CELL, Sheet, workbook_bytes
from ocsg.files.json.layout import plain_numbers
from ocsg.files.tables.table_kinds import ABOUT, AGENTS, COMMUNICATION, TASKS
from ocsg.files.tables.words import marked
from ocsg.model.instance import Instance

_MOST_AGENTS_IN_FULL = 300
_GUIDE = (
    (AGENTS, "A row per agent: how much of each resource it holds, and what one unit costs. "
     "Amounts are whole numbers. An empty amount is 0, and an empty cost is 1."),
    (TASKS, "A row per task: how much of each resource it needs, and the reward for serving it."),
    (COMMUNICATION, "What it costs for two agents to work on the same task. Filling one triangle "
     "is enough; where both are filled they must agree. Without this sheet it costs nothing."),
    ("More resources", "Add a column with the same heading to Agents and to Tasks."),
)  # fmt: skip


def instance_to_workbook(instance: Instance) -> bytes:
    agents = [marked(name, "agent") for name in instance.agents]
    tasks = [marked(name, "task") for name in instance.tasks]
    resources = [marked(name, "resource") for name in instance.resources]
    costs = [f"{name} cost" for name in instance.resources]
    agent_rows = _rows(agents, instance.capacity.tolist(), plain_numbers(instance.unit_cost))
    task_rows = _rows(tasks, instance.demand.tolist(), plain_numbers(instance.reward[:, None]))
    about = [["Name", *_pieces(instance.name)], ["Description", *_pieces(instance.description)]]
    return workbook_bytes(
        [
            Sheet(AGENTS, [["Name", *resources, *costs], *agent_rows]),
            Sheet(TASKS, [["Name", *resources, "Reward"], *task_rows]),
            *_communication(instance, agents),
            Sheet(ABOUT, [*about, *_GUIDE], has_header=False),
        ]
    )


def _rows(names: list[str], amounts: list[Any], money: list[Any]) -> list[list[Any]]:
    return [[name, *a, *m] for name, a, m in zip(names, amounts, money, strict=True)]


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
