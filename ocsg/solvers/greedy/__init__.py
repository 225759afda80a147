"""An instant construction: what a planner would do by hand."""

import math

from ocsg.model.history import History, history_row
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.greedy.construction import completed, task_order
from ocsg.solvers.greedy.ruled_construction import constructed
from ocsg.solvers.interface import SLICE_SECONDS, Context, Report, Reports, Settings, Solver
from ocsg.solvers.plans.plan import Work, empty_plan
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.plans.slicing import Best, sliced
from ocsg.solvers.readiness import memory_estimate, rehearsal


def steps(instance: Instance, settings: Settings, context: Context) -> Reports:
    return (_ruled_steps if instance.has_rules else _plain_steps)(instance, context)


def _plain_steps(instance: Instance, context: Context) -> Reports:
    problem = problem_of(instance)
    best = Best(empty_plan(problem))

    def work() -> Work[None]:
        order = task_order(problem, disjoint=False)
        best.offer((yield from completed(problem, best.plan, order, disjoint=False)))

    yield from sliced(work(), best, context)


def _ruled_steps(instance: Instance, context: Context) -> Reports:
    """There is no plan to report before the last step."""
    work, done, slice_end = constructed(instance), 1, SLICE_SECONDS
    try:
        while context.time_left > 0:
            done += next(work)
            if context.elapsed >= slice_end:
                yield Report(History().rows)
                slice_end = context.elapsed + SLICE_SECONDS
    except StopIteration as end:
        plan, missed = end.value
        value = math.nan if plan is None else score(instance, plan).total
        row = history_row(step=done, best=value, evaluations=done, seconds=context.elapsed)
        yield Report(row, [] if plan is None else [(done, plan)], missed=missed)


SOLVER = Solver(
    name="greedy",
    title="Greedy",
    summary="What a planner would do by hand: take the most rewarding task first, and give it the "
    "agents that cover most for the least cost. Instant, but it never reconsiders.",
    role="baseline",
    settings=Settings,
    steps=steps,
    prepare=rehearsal(steps, Settings()),
    memory=memory_estimate(),
    prepare_rules=lambda: None,  # With rules it has no kernels.
)
