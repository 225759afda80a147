"""A plan as one flat table, for a pivot table or a script."""

from collections import defaultdict

import numpy as np

from ocsg.files.export.csv_table import DIGITS, table_to_csv
from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.rules import RULE_KINDS, rules_of
from ocsg.model.solution import Solution


def plan_to_csv(solution: Solution) -> bytes:
    """A row per amount given: task, agent, resource, amount, cost; then whatever else applies."""
    instance, table = solution.instance, solution.allocation_table()
    tasks, agents, resources = np.nonzero(solution.contributions.transpose(1, 0, 2))
    if instance.uses("delivery_cost"):
        per_unit = instance.delivery_cost[agents, tasks, resources]
        table["of_which_delivery"] = table["amount"] * per_unit
    if instance.uses("joining_cost"):
        pairs = agents * len(instance.tasks) + tasks
        table["joining_cost"] = _once_each(instance.joining_cost[agents, tasks], pairs)
    if instance.uses("fixed_cost"):
        table["fixed_cost"] = _once_each(instance.fixed_cost[agents], agents)
    for column in table.select_dtypes(float):
        table[column] = [f"{figure:.{DIGITS}g}" for figure in table[column]]
    if any(map(instance.uses, RULE_KINDS)):
        table["rules"] = _rules(instance, list(zip(table["agent"], table["task"], strict=True)))
    if instance.units:
        table["unit"] = [instance.unit_of(k) for k in resources.tolist()]
    if instance.currency:
        table["currency"] = instance.currency
    return table_to_csv(table, instance.reading_notes)


def _once_each(costs: Floats, payers: Ints) -> Floats:
    """In the first row of each payer only, so that the column can be added up."""
    once = np.zeros(len(costs))
    firsts = np.unique(payers, return_index=True)[1]
    once[firsts] = costs[firsts]
    return once


def _rules(instance: Instance, pairs: list[tuple[str, str]]) -> list[str]:
    """For each agent and task, the rules on either or both. A forbidden pair has no row."""
    words = defaultdict(list)
    for rule in rules_of(instance):
        if rule.kind != "allowed":
            words[rule.agent, rule.task].append(rule.in_words(instance))
    return [
        "; ".join([*words[None, task], *words[agent, task], *words[agent, None]])
        for agent, task in pairs
    ]
