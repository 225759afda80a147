"""When the annealings of teams get a turn, and how long they are.

Whether overlap is needed is hard to tell beforehand. So they earn their share of the search by how
close they come to its best plan.
"""

from functools import cached_property

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.plan import Plan, Work, margins_of, plan_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.round import Rounds
from ocsg.solvers.search.task_choice import CHILDREN_PER_TASK, overhead_of
from ocsg.solvers.search.teams.cooling import TeamAnnealer

# With fewer agents in all, or per served task, there is little to sift and much need for overlap.
_FEWEST_AGENTS, _FEWEST_AGENTS_PER_TASK = 40, 2
# Effort is in iterations per pair of an agent and a served task, and grows as in `rounds.py`.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 8.0, 1.6, 400.0
_FEWEST_ITERATIONS = 50_000  # A shorter annealing would spend its time on being set up.
# The ratio is their iterations for each one of the rest of the search. A result pulls it towards
# the first number if it beats its start, the second if it equals it, and the third if it is far
# behind. The rest must keep enough to add overlap, and the teams enough to catch up.
_AHEAD_RATIO, _LEVEL_RATIO, _BEHIND_RATIO = 30.0, 4.0, 0.125
_HALVING_DEFICIT = 0.05  # A result this share of the overhead behind earns half the level ratio.
_PULL = 0.3  # The weight of the latest result.
# A fresh choice of tasks guesses each one's overhead, as a multiple of the plan's average, and the
# share of the supply that teams can use. Both are drawn from these ranges.
_OVERHEAD_FACTORS, _USABLE_SHARES = (0.8, 1.3), (0.9, 1.0)


class TeamTurns:
    def __init__(self, problem: Problem, rounds: Rounds, *, has_start: bool) -> None:
        self._problem, self._rounds = problem, rounds
        self._effort = _FIRST_EFFORT
        # They nearly always beat the greedy plan, but a plan to start from may be a good one.
        self._ratio = 1.0 if has_start else _AHEAD_RATIO
        self._credit = 0.0  # The iterations that they have earned and not yet used.
        self._seen = 0  # The search's iterations up to which that is reckoned.

    def are_due(self, plan: Plan, width: int, all_iterations: int) -> bool:
        """Whether the search so far has paid for a batch of `width` annealings."""
        agents = self._problem.capacity.shape[1]
        few = agents < max(_FEWEST_AGENTS, _FEWEST_AGENTS_PER_TASK * plan.served.sum())
        if few or self._rounds.anyone_may_join:
            return False
        self._credit += self._ratio * (all_iterations - self._seen)
        self._seen = all_iterations
        return width * self._length(plan) <= self._credit

    def batch(self, plan: Plan, streams: list[np.random.Generator]) -> list[Work[Plan]]:
        length = self._length(plan)
        self._credit -= length * len(streams)
        self._effort = min(self._effort * _GROWTH, _MOST_EFFORT)
        return [self._attempt(self._annealer, plan, length, rng) for rng in streams]

    def note(self, start: Plan, result: Plan, all_iterations: int) -> None:
        """Learn from an annealing that has just ended. Its own iterations earn nothing."""
        self._seen = all_iterations
        deficit = start.value - result.value
        tolerated = _HALVING_DEFICIT * overhead_of(self._problem, start)
        closeness = 1 / (1 + (deficit / tolerated) ** 2) if tolerated > 0 else 0.0
        earned = _AHEAD_RATIO if deficit < 0 else max(_BEHIND_RATIO, _LEVEL_RATIO * closeness)
        self._ratio += _PULL * (earned - self._ratio)

    @cached_property
    def _annealer(self) -> TeamAnnealer:
        return TeamAnnealer(self._problem)

    def _length(self, plan: Plan) -> int:
        pairs = max(1, plan.served.sum()) * self._problem.capacity.shape[1]
        return max(_FEWEST_ITERATIONS, int(self._effort * pairs))

    def _attempt(
        self, annealer: TeamAnnealer, plan: Plan, length: int, rng: np.random.Generator
    ) -> Work[Plan]:
        served = yield from self._tasks(plan, rng)
        genes = yield from annealer.annealed(plan, served, length, rng)
        # Teams that fall short keep their amounts, for the greedy construction to add to.
        draft = plan_of(self._problem, genes.copy())._replace(genes=genes)
        return (yield from self._rounds.completed(self._problem, draft))

    def _tasks(self, plan: Plan, rng: np.random.Generator) -> Work[Flags]:
        """Half the time the plan's own, and else those that are likely to pay."""
        problem = self._problem
        if plan.served.any() and rng.random() < 0.5:
            return plan.served
        overhead = overhead_of(problem, plan) / max(1, plan.served.sum())
        profit = margins_of(problem) - max(0.0, overhead) * rng.uniform(*_OVERHEAD_FACTORS)
        supply = (problem.supply * rng.uniform(*_USABLE_SHARES)).astype(np.int64)
        children = CHILDREN_PER_TASK * len(profit)
        chosen = yield from packed(profit, problem.demand, supply, children, rng)
        return chosen if chosen.any() else np.arange(len(profit)) == profit.argmax()
