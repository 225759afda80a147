"""The solver's own populations, and how each plan of a generation is made, stage by stage."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.solvers.compiled.draws import uniform
from ocsg.solvers.de import SOLVER, DeSettings, evolving
from ocsg.solvers.de.evolution import new_population
from ocsg.solvers.de.fast_repair import lot, repair, scratch_for
from ocsg.solvers.de.operators import mutant_gene, pick_donors, randomise, takes_mutant, trial_keys
from ocsg.solvers.de.plain_repair import trace_repair
from ocsg.solvers.interface import Context
from ocsg.solvers.plans.problem import (
    Genes,
    contributions_of,
    gene_limits,
    genes_of,
    problem_of,
    value_of,
)

PAPER = DeSettings.model_validate({})


@dataclass(frozen=True)
class Plans:
    """A population: valid plans and their values."""

    tensors: list[Ints]
    values: Floats


@dataclass(frozen=True)
class Challenger:
    """One target's challenger, from its donors to its value."""

    donors: tuple[int, int, int]
    mutant: Ints
    draws: Floats  # Each cell's number between 0 and 1, which is compared with Cr.
    mask: Flags  # True where the trial takes the mutant's cell.
    crossed: Ints
    repaired: Ints
    value: float
    wins: bool


def populations(instance: Instance, seed: int, changes: Mapping[str, float]) -> Iterator[Plans]:
    """The population of a real run after each generation, from generation 0.

    Its settings are the paper's, but for `changes`.
    """
    settings = DeSettings.model_validate(changes)
    population = new_population(problem_of(instance), settings.population)
    for report in evolving(instance, settings, Context(seed, most_steps=1), population):
        # A slice can run out of time in the middle of a generation.
        evaluations = round(report.progress * settings.population * (settings.generations + 1))
        if evaluations % settings.population == 0:
            yield Plans(list(map(contributions_of, population.parents)), population.values.copy())


def cell_limits(instance: Instance) -> Ints:
    return contributions_of(gene_limits(problem_of(instance)))


def random_tensor(
    instance: Instance, seed: int, generation: int = 0, slot: int = 0
) -> tuple[Ints, int]:
    """Equation (7), and the key of its repair. By default, the first tensor that a run draws."""
    limits = gene_limits(problem_of(instance))
    genes = np.zeros_like(limits)
    _, gene_key, repair_key = trial_keys(seed, generation, slot)
    randomise(genes.reshape(-1), limits.ravel(), gene_key)
    return contributions_of(genes), repair_key


def random_plans(instance: Instance, seed: int, generation: int) -> Plans:
    """What the solver `random` tries in one generation."""
    drawn = (random_tensor(instance, seed, generation, slot) for slot in range(PAPER.population))
    tensors, values = zip(*(repaired(instance, *each) for each in drawn), strict=True)
    return Plans(list(tensors), np.array(values))


def repaired(instance: Instance, tensor: Ints, key: int) -> tuple[Ints, float]:
    """By the solver's own kernels: a value summed in another order could break a tie otherwise."""
    problem, genes = problem_of(instance), genes_of(tensor)
    repair(problem, genes, key, scratch_for(problem))
    value = value_of(problem, genes, np.empty(len(instance.agents), np.int64))
    return contributions_of(genes), value


def breed(
    instance: Instance, parents: Plans, seed: int, generation: int, f: float, cr: float
) -> list[Challenger]:
    """Equations (4) to (6) for every target. No draw depends on `f` or `cr`."""
    limits = gene_limits(problem_of(instance))
    trials = []
    for slot, target in enumerate(parents.tensors):
        donor_key, gene_key, repair_key = trial_keys(seed, generation, slot)
        donors = pick_donors(donor_key, slot, len(parents.tensors))
        mutant = _mutant([genes_of(parents.tensors[donor]) for donor in donors], float(f), limits)
        takes = [takes_mutant(gene_key, gene, float(cr)) for gene in range(limits.size)]
        drawn = [uniform(gene_key, gene) for gene in range(limits.size)]
        draws = np.reshape(drawn, limits.shape).transpose(2, 0, 1)  # From genes to cells.
        mask = contributions_of(np.reshape(takes, limits.shape)).astype(bool)
        crossed = np.where(mask, mutant, target)
        plan, value = repaired(instance, crossed, repair_key)
        wins = bool(value >= parents.values[slot])
        trials.append(Challenger(donors, mutant, draws, mask, crossed, plan, value, wins))
    return trials


def _mutant(donors: list[Genes], f: float, limits: Genes) -> Ints:
    cells = zip(*(genes.flat for genes in (*donors, limits)), strict=True)
    genes = [mutant_gene(first, second, third, f, limit) for first, second, third, limit in cells]
    return contributions_of(np.reshape(genes, limits.shape))


@cache
def prepare() -> None:
    """Compile or load the kernels that the lessons call from Python."""
    instance = generate(2, 2, 2)
    SOLVER.prepare()
    breed(instance, random_plans(instance, 0, 0), 0, 1, PAPER.f, PAPER.cr)
    trace_repair(instance, *random_tensor(instance, 0))
    lot(0, 0, 0, 0)
