"""An instant construction: what a planner would do by hand."""

from ocsg.model.instance import Instance
from ocsg.solvers.greedy.construction import completed, task_order
from ocsg.solvers.interface import Context, Reports, Settings, Solver
from ocsg.solvers.plans.plan import Work, empty_plan
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.plans.slicing import Best, sliced
from ocsg.solvers.readiness import memory_estimate, rehearsal


def steps(instance: Instance, settings: Settings, context: Context) -> Reports:
    problem = problem_of(instance)
    best = Best(empty_plan(problem))

    def work() -> Work[None]:
        order = task_order(problem, disjoint=False)
        best.offer((yield from completed(problem, best.plan, order, disjoint=False)))

    yield from sliced(work(), best, context)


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
)
