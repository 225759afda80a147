"""Random rules and costs. Every rule is one that the planted plan keeps."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.errors import InputError

# The share of tasks, agents or pairs that a rule applies to. Limiting only half leaves the others
# to take up what is left over, without which a tight problem is a puzzle with one answer.
_REQUIRED, _PINNED, _LIMITED, _FORBIDDEN = 0.25, 0.2, 0.5, 0.3
# How far an agent with a total can exceed its holding of one resource, by giving less of others.
_VERSATILITY = 1.5
# What each further cost takes of a task's reward, on average, in the planted plan.
_COST_SHARE = 0.1
_COST_SPREAD = (0.2, 1.8)

Parts = dict[str, Any]


@dataclass(frozen=True)
class Draft:
    """A problem without rules and its planted plan. Amounts are counted in whole steps."""

    capacity: Ints
    demand: Ints
    reward: Floats
    plan: Ints
    steps_per_unit: int

    @cached_property
    def members(self) -> Flags:
        return np.asarray(self.plan.any(axis=2))

    @cached_property
    def served(self) -> Flags:
        return np.asarray(self.members.any(axis=0))

    @property
    def units_per_task(self) -> float:
        return max(1.0, float(self.demand.sum(axis=1).mean())) / self.steps_per_unit

    @property
    def cost_per_task(self) -> float:
        """What one further cost should come to. Without rewards, a unit counts as one."""
        return _COST_SHARE * (float(self.reward.mean()) or self.units_per_task)

    def check_served(self, name: str) -> None:
        if not self.served.any():
            raise InputError(
                f"{name}: no task needs an amount that the agents can supply. "
                "Raise the supply or the demand, or leave this rule out."
            )


def _required(draft: Draft, rng: Generator) -> Parts:
    """They pay nothing: a task that pays well would be served without the rule."""
    draft.check_served("required")
    required = _some(draft.served, _REQUIRED, rng)
    return {"required": required, "reward": np.where(required, 0, draft.reward)}


def _max_members(draft: Draft, rng: Generator) -> Parts:
    return {"max_members": _limits(draft.members.sum(axis=0), draft.demand.sum(axis=1))}


def _max_tasks(draft: Draft, rng: Generator) -> Parts:
    return {"max_tasks": _limits(draft.members.sum(axis=1), draft.capacity.sum(axis=1))}


def _total(draft: Draft, rng: Generator) -> Parts:
    """Its holdings become an agent's total, so that the supply as a whole stays as asked."""
    return {
        "total": draft.capacity.sum(axis=1) / draft.steps_per_unit,
        "capacity": np.ceil(draft.capacity * _VERSATILITY) / draft.steps_per_unit,
    }


def _allowed(draft: Draft, rng: Generator) -> Parts:
    return {"allowed": ~_some(~draft.members, _FORBIDDEN, rng)}


def _pins(draft: Draft, rng: Generator) -> Parts:
    """Two members of a task, each at half of its gift. One alone would cost a plan little."""
    draft.check_served("pins")
    pins = np.zeros(draft.plan.shape)
    for task in np.flatnonzero(_some(draft.served, _PINNED, rng)):
        agents = rng.permutation(np.flatnonzero(draft.members[:, task]))[:2]
        pins[agents, task] = np.ceil(draft.plan[agents, task] / 2)
    return {"pins": pins / draft.steps_per_unit}


def _fixed_cost(draft: Draft, rng: Generator) -> Parts:
    tasks_per_agent = max(1, draft.served.sum()) / max(1, draft.members.any(axis=1).sum())
    sizes = rng.uniform(*_COST_SPREAD, len(draft.capacity))
    return {"fixed_cost": _costs(sizes, draft.cost_per_task * tasks_per_agent)}


def _delivery_cost(draft: Draft, rng: Generator) -> Parts:
    """By distance, between random places in a square."""
    agents, tasks = rng.random((len(draft.capacity), 1, 2)), rng.random((len(draft.demand), 2))
    distances = np.linalg.norm(agents - tasks, axis=2)
    return {"delivery_cost": _costs(distances, draft.cost_per_task / draft.units_per_task)}


def _joining_cost(draft: Draft, rng: Generator) -> Parts:
    tasks_per_member = max(1, draft.served.sum()) / max(1, draft.members.sum())
    sizes = rng.uniform(*_COST_SPREAD, draft.members.shape)
    return {"joining_cost": _costs(sizes, draft.cost_per_task * tasks_per_member)}


# By the name of the field that each fills. A place in this list picks a random stream, so add to
# its end.
MAKERS: dict[str, Callable[[Draft, Generator], Parts]] = {
    "required": _required,
    "max_members": _max_members,
    "max_tasks": _max_tasks,
    "total": _total,
    "fixed_cost": _fixed_cost,
    "allowed": _allowed,
    "delivery_cost": _delivery_cost,
    "joining_cost": _joining_cost,
    "pins": _pins,
}


def _some(candidates: Flags, share: float, rng: Generator) -> Flags:
    """A random share of the candidates, rounded up."""
    places = rng.permutation(np.flatnonzero(candidates))
    chosen = np.zeros(candidates.shape, dtype=bool)
    chosen.flat[places[: math.ceil(share * len(places))]] = True
    return chosen


def _limits(planted: Ints, units: Ints) -> Floats:
    """The planted plan's counts, for those where they pinch most: with most units to each."""
    counts = np.maximum(planted, 1)
    limited = np.argsort(-units / counts, kind="stable")[: math.ceil(_LIMITED * len(counts))]
    limits = np.full(len(counts), np.inf)
    limits[limited] = counts[limited]
    return limits


def _costs(sizes: Floats, mean: float) -> Floats:
    """In proportion to `sizes`, and rounded so that the mean has two digits."""
    return np.round(sizes * mean / sizes.mean(), 1 - math.floor(math.log10(mean)))
