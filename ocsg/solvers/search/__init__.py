"""The solver for real decisions: annealing over coalitions, with the amounts found by flows."""

import math
from contextlib import closing
from dataclasses import replace
from functools import cache

import numpy as np
from pydantic import Field

from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.solvers.interface import Context, Report, Reports, Settings, Solver
from ocsg.solvers.plans.plan import Plan, empty_plan, plan_of
from ocsg.solvers.plans.problem import Problem, genes_of, problem_of
from ocsg.solvers.plans.slicing import Best, sliced
from ocsg.solvers.search.rounds import Search

MAX_ITERATIONS = 10**15
_OVERLAP_NOTE = (
    "The plan to start from has agents in several coalitions. The search started from its most "
    "valuable coalitions that share no agent."
)


class SearchSettings(Settings):
    iterations: int | None = Field(
        default=None,
        ge=1,
        le=MAX_ITERATIONS,
        title="Iterations",
        description="How many small changes to try; a few million take a second. The same number "
        "and seed always give the same plan. Leave it empty to search until the time limit.",
    )
    disjoint: bool = Field(
        default=False,
        title="No overlap",
        description="Allow each agent in at most one coalition.",
    )


def steps(instance: Instance, settings: SearchSettings, context: Context) -> Reports:
    problem = problem_of(instance)
    notes: tuple[str, ...] = ()
    if context.start is None:
        start = empty_plan(problem)
    else:
        start = plan_of(problem, genes_of(context.start))
        if settings.disjoint and (start.members.sum(axis=0) > 1).any():
            start, notes = _without_overlap(problem, start), (_OVERLAP_NOTE,)
    best = Best(start)
    search = Search(problem, best, np.random.default_rng(context.seed), settings.disjoint)
    with closing(sliced(search.run(), best, context, settings.iterations)) as reports:
        for report in reports:
            yield replace(report, repeat={"iterations": _iterations_done(report)}, notes=notes)


def _iterations_done(report: Report) -> int:
    return int(report.rows[-1, 0])


def _without_overlap(problem: Problem, plan: Plan) -> Plan:
    genes, members = plan.genes.copy(), plan.members
    taken = np.zeros(members.shape[1], np.bool_)
    for task in np.argsort(-plan.values, kind="stable"):
        if (taken & members[task]).any():
            genes[task] = 0
        else:
            taken |= members[task]
    return plan_of(problem, genes)


def _default_time_limit(instance: Instance, settings: SearchSettings) -> float | None:
    if settings.iterations is not None:
        return None
    agents, tasks, _ = instance.shape
    return 2.0 if agents * tasks <= 1_000 else 6.0


@cache
def _prepare() -> None:
    scarce = generate(3, 4, 2, supply=0.7)
    list(steps(scarce, SearchSettings(iterations=3_000), Context(seed=0)))


SOLVER = Solver(
    name="search",
    title="Search",
    summary="The one to use for real decisions: it tries millions of small changes to who works "
    "on what, and usually finds the best plan there is within a second or two.",
    role="decision",
    settings=SearchSettings,
    steps=steps,
    prepare=_prepare,
    memory=lambda instance, settings: 64 * math.prod(instance.shape) + 2**25,
    default_time_limit=_default_time_limit,
    takes_start=True,
)
