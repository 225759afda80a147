"""The best plan and the lowest bound that a proof has reached."""

import math
from collections.abc import Callable

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.model.scoring import score
from ocsg.model.validation import violations
from ocsg.solvers.bounds import task_limits
from ocsg.solvers.exact.amounts import cheapest_plan
from ocsg.solvers.exact.messages import Progress, ProofJob
from ocsg.solvers.exact.relaxation import relaxation_of
from ocsg.solvers.highs import HighsError
from ocsg.solvers.money import SUM_NOISE

# How many times less money must be at stake for a proof to start again. Its precision is a share of
# the stake, and starting again loses the work so far.
_FAR_LESS = 4


class Incumbent:
    """Keeps the best plan and bound, and passes each improvement to `tell`.

    The methods of proof offer it tasks and money as the relaxation counts them. It converts them,
    so `value` and all that it tells are in the terms of the original instance.
    """

    def __init__(self, job: ProofJob, tell: Callable[[Progress], None]) -> None:
        self._instance, self._disjoint, self._tell = job.instance, job.disjoint, tell
        self._score, self._bound = score(job.instance, job.plan), math.inf
        self.problem = relaxation_of(job.instance, job.disjoint, self.value)

    def rescale(self) -> bool:
        """Start afresh if the plan has improved so much that far less money is at stake. What was
        proved at the old scale may have missed a gain that now matters. Returns whether it did."""
        stake = task_limits(self._instance).money(self.value).total
        if stake * _FAR_LESS >= self.problem.money.total:
            return False
        self.problem = relaxation_of(self._instance, self._disjoint, self.value)
        return True

    @property
    def value(self) -> float:
        return self._score.total

    @property
    def proved(self) -> bool:
        return self.problem.money.proves(self.value, self._bound)

    @property
    def members(self) -> Flags:
        return self._score.members[:, self.problem.tasks]

    @property
    def _noise(self) -> float:
        """How far rounding can move the value, which may have outgrown the relaxation's scale."""
        return min(self.problem.money.noise, SUM_NOISE * self._score.turnover)

    @property
    def target(self) -> float:
        """The least that a better plan would be worth, in the relaxation's money."""
        return self.problem.scaled(self.value) + self.problem.least_gain

    def has_bound(self, bound: float) -> bool:
        """Whether a bound at least as low as this one is known already."""
        return self._bound <= self.problem.true_bound(bound)

    def offer_bound(self, bound: float) -> None:
        """Keep this bound if it is the lowest yet. It need not cover the choices already offered,
        since none of those is worth more than `value`."""
        told = max(self.problem.true_bound(bound), self.value)
        if told < self._bound:
            self._bound = told
            self._tell(Progress(self._bound))

    def offer_choice(self, served: Flags, members: Flags) -> bool:
        """Give these tasks and members their cheapest true amounts, and keep the plan if it is the
        best yet. Returns False if the members cannot supply the tasks."""
        agents, tasks, _ = self._instance.shape
        all_served, all_members = np.zeros(tasks, bool), np.zeros((agents, tasks), bool)
        all_served[self.problem.tasks], all_members[:, self.problem.tasks] = served, members
        plan = cheapest_plan(self._instance, all_members, all_served)
        if plan is None:
            return False
        accounts = score(self._instance, plan)
        if accounts.total > self.value + self._noise:
            if broken := violations(self._instance, plan):
                raise HighsError(f"its plan breaks a rule: {broken[0]}")
            self._score = accounts
            self._tell(Progress(self._bound, plan))
        return True
