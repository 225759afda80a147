"""The search as a whole: a greedy plan, then rounds of annealing that grow longer."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.compiled.flows import prices_of
from ocsg.solvers.compiled.plans import Plan, Work, cheapest, empty_plan, margins_of
from ocsg.solvers.compiled.problem import Problem
from ocsg.solvers.compiled.slicing import Best
from ocsg.solvers.greedy import greedy_plan
from ocsg.solvers.greedy.construction import extended, task_order
from ocsg.solvers.search.cooling import P, cooled
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.state import MOST_TASKS
from ocsg.solvers.search.task_choice import other_tasks, overhead_of
from ocsg.solvers.search.windows import merged, window_of

_FIRST_MOVES = 1_000
_MOST_CHILDREN = 200_000


@dataclass
class Search:
    problem: Problem
    best: Best
    rng: np.random.Generator
    disjoint: bool

    def run(self) -> Work[None]:
        """Ends only if no better plan can exist."""
        problem, best = self.problem, self.best
        if best.plan.served.any():
            yield 1  # A run that is stopped at once has its start.
            best.offer((yield from greedy_plan(problem, best.plan, disjoint=self.disjoint)))
        empty = empty_plan(problem)
        best.offer((yield from greedy_plan(problem, empty, disjoint=self.disjoint)))
        yield 1
        ceiling = (empty.value + margins_of(problem).sum()) * (1 - 1e-14)
        pooled = not (self.disjoint or problem.communication.any() or prices_of(problem).any())
        rounds = self._packings() if pooled else self._annealings()
        while best.plan.value < ceiling:
            yield next(rounds)

    def _packings(self) -> Work[None]:
        """It does not matter who gives what, so only the choice of tasks is left."""
        children = 128
        while True:
            self.best.offer((yield from self._repacked(children)))
            children = min(2 * children, _MOST_CHILDREN)
            yield 1

    def _repacked(self, children: int) -> Work[Plan]:
        problem = self.problem
        margins = margins_of(problem)
        chosen = yield from packed(margins, problem.demand, problem.supply, children, self.rng)
        order = task_order(problem, disjoint=False)
        order = order[np.argsort(~chosen[order], kind="stable")]
        return (yield from extended(problem, empty_plan(problem), order, disjoint=False))

    def _annealings(self) -> Work[None]:
        problem, rng, best = self.problem, self.rng, self.best
        tasks = len(problem.reward)
        if problem.scarce and not self.disjoint:
            plan = yield from self._repacked(min(tasks * tasks // 4 + 32, 10_000))
            best.offer((yield from cheapest(problem, plan)))
        plan, effort = best.plan, P["first"]
        while True:
            served = int(plan.served.sum())
            if tasks <= MOST_TASKS:
                plan = yield from self._round(problem, plan, effort)
                best.offer(plan)
                yield 1
            if tasks > MOST_TASKS or served > P["whole"]:
                for _ in range(1 + int(served * P["nw"])):
                    size = rng.integers(P["w0"], P["w1"] + 1)
                    window = window_of(problem, plan, size, rng, disjoint=self.disjoint)
                    part = yield from self._round(window.problem, window.plan, effort)
                    if part is not window.plan:
                        plan = yield from cheapest(problem, merged(plan, window, part))
                        best.offer(plan)
                    yield 1
            effort = min(effort * P["grow"], P["cap"])

    def _round(self, problem: Problem, plan: Plan, effort: float) -> Work[Plan]:
        """A plan at least as good, after `effort` moves per pair of an agent and a served task.
        Other choices of tasks get a short trial first, and one that comes close gets the rest."""
        margins = margins_of(problem)
        moves = int(effort * max(1, plan.served.sum()) * problem.capacity.shape[1])
        start = plan
        for _ in range(1 + min(P["tries"], moves // 10_000)):
            served = yield from other_tasks(problem, plan, self.rng, disjoint=self.disjoint)
            hopeful = margins[served].sum() > plan.values[plan.served].sum()
            if hopeful and (served != plan.served).any():
                trial = yield from self._anneal(problem, plan, served, moves // P["short"])
                if trial.value > plan.value:
                    start = plan = trial
                elif (
                    trial.value
                    > plan.value - P["close"] * overhead_of(problem, plan) * self.rng.random()
                ):
                    start = trial
        if not start.served.any():
            return plan
        trial = yield from self._anneal(problem, start, start.served, moves)
        return trial if trial.value >= plan.value else plan

    def _anneal(self, problem: Problem, plan: Plan, served: Flags, moves: int) -> Work[Plan]:
        moves = max(moves, _FIRST_MOVES)
        trial = yield from cooled(problem, plan, served, moves, self.rng, disjoint=self.disjoint)
        return (yield from greedy_plan(problem, trial, disjoint=self.disjoint))
