"""One round: a few other sets of tasks get a short annealing, and the best set a long one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.greedy.construction import completed, task_order
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.plan import Plan, Work, margins_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.cooling import cooled
from ocsg.solvers.search.pooling import from_cheapest_holders
from ocsg.solvers.search.task_choice import other_tasks, overhead_of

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


@dataclass
class Rounds:
    """Rounds on a problem or its subproblems. Several threads may use it at once."""

    whole: Problem
    disjoint: bool

    def improved(
        self, problem: Problem, plan: Plan, effort: float, rng: np.random.Generator
    ) -> Work[Plan]:
        """One round, which returns a plan at least as good as `plan`.

        A few other sets of tasks get a short annealing each. The main annealing then starts from
        the last of them that beat the plan or came close, or else from the plan itself.
        """
        margins = margins_of(problem)
        tasks = max(1, plan.served.sum(), plan.members.sum() / _LARGE_COALITION)
        moves = int(effort * tasks * problem.capacity.shape[1])
        start = plan
        for _ in range(min(1 + moves // _MOVES_PER_EXTRA_TRIAL, _MOST_TRIALS)):
            served = yield from other_tasks(problem, plan, rng, disjoint=self.disjoint)
            could_win = margins[served].sum() > plan.values[plan.served].sum()
            if could_win and (served != plan.served).any():
                trial = yield from self._annealed(
                    problem, plan, served, moves // _TRIAL_SHORTENING, rng
                )
                if trial.value > plan.value:
                    start = plan = trial
                    continue
                deficit = rng.uniform(0, _MOST_TRIAL_DEFICIT) * overhead_of(problem, plan)
                if trial.value > plan.value - deficit:
                    start = trial
        if not start.served.any():
            return plan
        trial = yield from self._annealed(problem, start, start.served, moves, rng)
        return trial if trial.value >= plan.value else plan

    def _annealed(
        self, problem: Problem, plan: Plan, served: Flags, moves: int, rng: np.random.Generator
    ) -> Work[Plan]:
        moves = max(moves, _FEWEST_MOVES)
        trial = yield from cooled(problem, plan, served, moves, rng, disjoint=self.disjoint)
        return (yield from self.completed(problem, trial))

    def completed(self, problem: Problem, plan: Plan) -> Work[Plan]:
        """The plan with any further tasks that the greedy construction can serve at a profit."""
        order = task_order(problem, disjoint=self.disjoint)
        plan = yield from completed(problem, plan, order, disjoint=self.disjoint)
        return from_cheapest_holders(problem, plan) if self.only_prices_matter else plan

    @cached_property
    def anyone_may_join(self) -> bool:
        """Whether a further member is always allowed, and costs nothing."""
        return not (self.disjoint or self.whole.communication.any())

    @cached_property
    def only_prices_matter(self) -> bool:
        """Whether members are free but unit costs differ, so the cheapest holders should give."""
        return self.anyone_may_join and bool(prices_of(self.whole).any())
