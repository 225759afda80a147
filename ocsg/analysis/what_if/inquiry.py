"""Works out answers a slice at a time.

Every plan found for one case is offered to the base case, and the base case's plan to every other.
So a worse situation never seems better just because its search was luckier.
"""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np

from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.quick_proofs import QuickProofs
from ocsg.analysis.what_if.results import Answer, Effort
from ocsg.analysis.what_if.worth import Worth
from ocsg.model.arrays import Amounts
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.interrupts import drive
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import Run

# A case that started from a base plan since beaten gets a second turn.
_PASSES = ("Searching", "Searching again, from a better base plan")

AnswerType = TypeVar("AnswerType", bound=Answer)


class Inquiry(ABC, Generic[AnswerType]):
    """One thread drives `slices`; any may read `result`, `stage` and `progress`.

    `given` is None if there is no plan to start from. If none is found either, `slices` raises
    NoPlanError. With `unasked`, quick proofs are tried even if the effort has no time for proofs.
    """

    def __init__(
        self,
        instance: Instance,
        given: Solution | None,
        changes: Sequence[Change],
        effort: Effort,
        unasked: bool,
    ) -> None:
        self.instance, self.given, self.effort = instance, given, effort
        self.base = Case(instance, Change())
        self.cases = [Case(instance, change) for change in changes]
        self._quick = QuickProofs(instance, len(changes), effort, unasked)
        self._old: Amounts = given.contributions if given else np.zeros(instance.shape, np.int64)
        self.result: AnswerType | None = None
        self._activity = _PASSES[0]
        # A proof first repeats the search, and half of that must not replace a whole answer.
        self._held_back = bool(effort.prove)
        self._done = 0  # Cases in this stage, the base case included.
        self._answered: dict[Case, int] = {}  # The revision of the base case that each has seen.

    @property
    def stage(self) -> str:
        """Such as 'Searching and proving: case 3 of 10'."""
        activity = self._activity
        if activity == _PASSES[0] and self._quick.is_on:
            activity = "Searching and proving"
        if not self._done:
            return f"{activity}: the problem as it stands"
        if len(self.cases) == 1:
            return f"{activity}: the changed problem"
        return f"{activity}: case {self._done:,} of {len(self.cases):,}"

    @property
    def progress(self) -> float:
        """Of the current stage."""
        cases = self.base, *self.cases
        return (self._done + sum(case.progress for case in cases)) / len(cases)

    @property
    def solvers(self) -> list[str]:
        return ["search", "exact"] if self.effort.prove or self._quick.is_on else ["search"]

    @property
    def memory(self) -> int:
        """An estimate in bytes. Quick proofs do not count, since they share a few provers."""
        return Run(self.instance, "exact" if self.effort.prove else "search").memory

    @property
    def meets_rules(self) -> bool:
        """Whether the solvers must be ready for rules, which a change may bring in."""
        return self.instance.has_rules or any(case.change.added for case in self.cases)

    def slices(self) -> Generator[float, None, None]:
        """Like `Run.slices`. If it is closed early, `result` keeps what was answered."""
        given, finished = self.given, False
        self.base.offer(self._old, self._old)
        if given and not given.disjoint:  # Its bound would be for a stricter problem.
            self.base.cap(Worth.of(given).bound)
        try:
            yield from self._search()
            if self.effort.prove:
                self._held_back = False
                self._publish()
                yield from self._prove()
            finished = True
        finally:
            self._publish(finished)

    def complete(self) -> AnswerType:
        """After Ctrl-C, `last_interrupted()` gives the answer so far, or else the base plan."""
        self._held_back = False  # There is no earlier answer that half of this one could replace.
        # Compiled here, where Ctrl-C is not held back until a slice ends.
        for case in self.base, self.cases[0]:
            for solver in reversed(self.solvers):  # So that a prover loads meanwhile.
                get_solver(solver).prepare_for(case.instance)
        base, seed = self.base, self.effort.seed
        drive(
            self.slices(), lambda: self.result or (base.solution(seed) if base.has_plan else None)
        )
        assert self.result is not None
        return self.result

    def _search(self) -> Iterator[float]:
        base, old, iterations = self.base, self._old, self.effort.iterations
        searched = None
        yield from self._quick.try_base(base, old)
        for stage in _PASSES:
            if searched == base.revision:
                break
            self._activity, self._done = stage, 0
            yield from base.search(iterations, self.effort.seed, old)
            yield from self._insist_on_base_plan()
            yield from base.move_towards(old)
            searched = base.revision
            for case in self.cases:
                self._done += 1
                if self._answered.get(case) != base.revision:
                    yield from self._work_on(case, self._search_case(case))
        yield from self._settle(base_moved=searched != base.revision)

    def _insist_on_base_plan(self) -> Iterator[float]:
        if not self.base.has_plan and self.effort.prove:
            yield from self.base.prove(self.effort.prove, self.effort.seed, self._old)
        if error := self.base.no_plan:
            hint = "" if error.proved or self.effort.prove else " Pass prove=10 to give it 10 s."
            raise NoPlanError(
                f"The question needs a plan for the problem as it stands. {error}{hint}",
                error.proved,
                error.rules,
            )

    def _search_case(self, case: Case) -> Iterator[float]:
        # What cannot help, and has cost nothing, has nothing left to find.
        if case.can_help or self.base.worth.over(case.worth):
            yield from self._quick.try_case(case, self.base.plan)
            yield from case.search(self.effort.iterations, self.effort.seed, self.base.plan)

    def _prove(self) -> Iterator[float]:
        base, seconds, seed = self.base, self.effort.prove, self.effort.seed
        self._activity, self._done = "Trying to prove it", 0
        revisions = [case.revision for case in (base, *self.cases)]
        yield from base.prove(seconds, seed, self._old)
        for case in self.cases:
            self._done += 1
            if case.can_help or case.can_hurt:
                yield from self._work_on(case, case.prove(seconds, seed, base.plan))
            else:  # The difference is 0, whatever the best value is.
                yield from self._work_on(case, iter(()))
        if revisions != [case.revision for case in (base, *self.cases)]:
            yield from self._settle(base_moved=revisions[0] != base.revision)

    def _work_on(self, case: Case, work: Iterator[float]) -> Iterator[float]:
        self._exchange(case)
        try:
            yield from work
        finally:
            self._exchange(case)
        self._answered[case] = self.base.revision
        self._case_done(case)
        yield 0.0

    def _exchange(self, case: Case) -> None:
        """Until neither has anything better for the other. Bounds pass the opposite way."""
        base = self.base
        case.offer(base.plan, base.plan)
        while case.has_plan and base.offer(case.plan, self._old):
            case.offer(base.plan, base.plan)
        if not case.can_help:
            case.cap(base.worth.bound)
        if not case.can_hurt:
            base.cap(case.worth.bound)

    def _settle(self, base_moved: bool) -> Iterator[float]:
        """Once values stand, undo the changes that gain nothing."""
        if base_moved:
            yield from self.base.move_towards(self._old)

    def _publish(self, finished: bool = False) -> None:
        if self._held_back or not self._answered:
            return
        given, before = self.given, self.base.solution(self.effort.seed)
        self.result = self._answer(
            before=before,
            given_value=given.value if given else None,
            given_solver=given.solver if given else "",
            improved=not given or Worth.of(before).over(Worth.of(given)) > 0,
            effort=replace(self.effort, prove=self.effort.prove or self._quick.seconds_given),
            finished=finished,
        )

    @abstractmethod
    def _case_done(self, case: Case) -> None: ...

    @abstractmethod
    def _answer(self, **facts: Any) -> AnswerType:
        """From what is known now, and the fields of `Answer`."""
