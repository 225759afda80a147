"""The search as a whole: a greedy plan, then rounds of annealing that grow longer.

The search does not know its budget. Short rounds come first, so that a run which ends early has a
good plan; later ones are long, and each is a fresh try at a better one. The tries come in
batches, which `plans/crew.py` spreads over the cores.
"""

import numpy as np

from ocsg.solvers.greedy.construction import completed, task_order
from ocsg.solvers.plans.crew import Crew
from ocsg.solvers.plans.plan import Plan, Work, cheapest, empty_plan, margins_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.pooling import from_cheapest_holders
from ocsg.solvers.search.round import Rounds
from ocsg.solvers.search.state import MOST_TASKS
from ocsg.solvers.search.subproblems import merged, subproblems_of
from ocsg.solvers.search.teams.turns import TeamTurns

# Effort is the number of moves in an annealing, per pair of an agent and a served task. It starts
# low, for a quick first result, and grows by a factor per round. Faster growth leaves more of a run
# in an unfinished last round; slower growth delays the long annealings that hard problems need. At
# the cap, further tries are a better use of time than one longer one.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 10.0, 1.3, 2_500.0
_GROWTH_PER_BATCH = 1.6  # Once there are several rounds of each length.

# Up to this many served tasks, a subproblem would be nearly the whole problem and add nothing.
_FEW_TASKS = 12
# A round has one subproblem per this many served tasks, so each task is in one or two on average.
_TASKS_PER_SUBPROBLEM = 7

# Where only the choice of tasks matters, the knapsack's budget doubles from the first number to the
# second, for the same reasons as the effort grows.
_FIRST_CHILDREN, _MOST_CHILDREN = 128, 200_000
# Elsewhere a knapsack only picks the tasks to start from. Its budget grows with the square of the
# number of tasks, between these limits; more would delay the first annealing.
_FEWEST_OPENING_CHILDREN, _MOST_OPENING_CHILDREN = 32, 10_000
_TASK_PAIRS_PER_CHILD = 4

# A plan this close to the sum of all margins, as a share, differs from it only by rounding.
_ROUNDING = 1e-14


class Search:
    def __init__(
        self, problem: Problem, best: Best, rng: np.random.Generator, crew: Crew, disjoint: bool
    ) -> None:
        self._problem, self._best, self._rng, self._crew = problem, best, rng, crew
        self._rounds, self._disjoint = Rounds(problem, disjoint), disjoint
        self._teams = TeamTurns(problem, self._rounds, has_start=bool(best.plan.served.any()))
        # The current plan. Unlike the best one, it also moves on to plans of equal value, from
        # which a better one may be in reach.
        self._plan: Plan = best.plan

    def run(self) -> Work[None]:
        """Offer ever better plans to `best`, until the caller stops asking.

        It ends by itself only if every task earns its whole margin, since no plan can do better.
        """
        problem, best, rounds = self._problem, self._best, self._rounds
        empty = empty_plan(problem)
        if best.plan.served.any():
            best.offer((yield from rounds.completed(problem, best.plan)))
        best.offer((yield from rounds.completed(problem, empty)))
        yield 1
        ceiling = (empty.value + margins_of(problem).sum()) * (1 - _ROUNDING)
        only_tasks_matter = rounds.anyone_may_join and not rounds.only_prices_matter
        work = self._packings() if only_tasks_matter else self._annealings()
        while best.plan.value < ceiling:
            yield next(work)

    def _packings(self) -> Work[None]:
        """Solve ever longer knapsacks, for problems in which it does not matter who gives what."""
        children = _FIRST_CHILDREN
        while True:
            streams = self._crew.streams(self._rng)
            for work in self._crew.batch([self._repacked(children, rng) for rng in streams]):
                yield from self._take((yield from work))
            children = min(2 * children, _MOST_CHILDREN)

    def _repacked(self, children: int, rng: np.random.Generator) -> Work[Plan]:
        """Choose tasks by a knapsack, and make the greedy plan that serves those first."""
        problem = self._problem
        margins = margins_of(problem)
        chosen = yield from packed(margins, problem.demand, problem.supply, children, rng)
        order = task_order(problem, disjoint=False)
        order = order[np.argsort(~chosen[order], kind="stable")]
        plan = yield from completed(problem, empty_plan(problem), order, disjoint=False)
        return from_cheapest_holders(problem, plan) if self._rounds.only_prices_matter else plan

    def _annealings(self) -> Work[None]:
        """Endless rounds: on the whole problem if it fits, and on subproblems if it is large."""
        problem, tasks = self._problem, len(self._problem.reward)
        if problem.scarce and not self._disjoint:
            children = _FEWEST_OPENING_CHILDREN + tasks * tasks // _TASK_PAIRS_PER_CHILD
            children = min(children, _MOST_OPENING_CHILDREN)
            yield from self._take((yield from self._repacked(children, self._rng)))
        self._plan, effort = self._best.plan, _FIRST_EFFORT
        while True:
            if tasks <= MOST_TASKS:
                yield from self._whole_rounds(effort)
                yield from self._team_turns()
            if tasks > MOST_TASKS or self._plan.served.sum() > _FEW_TASKS:
                wanted = 1 + self._plan.served.sum() // _TASKS_PER_SUBPROBLEM
                while wanted > 0:
                    wanted -= self._crew.width
                    yield from self._subproblem_rounds(effort)
                    yield from self._team_turns()
            growth = _GROWTH if self._crew.width == 1 else _GROWTH_PER_BATCH
            effort = min(effort * growth, _MOST_EFFORT)

    def _whole_rounds(self, effort: float) -> Work[None]:
        works = [
            self._rounds.improved(self._problem, self._plan, effort, rng)
            for rng in self._crew.streams(self._rng)
        ]
        for work in self._crew.batch(works):
            yield from self._take((yield from work))

    def _subproblem_rounds(self, effort: float) -> Work[None]:
        """Run rounds on a few related tasks each, and put the results back into the plan."""
        problem, plan, disjoint = self._problem, self._plan, self._disjoint
        streams = self._crew.streams(self._rng)
        subproblems = subproblems_of(problem, plan, len(streams), self._rng, disjoint=disjoint)
        works = [
            self._rounds.improved(subproblem.problem, subproblem.plan, effort, rng)
            for subproblem, rng in zip(subproblems, streams, strict=True)
        ]
        for subproblem, work in zip(subproblems, self._crew.batch(works), strict=True):
            plan = merged(problem, plan, subproblem, (yield from work), disjoint=disjoint)
        if plan is not self._plan:
            yield from self._take((yield from cheapest(problem, plan)))

    def _team_turns(self) -> Work[None]:
        crew, teams = self._crew, self._teams
        while teams.are_due(self._plan, crew.width, crew.iterations):
            start = self._plan
            for work in crew.batch(teams.batch(start, crew.streams(self._rng))):
                teams.note(start, result := (yield from work), crew.iterations)
                yield from self._take(result)

    def _take(self, plan: Plan) -> Work[None]:
        if plan.value >= self._plan.value:
            self._plan = plan
        self._best.offer(plan)
        yield 1
