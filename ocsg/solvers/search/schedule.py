"""The temperatures and penalties of one annealing.

They are multiples of the problem's cost scale, so the unit of money does not matter. They are also
varied at random: no one schedule suits every problem, and a search runs many annealings.
"""

import math
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.plan import Plan, margins_of
from ocsg.solvers.plans.problem import Problem

# The temperature and the penalties hold for a level of this many moves. Much longer levels let the
# penalties react too late, and much shorter ones spend the time on updating them.
MOVES_PER_LEVEL = 64

# The first and last temperature of a long annealing, in units of the cost scale. A hotter start
# wastes moves on random plans, and a cooler one cannot leave the plan it began with. A hotter end
# never settles, and a colder one spends its last moves frozen.
_HOT, _COLD = 0.55, 0.15
# Starting at _HOT takes the plan apart, and it takes about this many moves per agent and served
# task to build a good one again. An annealing with fewer starts cooler, and keeps more.
_EFFORT_TO_MELT = 400
# The spread of the random factor on the cost scale, as the deviation of its logarithm. With none, a
# poor estimate would spoil every annealing; with much more, few would be near the right scale.
_SCALE_SPREAD = 0.3

# A penalty's rise per level is drawn between these shares, evenly on a logarithmic scale. Fast
# swings shake a plan out of a local optimum, but leave it little time to settle in between.
_LOG_RISE_RANGE = np.log([0.04, 0.2])
# A large plan nearly always misses a unit somewhere, and fast swings would tear up the rest of it.
# So beyond this many tasks, or memberships, the rise shrinks with the square of the size.
_SMALL_PLAN_TASKS, _SMALL_PLAN_MEMBERSHIPS = 4, 32
# The rises of all levels add up to at least this. With much less, a short annealing could end
# before the penalties are high enough to complete the plan.
_RISE_PER_ANNEALING = 20

# The first penalty for missing one agent's usual holding, in units of the cost scale. Much lower,
# and coalitions shed members at once; much higher, and no move may leave a unit missing.
_FIRST_PENALTY = 3.5
# A penalty stays above its first value divided by this, or it would take too long to rise again.
_MOST_PENALTY_FALL = 100
# It stays below this many of the largest margin plus this many cost scales. By then one missing
# unit outweighs any task, and further growth would only drown the real costs in rounding.
_CEILING_MARGINS, _CEILING_SCALES = 2, 100

# The cost scale reads about this many rows of the communication matrix. Sorting all of a large one
# for every annealing would be slow, and a few rows might not be typical.
_SAMPLED_AGENTS = 64
# A new member changes a link to each of the others, and a sum of random changes grows with the
# square root of their number. Up to this many members, one typical link serves as the scale.
_SMALL_COALITION = 4
# How much of an agent's surcharge (its holdings at its prices) counts. The flows make up for most
# of a change of members, so the whole would be far too hot; none would ignore unit costs.
_SURCHARGE_WEIGHT = 0.025
# Without links or surcharges, the scale is this share of a typical margin. It must be above zero
# for there to be any penalty, and small so that good tasks are not traded for poor ones.
_MARGIN_WEIGHT = 0.02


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
    """A schedule for `moves` moves among the coalitions of `tasks` served tasks, from `plan`."""
    levels = max(1, moves // MOVES_PER_LEVEL)
    useful = useful_holdings(problem)
    scale = cost_scale(problem, plan, useful) * rng.lognormal(0, _SCALE_SPREAD)
    # From 0, which stays at _COLD throughout, to 1, which starts at _HOT.
    melting = min(1, moves / (tasks * useful.shape[1] * _EFFORT_TO_MELT)) ** 0.5
    fall = (_HOT / _COLD) ** melting  # The first temperature over the last.
    smallness = min(
        1, _SMALL_PLAN_TASKS / tasks, _SMALL_PLAN_MEMBERSHIPS / (1 + plan.members.sum())
    )
    rise = math.exp(rng.uniform(*_LOG_RISE_RANGE)) * smallness**2
    penalty = _FIRST_PENALTY * scale / usual_holdings(useful)
    return Schedule(
        cooling=fall ** (-1 / levels),
        rise=float(max(rise, min(1, _RISE_PER_ANNEALING / levels))),
        lowest_penalty=penalty / _MOST_PENALTY_FALL,
        highest_penalty=float(
            _CEILING_MARGINS * margins_of(problem).max() + _CEILING_SCALES * scale
        ),
        first_temperature=_COLD * scale * fall,
        first_penalty=penalty,
    )


def useful_holdings(problem: Problem) -> Ints:
    """Resources x agents: the holdings, up to the most that any one task could take."""
    return np.minimum(problem.capacity, problem.demand.max(axis=0)[:, None])


def usual_holdings(useful: Ints) -> Floats:
    """Per resource, the mean over those who hold any."""
    return np.maximum(useful.sum(axis=1), 1) / np.maximum((useful > 0).sum(axis=1), 1)


def cost_scale(problem: Problem, plan: Plan, useful: Ints) -> float:
    """Roughly how much the value changes when one member takes another's place."""
    members = plan.members.sum() / max(1, plan.served.sum())
    surcharges = (prices_of(problem) * useful).sum(axis=0)
    link_scale = typical_link(problem.communication) * math.sqrt(max(1, members / _SMALL_COALITION))
    scale = link_scale + _SURCHARGE_WEIGHT * typical(surcharges)
    return scale or _MARGIN_WEIGHT * typical(margins_of(problem))


def typical_link(communication: Floats) -> float:
    return typical(communication[:: 1 + len(communication) // _SAMPLED_AGENTS])


def typical(costs: Floats) -> float:
    """The mean of the cheapest two thirds of the positive costs. A good plan avoids the dearest
    ones, so they should not set the temperature."""
    positive = np.sort(costs[costs > 0])
    return float(positive[: (2 * len(positive) + 2) // 3].mean()) if len(positive) else 0.0
