"""Answers, as immutable values."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ocsg.analysis.what_if.case import Worth
from ocsg.analysis.what_if.change import Change
from ocsg.model.solution import Solution

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["agents", "resources"]


@dataclass(frozen=True)
class Effort:
    """With the plan that was given, this repeats an answer, unless a proof ran out of time."""

    seed: int
    iterations: int  # Of each search.
    prove: float = 0.0  # Seconds that `exact` may spend on each case.


@dataclass(frozen=True)
class Difference:
    """In best value. Whatever search missed, the truth lies from `least` to `most`."""

    amount: float
    least: float
    most: float

    @property
    def proved(self) -> bool:
        return self.least == self.most

    @classmethod
    def between(cls, base: Worth, other: Worth, can_help: bool, can_hurt: bool) -> "Difference":
        amount = other.over(base)
        least = amount if base.proved else min(amount, other.value - base.bound)
        most = amount if other.proved else max(amount, other.bound - base.value)
        return cls(
            amount, least if can_hurt else max(least, 0.0), most if can_help else min(most, 0.0)
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer:
    before: Solution  # The base case: the plan that was given, unless a better one was found.
    given_value: float
    given_solver: str
    improved: bool  # Whether `before` is such a better one.
    effort: Effort
    finished: bool

    @property
    def nbytes(self) -> int:
        return self.before.nbytes + self.before.instance.nbytes


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario(Answer):
    """The best plans found before and after a change."""

    change: Change
    after: Solution

    @property
    def difference(self) -> Difference:
        change, instance = self.change, self.before.instance
        return Difference.between(
            Worth.of(self.before),
            Worth.of(self.after),
            change.can_help(instance),
            change.can_hurt(instance),
        )

    @property
    def nbytes(self) -> int:
        return super().nbytes + self.after.nbytes + self.after.instance.nbytes

    def table(self) -> "pd.DataFrame":
        """A row per figure: before, after and the change."""
        import pandas as pd

        table = pd.DataFrame({"before": _figures(self.before), "after": _figures(self.after)})
        table["change"] = table["after"] - table["before"]
        table.loc["Value", "change"] = self.difference.amount
        return table.rename_axis("figure").reset_index()


@dataclass(frozen=True)
class Rank:
    name: str
    value: float  # Without this agent, or with more of this resource.
    difference: Difference


@dataclass(frozen=True, eq=False, kw_only=True)
class Ranking(Answer):
    """What losing each agent would cost, or what more of each resource would bring."""

    kind: Kind
    factor: float  # On the supply of each resource in turn; 0 for agents.
    ranks: tuple[Rank, ...]  # The largest difference first. If stopped, only those answered.

    @property
    def nbytes(self) -> int:
        return super().nbytes + 300 * len(self.ranks)

    def table(self) -> "pd.DataFrame":
        """A row per agent or resource: the value then, the change, and the range it must lie in."""
        import pandas as pd

        rows = [
            (rank.name, rank.value, change.amount, change.least, change.most, change.proved)
            for rank in self.ranks
            for change in [rank.difference]
        ]
        columns = [self.kind[:-1], "value", "change", "least", "most", "proved"]
        return pd.DataFrame(rows, columns=columns)


def _figures(plan: Solution) -> dict[str, float]:
    accounts, resources = plan.score, plan.instance.resources
    idle = zip(resources, plan.remainders.sum(axis=0), strict=True)
    return {
        "Value": plan.value,
        "Tasks served": accounts.served.sum(),
        "Rewards": accounts.reward.sum(),
        **{cost.label: cost.total for cost in accounts.costs},
        "Agents on several tasks": (accounts.members.sum(axis=1) > 1).sum(),
        **{f"Idle {resource}": units for resource, units in idle},
    }
