"""Works out answers a slice at a time.

Every plan found for one case is offered to the base case, and the base case's plan to every other.
So a worse situation never seems better just because its search was luckier.
"""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from typing import Any, Generic, TypeVar

from ocsg.analysis.what_if.case import Case, Worth
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.results import Answer, Effort
from ocsg.model.solution import Solution
from ocsg.solvers.interrupts import drive
from ocsg.solvers.registry import get_solver

# A case that started from a base plan since beaten gets a second turn.
_PASSES = ("Searching", "Searching again, from a better base plan")

AnswerType = TypeVar("AnswerType", bound=Answer)


class Inquiry(ABC, Generic[AnswerType]):
    """One thread drives `slices`; any may read `result`, `stage` and `progress`."""

    def __init__(self, given: Solution, changes: Sequence[Change], effort: Effort) -> None:
        self.given, self.effort = given, effort
        self.base = Case(given.instance, Change())
        self.cases = [Case(given.instance, change) for change in changes]
        self.result: AnswerType | None = None
        self.stage = _PASSES[0]
        # A proof first repeats the search, and half of that must not replace a whole answer.
        self._held_back = bool(effort.prove)
        self._done = 0  # Cases in this stage, the base case included.
        self._answered: dict[Case, int] = {}  # The revision of the base case that each has seen.

    @property
    def progress(self) -> float:
        """Of the current stage."""
        cases = self.base, *self.cases
        return (self._done + sum(case.progress for case in cases)) / len(cases)

    def slices(self) -> Generator[float, None, None]:
        """Like `Run.slices`. If it is closed early, `result` keeps what was answered."""
        given, finished = self.given, False
        self.base.offer(given.contributions, given.contributions)
        if not given.settings.get("disjoint"):  # Its bound would be for a stricter problem.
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
        get_solver("search").prepare_for(self.given.instance)
        drive(self.slices(), lambda: self.result or self.base.solution(self.effort.seed))
        assert self.result is not None
        return self.result

    def _search(self) -> Iterator[float]:
        base, old, iterations = self.base, self.given.contributions, self.effort.iterations
        searched = None
        for stage in _PASSES:
            if searched == base.revision:
                break
            self.stage, self._done = stage, 0
            yield from base.search(iterations, self.effort.seed, old)
            yield from base.move_towards(old)
            searched = base.revision
            for case in self.cases:
                self._done += 1
                if self._answered.get(case) != base.revision:
                    yield from self._work_on(case, self._search_case(case))
        yield from self._settle(base_moved=searched != base.revision)

    def _search_case(self, case: Case) -> Iterator[float]:
        # What cannot help, and has cost nothing, has nothing left to find.
        if case.change.can_help(self.given.instance) or self.base.worth.over(case.worth):
            yield from case.search(self.effort.iterations, self.effort.seed, self.base.plan)

    def _prove(self) -> Iterator[float]:
        base, seconds, seed = self.base, self.effort.prove, self.effort.seed
        self.stage, self._done = "Trying to prove it", 0
        revisions = [case.revision for case in (base, *self.cases)]
        yield from base.prove(seconds, seed, self.given.contributions)
        for case in self.cases:
            self._done += 1
            yield from self._work_on(case, case.prove(seconds, seed, base.plan))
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
        base, instance = self.base, self.given.instance
        case.offer(base.plan, base.plan)
        while base.offer(case.plan, self.given.contributions):
            case.offer(base.plan, base.plan)
        if not case.change.can_help(instance):
            case.cap(base.worth.bound)
        if not case.change.can_hurt(instance):
            base.cap(case.worth.bound)

    def _settle(self, base_moved: bool) -> Iterator[float]:
        """Once values stand, undo the changes that gain nothing."""
        if base_moved:
            yield from self.base.move_towards(self.given.contributions)

    def _publish(self, finished: bool = False) -> None:
        if self._held_back or not self._answered:
            return
        given, before = self.given, self.base.solution(self.effort.seed)
        self.result = self._answer(
            before=before,
            given_value=given.value,
            given_solver=given.solver,
            improved=Worth.of(before).over(Worth.of(given)) > 0,
            effort=self.effort,
            finished=finished,
        )

    @abstractmethod
    def _case_done(self, case: Case) -> None: ...

    @abstractmethod
    def _answer(self, **facts: Any) -> AnswerType:
        """From what is known now, and the fields of `Answer`."""
