"""A plan's accounts, a column at a time, for the report and the workbook."""

from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.arrays import Floats
from ocsg.model.solution import Solution


def task_accounts(solution: Solution) -> dict[str, Floats]:
    """By heading, a figure per task. The last column is what the task adds to the result."""
    accounts = solution.score
    costs = {cost.label: cost.amounts for cost in accounts.task_costs}
    if aim_of(solution.instance) is LEAST_COST:
        return {**costs, "Total cost": 0.0 - accounts.values}
    return {"Reward": accounts.reward, **costs, "Net": accounts.net, "Value": accounts.values}
