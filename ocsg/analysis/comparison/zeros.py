"""Why a solver stays at a value of 0."""

from collections.abc import Sequence

from ocsg.analysis.comparison.standings import Standing
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed
from ocsg.model.scoring import score

_MOST_NAMED = 4


def why_at_zero(instance: Instance, standings: Sequence[Standing], bound: float) -> str:
    """Empty unless some entry ended at 0 in at least half of its runs."""
    stuck = [s for s in standings if 2 * s.values.count(0) >= len(s.trials)]
    if not stuck or instance.must_serve.any():  # Where a loss counts, 0 is a value like any other.
        return ""
    always = all(s.values.count(0) == len(s.trials) for s in stuck)
    names = listed([s.entry.label for s in stuck], _MOST_NAMED)
    opening = f"{names} stay{'s' * (len(stuck) == 1)} at 0{'' if always else ' in many runs'}"
    if bound <= 0:
        return f"{opening} because no plan for this problem earns more than it costs."
    ahead = any(value > 0 for standing in standings for value in standing.values)
    tried = any(standing.entry.solver in ("search", "exact") for standing in standings)
    advice = "" if ahead or tried else " Search builds small coalitions, and may well do better."
    plans = (t.plan for s in stuck for t in s.trials if t.plan and t.value == 0)
    if not (plan := next((plan for plan in plans if len(plan.cells)), None)):
        return f"{opening}: those plans serve no task.{advice}"
    accounts, money = score(instance, plan.contributions(instance.shape)), instance.money
    dearest = max(accounts.task_costs, key=lambda cost: cost.total)
    largest = counted(int(accounts.members.sum(axis=0).max()), "member")
    return (
        f"{opening}: no coalition in those plans earns more than it costs, and a loss counts as 0. "
        "When all plans score 0, a solver cannot tell which are nearer to a profit. One such plan, "
        f"with up to {largest} in a coalition, has rewards of {money(accounts.reward.sum())} and a "
        f"{dearest.label.lower()} of {money(dearest.total)}.{advice}"
    )
