"""Plans again under other rules, as a what-if scenario that starts from the user's plan.

The scenario also searches without the change, so the price compares like with like.
"""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from ocsg.analysis.steering.rule_changes import rule_change
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import ScenarioInquiry
from ocsg.analysis.what_if.results import Scenario
from ocsg.analysis.what_if.worth import Worth
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.rules import rules_of
from ocsg.model.saved_run import short_title
from ocsg.model.solution import Solution


@dataclass(frozen=True, eq=False)
class Steering:
    """One step from a plan to the next. It has either `plan` or `no_plan`."""

    given: Solution
    problem: Instance  # With the changed rules.
    change: Change
    answer: Scenario
    plan: Solution | None
    no_plan: NoPlanError | None

    @property
    def title(self) -> str:
        """For its plan, in a list of runs."""
        return short_title(f"steered: {self.change.in_words(self.given.instance)}")

    @property
    def nbytes(self) -> int:
        return self.answer.nbytes


class Replanning:
    """One thread drives `slices`; any may read `result` and `inquiry`.

    With `disjoint`, `given` is a plan without overlap and the new one must be so too.
    """

    def __init__(
        self, given: Solution, problem: Instance, prove: float = 0.0, *, disjoint: bool = False
    ) -> None:
        self.given, self.problem, self.disjoint = given, problem, disjoint
        self.result: Steering | None = None
        start, goal = given, problem
        if disjoint:
            start = replace(given, instance=_without_overlap(given.instance), settings={})
            if given.bound is not None:  # It was proved among plans without overlap.
                start = replace(start, bound=given.bound, proved_optimal=given.proved_optimal)
            goal = _without_overlap(problem)
        self.inquiry = ScenarioInquiry(start, rule_change(start.instance, goal), prove=prove)

    def slices(self) -> Generator[float, None, None]:
        """`result` has an estimate while a proof is sought, and keeps it if this is closed."""
        inquiry, (case,) = self.inquiry, self.inquiry.cases
        try:
            with closing(inquiry.slices()) as slices:
                for wait in slices:
                    self._publish(inquiry.result)
                    yield wait
        finally:
            self._publish(inquiry.result)
        answer = inquiry.result
        if answer and answer.after and answer.improved:
            # The scenario kept close to its better base plan, which the user has never seen.
            yield from case.move_towards(self.given.contributions)
            nearer = case.solution(answer.effort.seed)
            if Worth.of(nearer).over(Worth.of(answer.after)) == 0:
                self._publish(replace(answer, after=nearer))

    def _publish(self, answer: Scenario | None) -> None:
        if answer and not (self.result and self.result.answer is answer):
            change = rule_change(self.given.instance, self.problem)
            plan = answer.after and self._as_plan(answer.after)
            no_plan = answer.no_plan and self._as_conflict(answer.no_plan)
            self.result = Steering(self.given, self.problem, change, answer, plan, no_plan)

    def _as_plan(self, after: Solution) -> Solution:
        """The same plan and proof, on the problem as the user has it."""
        settings = {"disjoint": True} if self.disjoint else {}
        moved = replace(after, instance=self.problem, settings=settings)
        return replace(moved, bound=after.bound, proved_optimal=after.proved_optimal)

    def _as_conflict(self, error: NoPlanError) -> NoPlanError:
        if not self.disjoint:
            return error
        own = set(rules_of(self.problem))
        rules = tuple(rule for rule in error.rules if rule in own)
        return NoPlanError(str(error), error.proved, rules, disjoint=rules != error.rules)


def _without_overlap(instance: Instance) -> Instance:
    """A scenario's base case always allows overlap, so the ban is written as rules."""
    return replace(instance, max_tasks=np.minimum(instance.max_tasks, 1))
