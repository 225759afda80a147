"""Why more of a resource helps although the plan leaves some of it unused."""

import numpy as np

from ocsg.analysis.plan_story import named
from ocsg.analysis.supply import amounts
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts
from ocsg.model.phrases import listed
from ocsg.model.scoring import score
from ocsg.model.solution import Solution

_MOST_NAMES = 4


def why_more_helps(before: Solution, with_more: Amounts | None, resource: int) -> str:
    """Empty if none is left over. `with_more` is the better plan, or None if that was not kept."""
    instance, left = before.instance, rounded(before.remainders[:, resource].sum())
    if not left:
        return ""

    def units(count: float | Amounts) -> str:
        return amounts(instance, count * (np.arange(len(instance.resources)) == resource))

    opening = f"The plan leaves {units(left)} unused"
    if with_more is None:
        return f"{opening}, but that is too little for a better plan, or in the wrong hands."
    given, held = rounded(with_more[:, :, resource].sum(axis=1)), instance.capacity[:, resource]
    gain = _what_changes(before, with_more)
    if (lacking := rounded(given.sum() - held.sum())) > 0:
        return f"{opening}, but that is too little: it takes another {units(lacking)} to {gain}."
    if needy := named(instance.agents, given > held, _MOST_NAMES):
        return f"{opening}, but in the wrong hands: {needy} would have to hold more to {gain}."
    if instance.uses("total"):
        return f"{opening}. More of it raises the agents' totals, and that makes room to {gain}."
    return why_more_helps(before, None, resource)


def _what_changes(before: Solution, with_more: Amounts) -> str:
    """What follows 'to', as in 'serve Dam as well'."""
    tasks, old, new = before.instance.tasks, before.score, score(before.instance, with_more)
    if opened := named(tasks, new.served & ~old.served, _MOST_NAMES):
        dropped = named(tasks, old.served & ~new.served, _MOST_NAMES)
        return f"serve {opened} " + (f"in place of {dropped}" if dropped else "as well")
    pairs = zip(old.costs, new.costs, strict=True)
    lower = [was.label.lower() for was, now in pairs if now.total < was.total]
    return f"lower the {listed(lower)}" if lower else "make a better plan"
