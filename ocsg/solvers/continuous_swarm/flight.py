"""A continuous particle swarm over contribution tensors, which restarts when it stalls."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.clock import own_time
from ocsg.solvers.compiled.draws import below, subkey, uniform
from ocsg.solvers.compiled.kernel import kernel
from ocsg.solvers.continuous_swarm.repair import Books, repair
from ocsg.solvers.de.operators import trial_keys
from ocsg.solvers.plans.problem import Genes, Problem, value_of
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

_RESTART_REACH = 0.5  # How far from the centroid a gene may land, as a share of its range.


class Motion(NamedTuple):
    inertia: float
    attraction: float
    patience: int
    keep_position: bool
    strict_best: bool


class Course(NamedTuple):
    """What the swarm as a whole keeps from one slice to the next."""

    limits: Genes  # The top of each gene's range, flat.
    centroid: Floats
    stalled: Ints  # One count: generations since the leader last improved.
    leading_value: Floats  # One value.


@kernel
def fly(
    problem: Problem,
    swarm: Swarm,
    course: Course,
    books: Books,
    seed: int,
    motion: Motion,
    log: Log,
) -> None:
    """Carry on from where `log` stands, for one slice."""
    begin_slice(log)
    while True:
        generation, slot = log.counts[GENERATION], log.counts[SLOT]
        member_key, gene_key, repair_key = trial_keys(seed, generation, slot)
        plan, position = swarm.plans[slot], swarm.positions[slot]
        if generation == 0:
            _start(position, course.limits, plan.shape, member_key, gene_key)
        elif course.stalled[0] >= motion.patience:
            _restart(swarm, slot, course, gene_key)
        else:
            _move(swarm, slot, course.limits, motion, gene_key)
        copy_genes(position.reshape(plan.shape), plan)
        began = own_time(log.clock)
        repair(problem, plan, repair_key, books)
        repaired = own_time(log.clock)
        if not motion.keep_position:
            copy_genes(plan, position.reshape(plan.shape))
        value = value_of(problem, plan, books.members)
        if value != swarm.own_values[slot] or not motion.strict_best:
            remember(swarm, slot, value)
        note_trial(log, plan, value, repaired - began)
        if slot == len(swarm.plans) - 1:
            note_generation(log, swarm.own_values, diversity_of(swarm.plans))
            _watch_for_stall(swarm, course, motion.patience)
        if slice_is_over(log):
            return


@kernel
def _start(
    position: Genes, limits: Genes, shape: tuple[int, ...], member_key: int, gene_key: int
) -> None:
    """A random membership matrix first, then random whole contributions for the members."""
    _, resources, agents = shape
    for gene in range(len(position)):
        membership = gene // (resources * agents) * agents + gene % agents
        joins = subkey(member_key, membership) & 1
        position[gene] = joins * below(gene_key, gene, limits[gene] + 1)


@kernel
def _move(swarm: Swarm, slot: int, limits: Genes, motion: Motion, key: int) -> None:
    position, velocity = swarm.positions[slot], swarm.velocities[slot]
    own_best, leader = swarm.own_bests[slot], swarm.own_bests[leader_of(swarm.own_values)]
    for gene in range(len(position)):
        here, limit = position[gene], float(limits[gene])
        drawn = pull(key, gene, own_best[gene] - here, leader[gene] - here)
        speed = motion.inertia * velocity[gene] + motion.attraction * drawn
        speed = min(max(speed, -limit), limit)
        velocity[gene] = speed
        position[gene] = min(max(np.rint(here + speed), 0.0), limit)


@kernel
def _restart(swarm: Swarm, slot: int, course: Course, key: int) -> None:
    position, velocity = swarm.positions[slot], swarm.velocities[slot]
    for gene in range(len(position)):
        limit = float(course.limits[gene])
        offset = (2 * uniform(key, gene) - 1) * max(_RESTART_REACH * limit, 1.0)
        position[gene] = min(max(np.rint(course.centroid[gene] + offset), 0.0), limit)
        velocity[gene] = 0.0


@kernel
def _watch_for_stall(swarm: Swarm, course: Course, patience: int) -> None:
    """After `patience` generations without a gain, find the centroid that the next restarts at."""
    leading = swarm.own_values[leader_of(swarm.own_values)]
    fresh = leading > course.leading_value[0] or course.stalled[0] >= patience
    course.stalled[0] = 0 if fresh else course.stalled[0] + 1
    course.leading_value[0] = leading
    if course.stalled[0] < patience:
        return
    size, total = len(swarm.own_values), swarm.own_values.sum()
    course.centroid.fill(0)
    for slot in range(size):
        weight = swarm.own_values[slot] / total if total > 0 else 1 / size
        for gene in range(len(course.centroid)):
            course.centroid[gene] += weight * swarm.own_bests[slot, gene]
