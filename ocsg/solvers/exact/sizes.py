"""What a problem's size allows: the methods of proof, their memory, and the search's budget."""

import math
from typing import NamedTuple

import numpy as np

from ocsg.model.instance import Instance

MOST_ENTRIES = 600_000  # In the MILP's matrix. Beyond, not even its first bound comes in time.
_FEW_PAIRS = 60  # Up to here the MILP is done before the pricing code has loaded.
_MOST_PRICED_AGENTS = 100
_MOST_PRICED_HOLDINGS = 1_000
_MOST_PRICED_CELLS = 20_000
_MOST_PRICED_COALITIONS = 10**9  # With more, one round of pricing outlasts the usual time limit.


class Methods(NamedTuple):
    pricing: bool
    whole_model: bool
    small: bool = False  # The MILP alone is quickest.

    @property
    def any(self) -> bool:
        return self.pricing or self.whole_model


def methods_for(instance: Instance) -> Methods:
    agents, tasks, resources = instance.shape
    pricing = (
        _pairs(instance) > 0
        and agents <= _MOST_PRICED_AGENTS
        and agents * resources <= _MOST_PRICED_HOLDINGS
        and agents * tasks * resources <= _MOST_PRICED_CELLS
        and _likely_coalitions(instance) <= _MOST_PRICED_COALITIONS
    )
    return Methods(pricing, model_entries(instance) <= MOST_ENTRIES, _pairs(instance) <= _FEW_PAIRS)


def model_entries(instance: Instance) -> int:
    return 5 * math.prod(instance.shape) + _pairs(instance) * (11 + 2 * len(instance.resources))


def prover_bytes(instance: Instance) -> int:
    """The process itself, Numba and the coalitions, and the MILP with its tree."""
    methods = methods_for(instance)
    if not methods.any:
        return 0
    megabytes = 200 if methods.small or not methods.pricing else 300
    return megabytes * 2**20 + 500 * model_entries(instance) * methods.whole_model


def search_iterations(instance: Instance) -> int:
    """A blink for a tiny problem, and about a second for one of the paper's size."""
    agents, tasks, _ = instance.shape
    return max(20_000, 300 * (agents * tasks) ** 2)


def _likely_coalitions(instance: Instance) -> int:
    """Over all tasks, how many coalitions have the size that typical holdings call for."""
    usable = np.minimum(instance.capacity[:, None], instance.demand).astype(float)
    # Weighted by themselves, so that agents who hold next to nothing do not count.
    typical = (usable**2).sum(axis=0) / np.maximum(usable.sum(axis=0), 1)
    sizes = np.ceil(instance.demand / np.maximum(typical, 1)).max(axis=1)
    return sum(math.comb(len(usable), int(min(size, len(usable) // 2))) for size in sizes)


def _pairs(instance: Instance) -> int:
    agents, tasks, _ = instance.shape
    return tasks * math.comb(agents, 2) if instance.communication.any() else 0
