"""A valid plan for a problem, with what is known about it and how it was found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ocsg.model.aim import gap_between
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts
from ocsg.model.errors import InputError
from ocsg.model.frozen import Remade, read_only
from ocsg.model.history import COLUMNS, History
from ocsg.model.instance import Instance
from ocsg.model.scoring import Score, amount_costs, score
from ocsg.model.validation import violations

if TYPE_CHECKING:
    import pandas as pd


class _Claim(NamedTuple):
    """What was claimed of a plan, and of which problem and value."""

    bound: float | None
    proved_optimal: bool
    checksum: str
    disjoint: bool
    value: float


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solution(Remade):
    """Immutable, and checked when it is made. The value is always computed, never stored."""

    instance: Instance
    contributions: Amounts  # agents x tasks x resources
    solver: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)  # With `seed`, they repeat the run.
    seed: int | None = None
    bound: float | None = None
    proved_optimal: bool = False
    evaluations: int = 0
    seconds: float = 0.0
    stopped: bool = False  # By the user, before its budget was spent.
    notes: tuple[str, ...] = ()
    history: History = field(default_factory=History)
    _claim: _Claim | None = None

    def __post_init__(self) -> None:
        if problems := violations(self.instance, np.asarray(self.contributions)):
            raise InputError(*map(str, problems))
        contributions = np.array(rounded(self.contributions), self.instance.demand.dtype, order="C")
        vars(self).update(contributions=read_only(contributions), settings=dict(self.settings))
        self._drop_stale_claims()

    def _drop_stale_claims(self) -> None:
        """`dataclasses.replace` hands the old bound and proof on, whatever else it changes."""
        old = self._claim
        if old and (old.bound, old.proved_optimal) == (self.bound, self.proved_optimal):
            if (old.checksum, old.disjoint) != (self.instance.checksum, self.disjoint):
                vars(self).update(bound=None, proved_optimal=False)
            elif old.value != self.value:
                vars(self).update(proved_optimal=False)
        claim = None
        if self.proved_optimal or self.bound is not None:
            subject = self.instance.checksum, self.disjoint, self.value
            claim = _Claim(self.bound, self.proved_optimal, *subject)
        vars(self).update(_claim=claim)

    def with_bound(self, bound: float, proved_optimal: bool, note: str) -> "Solution":
        """As `replace` would give it, but the plan is shared and not checked again."""
        twin, notes = object.__new__(Solution), tuple(dict.fromkeys([*self.notes, note]))
        vars(twin).update(vars(self), bound=bound, proved_optimal=proved_optimal, notes=notes)
        vars(twin).update(_claim=None)
        twin._drop_stale_claims()
        return twin

    @cached_property
    def score(self) -> Score:
        return score(self.instance, self.contributions)

    @property
    def value(self) -> float:
        return self.score.total

    @property
    def remainders(self) -> Amounts:
        """What each agent has left: agents x resources."""
        return rounded(self.instance.capacity - self.contributions.sum(axis=1))

    @property
    def supply_in_use(self) -> float:
        """As a share of all that the agents can give."""
        supply = np.minimum(self.instance.capacity.sum(axis=1), self.instance.total).sum()
        return float(self.contributions.sum() / (supply or 1))

    @property
    def gap(self) -> float | None:
        """How far the value falls short of the bound, as a share; None without a bound."""
        return None if self.bound is None else gap_between(self.value, self.bound)

    @property
    def disjoint(self) -> bool:
        """Whether it was sought without overlap. Its bound then holds for such plans only."""
        return bool(self.settings.get("disjoint"))

    @property
    def guarantee(self) -> str:
        """What is proved about the value, in words; empty when nothing is."""
        among = " without overlap" if self.disjoint else ""
        if self.proved_optimal:
            return f"proved optimal{among}"
        if self.gap is None:
            return ""
        # Rounded up, so that the words never promise more than the bound does.
        percent = max(1, math.ceil(self.gap * 10_000)) / 100
        return f"within {percent:g}% of the best possible{among}"

    @property
    def nbytes(self) -> int:
        return self.contributions.nbytes + self.history.nbytes

    def allocation_table(self) -> "pd.DataFrame":
        """A row per amount given: task, agent, resource, amount, cost."""
        instance = self.instance
        tasks, agents, resources = np.nonzero(self.contributions.transpose(1, 0, 2))
        amounts = self.contributions[agents, tasks, resources]
        return _table(
            task=[instance.tasks[j] for j in tasks],
            agent=[instance.agents[i] for i in agents],
            resource=[instance.resources[k] for k in resources],
            amount=amounts,
            cost=amount_costs(instance, self.contributions)[agents, tasks, resources],
        )

    def coalition_table(self) -> "pd.DataFrame":
        """A row per task: its members and its accounts. Fixed costs belong to no task."""
        accounts, agents = self.score, self.instance.agents
        return _table(
            task=self.instance.tasks,
            served=accounts.served,
            members=[[agents[i] for i in np.flatnonzero(task)] for task in accounts.members.T],
            reward=accounts.reward,
            **{cost.key: cost.amounts for cost in accounts.task_costs},
            net=accounts.net,
            value=accounts.values,
        )

    def agent_table(self) -> "pd.DataFrame":
        """A row per agent and resource: capacity, given, left."""
        instance = self.instance
        return _table(
            agent=[agent for agent in instance.agents for _ in instance.resources],
            resource=instance.resources * len(instance.agents),
            capacity=instance.capacity.ravel(),
            given=rounded(self.contributions.sum(axis=1)).ravel(),
            left=self.remainders.ravel(),
        )

    def history_table(self) -> "pd.DataFrame":
        """A row per generation or step, with the figures that the solver reports."""
        table = _table(**{name: self.history[name] for name in COLUMNS})
        table = table.dropna(axis="columns", how="all")
        counts = [name for name in ("step", "evaluations") if name in table]
        return table.astype(dict.fromkeys(counts, "Int64"))

    def __repr__(self) -> str:
        return f"<Solution by {self.solver!r}: value {self.value:g}>"


def _table(**columns: Any) -> "pd.DataFrame":
    import pandas as pd  # Slow to import, and most commands need no table.

    return pd.DataFrame(columns)
