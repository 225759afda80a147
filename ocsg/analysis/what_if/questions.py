"""The two kinds of question: one change, before and after; or a ranking of many changes."""

import math
from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.change import Change, unknown_names
from ocsg.analysis.what_if.inquiry import Inquiry
from ocsg.analysis.what_if.leftovers import why_more_helps
from ocsg.analysis.what_if.results import Effort, Kind, Rank, Ranking, Scenario
from ocsg.analysis.what_if.rule_groups import group_in_words, rule_groups
from ocsg.analysis.what_if.worth import NO_PLAN, Difference
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import check_seed
from ocsg.model.solution import Solution
from ocsg.model.validation import violations

MORE_SUPPLY = 1.25
_ITERATIONS_PER_SEAT = 15_000  # A seat is one agent's place in one task.
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 50_000, 2_000_000
_MOST_ITERATIONS_IN_ALL = 40_000_000


class ScenarioInquiry(Inquiry[Scenario]):
    """Plans again after one change, from the current plan. A page uses it like this:

        change = Change(added=(Rule("allowed", False, agent="North", task="Dam"),))
        inquiry = ScenarioInquiry(plan, change)  # Raises InputError for a change that is unsound.
        workspace.start_job(slot, label, [inquiry.slices()], progress=lambda: inquiry.progress,
                            solvers=inquiry.solvers, rules=inquiry.meets_rules)

    When the job has ended, `inquiry.result` is a `Scenario`, or None if it was stopped too soon.
    To steer the plan, make its `changed` the workspace's problem and add its `after` as a run. If
    `after` is None, show its `no_plan`; unless that is proved, the same question with `prove`
    seconds lets `exact` find a plan or name the rules in conflict.

    In `words`, `verdict` gives the price of the change, `certainty` how sure that is, and `moves`
    what moved. All compare with `before`, which is a better plan than the one given if search
    found one; `base_note` then says so.
    """

    def __init__(
        self,
        plan: Solution | Instance,
        change: Change,
        seed: int = 1,
        iterations: int | None = None,
        prove: float | None = None,
    ) -> None:
        instance, given = _starting_point(plan)
        change.check(instance)
        effort = _effort(instance, 1, seed, iterations, prove)
        super().__init__(instance, given, [change], effort, iterations is None and prove is None)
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
        after = case.solution(self.effort.seed) if case.has_plan else None
        return Scenario(
            change=case.change, changed=case.instance, after=after, no_plan=case.no_plan, **facts
        )


class RankingInquiry(Inquiry[Ranking]):
    """`factor` is for resources only, and `about` for rules only."""

    def __init__(
        self,
        plan: Solution | Instance,
        kind: Kind,
        factor: float = MORE_SUPPLY,
        seed: int = 1,
        iterations: int | None = None,
        prove: float | None = None,
        about: str | None = None,
    ) -> None:
        instance, given = _starting_point(plan)
        if kind == "agents":
            rows = [(name, Change(without=(name,))) for name in instance.agents]
        elif kind == "resources":
            rows = _more_of_each_resource(instance, factor)
        else:
            rows = _each_rule_dropped(instance, about)
        self.kind: Kind = kind
        self.factor: float = float(factor) if kind == "resources" else 0.0
        self.about: str | None = about
        self.names: list[str] = [name for name, _ in rows]
        effort = _effort(instance, len(rows), seed, iterations, prove)
        changes = [change for _, change in rows]
        super().__init__(instance, given, changes, effort, iterations is None and prove is None)

    def _case_done(self, case: Case) -> None:
        case.put_away()
        self._publish()

    def _answer(self, **facts: Any) -> Ranking:
        busy = facts["before"].score.members.any(axis=1)
        ranks = [
            self._rank(name, case, unaffected=self.kind == "agents" and not busy[place])
            for place, (name, case) in enumerate(zip(self.names, self.cases, strict=True))
            if case in self._answered
        ]
        # The largest loss first, or the largest gain. Of equals, what is proved comes first.
        sign = 1 if self.kind == "agents" else -1
        ranks.sort(key=lambda rank: (sign * rank.difference.amount, not rank.conflict))
        if self.kind == "resources":
            ranks = [self._with_reason(rank, facts["before"]) for rank in ranks]
        return Ranking(
            kind=self.kind,
            factor=self.factor,
            about=self.about,
            asked=len(self.cases),
            ranks=tuple(ranks),
            **facts,
        )

    def _with_reason(self, rank: Rank, before: Solution) -> Rank:
        if rank.difference.amount <= 0:
            return rank
        place = self.names.index(rank.name)
        return replace(rank, reason=why_more_helps(before, self.cases[place].plan, place))

    def _rank(self, name: str, case: Case, unaffected: bool) -> Rank:
        """`unaffected` says that the change takes nothing that the base plan uses."""
        base, worth = self.base.worth, case.worth
        # The base plan may have improved since, and it holds wherever it still fits.
        if (unaffected or not case.can_hurt) and base.over(worth) > 0:
            worth = replace(base, bound=max(base.value, worth.bound))
        difference = Difference.between(base, worth, case.can_help, case.can_hurt)
        conflict = str(case.no_plan) if worth.bound == NO_PLAN else ""
        return Rank(name, worth.value, difference, case.change.dropped, conflict)


def default_iterations(instance: Instance, cases: int = 1) -> int:
    """For each search: more for a larger problem, fewer where there are many cases to search."""
    wanted = _ITERATIONS_PER_SEAT * len(instance.agents) * len(instance.tasks)
    most = min(_MOST_ITERATIONS, _MOST_ITERATIONS_IN_ALL // cases)
    return max(_FEWEST_ITERATIONS, min(wanted, most))


def _more_of_each_resource(instance: Instance, factor: float) -> list[tuple[str, Change]]:
    if not (isinstance(factor, Real) and 1 < factor < math.inf):
        raise InputError(f"factor: {factor!r} is not a number above 1; 1.25 means 25% more.")
    return [(name, Change(supply={name: factor})) for name in instance.resources]


def _each_rule_dropped(instance: Instance, about: str | None) -> list[tuple[str, Change]]:
    if groups := rule_groups(instance, about):
        return [(group_in_words(group, instance), Change(dropped=group)) for group in groups]
    if about is None:
        raise InputError(
            "The problem has no rules to rank. Rules are required tasks, pins, forbidden pairs, "
            "totals, and limits on members or tasks."
        )
    unknown = unknown_names("agent or task", [about], instance.agents + instance.tasks)
    raise InputError(next(unknown, f"No rule names '{about}'."))


def _starting_point(plan: Solution | Instance) -> tuple[Instance, Solution | None]:
    """A problem alone starts from the plan that serves nothing, unless its rules forbid that."""
    if isinstance(plan, Solution):
        return plan.instance, plan
    if not isinstance(plan, Instance):
        raise InputError("Start from a Solution, as ocsg.solve gives, or from an Instance.")
    nothing = np.zeros(plan.shape, dtype=np.int64)
    valid = not violations(plan, nothing)
    return plan, Solution(instance=plan, contributions=nothing) if valid else None


def _effort(
    instance: Instance, cases: int, seed: int, iterations: int | None, prove: float | None
) -> Effort:
    check_seed(seed)
    if prove is not None and not (isinstance(prove, Real) and 0 <= prove < math.inf):
        raise InputError(f"prove: {prove!r} is not a number of seconds, 0 or more.")
    if iterations is None:
        iterations = default_iterations(instance, cases)
    elif not (isinstance(iterations, Integral) and iterations >= 1):
        raise InputError(f"iterations: {iterations!r} is not a whole number above 0.")
    return Effort(int(seed), int(iterations), float(prove or 0))
