"""What a problem's size allows: the methods of proof, their memory, and the search's budget."""

import math
from typing import NamedTuple

import numpy as np

from ocsg.model.instance import Instance

# The most entries in the pair MILP's matrix. Beyond this, not even its first bound comes in time.
MOST_ENTRIES = 600_000
# Up to this many tasks x pairs of agents, that MILP is done before the pricing code has loaded.
_FEW_PAIRS = 60


class _Size(NamedTuple):
    agents: int
    holdings: int  # Agents x resources: most rows of the linear program.
    cells: int  # Agents x tasks x resources.
    coalitions: int  # Of the likely size, over all tasks.

    def is_within(self, limits: "_Size") -> bool:
        return all(size <= limit for size, limit in zip(self, limits, strict=True))


# Up to here, the best prices are found in the usual time limit, and may lead to a proof.
_MOST_FOR_BEST_PRICES = _Size(agents=100, holdings=1_000, cells=20_000, coalitions=10**9)
# Up to here, relaxed pricing gains more on the bound than the search would gain in its time.
_MOST_FOR_ANY_PRICES = _Size(agents=200, holdings=2_000, cells=40_000, coalitions=10**16)

# About how many entries the rows of `formulation.py` have: per amount; per task and pair of agents;
# and per task, pair and resource.
_ENTRIES_PER_CELL, _ENTRIES_PER_PAIR, _ENTRIES_PER_PAIR_AND_RESOURCE = 5, 11, 2

# Rough allowances for the prover's memory: the process with HiGHS, the same with Numba and the
# listed coalitions, and the MILP with its search tree. If they are too low a server can run out of
# memory, and if too high it refuses runs that would fit.
_PLAIN_MEGABYTES, _PRICING_MEGABYTES, _BYTES_PER_ENTRY = 200, 300, 500

# The opening search's budget grows with the square of agents x tasks. A shorter search leaves the
# proof a poorer plan, and a longer one delays the proof of a plan that is already the best.
_FEWEST_ITERATIONS, _ITERATIONS_PER_SQUARED_SIZE = 20_000, 300
# Below this many agents x tasks, the search ends sooner once it stops improving. On such problems
# it soon has the best plan, and the proof finds any that it has missed.
_IMPATIENT_BELOW = 200


class Methods(NamedTuple):
    pricing: bool  # The proof by prices is affordable.
    whole_model: bool  # The pair MILP is affordable.
    small: bool = False  # The pair MILP alone is quickest.
    short_search: bool = False  # HiGHS is as good at finding plans, so it gets the time.
    relaxed: bool = False  # Pricing may not finish, so it settles for good prices and lower floors.

    @property
    def any(self) -> bool:
        return self.pricing or self.whole_model

    @property
    def starts_with_prices(self) -> bool:
        return self.pricing and not self.small


def methods_for(instance: Instance) -> Methods:
    agents, tasks, resources = instance.shape
    size = _Size(agents, agents * resources, agents * tasks * resources, coalitions=0)
    pricing = _pairs(instance) > 0 and size.is_within(_MOST_FOR_ANY_PRICES)
    if pricing:  # Counting the coalitions takes long on a huge problem.
        size = size._replace(coalitions=_likely_coalitions(instance))
        pricing = size.is_within(_MOST_FOR_ANY_PRICES)
    return Methods(
        pricing=pricing,
        whole_model=model_entries(instance) <= MOST_ENTRIES,
        small=_pairs(instance) <= _FEW_PAIRS,
        short_search=_suits_highs(instance),
        relaxed=pricing and not size.is_within(_MOST_FOR_BEST_PRICES),
    )


def model_entries(instance: Instance) -> int:
    per_pair = _ENTRIES_PER_PAIR + _ENTRIES_PER_PAIR_AND_RESOURCE * len(instance.resources)
    return _ENTRIES_PER_CELL * math.prod(instance.shape) + _pairs(instance) * per_pair


def prover_bytes(instance: Instance) -> int:
    """An estimate of the prover process's peak memory; 0 if none would be started."""
    methods = methods_for(instance)
    first_plan = 0
    if instance.must_serve.any():
        cells = instance.capacity.size * int(instance.must_serve.sum())
        entries = min(_ENTRIES_PER_CELL * cells, MOST_ENTRIES)
        first_plan = _PLAIN_MEGABYTES * 2**20 + _BYTES_PER_ENTRY * entries
    if not methods.any:
        return first_plan
    megabytes = _PRICING_MEGABYTES if methods.starts_with_prices else _PLAIN_MEGABYTES
    model = _BYTES_PER_ENTRY * model_entries(instance) * methods.whole_model
    return max(first_plan, megabytes * 2**20 + model)


def search_iterations(instance: Instance) -> int:
    """The opening search's budget: next to no time for a tiny problem, and about a second for one
    of the paper's size."""
    agents, tasks, _ = instance.shape
    rate = 1 if _suits_highs(instance) else _ITERATIONS_PER_SQUARED_SIZE
    return max(_FEWEST_ITERATIONS, rate * (agents * tasks) ** 2)


def search_patience(instance: Instance) -> float:
    """How many iterations without a better plan end the opening search."""
    agents, tasks, _ = instance.shape
    share = (agents * tasks / _IMPATIENT_BELOW) ** 2
    return max(_FEWEST_ITERATIONS, share * search_iterations(instance))


def _suits_highs(instance: Instance) -> bool:
    """Without pairs the MILP's bounds are strong, and it finds good plans by itself."""
    return instance.has_rules and not instance.communication.any()


def _likely_coalitions(instance: Instance) -> int:
    """Over all tasks, how many coalitions have the size that typical holdings call for."""
    usable = np.minimum(instance.capacity[:, None], instance.demand).astype(float)
    # Weighted by themselves, so that agents who hold next to nothing do not count.
    typical = (usable**2).sum(axis=0) / np.maximum(usable.sum(axis=0), 1)
    sizes = np.ceil(instance.demand / np.maximum(typical, 1)).max(axis=1)
    sizes = np.minimum(sizes, instance.max_members)
    return sum(math.comb(len(usable), int(min(size, len(usable) // 2))) for size in sizes)


def _pairs(instance: Instance) -> int:
    """Tasks x pairs of agents, or 0 if communication is free and pairs need no columns."""
    agents, tasks, _ = instance.shape
    return tasks * math.comb(agents, 2) if instance.communication.any() else 0
