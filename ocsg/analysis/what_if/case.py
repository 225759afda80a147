"""One side of a question: a version of the problem, and the best that is known about it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ocsg.analysis.what_if.carrying import carried_over
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.nearest import distance, proposals
from ocsg.analysis.what_if.worth import NO_PLAN, Worth
from ocsg.model.arrays import Amounts, Flags
from ocsg.model.errors import NoPlanError
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.model.solution import Solution
from ocsg.model.steps import in_steps, plan_in_steps, plan_in_units
from ocsg.model.validation import is_valid
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.no_plan import none_found
from ocsg.solvers.run import Run

SOLVER_LABEL = "what-if"  # Its plans pass through several solvers, so none can be named alone.
_ORIGIN = "A what-if question reached this plan from an earlier one, so no single run repeats it."


class Case:
    """It holds its plan without the zeros, and its problem only on demand: there may be a thousand
    cases of a large problem. It has no plan until it is offered one that it can use."""

    def __init__(self, original: Instance, change: Change) -> None:
        self.original, self.change = original, change
        self.revision = 0  # Rises with the value.
        self._frame = Frame.of(0, np.zeros(0, dtype=np.int64))
        self._worth = Worth()
        self._bound = math.inf
        self._failure: NoPlanError | None = None
        self._run: Run | None = None

    @cached_property
    def instance(self) -> Instance:
        return self.change.applied_to(self.original)

    @cached_property
    def can_help(self) -> bool:
        return self.change.can_help(self.original, self.instance)

    @cached_property
    def can_hurt(self) -> bool:
        return self.change.can_hurt(self.original, self.instance)

    def put_away(self) -> None:
        for heavy in "instance", "_whole":
            self.__dict__.pop(heavy, None)

    @property
    def has_plan(self) -> bool:
        return self._worth.value > NO_PLAN

    @property
    def plan(self) -> Amounts:
        """All zeros while it has none."""
        return self._frame.contributions(self.original.shape)

    @property
    def no_plan(self) -> NoPlanError | None:
        """Why it has no plan; None if it has one."""
        return None if self.has_plan else self._failure or none_found(self.instance, "Search")

    @property
    def worth(self) -> Worth:
        return replace(self._worth, bound=max(self._worth.value, min(self._bound, self._ceiling)))

    @property
    def progress(self) -> float:
        """Of the run that is under way; 0 between runs."""
        run = self._run
        return run.progress if run else 0.0

    def cap(self, bound: float) -> None:
        self._bound = min(self._bound, bound)

    def offer(self, plan: Amounts, old: Amounts) -> bool:
        """Fit a plan to this case, and take it if it is better, or as good and nearer `old`.

        Returns whether it was better.
        """
        fitting = carried_over(plan, self.instance, self._whole, self.change.disjoint)
        if fitting is None:
            return False
        if self._released.any():
            # Its loss would now count as 0, but whoever drops the duty means not to bear the loss.
            losing = self._released & (score(self.instance, fitting).net < 0)
            fitting = fitting * ~losing[:, None]
        worth = Worth.scored(score(self.instance, fitting))
        gain = worth.over(self._worth)
        if gain > 0 or (gain == 0 and distance(fitting, old) < distance(self.plan, old)):
            self._frame, self._worth = Frame.of(0, fitting), worth
        self.revision += gain > 0
        return gain > 0

    def search(self, iterations: int, seed: int, old: Amounts) -> Iterator[float]:
        return self._solve("search", {"iterations": iterations}, seed, None, old)

    def prove(self, seconds: float, seed: int, old: Amounts) -> Iterator[float]:
        return self._solve("exact", {}, seed, seconds, old)

    def prove_quickly(
        self, prover_seconds: float, seconds: float, iterations: int, seed: int, old: Amounts
    ) -> Iterator[float]:
        """The prover gives up after `prover_seconds` of processor time."""
        return self._solve("exact", {"iterations": iterations}, seed, seconds, old, prover_seconds)

    def move_towards(self, old: Amounts) -> Iterator[float]:
        if not self.has_plan:
            return
        instance, disjoint = self.instance, self.change.disjoint
        given_up = self._released & ~self.plan.any(axis=(0, 2))
        target = plan_in_steps(instance, old * ~given_up[:, None])
        for steps in proposals(
            self._whole, lambda: plan_in_steps(instance, self.plan), target, disjoint
        ):
            if steps is not None and is_valid(self._whole, steps, disjoint):
                self.offer(plan_in_units(instance, steps), old)
            yield 0.0

    def solution(self, seed: int) -> Solution:
        """Only if it has a plan."""
        worth = self.worth
        return Solution(
            instance=self.instance,
            contributions=self.plan,
            solver=SOLVER_LABEL,
            settings={"disjoint": True} if self.change.disjoint else {},
            seed=seed,
            bound=worth.value if worth.proved else worth.bound,
            proved_optimal=worth.proved,
            notes=(_ORIGIN,),
        )

    @cached_property
    def _whole(self) -> Instance:
        return in_steps(self.instance)

    @cached_property
    def _ceiling(self) -> float:
        return cheap_bound(self.instance, self.change.disjoint)

    @cached_property
    def _released(self) -> Flags:
        """The tasks that had to be served before the change, and no longer have to."""
        return self.original.must_serve & ~self.instance.must_serve

    def _solve(
        self,
        solver: str,
        settings: dict[str, int],
        seed: int,
        seconds: float | None,
        old: Amounts,
        prover_seconds: float = math.inf,
    ) -> Iterator[float]:
        if self.worth.proved:
            return
        self._run = run = Run(
            self.instance,
            solver,
            {**settings, "disjoint": self.change.disjoint},
            seed=seed,
            time_limit=seconds,
            near=self.plan if self.has_plan else old,
        )
        run.context.prover_seconds = prover_seconds
        try:
            yield from run.slices()
        finally:  # A run that is stopped still counts for what it found.
            self._run = None
            self._learn_from(run, old)

    def _learn_from(self, run: Run, old: Amounts) -> None:
        try:
            found = run.solution()
        except NoPlanError as error:
            # A copy, since the error's traceback would keep the whole run in memory.
            self._failure = NoPlanError(str(error), error.proved, error.rules, error.disjoint)
            if error.proved:
                self.cap(NO_PLAN)
        else:
            self.offer(found.contributions, old)
            self.cap(Worth.of(found).bound)
