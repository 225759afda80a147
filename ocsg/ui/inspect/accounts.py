"""A plan's accounts: a row per task, under the totals."""

from typing import Any

import numpy as np
import streamlit as st

from ocsg.analysis.plan_story import named
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.scoring import CostItem
from ocsg.model.solution import Solution
from ocsg.ui.tables import show_table


def show_accounts(solution: Solution) -> None:
    score = solution.score
    show_table(account_columns(solution), money=solution.instance.money)
    words = [cost.meaning for cost in _costs_shown(solution)]
    if aim_of(solution.instance) is LEAST_COST:
        words += ["Only the tasks that must be served count."] * bool(score.written_off)
    else:
        words.append("A task's value is its net, or 0 if that is negative.")
        words += ["A loss on a required or pinned task counts in full."] * bool(
            score.required.any()
        )
    st.caption(" ".join(words))


def account_columns(solution: Solution) -> list[tuple[str, list[Any]]]:
    """The totals come first, so that they are in sight however many tasks there are.

    A cost that belongs to no task has a row of its own, which the last money column adds in.
    """
    instance, score = solution.instance, solution.score
    aim, others = aim_of(instance), score.agent_costs
    task_costs = [cost for cost in _costs_shown(solution) if cost.per_task]
    if aim is LEAST_COST:
        steps = [(cost.label, cost.amounts) for cost in task_costs]
    else:
        costs = [(f"− {cost.label}", cost.amounts) for cost in task_costs]
        steps = [(instance.money.heading("Reward"), score.reward), *costs, ("= Net", score.net)]
    results = aim.sign * np.array([score.total, *(-c.total for c in others), *score.values]) + 0.0
    groups = [*(cost.amounts > 0 for cost in others), *score.members.T]
    states = [_state(solution, task) for task in range(len(instance.tasks))]
    return [
        (
            "Task",
            [
                "In all" if others else "All tasks",
                *(f"{c.label}s" for c in others),
                *instance.tasks,
            ],
        ),
        ("State", [f"{score.served.sum()} served", *[""] * len(others), *states]),
        *((heading, [sums.sum(), *[np.nan] * len(others), *sums]) for heading, sums in steps),
        (instance.money.heading(aim.label), results.tolist()),
        ("Coalition", ["", *(named(instance.agents, group, len(group)) for group in groups)]),
    ]


def _costs_shown(solution: Solution) -> list[CostItem]:
    """Few problems with rules have communication costs, and the coalitions need the room."""
    instance = solution.instance
    silent = instance.has_rules and not instance.communication.any()
    return [c for c in solution.score.costs if not (silent and c.key == "communication_cost")]


def _state(solution: Solution, task: int) -> str:
    score = solution.score
    if not score.served[task]:
        return "✗ Not served"
    if score.required[task]:
        why = "Required" if solution.instance.required[task] else "Pinned"
        return f"⚠ {why}, loss" if score.net[task] < 0 < score.reward[task] else why
    return "⚠ Loss" if score.net[task] < 0 else "Served"
