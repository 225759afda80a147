"""One side of a question: a version of the problem, and the best that is known about it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.nearest import distance, proposals
from ocsg.model.arrays import Ints
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.scoring import Score, score
from ocsg.model.solution import Solution
from ocsg.model.validation import violations
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.greedy.refitting import fitted
from ocsg.solvers.run import Run

SOLVER_LABEL = "what-if"  # Its plans pass through several solvers, so none can be named alone.
_ORIGIN = "A what-if question reached this plan from an earlier one, so no single run repeats it."
_ROUNDING = 1e-13  # As a share of the rewards in a plan's accounts.


@dataclass(frozen=True)
class Worth:
    """The best value is at least `value`, which a plan reaches, and at most `bound`."""

    value: float
    bound: float = math.inf
    rewards: float = 0.0  # Of that plan; rounding errors grow with them.

    @classmethod
    def of(cls, plan: Solution) -> "Worth":
        bound = math.inf if plan.bound is None else plan.bound
        return cls.scored(plan.score, plan.value if plan.proved_optimal else bound)

    @classmethod
    def scored(cls, accounts: Score, bound: float = math.inf) -> "Worth":
        return cls(accounts.total, bound, float(accounts.reward @ (accounts.net > 0)))

    @property
    def proved(self) -> bool:
        return self.bound - self.value <= _ROUNDING * self.rewards

    def over(self, other: "Worth") -> float:
        """How much more this is worth; exactly 0 where only rounding parts them."""
        difference = self.value - other.value
        return difference if abs(difference) > _ROUNDING * (self.rewards + other.rewards) else 0.0


class Case:
    """It holds its plan without the zeros, and its problem only on demand: there may be a thousand
    cases of a large problem."""

    def __init__(self, original: Instance, change: Change) -> None:
        self.original, self.change = original, change
        self.revision = 0  # Rises with the value.
        self._frame = Frame.of(0, np.zeros(0, dtype=np.int64))
        self._worth = Worth(0.0)
        self._bound = math.inf
        self._run: Run | None = None

    @cached_property
    def instance(self) -> Instance:
        instance = self.change.applied_to(self.original)
        if math.isinf(self._bound):
            self.cap(cheap_bound(instance, self.change.disjoint))
        return instance

    def put_away(self) -> None:
        self.__dict__.pop("instance", None)

    @property
    def plan(self) -> Ints:
        return self._frame.contributions(self.original.shape)

    @property
    def worth(self) -> Worth:
        value = self._worth.value
        return Worth(value, max(value, self._bound), self._worth.rewards)

    @property
    def progress(self) -> float:
        """Of the run that is under way; 0 between runs."""
        run = self._run
        return run.progress if run else 0.0

    def cap(self, bound: float) -> None:
        self._bound = min(self._bound, bound)

    def offer(self, plan: Ints, old: Ints) -> bool:
        """Fit a plan to this case, and take it if it is better, or as good and nearer `old`.

        Returns whether it was better.
        """
        if (valid := fitted(self.instance, plan, self.change.disjoint)) is None:
            return False
        plan = valid
        worth = Worth.scored(score(self.instance, plan))
        gain = worth.over(self._worth)
        if gain > 0 or (gain == 0 and distance(plan, old) < distance(self.plan, old)):
            self._frame, self._worth = Frame.of(0, plan), worth
        self.revision += gain > 0
        return gain > 0

    def search(self, iterations: int, seed: int, old: Ints) -> Iterator[float]:
        settings = {"iterations": iterations, "disjoint": self.change.disjoint}
        if not self.worth.proved:
            run = Run(self.instance, "search", settings, seed=seed, start=self.plan)
            yield from self._follow(run, old)

    def prove(self, seconds: float, seed: int, old: Ints) -> Iterator[float]:
        settings = {"disjoint": self.change.disjoint}
        if not self.worth.proved:
            run = Run(
                self.instance, "exact", settings, seed=seed, time_limit=seconds, start=self.plan
            )
            yield from self._follow(run, old)

    def move_towards(self, old: Ints) -> Iterator[float]:
        for plan in proposals(self.instance, lambda: self.plan, old, self.change.disjoint):
            if plan is not None and not violations(self.instance, plan):
                self.offer(plan, old)
            yield 0.0

    def solution(self, seed: int) -> Solution:
        instance, worth = self.instance, self.worth
        return Solution(
            instance=instance,
            contributions=self.plan,
            solver=SOLVER_LABEL,
            settings={"disjoint": True} if self.change.disjoint else {},
            seed=seed,
            bound=worth.value if worth.proved else worth.bound,
            proved_optimal=worth.proved,
            notes=(_ORIGIN,),
        )

    def _follow(self, run: Run, old: Ints) -> Iterator[float]:
        self._run = run
        try:
            yield from run.slices()
        finally:  # A run that is stopped still counts for what it found.
            self._run, found = None, run.solution()
            self.offer(found.contributions, old)
            self.cap(Worth.of(found).bound)
