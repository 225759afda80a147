"""The search as a whole: a greedy plan, then rounds that grow longer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.greedy.construction import completed, task_order
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.plan import Plan, Work, cheapest, empty_plan, margins_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.search.cooling import cooled
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.pooling import from_cheapest_holders
from ocsg.solvers.search.state import MOST_TASKS
from ocsg.solvers.search.subproblems import merged, subproblem_of
from ocsg.solvers.search.task_choice import other_tasks, overhead_of

# Effort is the number of moves in an annealing, per pair of an agent and a served task.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 10.0, 1.3, 2_500.0
_LARGE_COALITION = 10  # Larger coalitions count as one task per this many members.
_FEWEST_MOVES = 1_000
_MOST_TRIALS = 4
_FEW_TASKS = 12  # Windows add nothing to a plan that serves no more than this.
_WINDOW_SIZES = (5, 17)
_FIRST_CHILDREN, _MOST_CHILDREN = 128, 200_000


@dataclass
class Search:
    problem: Problem
    best: Best
    rng: np.random.Generator
    disjoint: bool

    def run(self) -> Work[None]:
        """Ends only if every task earns its whole margin, so that no better plan can exist."""
        problem, best = self.problem, self.best
        empty = empty_plan(problem)
        if best.plan.served.any():
            best.offer((yield from self._completed(problem, best.plan)))
        best.offer((yield from self._completed(problem, empty)))
        yield 1
        ceiling = (empty.value + margins_of(problem).sum()) * (1 - 1e-14)
        pooled = self._anyone_may_join and not self._only_prices_matter
        rounds = self._packings() if pooled else self._annealings()
        while best.plan.value < ceiling:
            yield next(rounds)

    def _packings(self) -> Work[None]:
        """It does not matter who gives what, so only the choice of tasks is left."""
        children = _FIRST_CHILDREN
        while True:
            yield from self._repack(children)
            children = min(2 * children, _MOST_CHILDREN)

    def _repack(self, children: int) -> Work[None]:
        problem = self.problem
        margins = margins_of(problem)
        chosen = yield from packed(margins, problem.demand, problem.supply, children, self.rng)
        order = task_order(problem, disjoint=False)
        order = order[np.argsort(~chosen[order], kind="stable")]
        plan = yield from completed(problem, empty_plan(problem), order, disjoint=False)
        self.best.offer(from_cheapest_holders(problem, plan) if self._only_prices_matter else plan)
        yield 1

    def _annealings(self) -> Work[None]:
        problem, tasks = self.problem, len(self.problem.reward)
        if problem.scarce and not self.disjoint:
            yield from self._repack(min(32 + tasks * tasks // 4, 10_000))
        # Unlike the best plan, this one also moves on to plans that are only as good.
        plan, effort = self.best.plan, _FIRST_EFFORT
        while True:
            if tasks <= MOST_TASKS:
                plan = yield from self._round(problem, plan, effort)
                self.best.offer(plan)
                yield 1
            if tasks > MOST_TASKS or plan.served.sum() > _FEW_TASKS:
                for _ in range(1 + plan.served.sum() // 7):
                    plan = yield from self._window_round(plan, effort)
                    self.best.offer(plan)
                    yield 1
            effort = min(effort * _GROWTH, _MOST_EFFORT)

    def _window_round(self, plan: Plan, effort: float) -> Work[Plan]:
        size = int(self.rng.integers(*_WINDOW_SIZES))
        window = subproblem_of(self.problem, plan, size, self.rng, disjoint=self.disjoint)
        part = yield from self._round(window.problem, window.plan, effort)
        if np.array_equal(part.genes, window.plan.genes):
            return plan
        return (yield from cheapest(self.problem, merged(plan, window, part)))

    def _round(self, problem: Problem, plan: Plan, effort: float) -> Work[Plan]:
        """A plan at least as good. Other choices of tasks get a short trial first; the long
        annealing goes to one that comes close, or else to the plan's own tasks."""
        margins, rng = margins_of(problem), self.rng
        tasks = max(1, plan.served.sum(), plan.members.sum() / _LARGE_COALITION)
        moves = int(effort * tasks * problem.capacity.shape[1])
        start = plan
        for _ in range(min(1 + moves // 10_000, _MOST_TRIALS)):
            served = yield from other_tasks(problem, plan, rng, disjoint=self.disjoint)
            hopeful = margins[served].sum() > plan.values[plan.served].sum()
            if hopeful and (served != plan.served).any():
                trial = yield from self._annealed(problem, plan, served, moves // 10)
                if trial.value > plan.value:
                    start = plan = trial
                elif trial.value > plan.value - rng.uniform(0, 0.2) * overhead_of(problem, plan):
                    start = trial
        if not start.served.any():
            return plan
        trial = yield from self._annealed(problem, start, start.served, moves)
        return trial if trial.value >= plan.value else plan

    def _annealed(self, problem: Problem, plan: Plan, served: Flags, moves: int) -> Work[Plan]:
        moves = max(moves, _FEWEST_MOVES)
        trial = yield from cooled(problem, plan, served, moves, self.rng, disjoint=self.disjoint)
        return (yield from self._completed(problem, trial))

    def _completed(self, problem: Problem, plan: Plan) -> Work[Plan]:
        order = task_order(problem, disjoint=self.disjoint)
        plan = yield from completed(problem, plan, order, disjoint=self.disjoint)
        return from_cheapest_holders(problem, plan) if self._only_prices_matter else plan

    @cached_property
    def _anyone_may_join(self) -> bool:
        return not (self.disjoint or self.problem.communication.any())

    @cached_property
    def _only_prices_matter(self) -> bool:
        return self._anyone_may_join and bool(prices_of(self.problem).any())
