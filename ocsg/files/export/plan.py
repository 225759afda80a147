"""A plan as a workbook or a CSV file, for people who do not have ocsg."""

from typing import Any

import numpy as np
import pandas as pd

from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.export.sheet_writer import Sheet, workbook_bytes
from ocsg.files.tables.table_kinds import PLAN_SHEETS
from ocsg.model.scoring import amount_costs
from ocsg.model.solution import Solution

_DIGITS = 15  # What a spreadsheet shows; past them, sums of decimals are only rounding noise.


def plan_to_csv(solution: Solution) -> bytes:
    """A row per amount given: task, agent, resource, amount, cost."""
    table = solution.allocation_table()
    return table_to_csv(table.assign(cost=[f"{cost:.{_DIGITS}g}" for cost in table["cost"]]))


def plan_to_workbook(solution: Solution) -> bytes:
    summary, plan, coalitions, left_over = PLAN_SHEETS
    return workbook_bytes(
        [
            Sheet(summary, _tidied(_summary(solution)), has_header=False),
            Sheet(plan, _tidied(_plan(solution))),
            Sheet(coalitions, _tidied(_rows(solution.coalition_table()))),
            Sheet(left_over, _tidied(_rows(solution.agent_table()))),
        ]
    )


def _summary(solution: Solution) -> list[list[Any]]:
    instance, accounts = solution.instance, solution.score
    facts: list[list[Any]] = [
        ["Problem", instance.name],
        ["Size", instance.size_text],
        ["Value", solution.value],
        ["Guarantee", solution.guarantee],
        ["Upper bound", solution.bound],
        ["Tasks served", f"{accounts.served.sum()} of {len(instance.tasks)}"],
        ["Rewards", accounts.reward.sum()],
        *([cost.label, cost.total] for cost in accounts.costs),
        ["Losses not counted", accounts.written_off or None],
        ["Solver", solution.solver],
        ["Seed", None if solution.seed is None else str(solution.seed)],  # It may have 16 digits.
        ["Settings", ", ".join(f"{key} = {value}" for key, value in solution.settings.items())],
        ["Stopped early", solution.stopped or None],
        *(["Note", note] for note in solution.notes),
    ]
    return [fact for fact in facts if fact[1] not in (None, "")]


def _plan(solution: Solution) -> list[list[Any]]:
    """A row per member of a coalition, with a column per resource."""
    instance, plan = solution.instance, solution.contributions
    costs = amount_costs(instance, plan).sum(axis=2)
    rows = [
        [instance.tasks[j], instance.agents[i], *plan[i, j], costs[i, j]]
        for j, i in np.argwhere(solution.score.members.T)
    ]
    return [["Task", "Agent", *instance.resources, "Resource cost"], *rows]


def _rows(table: pd.DataFrame) -> list[list[Any]]:
    header = [title.replace("_", " ").capitalize() for title in table.columns]
    return [header, *map(list, table.itertuples(index=False))]


def _tidied(rows: list[list[Any]]) -> list[list[Any]]:
    return [[_cell(value) for value in row] for row in rows]


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        return float(f"{value:.{_DIGITS}g}")
    if isinstance(value, list):
        return ", ".join(value)
    return value.item() if isinstance(value, np.generic) else value
