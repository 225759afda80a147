"""Differential evolution with encoding repair, as in Gui et al. 2018.

To follow the paper, read in this order:

- `operators.py`: the random start, mutation and crossover; equations (7), (4) and (5).
- `plain_repair.py`: the repair of section 3.3, move by move; equations (8) to (11).
- `evolution.py`: the main loop of section 3.4, with selection; equation (6).

`fast_repair.py` is the same repair written for speed. `model/scoring.py` has equations (1) and (2).
`with_rules/` is our extension, and not in the paper.
"""

from functools import partial

from pydantic import Field

from ocsg.model.instance import Instance
from ocsg.solvers.de.evolution import Population, evolve, new_population
from ocsg.solvers.de.fast_repair import scratch_for
from ocsg.solvers.de.with_rules.extension import extension_for
from ocsg.solvers.interface import Context, Reports, Solver
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.population.generations import PopulationSettings, generations
from ocsg.solvers.readiness import memory_estimate, rehearsal


class DeSettings(PopulationSettings):
    f: float = Field(
        0.6,
        ge=0,
        le=2,
        title="Step size F",
        description="How much of the difference between two plans is added to a third. "
        "The paper uses 0.6.",
    )
    cr: float = Field(
        0.9,
        ge=0,
        le=1,
        title="Crossover rate Cr",
        description="The chance that a cell of a new plan comes from the mutant rather than from "
        "the old plan. The paper uses 0.9.",
    )


def steps(instance: Instance, settings: DeSettings, context: Context) -> Reports:
    population = new_population(problem_of(instance), settings.population)
    return evolving(instance, settings, context, population)


def evolving(
    instance: Instance, settings: DeSettings, context: Context, population: Population
) -> Reports:
    """The run on a population that the caller holds, and may look at between slices."""
    problem, extension = problem_of(instance), extension_for(instance)
    scratch = scratch_for(problem)
    advance = partial(
        evolve, problem, extension, population, scratch, context.seed, settings.f, settings.cr
    )
    return generations(instance, settings, context, advance)


SOLVER = Solver(
    name="de",
    title="Differential evolution",
    summary="The paper's algorithm: it breeds a population of plans and repairs each new one. "
    "Good for study and teaching; for real decisions use Search or Exact.",
    role="paper",
    settings=DeSettings,
    steps=steps,
    prepare=rehearsal(steps, DeSettings(generations=1)),
    prepare_rules=rehearsal(steps, DeSettings(generations=1), rules=True),
    memory=memory_estimate(tensors=2),  # A parent and its trial.
    generational=True,
)
