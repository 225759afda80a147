"""The solver for real decisions: annealing over coalitions, with the amounts found by flows.

The search decides which tasks are served and who is in each coalition. Once that is fixed, the
cheapest amounts are a min-cost flow, so they need no searching. Read the modules in this order:

  1. `plans/plan.py` and `plans/flows.py`: a plan, and the flows that give its amounts.
  2. `rounds.py` and `round.py`: the outer loop, which decides what to anneal and for how long.
  3. `cooling.py` and `schedule.py`: one annealing from start to end, and its temperatures.
  4. `state.py`, `moves.py`, `annealing.py` and `bounds.py`: the compiled inner loop.
  5. `task_choice.py` and `knapsack.py`: which tasks to serve when not all can be.
  6. `subproblems.py` and `pooling.py`: large problems, and those with free communication.
  7. `teams/`: a faster annealing, for problems with many agents and little need for overlap.
  8. `with_rules/`: the same idea for problems with rules or further costs.

The tuned constants in these modules were found by trial on generated problems, and follow from no
theory. Their comments give the trade-off. They decide how soon a good plan is found, never whether
it is valid; but changing one changes the plan that a seed gives.
"""

import math
from contextlib import closing
from dataclasses import replace
from functools import cache

import numpy as np
from pydantic import Field

from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.solvers.cores import MAX_WORKERS
from ocsg.solvers.interface import Context, Report, Reports, Settings, Solver
from ocsg.solvers.plans.crew import Crew, widest_batch
from ocsg.solvers.plans.plan import Plan, Work, empty_plan, plan_of
from ocsg.solvers.plans.problem import Problem, genes_of, problem_of
from ocsg.solvers.plans.slicing import Best, sliced
from ocsg.solvers.readiness import memory_estimate, rehearsal
from ocsg.solvers.search.rounds import Search
from ocsg.solvers.search.teams.cooling import TeamAnnealer
from ocsg.solvers.search.with_rules.rounds import RuledSearch

MAX_ITERATIONS = 10**15  # The history holds counts as floats, which are exact up to about 9e15.
# The time limit when no budget is given. A problem is small up to this many agent-task pairs. The
# limits are short because someone is waiting for the answer; whoever can wait sets a longer one.
_SMALL_PROBLEM_PAIRS = 1_000
_SMALL_PROBLEM_SECONDS, _LARGE_PROBLEM_SECONDS = 2.0, 6.0
_JOURNAL_BYTES = 32 * 2**20  # The flows' journal and the communication.
# With rules: an arc, and what it is built from. With every pair allowed, `tracemalloc` puts a large
# run's peak at about 210 bytes a cell, and 320 where `first_plan.py` builds a second network. This
# is the latter, less what `memory_estimate` allows for any solver.
_NETWORK_BYTES_PER_CELL = 260
# What each further job of a batch adds: its plans and flows, and its journal.
_JOB_BYTES_PER_CELL, _JOURNAL_BYTES_PER_HOLDING = 32, 400
_OVERLAP_NOTE = (
    "The plan to start from has agents in several coalitions. The search started from its most "
    "valuable coalitions that share no agent."
)

# The work, its best plan, and notes for the user.
_Begun = tuple[Work[None], Best, tuple[str, ...]]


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
    # It changes no plan, so it is no part of a result's settings.
    workers: int | None = Field(
        default=None,
        ge=1,
        le=MAX_WORKERS,
        exclude=True,
        title="Cores",
        description="The most processor cores to use. Leave it empty to use all that are free. "
        "More cores try more changes a second; the same iterations still give the same plan.",
    )


def steps(instance: Instance, settings: SearchSettings, context: Context) -> Reports:
    begun = _begun_with_rules if instance.has_rules else _begun
    crew = Crew(settings.workers, _job_bytes(instance))
    work, best, notes = begun(instance, settings, context, crew)
    with closing(sliced(work, best, context, settings.iterations, crew)) as reports:
        for report in reports:
            yield replace(report, repeat={"iterations": _iterations_done(report)}, notes=notes)


def _begun_with_rules(
    instance: Instance, settings: SearchSettings, context: Context, crew: Crew
) -> _Begun:
    rng = np.random.default_rng(context.seed)
    search = RuledSearch(instance, context.start, rng, crew, settings.disjoint)
    return search.run(), search.best, ()


def _begun(instance: Instance, settings: SearchSettings, context: Context, crew: Crew) -> _Begun:
    problem = problem_of(instance)
    notes: tuple[str, ...] = ()
    if context.start is None:
        start = empty_plan(problem)
    else:
        start = plan_of(problem, genes_of(context.start))
        if settings.disjoint and (start.members.sum(axis=0) > 1).any():
            start, notes = _without_overlap(problem, start), (_OVERLAP_NOTE,)
    best = Best(start)
    search = Search(problem, best, np.random.default_rng(context.seed), crew, settings.disjoint)
    return search.run(), best, notes


def _iterations_done(report: Report) -> int:
    return int(report.rows[-1, 0])


def _without_overlap(problem: Problem, plan: Plan) -> Plan:
    """Keep the plan's coalitions, most valuable first, but skip any that reuses an agent."""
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
    return (
        _SMALL_PROBLEM_SECONDS if agents * tasks <= _SMALL_PROBLEM_PAIRS else _LARGE_PROBLEM_SECONDS
    )


def _job_bytes(instance: Instance) -> int:
    agents, tasks, resources = instance.shape
    per_cell = _JOB_BYTES_PER_CELL + _NETWORK_BYTES_PER_CELL * instance.has_rules
    journal = _JOURNAL_BYTES_PER_HOLDING * (agents + tasks) * resources
    return per_cell * agents * tasks * resources + journal


def _memory(instance: Instance, settings: SearchSettings) -> int:
    network = _NETWORK_BYTES_PER_CELL * math.prod(instance.shape) * instance.has_rules
    further_jobs = (widest_batch(job := _job_bytes(instance)) - 1) * job
    return memory_estimate(fixed=_JOURNAL_BYTES + network + further_jobs)(instance, settings)


_rehearse_rounds = rehearsal(steps, SearchSettings(iterations=3_000))


@cache
def _prepare() -> None:
    _rehearse_rounds()
    # The rehearsal has too few agents for teams to get a turn.
    problem = problem_of(generate(3, 1, 1))
    plan, rng = empty_plan(problem), np.random.default_rng(0)
    next(TeamAnnealer(problem).annealed(plan, ~plan.served, 1, rng))


SOLVER = Solver(
    name="search",
    title="Search",
    summary="The one to use for real decisions: it tries millions of small changes to who works "
    "on what, and usually finds the best plan there is within a second or two.",
    role="decision",
    settings=SearchSettings,
    steps=steps,
    prepare=_prepare,
    memory=_memory,
    default_time_limit=_default_time_limit,
    takes_start=True,
    prepare_rules=rehearsal(steps, SearchSettings(iterations=3_000), rules=True),
)
