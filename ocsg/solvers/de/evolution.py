"""The main loop of Gui et al. 2018, section 3.4."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.clock import own_time
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.de.fast_repair import Scratch, repair
from ocsg.solvers.de.operators import build_trial, randomise, trial_keys
from ocsg.solvers.de.with_rules.extension import Extension
from ocsg.solvers.de.with_rules.fitness import fitness_with_rules
from ocsg.solvers.de.with_rules.repair import repair_with_rules
from ocsg.solvers.plans.problem import Genes, Problem, gene_limits, value_of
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


class Population(NamedTuple):
    parents: Genes  # individuals x tasks x resources x agents
    values: Floats
    trials: Genes
    trial_values: Floats
    limits: Genes
    members: Ints


def new_population(problem: Problem, size: int) -> Population:
    limits = gene_limits(problem)
    return Population(
        np.zeros((size, *limits.shape), np.int32),
        np.full(size, -np.inf),  # So that generation 0, the random start, is always selected.
        np.zeros((size, *limits.shape), np.int32),
        np.zeros(size),
        limits.ravel(),
        np.empty(limits.shape[2], np.int64),
    )


@kernel
def evolve(
    problem: Problem,
    extension: Extension | None,
    population: Population,
    scratch: Scratch,
    seed: int,
    f: float,
    cr: float,
    log: Log,
) -> None:
    """Carry on from where `log` stands, for one slice. The paper has no `extension`."""
    size = len(population.values)
    flat_parents = population.parents.reshape(size, -1)
    flat_trials = population.trials.reshape(size, -1)
    begin_slice(log)
    while True:
        generation, slot = log.counts[GENERATION], log.counts[SLOT]
        donor_key, gene_key, repair_key = trial_keys(seed, generation, slot)
        if generation == 0:
            randomise(flat_trials[slot], population.limits, gene_key)
        else:
            build_trial(
                flat_trials[slot], flat_parents, slot, population.limits, f, cr, donor_key, gene_key
            )
        trial = population.trials[slot]
        began = own_time(log.clock)
        if extension is None:
            repair(problem, trial, repair_key, scratch)
            repaired = own_time(log.clock)
            value = value_of(problem, trial, population.members)
        else:
            repair_with_rules(problem, extension, trial, repair_key, scratch)
            repaired = own_time(log.clock)
            value = fitness_with_rules(problem, extension, trial, population.members)
        population.trial_values[slot] = value
        note_trial(log, trial, value, repaired - began)
        if slot == size - 1:
            _select(population)
            note_generation(log, population.values, diversity_of(population.parents))
        if slice_is_over(log):
            return


@inlined
def _select(population: Population) -> None:
    """Equation (6), maximising: a trial that ties replaces its target."""
    for slot in range(len(population.values)):
        if population.trial_values[slot] >= population.values[slot]:
            population.values[slot] = population.trial_values[slot]
            copy_genes(population.trials[slot], population.parents[slot])
