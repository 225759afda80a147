"""Gives the tasks as much as they can get, at any cost, by a maximum flow."""

import numpy as np
from numpy.typing import ArrayLike

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance

_SOURCE, _SINK = 0, 1


def filled_up(instance: Instance, members: Flags, total: Floats, begun: Ints) -> Ints:
    """Add to the amounts in `begun`, and move them down to the pins, until the tasks can get no
    more. Only these members (agents x tasks) are drawn on, and only up to these totals.

    The flow runs from an agent's total through its holding of a resource to a task's need of it.
    """
    # Slow to load, and most proofs need no flow of this kind.
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    capacity, demand, given = instance.capacity, instance.demand, begun.sum(axis=1)
    agent = 2 + np.arange(len(capacity))
    holding = agent[-1] + 1 + np.arange(capacity.size).reshape(capacity.shape)
    need = holding.max() + 1 + np.arange(demand.size).reshape(demand.shape)
    # Without a total, holdings hang on the source itself: their sum might not fit in 32 bits.
    limited = np.isfinite(total)
    owner = np.where(limited, agent, _SOURCE)[:, None]
    i, j, k = np.nonzero(members[..., None] & (capacity[:, None] > 0) & (demand > 0))
    arcs: list[tuple[ArrayLike, ArrayLike, ArrayLike]] = [  # Tails, heads and room.
        (_SOURCE, agent[limited], (total - given.sum(axis=1))[limited]),
        (owner, holding, capacity - given),
        (holding, owner, given),
        (holding[i, k], need[j, k], demand[j, k] - begun[i, j, k]),
        (need[j, k], holding[i, k], (begun - instance.pins)[i, j, k]),
        (need, _SINK, demand - begun.sum(axis=0)),
    ]
    tails, heads, room = (
        np.concatenate([part.ravel() for part in parts]).astype(np.int32)
        for parts in zip(*(np.broadcast_arrays(*arc) for arc in arcs), strict=True)
    )
    graph = csr_array((np.maximum(room, 0), (tails, heads)), shape=(need.max() + 1,) * 2)
    plan = np.array(begun)
    if len(i):
        plan[i, j, k] += maximum_flow(graph, _SOURCE, _SINK).flow[holding[i, k], need[j, k]]
    return plan
