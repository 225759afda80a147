"""Splits a problem by which tasks are served.

Prices let a task be served in part. Where supply is short, their bound is then too high by a good
share of one reward. With the set of served tasks fixed it comes close, and few sets can win.
Only for problems that pass `can_combine`: in others, a rent is not for one unit of a holding alone.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

# Each set may need prices of its own. With many more, one proof for them all is quicker.
MOST_SETS = 64
_MOST_UNFINISHED = 5_000  # While they are listed, task by task.


def promising_sets(
    problem: Relaxation, price_lists: Sequence[Prices], target: float
) -> list[Flags] | None:
    """Each set of tasks that a plan worth more than `target` might serve; None if there are too
    many. The empty set is left out, since no plan is worse."""
    gains = np.array([prices.reward - prices.cheapest for prices in price_lists]).T
    hoped = np.array([prices.gains for prices in price_lists]).T
    sets: Flags = np.zeros((1, 0), dtype=bool)
    bounds: Floats = np.array([[prices.bound for prices in price_lists]])
    for task, required in enumerate(problem.required):
        serves = np.repeat([True] if required else [True, False], len(sets))
        earlier = np.arange(len(serves)) % len(sets)
        sets = np.column_stack([sets[earlier], serves])
        bounds = bounds[earlier] - hoped[task] + np.outer(serves, gains[task])
        kept = (bounds.min(axis=1) > target) & _fit(problem, sets)
        sets, bounds = sets[kept], bounds[kept]
        if not len(sets):
            return []
        if len(sets) > _MOST_UNFINISHED:
            return None
    bounds -= np.transpose([_idle_rent(problem, prices, sets) for prices in price_lists])
    sets = sets[(bounds.min(axis=1) > target) & sets.any(axis=1)]
    return None if len(sets) > MOST_SETS else list(sets)


def serving_just(problem: Relaxation, tasks: Flags) -> Relaxation:
    """The problem with only these tasks, all of them required."""
    per_task = "tasks", "demand", "reward", "fewest_members", "max_members"
    per_seat = "usable", "pins", "pinned", "price", "joining_cost", "useful"
    return replace(
        problem,
        required=tasks[tasks],
        **{name: getattr(problem, name)[tasks] for name in per_task},
        **{name: getattr(problem, name)[:, tasks] for name in per_seat},
    )


def prices_for(problem: Relaxation, prices: Prices, tasks: Flags) -> Prices:
    """The same prices, for the problem that `serving_just` gives."""
    return replace(
        prices,
        amount=prices.amount[:, tasks],
        member=prices.member[:, tasks],
        reward=prices.reward[tasks],
        rent=prices.rent - float(_idle_rent(problem, prices, tasks[None])[0]),
        cheapest=prices.cheapest[tasks],
        required=tasks[tasks],
    )


def _idle_rent(problem: Relaxation, prices: Prices, sets: Flags) -> Floats:
    """Per set: the least rent that is lost on the units that its tasks leave over. The prices'
    bound counts on every unit being rented."""
    # One place lower in the last digit, since the rent was rounded when the cost was added to it.
    rents = np.maximum(np.nextafter(prices.amount[:, 0], 0) - problem.price[:, 0], 0)
    idle = problem.capacity.sum(axis=0) - sets @ problem.demand
    lost = np.zeros(len(sets))
    for held, rent, units in zip(problem.capacity.T, rents.T, idle.T, strict=True):
        order = np.argsort(rent)
        before = held[order].cumsum() - held[order]
        lost += np.clip(units[:, None] - before, 0, held[order]) @ rent[order]
    return lost


def _fit(problem: Relaxation, sets: Flags) -> Flags:
    """Per set of the first tasks: there are enough resources and members for it in all."""
    tasks = sets.shape[1]
    return np.asarray(
        (sets @ problem.demand[:tasks] <= problem.capacity.sum(axis=0)).all(axis=1)
        & (sets @ problem.fewest_members[:tasks] <= problem.max_tasks.sum())
        & (sets.sum(axis=1) <= problem.most_tasks)
    )
