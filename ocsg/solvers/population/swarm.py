"""What the two particle swarms share: their memory, their pull, and how they take resources."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.plans.problem import Genes, Problem

Inertia = Annotated[
    float,
    Field(
        ge=0,
        le=1,
        title="Inertia",
        description="The share of its speed that a particle keeps from one round to the next.",
    ),
]
Attraction = Annotated[
    float,
    Field(
        ge=0,
        le=4,
        title="Attraction",
        description="How hard a particle is pulled towards its own best plan and the swarm's.",
    ),
]


class Swarm(NamedTuple):
    """A row per particle. Each row is flat: a membership matrix, or a tensor."""

    positions: Genes
    velocities: NDArray[np.float32]
    own_bests: Genes
    own_values: Floats
    plans: Genes  # The valid plan that each position last gave, in the layout of genes.


def new_swarm(problem: Problem, size: int, dimensions: int) -> Swarm:
    return Swarm(
        np.zeros((size, dimensions), np.int32),
        np.zeros((size, dimensions), np.float32),
        np.zeros((size, dimensions), np.int32),
        np.full(size, -np.inf),
        np.zeros((size, len(problem.demand), *problem.capacity.shape), np.int32),
    )


@kernel
def pull(key: int, place: int, to_own_best: int, to_leader: int) -> float:
    """The two distances of the velocity update, each weighted by its own draw from 0 to 1."""
    bits = subkey(key, place)
    return ((bits >> 32) * float(to_own_best) + (bits & 0x7FFFFFFF) * float(to_leader)) * 2.0**-31


@kernel
def leader_of(own_values: Floats) -> int:
    leader = 0
    for slot in range(len(own_values)):
        if own_values[slot] > own_values[leader]:
            leader = slot
    return leader


@kernel
def remember(swarm: Swarm, slot: int, value: float) -> None:
    """A position that ties replaces the particle's best, as a trial does in `de`."""
    if value >= swarm.own_values[slot]:
        swarm.own_values[slot] = value
        for place in range(swarm.positions.shape[1]):
            swarm.own_bests[slot, place] = swarm.positions[slot, place]


@inlined
def restock(problem: Problem, remainder: Genes, supply_left: Ints) -> None:
    for resource in range(remainder.shape[0]):
        supply_left[resource] = problem.supply[resource]
        for agent in range(remainder.shape[1]):
            remainder[resource, agent] = problem.capacity[resource, agent]


@inlined
def reserve(demand: Ints, task: int, supply_left: Ints) -> bool:
    """Set the task's demand aside, if the supply not yet promised to other tasks covers it."""
    covered = True
    for resource in range(len(supply_left)):
        covered &= demand[task, resource] <= supply_left[resource]
    for resource in range(len(supply_left)):
        supply_left[resource] -= demand[task, resource] * covered
    return covered


@inlined
def give(genes: Genes, remainder: Genes, task: int, agent: int, short: Ints) -> int:
    """The agent gives what it can of all that the task is short of. Returns the total given."""
    given = 0
    for resource in range(len(short)):
        amount = min(remainder[resource, agent], short[resource])
        genes[task, resource, agent] += amount
        remainder[resource, agent] -= amount
        short[resource] -= amount
        given += amount
    return given


@kernel
def give_in_proportion(
    genes: Genes, remainder: Genes, task: int, givers: Genes | Flags, short: Ints
) -> int:
    """The agents marked in `givers` share what the task is short of, in proportion to what they
    have left. Returns the total given."""
    given = 0
    for resource in range(len(short)):
        held = 0
        for agent in range(len(givers)):
            held += givers[agent] * remainder[resource, agent]
        for agent in range(len(givers)):
            own = givers[agent] * np.int64(remainder[resource, agent])
            if own == 0:
                continue
            # Its share of what is still to be shared, rounded, so that the shares add up.
            amount = (min(short[resource], held) * own + held // 2) // held
            genes[task, resource, agent] += amount
            remainder[resource, agent] -= amount
            short[resource] -= amount
            given += amount
            held -= own
    return given
