"""The greedy construction for a problem with rules: pins, then required tasks, then the rest.

All of it is for a problem in whole steps.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.greedy.ruled_team import RuledDraft, Style
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.plan import Work

_MOST_ORDERS = 8  # Of the required tasks. If these all fail, further ones rarely succeed.


class Attempt(NamedTuple):
    draft: RuledDraft
    missed: list[int]  # The required tasks that it leaves unserved. With none, its plan is valid.


def constructed(instance: Instance, disjoint: bool = False) -> Work[tuple[Ints | None, Flags]]:
    """The best plan of a few styles, or None; and the required tasks that could not be served."""
    missed = instance.must_serve
    if not pins_fit(instance, disjoint):
        return None, missed
    # Where nothing is required, misjudged fixed costs must not end below doing nothing.
    plans = [] if missed.any() else [np.zeros(instance.shape, np.int64)]
    styles: list[Style] = ["cheapest", "sharing"] if instance.uses("fixed_cost") else ["cheapest"]
    for style in *styles, "largest":
        if style == "largest" and plans:
            break
        attempt = yield from with_required_tasks(instance, disjoint, style)
        if len(attempt.missed) < missed.sum():
            missed = np.isin(np.arange(len(missed)), attempt.missed)
        if not attempt.missed:
            yield from _add_paying_tasks(attempt.draft, style)
            plans.append(attempt.draft.plan)
    return max(plans, key=lambda plan: score(instance, plan).total, default=None), missed


def with_required_tasks(
    instance: Instance, disjoint: bool, style: Style, kept: Sequence[tuple[int, Ints]] = ()
) -> Work[Attempt]:
    """Serve the required tasks, hardest first. Those that are missed go first in the next try.

    `kept` are tasks with their old teams, which have the first claim on the agents.
    """
    order, best = _hardest_first(instance), None
    for _ in range(_MOST_ORDERS):
        draft, missed = RuledDraft(instance, disjoint), []
        for task, team in kept:
            draft.keep(task, team)
        for task in order:
            if not serve(draft, task, style):
                missed.append(task)
            yield 1
        if best is None or len(missed) < len(best.missed):
            best = Attempt(draft, missed)
        if missed == order[: len(missed)]:  # None is missed, or the order would stay the same.
            break
        order = missed + [task for task in order if task not in missed]
    assert best is not None
    return best


def serve(draft: RuledDraft, task: int, style: Style) -> bool:
    """Complete the task's team, or else build a new one. If both fail it keeps only its pins."""
    team = draft.completed(task, style)
    if team is None:
        draft.release(task)
        team = draft.completed(task, "largest")
    if team is not None:
        draft.assign(task, team)
    return team is not None


def _hardest_first(instance: Instance) -> list[int]:
    """By the share that a task needs of what its agents hold, per seat if it has few."""
    within_reach = np.maximum(instance.allowed.T @ instance.capacity, 1)
    seats = np.clip(instance.max_members, 1, np.maximum(instance.allowed.sum(axis=0), 1))
    hardness = (instance.demand / within_reach).max(axis=1) / seats
    order = np.argsort(-hardness, kind="stable")
    return list(order[instance.must_serve[order]].tolist())


def _add_paying_tasks(draft: RuledDraft, style: Style) -> Work[None]:
    """By margin per share of what is left, as far as a team can be found that earns something."""
    instance = draft.instance
    able = instance.allowed[:, :, None] & (instance.capacity > 0)[:, None]
    lowest = np.min(instance.price, axis=0, where=able, initial=instance.price.max())
    margins = instance.reward - (instance.demand * lowest).sum(axis=1)
    shares = (instance.demand / np.maximum(draft.left.sum(axis=0), 1)).sum(axis=1)
    order = np.argsort(-margins / (shares + 1e-12), kind="stable")
    for task in order[((margins > 0) & ~instance.must_serve)[order]].tolist():
        serve(draft, task, style)
        if draft.cost(task, draft.plan[:, task], style) >= instance.reward[task]:
            draft.release(task)
        yield 1
