"""The section on where a plan's value, or its total cost, comes from."""

from typing import Any

import numpy as np

from ocsg.analysis.plan_story import named
from ocsg.charts.waterfall import waterfall
from ocsg.files.export.accounts import task_accounts
from ocsg.files.export.report.blocks import Block, Chart, Section, TableBlock, notes
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.solution import Solution

_MOST_PAYEES = 12


def accounts_section(solution: Solution) -> Section:
    aim = aim_of(solution.instance)
    title = f"Where the {aim.noun} comes from"
    if not solution.score.served.any():
        return Section(title, [])
    caption = "From the rewards, through the costs, to the value."
    if aim is LEAST_COST:
        caption = "From each kind of cost to their total."
    chart = Chart(waterfall(solution), caption)
    return Section(title, [chart, _table(solution), *_remarks(solution)])


def _table(solution: Solution) -> TableBlock:
    instance, accounts, aim = solution.instance, solution.score, aim_of(solution.instance)
    columns = task_accounts(solution)
    if instance.has_rules:  # Few such problems have every kind of cost, and paper is narrow.
        unpaid = {cost.label for cost in accounts.task_costs if not cost.total}
        columns = {label: column for label, column in columns.items() if label not in unpaid}
    # Where every task is required, that needs no saying.
    duties = np.where(instance.required, " (required)" * (not instance.required.all()), " (pinned)")
    rows: list[list[Any]] = [
        [
            instance.tasks[j] + (duties[j] if accounts.required[j] else ""),
            f"{accounts.members[:, j].sum():,}",
            *(column[j] for column in columns.values()),
        ]
        for j in np.flatnonzero(accounts.served)
    ]
    rows.append(["All served tasks", "", *(column.sum() for column in columns.values())])
    # What belongs to no task stands in the last column only.
    closing = [(c.label, -aim.sign * c.total) for c in accounts.agent_costs if c.total]
    if closing:
        closing.append(("The whole plan", aim.sign * solution.value))
    rows += [[label, *[""] * len(columns), figure] for label, figure in closing]
    money = instance.money.fitting(*(figure for column in columns.values() for figure in column))
    cells = [
        [cell if isinstance(cell, str) else money.bare(cell).replace("-", "−") for cell in row]
        for row in rows
    ]
    return TableBlock(["Task", "Members", *map(money.heading, columns)], cells, has_total=True)


def _remarks(solution: Solution) -> list[Block]:
    instance, accounts = solution.instance, solution.score
    losses = (accounts.net < 0) & (aim_of(instance) is not LEAST_COST)
    sentences = [
        "A coalition that makes a loss has a value of 0."
        * bool((losses & ~accounts.required).any()),
        "The loss on a required or pinned task counts in full."
        * bool((losses & accounts.required).any()),
    ]
    if instance.has_rules:
        sentences += [cost.meaning for cost in accounts.costs if cost.total]
    for cost in accounts.agent_costs:
        if payees := named(instance.agents, cost.amounts > 0, _MOST_PAYEES):
            sentences.append(f"Here that is {payees}.")
    return notes(" ".join(filter(None, sentences)))
