"""The paper's first baseline (Zhang et al. 2012), reconstructed from its outline."""

import math
from functools import cache, partial

from pydantic import Field

from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.solvers.interface import Context, Reports, Solver
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.population.generations import PopulationSettings, generations
from ocsg.solvers.population.swarm import Attraction, Inertia, new_swarm
from ocsg.solvers.virtual_coalition.flight import fly
from ocsg.solvers.virtual_coalition.repair import ledger_for


class VirtualCoalitionSettings(PopulationSettings):
    inertia: Inertia = 1.0
    attraction: Attraction = 2.0
    top_speed: float = Field(
        default=4.0,
        ge=0,
        le=20,
        title="Top speed",
        description="How sure a particle may become about a membership. At 4, a settled "
        "membership still flips about once in 56 rounds.",
    )
    pooled: bool = Field(
        default=False,
        title="Pooled surplus",
        description="A stricter reading of the outline: surplus can only be had from the virtual "
        "coalition as a whole, and all its members join a coalition that draws on it.",
    )


def _steps(instance: Instance, settings: VirtualCoalitionSettings, context: Context) -> Reports:
    agents, tasks, _ = instance.shape
    problem = problem_of(instance)
    swarm = new_swarm(problem, settings.population, tasks * agents)
    motion = settings.inertia, settings.attraction, settings.top_speed
    ledger = ledger_for(problem, pooled=settings.pooled)
    advance = partial(fly, problem, swarm, ledger, context.seed, *motion)
    return generations(instance, settings, context, advance)


@cache
def _prepare() -> None:
    list(_steps(generate(2, 2, 2), VirtualCoalitionSettings(generations=1), Context(seed=0)))


def _memory(instance: Instance, settings: VirtualCoalitionSettings) -> int:
    # A plan and three matrices per particle, at 4 bytes a cell, and some working tensors.
    cells, memberships = math.prod(instance.shape), math.prod(instance.shape[:2])
    return settings.population * (4 * cells + 12 * memberships) + 64 * cells


SOLVER = Solver(
    name="virtual-coalition",
    title="Virtual coalition",
    summary="A baseline of the paper, reconstructed from an outline, not its authors' code. "
    "A swarm picks who joins which task; coalitions that fall short draw on the others' surplus.",
    role="reconstruction",
    settings=VirtualCoalitionSettings,
    steps=_steps,
    prepare=_prepare,
    memory=_memory,
    generational=True,
)
