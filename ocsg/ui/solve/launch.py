"""Starts a solver in the background, at a pace that can be watched or at full speed."""

from collections.abc import Iterator

from ocsg.model.errors import NoPlanError
from ocsg.model.saved_run import SavedRun
from ocsg.solvers.run import Run
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.pacing import PacedRun

SLOT = "solve"
CHALLENGE_SECONDS = 10
LONGER_SECONDS = 60


def start_run(
    workspace: Workspace, run: Run, spread_over: float = 0, challenges: int | None = None
) -> Job:
    paced = PacedRun(run, spread_over)
    return workspace.start_job(
        SLOT,
        run.solver.title,
        [_lane(workspace, paced, challenges)],
        progress=lambda: paced.progress,
        solvers=[run.solver.name],
        memory=run.memory,
        subject=paced,
        rules=run.instance.has_rules,
    )


def start_challenge(workspace: Workspace, rival: SavedRun) -> None:
    solution = rival.solution
    run = Run(solution.instance, "exact", time_limit=CHALLENGE_SECONDS, start=solution)
    start_run(workspace, run, challenges=rival.number)


def start_longer_proof(workspace: Workspace, unproved: SavedRun) -> None:
    solution = unproved.solution
    seconds = max(LONGER_SECONDS, 2 * solution.seconds)
    run = Run(solution.instance, "exact", time_limit=seconds, start=solution)
    start_run(workspace, run, challenges=unproved.challenges)


def start_again(
    workspace: Workspace, earlier: Run, *, exact: bool = False, allow_overlap: bool = False
) -> Run:
    """After a run that found no plan: its like, or the exact solver, on the present problem."""
    solver, settings = earlier.solver.name, earlier.settings.model_dump()
    seconds = earlier.context.time_limit
    if allow_overlap:
        settings["disjoint"] = False
    if exact:
        seconds = max(LONGER_SECONDS, 2 * earlier.context.elapsed) if solver == "exact" else None
        solver, settings = "exact", {"disjoint": settings.get("disjoint", False)}
    run = Run(workspace.instance, solver, settings, seed=earlier.context.seed, time_limit=seconds)
    start_run(workspace, run)
    return run


def _lane(workspace: Workspace, paced: PacedRun, challenges: int | None) -> Iterator[float]:
    run = paced.run
    try:
        yield from paced.slices()
    except GeneratorExit:
        if run.has_plan:
            raise
        raise NoPlanError(f"{run.solver.title} was stopped before it found a valid one.") from None
    finally:
        # Stopped or failed, it keeps its best. Finished without a plan, it raises NoPlanError.
        if run.history.frames or run.finished:
            workspace.add_run(paced.solution(), challenges)
