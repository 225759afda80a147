"""Random problems of the kind the paper experiments on."""

import math
from fractions import Fraction

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT, check_seed, check_size
from ocsg.model.phrases import number

DEFAULT_RANGES = {
    "demand": (25, 45),
    "reward": (350, 420),
    "communication": (1, 5),
    "unit_cost": (1, 1),
}

_DEMAND, _REWARD, _SHARE, _UNIT_COST, _COMMUNICATION = range(5)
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
) -> Instance:
    """A problem whose total supply of each resource is `supply` times its total demand.

    Ranges include both ends, and give whole numbers when both ends are whole. For one seed, a
    larger problem keeps the demands, rewards and costs of a smaller one, so that a sweep over one
    size changes nothing else.
    """
    check_size(agents, tasks, resources)
    check_seed(seed)
    ranges = {
        "demand": demand,
        "reward": reward,
        "communication": communication,
        "unit cost": unit_cost,
    }
    _check(supply, ranges)

    def draw(stream: int, span: tuple[float, float], rows: int, columns: int) -> Floats:
        streams = (np.random.default_rng([seed, stream, column]) for column in range(columns))
        return np.column_stack([_between(span, source.random(rows)) for source in streams])

    demands = draw(_DEMAND, demand, tasks, resources).astype(np.int64)
    shares = draw(_SHARE, _SHARES, agents, resources)
    totals = [_supplied(int(total), supply) for total in demands.sum(axis=0)]
    links = np.triu(draw(_COMMUNICATION, communication, agents, agents), 1)
    return Instance(
        name=f"Generated {agents} × {tasks} × {resources}, supply {number(supply)}, seed {seed}",
        capacity=np.column_stack(list(map(_split, totals, shares.T))),
        demand=demands,
        reward=draw(_REWARD, reward, tasks, 1).ravel(),
        unit_cost=draw(_UNIT_COST, unit_cost, agents, resources),
        communication=links + links.T,
    )


def _check(supply: float, ranges: dict[str, tuple[float, float]]) -> None:
    problems = [
        f"{name}: the range {low:g} to {high:g} must run upwards, between 0 and {MAX_AMOUNT:,}."
        for name, (low, high) in ranges.items()
        if not 0 <= low <= high <= MAX_AMOUNT
    ]
    if any(end % 1 for end in ranges["demand"]):
        problems.append("demand: the ends of the range must be whole numbers.")
    if not 0 < supply <= 1_000:
        problems.append(f"supply: {supply:g} must be above 0 and at most 1,000.")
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
