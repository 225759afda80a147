"""A plan as a workbook, for people who do not have ocsg."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from ocsg.analysis.reading_notes import reading_notes
from ocsg.analysis.rule_summary import rules_in_brief
from ocsg.files.export.accounts import task_accounts
from ocsg.files.export.csv_table import DIGITS
from ocsg.files.export.rule_groups import rule_groups
from ocsg.files.export.sheet_writer import LONGEST_CELL, MoneyCell, Sheet, workbook_bytes
from ocsg.files.tables.sheet_names import CURRENCY, PLAN_SHEETS, READING_NOTE, UNIT_OF
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Floats
from ocsg.model.money import Money
from ocsg.model.solution import Solution

Rows = list[list[Any]]


def plan_to_workbook(solution: Solution) -> bytes:
    return workbook_bytes(
        Sheet(title, [list(map(_cell, row)) for row in rows], has_header=place > 0)
        for place, (title, rows) in enumerate(_sheets(solution))
    )


def _sheets(solution: Solution) -> Iterator[tuple[str, Rows]]:
    instance, (summary, plan, coalitions, left_over) = solution.instance, PLAN_SHEETS
    yield summary, _summary(solution)
    yield plan, _plan(solution)
    yield coalitions, _coalitions(solution)
    yield left_over, _left_over(solution)
    if any(map(instance.uses, ("max_tasks", "total", "fixed_cost"))):
        yield "Agents", _agents(solution)
    if groups := rule_groups(instance):
        yield "Rules", [["Rule", "Applies to"], *([group.words, group.names] for group in groups)]


def _summary(solution: Solution) -> Rows:
    instance, accounts, aim = solution.instance, solution.score, aim_of(solution.instance)
    least_cost = aim is LEAST_COST
    money = partial(_money_cell, instance.money.fitting(solution.bound))
    bound = None if solution.bound is None else money(aim.sign * solution.bound)
    facts: Rows = [
        ["Problem", instance.name],
        ["Size", instance.size_text],
        [aim.label, money(aim.sign * solution.value)],
        ["Guarantee", solution.guarantee],
        ["Lower bound" if least_cost else "Upper bound", bound],
        *([READING_NOTE, note[:LONGEST_CELL]] for note in reading_notes(instance)),
        ["Tasks served", f"{accounts.served.sum()} of {len(instance.tasks)}"],
        ["Rewards", None if least_cost else money(accounts.reward.sum())],
        *([cost.label, money(cost.total)] for cost in accounts.costs),
        ["Losses not counted", money(accounts.written_off) if accounts.written_off else None],
        [CURRENCY, instance.currency],
        *([UNIT_OF + name, instance.unit_of(k)] for k, name in enumerate(instance.resources)),
        ["Rules in force", "; ".join(rules_in_brief(instance))],
        ["Solver", solution.solver],
        ["Seed", None if solution.seed is None else str(solution.seed)],  # It may have 16 digits.
        ["Settings", ", ".join(f"{key} = {value}" for key, value in solution.settings.items())],
        ["Stopped early", solution.stopped or None],
        *(["Note", note] for note in solution.notes),
    ]
    return [fact for fact in facts if fact[1] not in (None, "")]


def _plan(solution: Solution) -> Rows:
    """A row per member of a coalition, with a column per resource."""
    instance, plan = solution.instance, solution.contributions
    costs = {"Resource cost": (plan * instance.unit_cost[:, None]).sum(axis=2)}
    if instance.uses("delivery_cost"):
        costs["Delivery cost"] = (plan * instance.delivery_cost).sum(axis=2)
    if instance.uses("joining_cost"):
        costs["Joining cost"] = instance.joining_cost
    rows = [
        [
            *(instance.tasks[j], instance.agents[i], *plan[i, j]),
            *(_money_cell(instance.money, cost[i, j]) for cost in costs.values()),
        ]
        for j, i in np.argwhere(solution.score.members.T)
    ]
    return [["Task", "Agent", *instance.resources, *costs], *rows]


def _coalitions(solution: Solution) -> Rows:
    table, instance = solution.coalition_table(), solution.instance
    return _rows(
        {
            "Task": table["task"],
            **({"Required": instance.required} if instance.must_serve.any() else {}),
            "Served": table["served"],
            "Members": table["members"],
            **_in_money(solution, task_accounts(solution)),
            **({"Pinned": instance.pins.any(axis=(0, 2))} if instance.uses("pins") else {}),
        }
    )


def _left_over(solution: Solution) -> Rows:
    instance = solution.instance
    columns = {str(key).capitalize(): column for key, column in solution.agent_table().items()}
    units = {"Unit": instance.units * len(instance.agents)} if instance.units else {}
    return _rows({**columns, **units})


def _agents(solution: Solution) -> Rows:
    """What each agent does as a whole, beside its limits and what it costs to use at all."""
    instance, accounts = solution.instance, solution.score
    columns = {
        "Agent": instance.agents,
        "Tasks joined": accounts.members.sum(axis=1),
        **({"Max tasks": instance.max_tasks} if instance.uses("max_tasks") else {}),
        "Given in total": rounded(solution.contributions.sum(axis=(1, 2))),
        **({"Total limit": instance.total} if instance.uses("total") else {}),
        **_in_money(solution, {f"{c.label} paid": c.amounts for c in accounts.agent_costs}),
    }
    return _rows(columns)


def _in_money(solution: Solution, columns: Mapping[str, Floats]) -> dict[str, list[MoneyCell]]:
    money = partial(_money_cell, solution.instance.money)
    return {heading: list(map(money, column)) for heading, column in columns.items()}


def _money_cell(money: Money, value: float) -> MoneyCell:
    return MoneyCell(_cell(float(value)), money.fitting(value))


def _rows(columns: Mapping[str, Any]) -> Rows:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "no limit" if value == np.inf else float(f"{value:.{DIGITS}g}") + 0.0
    if isinstance(value, list):
        names = ", ".join(value)
        return names if len(names) <= LONGEST_CELL else names[: LONGEST_CELL - 1] + "…"
    return value.item() if isinstance(value, np.generic) else value
