"""The two kinds of question: one change, before and after; or a change per agent or resource."""

import math
from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.inquiry import Inquiry
from ocsg.analysis.what_if.results import Difference, Effort, Kind, Rank, Ranking, Scenario
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import check_seed
from ocsg.model.solution import Solution

MORE_SUPPLY = 1.25
_ITERATIONS_PER_SEAT = 15_000  # A seat is one agent's place in one task.
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 50_000, 2_000_000
_MOST_ITERATIONS_IN_ALL = 40_000_000


class ScenarioInquiry(Inquiry[Scenario]):
    def __init__(
        self,
        plan: Solution | Instance,
        change: Change,
        seed: int = 1,
        iterations: int | None = None,
        prove: float = 0.0,
    ) -> None:
        given = _given(plan)
        change.check(given.instance)
        super().__init__(given, [change], _effort(given.instance, 1, seed, iterations, prove))
        self.cases[0].instance  # noqa: B018 - a change past the model's limits is refused here.

    def _settle(self, base_moved: bool) -> Iterator[float]:
        (case,) = self.cases
        yield from self._work_on(case, super()._settle(base_moved))
        yield from self._work_on(case, case.move_towards(self.base.plan))

    def _case_done(self, case: Case) -> None:
        """Nothing is shown before the plan has been moved towards the old one."""

    def _publish(self, finished: bool = False) -> None:
        if self._answered:  # If it was stopped, the base case may be a step ahead.
            self._exchange(self.cases[0])
        super()._publish(finished)

    def _answer(self, **facts: Any) -> Scenario:
        (case,) = self.cases
        return Scenario(change=case.change, after=case.solution(self.effort.seed), **facts)


class RankingInquiry(Inquiry[Ranking]):
    def __init__(
        self,
        plan: Solution | Instance,
        kind: Kind,
        factor: float = MORE_SUPPLY,
        seed: int = 1,
        iterations: int | None = None,
        prove: float = 0.0,
    ) -> None:
        given = _given(plan)
        if kind == "resources" and not (isinstance(factor, Real) and 1 < factor < math.inf):
            raise InputError(f"factor: {factor!r} is not a number above 1; 1.25 means 25% more.")
        self.kind: Kind = kind
        self.factor: float = float(factor) if kind == "resources" else 0.0
        self.names: tuple[str, ...] = getattr(given.instance, kind)
        changes = [
            Change(without=(name,)) if kind == "agents" else Change(supply={name: factor})
            for name in self.names
        ]
        effort = _effort(given.instance, len(changes), seed, iterations, prove)
        super().__init__(given, changes, effort)

    def _case_done(self, case: Case) -> None:
        case.put_away()
        self._publish()

    def _answer(self, **facts: Any) -> Ranking:
        base, more = self.base.worth, self.kind == "resources"
        busy = facts["before"].score.members.any(axis=1)
        ranks = []
        for place, case in enumerate(self.cases):
            if case in self._answered:
                worth = case.worth
                # The base plan may have improved since, and it holds wherever it still fits.
                if (more or not busy[place]) and base.over(worth) > 0:
                    worth = replace(base, bound=max(base.value, worth.bound))
                difference = Difference.between(base, worth, can_help=more, can_hurt=not more)
                ranks.append(Rank(self.names[place], worth.value, difference))
        ranks.sort(key=lambda rank: -abs(rank.difference.amount))
        return Ranking(kind=self.kind, factor=self.factor, ranks=tuple(ranks), **facts)


def default_iterations(instance: Instance, cases: int = 1) -> int:
    """For each search: more for a larger problem, fewer where there are many cases to search."""
    wanted = _ITERATIONS_PER_SEAT * len(instance.agents) * len(instance.tasks)
    most = min(_MOST_ITERATIONS, _MOST_ITERATIONS_IN_ALL // cases)
    return max(_FEWEST_ITERATIONS, min(wanted, most))


def _given(plan: Solution | Instance) -> Solution:
    if isinstance(plan, Instance):
        return Solution(instance=plan, contributions=np.zeros(plan.shape, dtype=np.int64))
    if not isinstance(plan, Solution):
        raise InputError("Start from a Solution, as ocsg.solve gives, or from an Instance.")
    return plan


def _effort(
    instance: Instance, cases: int, seed: int, iterations: int | None, prove: float
) -> Effort:
    check_seed(seed)
    if not (isinstance(prove, Real) and 0 <= prove < math.inf):
        raise InputError(f"prove: {prove!r} is not a number of seconds, 0 or more.")
    if iterations is None:
        iterations = default_iterations(instance, cases)
    elif not (isinstance(iterations, Integral) and iterations >= 1):
        raise InputError(f"iterations: {iterations!r} is not a whole number above 0.")
    return Effort(int(seed), int(iterations), float(prove))
