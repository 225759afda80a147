"""The search as a whole: a greedy plan, then rounds of annealing that grow longer.

The search does not know its budget. Short rounds come first, so that a run which ends early has a
good plan; later ones are long, and each is a fresh try at a better one.
"""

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

# Effort is the number of moves in an annealing, per pair of an agent and a served task. It starts
# low, for a quick first result, and grows by a factor per round. Faster growth leaves more of a run
# in an unfinished last round; slower growth delays the long annealings that hard problems need. At
# the cap, further tries are a better use of time than one longer one.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 10.0, 1.3, 2_500.0
# Large coalitions have more to rearrange, so this many memberships count as a task if that gives
# more moves. A much lower figure would lengthen the rounds of ordinary problems too.
_LARGE_COALITION = 10
# A shorter annealing would spend more time on being set up than on its moves.
_FEWEST_MOVES = 1_000

# A round tries one other set of tasks, and one more per _MOVES_PER_EXTRA_TRIAL moves up to
# _MOST_TRIALS. Each trial is _TRIAL_SHORTENING times shorter than the round's main annealing. More
# or longer trials take time from that annealing; fewer or shorter ones overlook good sets.
_MOVES_PER_EXTRA_TRIAL, _MOST_TRIALS, _TRIAL_SHORTENING = 10_000, 4, 10
# A trial is too short to polish its coalitions, so it may fall behind the plan by up to this share
# of the plan's overhead and still get the main annealing. Much more wastes rounds on poor sets.
_MOST_TRIAL_DEFICIT = 0.2

# Up to this many served tasks, a subproblem would be nearly the whole problem and add nothing.
_FEW_TASKS = 12
# The served tasks in a subproblem: from the first number to just below the second. Fewer have
# little to trade, and more are as slow to anneal as the whole.
_SUBPROBLEM_SIZES = (5, 17)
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


@dataclass
class Search:
    problem: Problem
    best: Best
    rng: np.random.Generator
    disjoint: bool

    def run(self) -> Work[None]:
        """Offer ever better plans to `best`, until the caller stops asking.

        It ends by itself only if every task earns its whole margin, since no plan can do better.
        """
        problem, best = self.problem, self.best
        empty = empty_plan(problem)
        if best.plan.served.any():
            best.offer((yield from self._completed(problem, best.plan)))
        best.offer((yield from self._completed(problem, empty)))
        yield 1
        ceiling = (empty.value + margins_of(problem).sum()) * (1 - _ROUNDING)
        only_tasks_matter = self._anyone_may_join and not self._only_prices_matter
        rounds = self._packings() if only_tasks_matter else self._annealings()
        while best.plan.value < ceiling:
            yield next(rounds)

    def _packings(self) -> Work[None]:
        """Solve ever longer knapsacks, for problems in which it does not matter who gives what."""
        children = _FIRST_CHILDREN
        while True:
            yield from self._repack(children)
            children = min(2 * children, _MOST_CHILDREN)

    def _repack(self, children: int) -> Work[None]:
        """Choose tasks by a knapsack, and offer the greedy plan that serves those first."""
        problem = self.problem
        margins = margins_of(problem)
        chosen = yield from packed(margins, problem.demand, problem.supply, children, self.rng)
        order = task_order(problem, disjoint=False)
        order = order[np.argsort(~chosen[order], kind="stable")]
        plan = yield from completed(problem, empty_plan(problem), order, disjoint=False)
        self.best.offer(from_cheapest_holders(problem, plan) if self._only_prices_matter else plan)
        yield 1

    def _annealings(self) -> Work[None]:
        """Endless rounds: on the whole problem if it fits, and on subproblems if it is large."""
        problem, tasks = self.problem, len(self.problem.reward)
        if problem.scarce and not self.disjoint:
            children = _FEWEST_OPENING_CHILDREN + tasks * tasks // _TASK_PAIRS_PER_CHILD
            yield from self._repack(min(children, _MOST_OPENING_CHILDREN))
        # `plan` is the current plan. Unlike the best one, it also moves on to plans of equal value,
        # from which a better one may be in reach.
        plan, effort = self.best.plan, _FIRST_EFFORT
        while True:
            if tasks <= MOST_TASKS:
                plan = yield from self._round(problem, plan, effort)
                self.best.offer(plan)
                yield 1
            if tasks > MOST_TASKS or plan.served.sum() > _FEW_TASKS:
                for _ in range(1 + plan.served.sum() // _TASKS_PER_SUBPROBLEM):
                    plan = yield from self._subproblem_round(plan, effort)
                    self.best.offer(plan)
                    yield 1
            effort = min(effort * _GROWTH, _MOST_EFFORT)

    def _subproblem_round(self, plan: Plan, effort: float) -> Work[Plan]:
        """Run a round on a few related tasks, and put the result back into the plan."""
        size = int(self.rng.integers(*_SUBPROBLEM_SIZES))
        subproblem = subproblem_of(self.problem, plan, size, self.rng, disjoint=self.disjoint)
        part = yield from self._round(subproblem.problem, subproblem.plan, effort)
        if np.array_equal(part.genes, subproblem.plan.genes):
            return plan
        return (yield from cheapest(self.problem, merged(plan, subproblem, part)))

    def _round(self, problem: Problem, plan: Plan, effort: float) -> Work[Plan]:
        """One round, which returns a plan at least as good as `plan`.

        A few other sets of tasks get a short annealing each. The main annealing then starts from
        the last of them that beat the plan or came close, or else from the plan itself.
        """
        margins, rng = margins_of(problem), self.rng
        tasks = max(1, plan.served.sum(), plan.members.sum() / _LARGE_COALITION)
        moves = int(effort * tasks * problem.capacity.shape[1])
        start = plan
        for _ in range(min(1 + moves // _MOVES_PER_EXTRA_TRIAL, _MOST_TRIALS)):
            served = yield from other_tasks(problem, plan, rng, disjoint=self.disjoint)
            could_win = margins[served].sum() > plan.values[plan.served].sum()
            if could_win and (served != plan.served).any():
                trial = yield from self._annealed(problem, plan, served, moves // _TRIAL_SHORTENING)
                if trial.value > plan.value:
                    start = plan = trial
                    continue
                deficit = rng.uniform(0, _MOST_TRIAL_DEFICIT) * overhead_of(problem, plan)
                if trial.value > plan.value - deficit:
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
        """The plan with any further tasks that the greedy construction can serve at a profit."""
        order = task_order(problem, disjoint=self.disjoint)
        plan = yield from completed(problem, plan, order, disjoint=self.disjoint)
        return from_cheapest_holders(problem, plan) if self._only_prices_matter else plan

    @cached_property
    def _anyone_may_join(self) -> bool:
        """Whether a further member is always allowed, and costs nothing."""
        return not (self.disjoint or self.problem.communication.any())

    @cached_property
    def _only_prices_matter(self) -> bool:
        """Whether members are free but unit costs differ, so the cheapest holders should give."""
        return self._anyone_may_join and bool(prices_of(self.problem).any())
