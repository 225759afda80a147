"""Answers, as immutable values."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.worth import NO_PLAN, Difference, Worth
from ocsg.model.aim import MOST_VALUE, Aim, aim_of
from ocsg.model.amounts import rounded
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.money import Money
from ocsg.model.rules import Rule
from ocsg.model.solution import Solution

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["agents", "resources", "rules"]

IDLE = "Idle"  # Begins each figure that is an amount of a resource.
COUNTS = _SERVED, _OVERLAPPING = "Tasks served", "Agents on several tasks"  # The rest are money.
_BYTES_PER_RANK, _BYTES_PER_RULE = 300, 150


@dataclass(frozen=True)
class Effort:
    """With the plan that was given, this repeats an answer, unless a proof ran out of time."""

    seed: int
    iterations: int  # Of each search.
    prove: float = 0.0  # Seconds that `exact` may spend on each case.


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer:
    before: Solution  # The base case: the plan that was given, unless a better one was found.
    given_value: float | None  # None if there was no plan to start from.
    given_solver: str
    improved: bool  # Whether `before` is such a better one.
    effort: Effort
    finished: bool

    @property
    def aim(self) -> Aim:
        """Whether people are shown its values as they are, or as total costs."""
        return aim_of(self.before.instance)

    @property
    def money(self) -> Money:
        return self.before.instance.money

    @property
    def findings(self) -> dict[str, tuple[float, Difference]]:
        """By case: the value after its change, and the difference that it makes."""
        raise NotImplementedError

    def is_surer_than(self, other: "Answer") -> bool:
        """For two answers to one question: this knows all that the other does, and more."""
        return self._knows_as_much_as(other) and not other._knows_as_much_as(self)

    def _knows_as_much_as(self, other: "Answer") -> bool:
        own = self.findings
        return self.before.value >= other.before.value and all(
            case in own and own[case][0] >= value and own[case][1].lies_within(difference)
            for case, (value, difference) in other.findings.items()
        )

    @property
    def nbytes(self) -> int:
        return self.before.nbytes + self.before.instance.nbytes


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario(Answer):
    """The best plans found before and after a change. It has either `after` or `no_plan`."""

    change: Change
    changed: Instance  # The problem after the change.
    after: Solution | None
    no_plan: NoPlanError | None = None

    @property
    def aim(self) -> Aim:
        return MOST_VALUE if self.changed.reward.any() else super().aim

    @property
    def money(self) -> Money:
        before = super().money
        return replace(before, decimals=max(before.decimals, self.changed.money.decimals))

    @property
    def subject(self) -> tuple[object, ...]:
        """The same for two answers to one question."""
        return self.before.instance, self.change

    @property
    def findings(self) -> dict[str, tuple[float, Difference]]:
        return {"": (self.after.value if self.after else NO_PLAN, self.difference)}

    @cached_property
    def difference(self) -> Difference:
        problems = self.before.instance, self.changed
        if self.no_plan:
            after = Worth(NO_PLAN, NO_PLAN if self.no_plan.proved else math.inf)
        else:
            assert self.after is not None
            after = Worth.of(self.after)
        return Difference.between(
            Worth.of(self.before),
            after,
            self.change.can_help(*problems),
            self.change.can_hurt(*problems),
        )

    @property
    def nbytes(self) -> int:
        return super().nbytes + self.changed.nbytes + (self.after.nbytes if self.after else 0)

    def table(self) -> "pd.DataFrame":
        """A row per figure: before, after and the change. Without a plan after, those are NaN."""
        import pandas as pd

        aim, after = self.aim, self.after
        table = pd.DataFrame({"before": _figures(self.before, aim)})
        if self.changed.has_rules and not self.before.instance.communication.any():
            table = table.drop("Communication cost")  # Most problems with rules have none.
        table["after"] = pd.Series(_figures(after, aim)) if after else math.nan
        # Twelve digits leave out the noise of sums, which would show as a change.
        same = (table["after"] - table["before"]).abs() <= 1e-12 * table["before"].abs()
        table["change"] = (table["after"] - table["before"]).mask(same, 0.0)
        if after:
            table.loc[aim.label, "change"] = aim.sign * self.difference.amount + 0.0
        return table.rename_axis("figure").reset_index()


@dataclass(frozen=True)
class Rank:
    name: str  # Of the agent or the resource, or the rule in words.
    value: float  # After the change; minus infinity without a plan.
    difference: Difference
    rules: tuple[Rule, ...] = ()  # Those that were dropped.
    conflict: str = ""  # Why no valid plan is left, if that is proved.
    reason: str = ""  # Why more of a resource helps, although some of it is left over.

    @property
    def has_plan(self) -> bool:
        return self.value > NO_PLAN

    def narrowed(self, base: Worth) -> "Rank":
        """With the range that a tighter bound on the base case leaves."""
        old = self.difference
        least = old.amount if base.proved else min(old.amount, self.value - base.bound)
        return replace(self, difference=replace(old, least=max(old.least, least)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Ranking(Answer):
    """What losing each agent would cost, or what more of each resource or dropping each rule would
    bring."""

    kind: Kind
    factor: float  # On the supply of each resource in turn; 0 for the other kinds.
    about: str | None = None  # The agent or task to whose rules it is confined.
    asked: int  # How many ranks a finished answer has.
    # The largest loss or gain first, after those without a plan. If stopped, only those answered.
    ranks: tuple[Rank, ...]

    @property
    def subject(self) -> tuple[object, ...]:
        """The same for two answers to one question."""
        return self.before.instance, self.kind, self.factor, self.about

    @property
    def findings(self) -> dict[str, tuple[float, Difference]]:
        return {rank.name: (rank.value, rank.difference) for rank in self.ranks}

    @property
    def nbytes(self) -> int:
        ranks = (_BYTES_PER_RANK + _BYTES_PER_RULE * len(rank.rules) for rank in self.ranks)
        return super().nbytes + sum(ranks)

    def table(self) -> "pd.DataFrame":
        """A row per rank: the value then, the change, and the range it must lie in.

        Where there is no plan the figures are NaN, and `proved` says whether none exists.
        """
        import pandas as pd

        rows = [
            (rank.name, rank.value, change.amount, change.least, change.most, change.proved)
            for rank in self.ranks
            for change in [rank.difference]
        ]
        figures = ["value", "change", "least", "most"]
        table = pd.DataFrame(rows, columns=[self.kind[:-1], *figures, "proved"])
        if self.before.instance.must_serve.any():
            table["has_plan"] = [rank.has_plan for rank in self.ranks]
            table.loc[~table["has_plan"], figures] = math.nan
        return table


def _figures(plan: Solution, aim: Aim) -> dict[str, float]:
    accounts, resources = plan.score, plan.instance.resources
    idle = zip(resources, rounded(plan.remainders.sum(axis=0)), strict=True)
    return {
        aim.label: aim.sign * plan.value + 0.0,
        _SERVED: accounts.served.sum(),
        **({"Rewards": accounts.reward.sum()} if aim is MOST_VALUE else {}),
        **{cost.label: cost.total for cost in accounts.costs},
        _OVERLAPPING: (accounts.members.sum(axis=1) > 1).sum(),
        **{f"{IDLE} {resource}": units for resource, units in idle},
    }
