"""Random tensors through the paper's repair: differential evolution without the evolution."""

from functools import partial

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.instance import Instance
from ocsg.solvers.compiled.clock import own_time
from ocsg.solvers.compiled.kernel import kernel
from ocsg.solvers.de.fast_repair import Scratch, repair, scratch_for
from ocsg.solvers.de.operators import randomise, trial_keys
from ocsg.solvers.de.with_rules.extension import Extension, extension_for
from ocsg.solvers.de.with_rules.fitness import fitness_with_rules
from ocsg.solvers.de.with_rules.repair import repair_with_rules
from ocsg.solvers.interface import Context, Reports, Solver
from ocsg.solvers.plans.problem import Genes, Problem, gene_limits, problem_of, value_of
from ocsg.solvers.population.generations import (
    GENERATION,
    SLOT,
    Log,
    PopulationSettings,
    begin_slice,
    diversity_of,
    generations,
    note_generation,
    note_trial,
    slice_is_over,
)
from ocsg.solvers.readiness import memory_estimate, rehearsal


@kernel
def _sample(
    problem: Problem,
    extension: Extension | None,
    plans: Genes,
    values: Floats,
    limits: Genes,
    scratch: Scratch,
    seed: int,
    log: Log,
) -> None:
    """One slice. It draws as `de` does, so for one seed both start from the same plans."""
    flat_plans = plans.reshape(len(plans), -1)
    begin_slice(log)
    while True:
        slot = log.counts[SLOT]
        _, gene_key, repair_key = trial_keys(seed, log.counts[GENERATION], slot)
        randomise(flat_plans[slot], limits, gene_key)
        began = own_time(log.clock)
        if extension is None:
            repair(problem, plans[slot], repair_key, scratch)
            repaired = own_time(log.clock)
            values[slot] = value_of(problem, plans[slot], scratch.entries)
        else:
            repair_with_rules(problem, extension, plans[slot], repair_key, scratch)
            repaired = own_time(log.clock)
            values[slot] = fitness_with_rules(problem, extension, plans[slot], scratch.entries)
        note_trial(log, plans[slot], values[slot], repaired - began)
        if slot == len(plans) - 1:
            note_generation(log, values, diversity_of(plans))
        if slice_is_over(log):
            return


def _steps(instance: Instance, settings: PopulationSettings, context: Context) -> Reports:
    problem = problem_of(instance)
    limits = gene_limits(problem)
    plans = np.zeros((settings.population, *limits.shape), np.int32)
    values = np.zeros(settings.population)
    extension, scratch = extension_for(instance), scratch_for(problem)
    advance = partial(
        _sample, problem, extension, plans, values, limits.ravel(), scratch, context.seed
    )
    return generations(instance, settings, context, advance)


SOLVER = Solver(
    name="random",
    title="Random plans",
    summary="Draws plans at random, mends each with the paper's repair and keeps the best. "
    "Set beside differential evolution, it shows what evolution itself adds.",
    role="baseline",
    settings=PopulationSettings,
    steps=_steps,
    prepare=rehearsal(_steps, PopulationSettings(generations=1)),
    prepare_rules=rehearsal(_steps, PopulationSettings(generations=1), rules=True),
    memory=memory_estimate(tensors=1),
    generational=True,
)
