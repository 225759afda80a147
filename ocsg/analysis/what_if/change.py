"""What is different in a scenario, and the problem that it makes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT, MAX_MONEY
from ocsg.model.phrases import listed, number


@dataclass(frozen=True, kw_only=True)
class Change:
    """The changed problem keeps its shape, so that plans compare cell by cell: an agent that drops
    out stays listed, with nothing to give."""

    without: tuple[str, ...] = ()
    supply: Mapping[str, float] = field(default_factory=dict)  # Resource: factor on its supply.
    reward: Mapping[str, float] = field(default_factory=dict)  # Task: its new reward.
    communication: float = 1.0  # A factor on every pair's cost.
    disjoint: bool = False  # Each agent may join one coalition at most.

    def check(self, instance: Instance) -> None:
        if problems := list(self._problems(instance)):
            raise InputError(*problems)

    def applied_to(self, instance: Instance) -> Instance:
        if self == Change(disjoint=self.disjoint):
            return instance
        capacity, reward = instance.capacity.copy(), instance.reward.copy()
        for resource, factor in self.supply.items():
            column = instance.resources.index(resource)
            capacity[:, column] = _scaled(capacity[:, column], factor)
        capacity[[instance.agents.index(agent) for agent in self.without]] = 0
        for task, amount in self.reward.items():
            reward[instance.tasks.index(task)] = amount
        communication = instance.communication
        if self.communication != 1:
            communication = _decimal(communication * float(self.communication))
        return replace(instance, capacity=capacity, reward=reward, communication=communication)

    def can_help(self, instance: Instance) -> bool:
        """If not, the best value cannot rise."""
        return any(pull > 0 for pull in self._pulls(instance))

    def can_hurt(self, instance: Instance) -> bool:
        """If not, the best value cannot fall."""
        return any(pull < 0 for pull in self._pulls(instance))

    def in_words(self, instance: Instance) -> str:
        """What follows 'What if', as in 'we lose North'."""
        parts = []
        if self.without:
            parts.append(f"we lose {listed(self.without)}")
        for resource, factor in self.supply.items():
            held = instance.capacity[:, instance.resources.index(resource)]
            parts.append(
                f"the supply of {resource} is {_scaled(held, factor).sum():,} "
                f"instead of {held.sum():,}"
            )
        for task, amount in self.reward.items():
            was = instance.reward[instance.tasks.index(task)]
            parts.append(f"{task} pays {number(amount)} instead of {number(was)}")
        if self.communication != 1:
            percent = number(round(abs(self.communication - 1) * 100, 9))
            way = "more" if self.communication > 1 else "less"
            parts.append(f"communication costs {percent}% {way}")
        if self.disjoint:
            parts.append("each agent may work on one task only")
        return listed(parts) or "nothing changes"

    def _pulls(self, instance: Instance) -> Iterator[float]:
        yield -bool(self.without or self.disjoint)
        yield 1 - self.communication
        yield from (factor - 1 for factor in self.supply.values())
        for task, amount in self.reward.items():
            yield amount - instance.reward[instance.tasks.index(task)]

    def _problems(self, instance: Instance) -> Iterator[str]:
        for key, kind in ("supply", "resource"), ("reward", "task"):
            if not isinstance(getattr(self, key), Mapping):
                yield f"{key} must be a dictionary from {kind} names to numbers."
                return
        for kind, asked, known in (
            ("agent", self.without, instance.agents),
            ("resource", self.supply, instance.resources),
            ("task", self.reward, instance.tasks),
        ):
            for name in asked:
                if name not in known:
                    near = get_close_matches(str(name), known, 1)
                    hint = f" Did you mean '{near[0]}'?" if near else ""
                    yield f"There is no {kind} {name!r}.{hint}"
        figures: list[tuple[str, Any]] = [("The factor on communication", self.communication)]
        figures += [(f"The factor on '{name}'", factor) for name, factor in self.supply.items()]
        figures += [(f"The reward of '{name}'", amount) for name, amount in self.reward.items()]
        for place, figure in figures:
            if not (isinstance(figure, Real) and 0 <= float(figure) <= MAX_MONEY):
                yield f"{place}: {figure!r} is not a number from 0 to {MAX_MONEY:g}."


def _scaled(held: Ints, factor: float) -> Ints:
    """Each holding in proportion. The total is rounded away from the old one, so it does change."""
    exact = Fraction(f"{float(factor):.12g}")
    shares = [min(amount * exact, Fraction(MAX_AMOUNT)) for amount in held.tolist()]
    total = math.ceil(sum(shares)) if exact > 1 else math.floor(sum(shares))
    whole = np.array([math.floor(share) for share in shares], dtype=np.int64)
    by_remainder = sorted(range(len(shares)), key=lambda agent: -(shares[agent] % 1))
    whole[by_remainder[: total - whole.sum()]] += 1
    return whole


def _decimal(costs: Any) -> Any:
    """3 × 1.1 as 3.3, not 3.3000000000000003: the problem may be adopted, shown and saved."""
    distinct, places = np.unique(costs, return_inverse=True)
    return np.array([float(f"{cost:.15g}") for cost in distinct])[places].reshape(costs.shape)
