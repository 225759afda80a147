"""Random problems of the kind the paper experiments on, with rules and costs if asked."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ocsg.model.amounts import DECIMALS
from ocsg.model.arrays import Floats, Ints
from ocsg.model.errors import InputError
from ocsg.model.fields import fields_of
from ocsg.model.generator.additions import MAKERS, Draft
from ocsg.model.generator.planting import planted_plan
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT, check_seed, check_size
from ocsg.model.phrases import number

DEFAULT_RANGES = {
    "demand": (25, 45),
    "reward": (350, 420),
    "communication": (1, 5),
    "unit_cost": (1, 1),
}
# What `add` takes, each with what people call it.
ADDITIONS = {field.name: field.title for field in fields_of(Instance) if field.name in MAKERS}

_DEMAND, _REWARD, _SHARE, _UNIT_COST, _COMMUNICATION, _PLANTING, _ADDITION = range(7)
_SHARES = (0.3, 1.7)  # An agent's holding, against an even split.


def generate(
    agents: int,
    tasks: int,
    resources: int,
    supply: float = 1.0,
    seed: int = 1,
    *,
    demand: tuple[int, int] = DEFAULT_RANGES["demand"],
    reward: tuple[float, float] = DEFAULT_RANGES["reward"],
    communication: tuple[float, float] = DEFAULT_RANGES["communication"],
    unit_cost: tuple[float, float] = DEFAULT_RANGES["unit_cost"],
    add: str | Iterable[str] = (),
    least_cost: bool = False,
    decimals: int = 0,
) -> Instance:
    """A problem whose total supply of each resource is `supply` times its total demand.

    Ranges include both ends, and give whole numbers when both ends are whole. For one seed, a
    larger problem keeps the demands, rewards and costs of a smaller one, so that a sweep over one
    size changes nothing else.

    `add` is "all", or any of required, max_members, max_tasks, total, fixed_cost, allowed,
    delivery_cost, joining_cost and pins. With `least_cost`, every task is required and none has a
    reward. `decimals` is how many an amount has. The problem always has a valid plan.
    """
    check_size(agents, tasks, resources)
    check_seed(seed)
    ranges = {
        "demand": demand,
        "reward": reward,
        "communication": communication,
        "unit cost": unit_cost,
    }
    added = _additions_named(add)
    _check(supply, ranges, least_cost, decimals)
    steps = 10 ** int(decimals)  # Amounts are drawn as whole steps, so that their sums are exact.

    def draw(stream: int, span: tuple[float, float], rows: int, columns: int) -> Floats:
        streams = (np.random.default_rng([seed, stream, column]) for column in range(columns))
        return np.column_stack([_between(span, source.random(rows)) for source in streams])

    demands = draw(_DEMAND, (demand[0] * steps, demand[1] * steps), tasks, resources).astype(
        np.int64
    )
    shares = draw(_SHARE, _SHARES, agents, resources)
    totals = [_supplied(int(total), supply) for total in demands.sum(axis=0)]
    links = np.triu(draw(_COMMUNICATION, communication, agents, agents), 1)
    capacity = np.column_stack(list(map(_split, totals, shares.T)))
    rewards = draw(_REWARD, reward, tasks, 1).ravel()
    name = f"Generated {agents} × {tasks} × {resources}, supply {number(supply)}, seed {seed}"
    parts: dict[str, Any] = {
        "capacity": capacity / steps,
        "demand": demands / steps,
        "reward": rewards,
        "unit_cost": draw(_UNIT_COST, unit_cost, agents, resources),
        "communication": links + links.T,
    }
    if added:
        plan = planted_plan(capacity, demands, np.random.default_rng([seed, _PLANTING]))
        draft = Draft(capacity, demands, rewards, plan, steps)
        for stream, (addition, make) in enumerate(MAKERS.items()):
            if addition in added:
                parts |= make(draft, np.random.default_rng([seed, _ADDITION, stream]))
        name += ", with rules or costs"
    if least_cost:
        parts |= {"required": True, "reward": 0}
        name += ", at least cost"
    return Instance(name=name, **parts)


def _additions_named(add: str | Iterable[str]) -> set[str]:
    given = [add] if isinstance(add, str) or not isinstance(add, Iterable) else add
    names = [str(name).strip().lower().replace("-", "_") for name in given]
    for name in names:
        if name != "all" and name not in ADDITIONS:
            raise InputError(f"add: there is no '{name}'. Choose from all, {', '.join(ADDITIONS)}.")
    return set(ADDITIONS if "all" in names else names)


def _check(
    supply: float, ranges: dict[str, tuple[float, float]], least_cost: bool, decimals: int
) -> None:
    problems = [
        f"{name}: the range {low:g} to {high:g} must run upwards, between 0 and {MAX_AMOUNT:,}."
        for name, (low, high) in ranges.items()
        if not 0 <= low <= high <= MAX_AMOUNT
    ]
    if any(end % 1 for end in ranges["demand"]):
        problems.append("demand: the ends of the range must be whole numbers.")
    if not 0 < supply <= 1_000:
        problems.append(f"supply: {supply:g} must be above 0 and at most 1,000.")
    elif least_cost and supply < 1:
        problems.append(
            f"supply: {supply:g} must be at least 1, since a least-cost problem serves every task."
        )
    if decimals not in range(DECIMALS + 1):
        problems.append(f"decimals: {decimals!r} is not a whole number from 0 to {DECIMALS}.")
    if problems:
        raise InputError(*problems)


def _between(span: tuple[float, float], draws: Floats) -> Floats:
    low, high = span
    if low % 1 == 0 and high % 1 == 0:
        return low + np.floor(draws * (high - low + 1))
    decimals = max(2, 1 - math.floor(math.log10(high - low))) if high > low else 2
    return np.clip(np.round(low + draws * (high - low), decimals), low, high)


def _supplied(total_demand: int, supply: float) -> int:
    """Rounded away from the demand, so that a ratio off 1 never gives a tight problem."""
    exact = total_demand * Fraction(str(supply))
    return math.ceil(exact) if supply > 1 else math.floor(exact)


def _split(total: int, shares: Floats) -> Ints:
    edges = np.round(np.cumsum(shares) / shares.sum() * total).astype(np.int64)
    edges[-1] = total
    return np.diff(edges, prepend=0)
