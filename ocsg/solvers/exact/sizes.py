"""What a problem's size allows: the methods of proof, their memory, and the search's budget."""

import math
from typing import NamedTuple

from ocsg.model.instance import Instance

MOST_ENTRIES = 600_000  # In the MILP's matrix. Beyond, not even its first bound comes in time.
_FEW_PAIRS = 60  # Up to here the MILP is done before the pricing code has loaded.
_MOST_PRICED_AGENTS = 100
_MOST_PRICED_HOLDINGS = 1_000
_MOST_PRICED_CELLS = 20_000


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
    )
    return Methods(pricing, model_entries(instance) <= MOST_ENTRIES, _pairs(instance) <= _FEW_PAIRS)


def model_entries(instance: Instance) -> int:
    return 5 * math.prod(instance.shape) + _pairs(instance) * (11 + 2 * len(instance.resources))


def prover_bytes(instance: Instance) -> int:
    """The process itself, Numba and the coalitions, and the MILP with its tree."""
    pricing, whole_model, _ = methods_for(instance)
    if not (pricing or whole_model):
        return 0
    return (100 + 300 * pricing) * 2**20 + 700 * model_entries(instance) * whole_model


def search_iterations(instance: Instance) -> int:
    """A blink for a tiny problem, and about a second for one of the paper's size."""
    agents, tasks, _ = instance.shape
    return max(20_000, 300 * (agents * tasks) ** 2)


def _pairs(instance: Instance) -> int:
    agents, tasks, _ = instance.shape
    return tasks * math.comb(agents, 2) if instance.communication.any() else 0
