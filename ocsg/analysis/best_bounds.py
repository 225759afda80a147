"""The best bound proved for each problem, by whichever run, question or study proved it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.what_if.inquiry import Inquiry
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.analysis.what_if.worth import NO_PLAN, Worth
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

MOST_BOUNDS = 500
_BORROWED = "Another run or study of this problem proved the bound."
_ROUNDING = 1e-11  # A benchmark states its bounds to twelve digits.


class Subject(NamedTuple):
    """What a bound holds for: these very numbers, whatever their names."""

    checksum: str
    shape: tuple[int, int, int]
    disjoint: bool  # Only for the plans without overlap.

    @classmethod
    def of(cls, instance: Instance, disjoint: bool = False) -> "Subject":
        return cls(instance.checksum, instance.shape, disjoint)


@dataclass(frozen=True)
class BestBounds:
    """Immutable. Bounds are on values, so that of a least-cost problem is negative.

    The best value found is kept beside each bound. A file can claim any bound, and one that a plan
    has beaten must not spread to other results.
    """

    known: Mapping[Subject, Worth] = field(default_factory=dict)  # The latest last.

    def of(self, instance: Instance, disjoint: bool = False) -> float:
        """Infinity if none is known. A bound on all plans holds for those without overlap too."""
        subjects = Subject.of(instance), Subject.of(instance, disjoint)
        return min(self.known.get(subject, Worth()).bound for subject in subjects)

    def including(self, results: Iterable[Any]) -> "BestBounds":
        """With what these solutions, answers and studies show."""
        return self.with_facts(fact for result in results for fact in _facts_in(result))

    def with_facts(self, facts: Iterable[tuple[Subject, Worth]]) -> "BestBounds":
        """The same object if they say nothing new."""
        known = dict(self.known)
        for subject, new in facts:
            old = known.pop(subject, Worth())
            value = max(old.value, new.value)
            standing = [b for b in (old.bound, new.bound) if b > NO_PLAN and not _beats(value, b)]
            known[subject] = Worth(value, min(standing, default=math.inf))
        return self if known == self.known else BestBounds(dict([*known.items()][-MOST_BOUNDS:]))

    def on_plan(self, plan: Solution) -> Solution:
        """The plan with the best bound, and proved optimal if it reaches that."""
        bound, own = self.of(plan.instance, plan.disjoint), Worth.of(plan)
        proved = replace(own, bound=bound).proved
        if plan.proved_optimal or _beats(plan.value, bound) or not (proved or bound < own.bound):
            return plan
        return plan.with_bound(plan.value if proved else bound, proved, _BORROWED)

    def on_study(self, study: Any) -> Any:
        """The answer, comparison or benchmark, measured against the best bounds."""
        if isinstance(study, Scenario):
            before, after = self.on_plan(study.before), study.after and self.on_plan(study.after)
            same = before is study.before and after is study.after
            return study if same else replace(study, before=before, after=after)
        if isinstance(study, Ranking):
            before = self.on_plan(study.before)
            if before is study.before:
                return study
            ranks = tuple(rank.narrowed(Worth.of(before)) for rank in study.ranks)
            return replace(study, before=before, ranks=ranks)
        if isinstance(study, Comparison):
            return study.with_bound(self.of(study.instance))
        if isinstance(study, Benchmark):
            known = [self.of(contest.problem.instance) for contest in study.contests]
            if any(bound < c.bound for bound, c in zip(known, study.contests, strict=True)):
                return replace(study, plans=tuple(map(Comparison.with_bound, study.plans, known)))
        return study

    def inform(self, inquiry: Inquiry[Any]) -> None:
        """What is proved need not be proved again. A ranking's many problems are not looked up."""
        for case in inquiry.base, *(inquiry.cases if len(inquiry.cases) == 1 else ()):
            case.cap(self.of(case.instance, case.change.disjoint))


def _beats(value: float, bound: float) -> bool:
    return value > bound and not math.isclose(value, bound, rel_tol=_ROUNDING)


def _facts_in(result: Any) -> Iterator[tuple[Subject, Worth]]:
    if isinstance(result, Solution):
        yield from _facts_of_run(result.instance, result.disjoint, Worth.of(result))
    elif isinstance(result, Scenario | Ranking):
        yield from _facts_in(result.before)
        if isinstance(result, Scenario):
            yield from _facts_in(result.after)
    elif isinstance(result, Comparison):
        yield Subject.of(result.instance), Worth(bound=result.known_bound)
        for trial in result.trials:
            worth = Worth(trial.merit, math.inf if trial.bound is None else trial.bound)
            yield from _facts_of_run(result.instance, bool(trial.settings.get("disjoint")), worth)
    elif isinstance(result, Benchmark):
        for contest in result.contests:
            yield from _facts_in(contest.comparison)
            yield Subject.of(contest.problem.instance), Worth(bound=contest.bound)


def _facts_of_run(
    instance: Instance, disjoint: bool, worth: Worth
) -> Iterator[tuple[Subject, Worth]]:
    yield Subject.of(instance, disjoint), worth
    if disjoint:  # Its plan is one of all plans, but its bound says nothing about the others.
        yield Subject.of(instance), Worth(worth.value)
