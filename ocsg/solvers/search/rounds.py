"""The search as a whole: a greedy plan, then rounds of annealing that grow longer."""

import math
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.compiled.flows import prices_of
from ocsg.solvers.compiled.plans import Plan, Work, cheapest, empty_plan, margins_of
from ocsg.solvers.compiled.problem import Problem
from ocsg.solvers.compiled.slicing import Best
from ocsg.solvers.greedy import greedy_plan
from ocsg.solvers.greedy.construction import extended, task_order
from ocsg.solvers.search.cooling import P, cooled, cost_scale
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.state import MOST_TASKS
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
        problem, rng = self.problem, self.rng
        tasks = len(problem.reward)
        if problem.scarce and not self.disjoint:
            plan = yield from self._repacked(tasks * tasks // 4 + 32)
            self.best.offer((yield from cheapest(problem, plan)))
        plan, moves = self.best.plan, float(_FIRST_MOVES)
        while True:
            if tasks <= MOST_TASKS and plan.served.sum() <= P["whole"]:
                plan = yield from self._round(problem, plan, int(moves))
                moves *= P["grow"]
            else:
                window = window_of(problem, plan, int(P["win"]), rng, disjoint=self.disjoint)
                if len(window.agents):
                    part = yield from self._round(window.problem, window.plan, 30 * int(moves))
                    if part is not window.plan:
                        plan = yield from cheapest(problem, merged(plan, window, part))
                moves *= P["grow"] ** (P["win"] / max(P["win"], plan.served.sum()))
            moves = min(moves, 1e9)
            self.best.offer(plan)
            yield 1

    def _round(self, problem: Problem, plan: Plan, moves: int) -> Work[Plan]:
        """A plan at least as good. Another choice of tasks gets a short trial first."""
        margins = margins_of(problem)
        moves = min(moves, int(P["cap"] * max(1, plan.served.sum()) * problem.capacity.shape[1]))
        start = plan
        for _ in range(1 + min(3, moves // 20_000)):
            served = yield from self._other_tasks(problem, plan)
            if (
                margins[served].sum() > plan.values[plan.served].sum()
                and (served != plan.served).any()
            ):
                trial = yield from self._anneal(
                    problem, plan, served, max(_FIRST_MOVES, moves // 10)
                )
                overhead = (margins - plan.values)[plan.served].sum()
                if trial.value > plan.value:
                    start = plan = trial
                elif trial.value > plan.value - 0.2 * overhead * self.rng.random():
                    start = trial
        if start.served.any():
            trial = yield from self._anneal(problem, start, start.served, moves)
            if trial.value >= plan.value:
                return trial
        return plan

    def _other_tasks(self, problem: Problem, plan: Plan) -> Work[Flags]:
        rng, margins = self.rng, margins_of(problem)
        served, kind = plan.served.copy(), rng.random()
        overhead = (margins - plan.values)[served].sum()
        fits = ~served & (margins > 0)
        fits &= (problem.demand <= problem.supply - problem.demand[served].sum(axis=0)).all(axis=1)
        if kind < 0.4 and fits.any():
            served[rng.choice(np.flatnonzero(fits))] = True
        elif kind < 0.6 and served.sum() > 1 and plan.values[served].min() < overhead / 2:
            served[
                np.where(served, plan.values * rng.lognormal(0, 0.5, len(served)), np.inf).argmin()
            ] = False
        elif not self.disjoint:
            usual = overhead / max(1, served.sum())
            costs = usual * (2 * rng.random() + rng.normal(0, 0.5, len(served)))
            profit = (margins - costs) * (margins > 0)
            served = yield from packed(
                profit, problem.demand, problem.supply, 10 * len(served), rng
            )
        elif served.any():
            served[rng.choice(np.flatnonzero(served))] = False
            for task in rng.permutation(np.flatnonzero(~plan.served & (margins > 0)))[
                : rng.integers(1, 3)
            ]:
                served[task] = True
                served[task] = (problem.demand[served].sum(axis=0) <= problem.supply).all()
        return served

    def _anneal(self, problem: Problem, plan: Plan, served: Flags, moves: int) -> Work[Plan]:
        scale = cost_scale(problem, plan) * math.exp(P["jit"] * self.rng.normal())
        trial = yield from cooled(
            problem,
            plan,
            served,
            moves=moves,
            hot=P["hot"] * scale,
            cold=P["cold"] * scale,
            key=int(self.rng.integers(2**62)),
            disjoint=self.disjoint,
        )
        return (yield from greedy_plan(problem, trial, disjoint=self.disjoint))
