"""How many tensors a problem has, and how many of them are valid plans."""

import math
from functools import lru_cache
from itertools import product

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance

_MOST_TOTALS = 600  # The work grows with the square of this.


def tensor_count(instance: Instance, copies: int = 1) -> int:
    """The tensors in the range of equation (7), with `copies` of every agent."""
    limits = np.minimum(instance.capacity[:, None], instance.demand)
    return int(math.prod(int(limit) + 1 for limit in limits.flat) ** copies)


def countable(instance: Instance) -> bool:
    """Whether `plan_count` answers at once."""
    return all(math.prod((needs + 1).tolist()) <= _MOST_TOTALS for needs in instance.demand.T)


@lru_cache(maxsize=64)
def plan_count(instance: Instance, copies: int = 1) -> float:
    """The valid plans, those that leave tasks unserved among them. Exact up to 2 ** 53."""
    ways = [
        _ways_to_give(np.tile(holdings, copies), needs)
        for holdings, needs in zip(instance.capacity.T, instance.demand.T, strict=True)
    ]
    # A task that needs nothing gets the same whether it is served or not.
    choices = [(0, 1) if needs.any() else (0,) for needs in instance.demand]
    # Once it is settled which tasks are served, the resources do not depend on each other.
    return sum(
        math.prod(float(way[*(served * instance.demand[:, k])]) for k, way in enumerate(ways))
        for served in np.array(list(product(*choices)))
    )


def _ways_to_give(holdings: Ints, needs: Ints) -> Floats:
    """For one resource: in how many ways the agents can give the tasks each list of totals."""
    shape = tuple(needs + 1)
    ways = np.zeros(shape)
    ways.flat[0] = 1
    for holds in holdings:
        without, ways = ways, np.zeros(shape)
        for gifts in np.ndindex(shape):
            if sum(gifts) <= holds:
                higher = tuple(slice(gift, None) for gift in gifts)
                lower = tuple(slice(size - gift) for size, gift in zip(shape, gifts, strict=True))
                ways[higher] += without[lower]
    return ways
