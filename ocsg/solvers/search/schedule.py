"""The temperatures and penalties of one annealing, scaled from the problem and varied by chance.

No one schedule suits every problem, and a search runs many annealings.
"""

import math
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.plan import Plan, margins_of
from ocsg.solvers.plans.problem import Problem

MOVES_PER_LEVEL = 64  # The temperature and the penalties hold for this long.

_HOT, _COLD = 0.55, 0.15  # In units of the cost scale.
_EFFORT_TO_MELT = 400  # With fewer moves per agent and task, what melts could not be rebuilt.
_RISES = np.log([0.04, 0.2])
_RISE_PER_ANNEALING = 20


class Schedule(NamedTuple):
    cooling: float  # The temperature's factor per level.
    rise: float  # The share by which a penalty grows in a level that ends with units missing.
    lowest_penalty: Floats  # Per resource.
    highest_penalty: float
    first_temperature: float
    first_penalty: Floats


def schedule_for(
    problem: Problem, plan: Plan, tasks: int, moves: int, rng: np.random.Generator
) -> Schedule:
    """For `moves` moves among the coalitions of `tasks` served tasks, starting from `plan`."""
    levels = max(1, moves // MOVES_PER_LEVEL)
    useful = np.minimum(problem.capacity, problem.demand.max(axis=0)[:, None])
    scale = _cost_scale(problem, plan, useful) * rng.lognormal(0, 0.3)
    melting = min(1, moves / (tasks * useful.shape[1] * _EFFORT_TO_MELT)) ** 0.5
    fall = (_HOT / _COLD) ** melting
    # Penalties that swing fast shake a small plan out of a rut, but tear up a large one.
    rise = math.exp(rng.uniform(*_RISES)) * min(1, 4 / tasks, 32 / (1 + plan.members.sum())) ** 2
    usual_holding = np.maximum(useful.sum(axis=1), 1) / np.maximum((useful > 0).sum(axis=1), 1)
    penalty = 3.5 * scale / usual_holding
    return Schedule(
        cooling=fall ** (-1 / levels),
        rise=float(max(rise, min(1, _RISE_PER_ANNEALING / levels))),
        lowest_penalty=penalty / 100,
        highest_penalty=float(2 * margins_of(problem).max() + 100 * scale),
        first_temperature=_COLD * scale * fall,
        first_penalty=penalty,
    )


def _cost_scale(problem: Problem, plan: Plan, useful: Ints) -> float:
    """About what it changes in the value when one member takes another's place."""
    links = problem.communication[:: 1 + len(problem.communication) // 64]
    members = plan.members.sum() / max(1, plan.served.sum())
    surcharges = (prices_of(problem) * useful).sum(axis=0)
    scale = _typical(links) * math.sqrt(max(1, members / 4)) + 0.025 * _typical(surcharges)
    return scale or 0.02 * _typical(margins_of(problem))


def _typical(costs: Floats) -> float:
    """The mean without zeros and the dearest third, which a good plan avoids."""
    positive = np.sort(costs[costs > 0])
    return float(positive[: (2 * len(positive) + 2) // 3].mean()) if len(positive) else 0.0
