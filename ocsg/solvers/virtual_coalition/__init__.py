"""The paper's first baseline (Zhang et al. 2012), reconstructed from its outline."""

from functools import partial
from types import MappingProxyType

from pydantic import Field

from ocsg.model.instance import Instance
from ocsg.solvers.interface import Context, Reports, Solver
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.population.generations import PopulationSettings, generations
from ocsg.solvers.population.swarm import Attraction, Inertia, new_swarm
from ocsg.solvers.readiness import memory_estimate, rehearsal
from ocsg.solvers.readings import FixedOrder, KeepPosition, TwoReadings
from ocsg.solvers.virtual_coalition.flight import fly
from ocsg.solvers.virtual_coalition.repair import Choices, ledger_for


class VirtualCoalitionSettings(PopulationSettings, TwoReadings):
    # Fitted by benchmarks/plain_readings.py.
    PLAIN = MappingProxyType(
        {
            "proportional": True,
            "listed_once": True,
            "draw_on_all": True,
            "keep_position": True,
            "inertia": 0.8,
        }
    )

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
    keep_position: KeepPosition = False
    fixed_order: FixedOrder = False
    proportional: bool = Field(
        default=False,
        title="Give in proportion",
        description="All members give, in proportion to what they have left. Otherwise they give "
        "in turn, and those who are not needed leave.",
    )
    listed_once: bool = Field(
        default=False,
        title="Listed once",
        description="An agent's surplus belongs to the virtual coalition, so that a later task "
        "cannot list it as a member of its own.",
    )
    draw_on_all: bool = Field(
        default=False,
        title="Draw on all",
        description="The whole virtual coalition joins a coalition that falls short. Otherwise "
        "only as many of its members as are needed.",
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
    motion = settings.inertia, settings.attraction, settings.top_speed, settings.keep_position
    ledger = ledger_for(problem, Choices(*(getattr(settings, name) for name in Choices._fields)))
    advance = partial(fly, problem, swarm, ledger, context.seed, *motion)
    return generations(instance, settings, context, advance)


SOLVER = Solver(
    name="virtual-coalition",
    title="Virtual coalition",
    summary="A baseline of the paper, reconstructed from an outline, not its authors' code. "
    "A swarm picks who joins which task; coalitions that fall short draw on the others' surplus.",
    role="reconstruction",
    settings=VirtualCoalitionSettings,
    steps=_steps,
    prepare=rehearsal(_steps, VirtualCoalitionSettings(generations=1)),
    memory=memory_estimate(tensors=1, matrices=3),  # A plan; position, velocity and best position.
    generational=True,
)
