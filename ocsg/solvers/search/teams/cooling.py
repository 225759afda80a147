"""One annealing of teams that share no agent, from start to end."""

import math

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.plan import Plan, Work, margins_of
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.search.schedule import cost_scale, useful_holdings, usual_holdings
from ocsg.solvers.search.teams.exchanges import WORD, Teams, exchange

# Temperatures are in cost scales over the root of the logarithm of the number of agents: with more
# to choose from, teams freeze later. The first is drawn from a range, whose low end keeps most
# teams and whose high end keeps few. The trade-offs are those of `schedule.py`.
_HOT_RANGE, _COLD = (0.55, 0.95), 0.36
# The temperature and the penalties hold for one call of the kernel, a level. With fewer levels the
# penalties could not react; longer ones would overrun a time limit.
_FEWEST_LEVELS, _MOST_ITERATIONS_PER_LEVEL = 40, 16_384
_WORK_PER_ITERATION = 32  # An iteration then takes about as long as a move of `annealing.py`.
# In this last share of the levels the temperature falls so many times faster. Only the last state
# is kept, so it has to be at the bottom of its valley.
_QUENCH_SHARE, _QUENCH_SPEED = 0.1, 12

# The least penalty for missing one agent's usual holding, in cost scales. Much lower, and most
# teams end up short; much higher, and they cannot get from one size to another.
_PENALTY = 8.0
# Per _FEWEST_LEVELS-th of the annealing, a team's penalty for a resource rises by the first factor
# if it lacks some, and else falls by the second.
_RISE, _FALL = 1.3, 1.1
# There are too many tasks for the agents if, despite penalties this many times the least, a share
# of the teams drawn from this range is short. One task then gives way, and a share of their number.
_PRESSURE, _SHORT_SHARES, _GIVEN_UP = 3.0, (0.2, 0.5), 0.04
# Spare units are left with the dearest members, so prices count only up to this quantile.
_PRICE_QUANTILE = 0.8


class TeamAnnealer:
    """Several threads may use it at once."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._useful = problem, useful_holdings(problem)
        agents = problem.capacity.shape[1]
        spare = WORD - agents % WORD  # For nobody, and to fill the last word.
        self._communication = np.pad(problem.communication.astype(np.float32), ((0, 1), (0, spare)))
        self._capacity = np.pad(np.array(problem.capacity.T, float, order="C"), ((0, 1), (0, 0)))
        self._entry = np.r_[_surcharges(problem), 0.0, np.full(spare - 1, np.inf)]

    def annealed(
        self, plan: Plan, served: Flags, iterations: int, rng: np.random.Generator
    ) -> Work[Genes]:
        """The amounts that teams give to the tasks in `served`, or to tasks traded for them. A
        few may fall short. The teams start as the coalitions of `plan`."""
        scale = cost_scale(self._problem, plan, self._useful)
        least_penalty = _PENALTY * scale / usual_holdings(self._useful)
        degree = scale / math.sqrt(math.log(len(self._capacity)))
        hot, most_short = rng.uniform(*_HOT_RANGE), rng.uniform(*_SHORT_SHARES)
        teams = self._teams(plan, served, least_penalty)
        levels = max(_FEWEST_LEVELS, math.ceil(iterations / _MOST_ITERATIONS_PER_LEVEL))
        per_level, levels_per_review = math.ceil(iterations / levels), levels // _FEWEST_LEVELS
        for level in range(levels):
            done = level / (levels * (1 - _QUENCH_SHARE))
            temperature = degree * hot * (_COLD / hot) ** (done + _QUENCH_SPEED * max(0, done - 1))
            exchange(teams, temperature, int(rng.integers(2**62)), per_level * _WORK_PER_ITERATION)
            if (level + 1) % levels_per_review == 0:
                teams = _reviewed(teams, least_penalty, most_short)
            yield per_level
        return self._genes(teams)

    def _teams(self, plan: Plan, served: Flags, least_penalty: Floats) -> Teams:
        """An agent in several coalitions stays with the one that it gives most."""
        problem, bench, agents = self._problem, int(served.sum()), len(self._capacity)
        margins, gifts = margins_of(problem), plan.genes[served].sum(axis=1)
        team_of = np.append(np.where(gifts.any(axis=0), gifts.argmax(axis=0), bench), bench)
        teams = Teams(
            communication=self._communication,
            capacity=self._capacity,
            demand=problem.demand.astype(float),
            margin=margins,
            task_of=np.r_[np.flatnonzero(served), np.flatnonzero(~served & (margins > 0))],
            team_of=team_of.astype(np.uint16),
            members=np.full((bench + 1, agents), agents - 1, np.uint16),
            size=np.zeros(bench + 1, np.int64),
            links=np.zeros((bench + 1, len(self._entry))),
            lack=np.zeros((bench + 1, len(least_penalty))),
            penalty=np.zeros((bench + 1, len(least_penalty))),
            burden=np.zeros(bench + 1),
        )
        for team, task in enumerate(teams.task_of[:bench]):
            members = np.flatnonzero(team_of == team)
            teams.members[team, : len(members)], teams.size[team] = members, len(members)
            teams.links[team] = self._entry + self._communication[members].sum(axis=0, dtype=float)
            teams.lack[team] = problem.demand[task] - self._capacity[members].sum(axis=0)
        return _penalised(teams, least_penalty)

    def _genes(self, teams: Teams) -> Genes:
        """Each member in turn gives what it can of what is still wanted."""
        capacity, demand = self._problem.capacity, self._problem.demand
        genes = np.zeros((len(demand), *capacity.shape), np.int32)
        for task, members, size in zip(teams.task_of, teams.members, teams.size[:-1], strict=False):
            held = capacity[:, members[:size]].astype(np.int64)
            wanted = demand[task][:, None] - (held.cumsum(axis=1) - held)
            genes[task][:, members[:size]] = np.minimum(np.maximum(wanted, 0), held)
        return genes


def _surcharges(problem: Problem) -> Floats:
    """Per agent, what its holdings cost above the average. This stands in for the unit costs."""
    prices, useful = prices_of(problem), useful_holdings(problem)
    prices = np.minimum(prices, np.quantile(prices, _PRICE_QUANTILE, axis=1, keepdims=True))
    average = (prices * useful).sum(axis=1) / np.maximum(useful.sum(axis=1), 1)
    return ((prices - average[:, None]) * useful).sum(axis=0)


def _reviewed(teams: Teams, least_penalty: Floats, most_short: float) -> Teams:
    """Adjust the penalties to what is missing, and give up a task if that does not help."""
    short = teams.lack[:-1] > 0
    penalty = np.maximum(least_penalty, teams.penalty[:-1] * np.where(short, _RISE, 1 / _FALL))
    hopeless = short.any(axis=1).mean() > most_short and (penalty > _PRESSURE * least_penalty).any()
    if hopeless and len(short) > 1:
        for _ in range(1 + int(short.any(axis=1).sum() * _GIVEN_UP)):
            earnings = teams.margin[teams.task_of[: len(teams.size) - 1]] - teams.burden[:-1]
            teams = _without(teams, int(earnings.argmin()))
        penalty = least_penalty
    return _penalised(teams, penalty)


def _penalised(teams: Teams, penalty: Floats) -> Teams:
    teams.penalty[:-1] = penalty
    teams.burden[:] = (teams.penalty * np.maximum(teams.lack, 0)).sum(axis=1)
    return teams


def _without(teams: Teams, team: int) -> Teams:
    """The team's members go to the bench, and its task joins those that are not served."""
    team_of = np.where(teams.team_of == team, len(teams.size) - 1, teams.team_of)
    per_team = "members", "size", "links", "lack", "penalty", "burden"
    return teams._replace(
        task_of=np.r_[np.delete(teams.task_of, team), teams.task_of[team]],
        team_of=(team_of - (team_of > team)).astype(np.uint16),
        **{name: np.delete(getattr(teams, name), team, axis=0) for name in per_team},
    )
