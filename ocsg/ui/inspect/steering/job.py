"""Changing the rules, planning again in the background, and taking a step back."""

from collections.abc import Iterator
from contextlib import closing

from ocsg.analysis.steering.replanning import Replanning, Steering
from ocsg.analysis.steering.rule_changes import same_but_for_rules
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run
from ocsg.ui.server.workspace import Workspace

SLOT = "steering"
PROOF_SECONDS = 20
# A small problem gets a short try at a proof unasked. A seat is one agent's place in one task.
_QUICK_PROOF_SECONDS, _MOST_SEATS_FOR_IT = 3, 400


def can_steer(workspace: Workspace, plan: Solution) -> bool:
    """A price needs two problems that differ in nothing but rules."""
    return same_but_for_rules(plan.instance, workspace.instance)


def set_rules(workspace: Workspace, problem: Instance) -> None:
    _stop(workspace)
    workspace.set_instance(problem)


def can_step_back(workspace: Workspace) -> bool:
    earlier = workspace.earlier_problem
    return earlier is not None and same_but_for_rules(earlier, workspace.instance)


def step_back(workspace: Workspace) -> None:
    if can_step_back(workspace):  # A second click must not undo an edit made elsewhere.
        _stop(workspace)
        workspace.undo()


def step_shown_with(workspace: Workspace, plan: Solution) -> Steering | None:
    """The step that led to this plan; or from it to no plan, under the present rules."""
    for step in reversed(workspace.steerings):
        if step.problem == workspace.instance and (step.plan or step.given) is plan:
            return step
    return None


def plan_again(
    workspace: Workspace, given: Solution, *, exact: bool = False, allow_overlap: bool = False
) -> None:
    problem = workspace.instance
    if given.instance == problem or not can_steer(workspace, given):
        return
    small = len(problem.agents) * len(problem.tasks) <= _MOST_SEATS_FOR_IT
    seconds = PROOF_SECONDS if exact else _QUICK_PROOF_SECONDS * small
    work = Replanning(given, problem, seconds, disjoint=given.disjoint and not allow_overlap)
    workspace.bounds.inform(work.inquiry)
    solvers = ["search", "exact"] if seconds else ["search"]
    workspace.start_job(
        SLOT,
        "Planning again",
        [_lane(workspace, work, workspace.selected)],
        progress=lambda: work.inquiry.progress,
        solvers=solvers,
        memory=max(Run(p, solver).memory for solver in solvers for p in (given.instance, problem)),
        subject=work,
        rules=True,
    )


def _stop(workspace: Workspace) -> None:
    if job := workspace.active_job(SLOT):
        job.stop()


def _lane(workspace: Workspace, work: Replanning, shown: Solution | None) -> Iterator[float]:
    try:
        with closing(work.slices()) as slices:
            yield from slices
    finally:
        if step := work.result:
            workspace.keep_bounds(step.answer)
            if step.problem == workspace.instance and not _falls_behind(workspace, step, shown):
                workspace.add_steering(step)


def _falls_behind(workspace: Workspace, step: Steering, shown: Solution | None) -> bool:
    """A second try, if it is stopped early, may not get as far as the first."""
    new, earlier = step.answer, shown and step_shown_with(workspace, shown)
    if earlier and earlier.answer.subject == new.subject and not new.finished:
        return not new.is_surer_than(earlier.answer)
    if shown is None or shown.instance != step.problem:
        return False
    return step.plan is None or step.plan.value < shown.value
