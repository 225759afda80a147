"""The binary particle swarm of Kennedy and Eberhart, over membership matrices."""

import numpy as np

from ocsg.solvers.compiled.clock import own_time
from ocsg.solvers.compiled.draws import uniform
from ocsg.solvers.compiled.kernel import kernel
from ocsg.solvers.de.operators import trial_keys
from ocsg.solvers.plans.problem import Problem, value_of
from ocsg.solvers.population.generations import (
    GENERATION,
    SLOT,
    Log,
    begin_slice,
    copy_genes,
    diversity_of,
    note_generation,
    note_trial,
    slice_is_over,
)
from ocsg.solvers.population.swarm import Swarm, leader_of, pull, remember
from ocsg.solvers.virtual_coalition.repair import Ledger, repair


@kernel
def fly(
    problem: Problem,
    swarm: Swarm,
    ledger: Ledger,
    seed: int,
    inertia: float,
    attraction: float,
    top_speed: float,
    keep_position: bool,
    log: Log,
) -> None:
    """Carry on from where `log` stands, for one slice."""
    size, tasks = swarm.plans.shape[:2]
    matrices = swarm.positions.reshape(size, tasks, -1)
    spare = np.empty_like(matrices[0])
    begin_slice(log)
    while True:
        generation, slot = log.counts[GENERATION], log.counts[SLOT]
        pull_key, bit_key, repair_key = trial_keys(seed, generation, slot)
        if generation > 0:
            _accelerate(swarm, slot, inertia, attraction, top_speed, pull_key)
        _draw_bits(swarm, slot, bit_key)
        plan, listed = swarm.plans[slot], matrices[slot]
        if keep_position:  # The repair writes into the matrix that it is given.
            copy_genes(listed, spare)
            listed = spare
        began = own_time(log.clock)
        repair(problem, listed, plan, repair_key, ledger)
        repaired = own_time(log.clock)
        value = value_of(problem, plan, ledger.virtual)
        remember(swarm, slot, value)
        note_trial(log, plan, value, repaired - began)
        if slot == size - 1:
            note_generation(log, swarm.own_values, diversity_of(swarm.plans))
        if slice_is_over(log):
            return


@kernel
def _accelerate(
    swarm: Swarm, slot: int, inertia: float, attraction: float, top_speed: float, key: int
) -> None:
    position, velocity = swarm.positions[slot], swarm.velocities[slot]
    own_best, leader = swarm.own_bests[slot], swarm.own_bests[leader_of(swarm.own_values)]
    for bit in range(len(position)):
        drawn = pull(key, bit, own_best[bit] - position[bit], leader[bit] - position[bit])
        speed = inertia * velocity[bit] + attraction * drawn
        velocity[bit] = min(max(speed, -top_speed), top_speed)


@kernel
def _draw_bits(swarm: Swarm, slot: int, key: int) -> None:
    """A bit is set with the logistic function of its velocity as the chance; at rest, a half."""
    position, velocity = swarm.positions[slot], swarm.velocities[slot]
    for bit in range(len(position)):
        position[bit] = uniform(key, bit) * (1 + np.exp(-velocity[bit])) < 1
