"""The paper's second baseline (Du et al. 2013), reconstructed from its outline."""

from functools import partial
from types import MappingProxyType

import numpy as np
from pydantic import Field

from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_GENERATIONS
from ocsg.solvers.continuous_swarm.flight import Course, Motion, fly
from ocsg.solvers.continuous_swarm.repair import Choices, books_for
from ocsg.solvers.interface import Context, Reports, Solver
from ocsg.solvers.plans.problem import gene_limits, problem_of
from ocsg.solvers.population.generations import PopulationSettings, generations
from ocsg.solvers.population.swarm import Attraction, Inertia, new_swarm
from ocsg.solvers.readiness import memory_estimate, rehearsal
from ocsg.solvers.readings import FixedOrder, KeepPosition, TwoReadings


class ContinuousSwarmSettings(PopulationSettings, TwoReadings):
    # Fitted by benchmarks/plain_readings.py.
    PLAIN = MappingProxyType(
        {"mend_by_all": True, "keep_position": True, "fixed_order": True, "patience": 100}
    )

    inertia: Inertia = 0.9
    attraction: Attraction = 2.0
    patience: int = Field(
        default=20,
        ge=1,
        le=MAX_GENERATIONS,
        title="Patience",
        description="After this many rounds without a better plan, the swarm starts afresh "
        "around the weighted average of its best plans.",
    )
    keep_position: KeepPosition = False
    fixed_order: FixedOrder = False
    mend_by_all: bool = Field(
        default=False,
        title="Mend by all",
        description="All agents mend a coalition that falls short, in proportion to what they "
        "have left. Otherwise its members give first, and then as few others as are needed.",
    )
    strict_best: bool = Field(
        default=False,
        title="Strict best",
        description="Only a better plan replaces a particle's best. Otherwise a tie does too.",
    )


def _steps(instance: Instance, settings: ContinuousSwarmSettings, context: Context) -> Reports:
    problem = problem_of(instance)
    limits = gene_limits(problem).ravel()
    swarm = new_swarm(problem, settings.population, len(limits))
    course = Course(limits, np.zeros(len(limits)), np.zeros(1, np.int64), np.full(1, -np.inf))
    motion = Motion(*(getattr(settings, name) for name in Motion._fields))
    books = books_for(problem, Choices(settings.fixed_order, settings.mend_by_all))
    advance = partial(fly, problem, swarm, course, books, context.seed, motion)
    return generations(instance, settings, context, advance)


SOLVER = Solver(
    name="continuous-swarm",
    title="Continuous swarm",
    summary="A baseline of the paper, reconstructed from an outline, not its authors' code. "
    "A swarm moves the amounts; repair drops spare members and hands the surplus back.",
    role="reconstruction",
    settings=ContinuousSwarmSettings,
    steps=_steps,
    prepare=rehearsal(_steps, ContinuousSwarmSettings(generations=1)),
    memory=memory_estimate(tensors=4),  # Position, velocity, best position and plan.
    generational=True,
)
