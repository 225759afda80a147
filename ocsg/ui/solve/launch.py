"""Starts a solver in the background, at a pace that can be watched or at full speed."""

from collections.abc import Iterator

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


def _lane(workspace: Workspace, paced: PacedRun, challenges: int | None) -> Iterator[float]:
    try:
        yield from paced.slices()
    finally:
        if paced.history.frames or paced.run.finished:  # Stopped or failed, it keeps its best.
            workspace.add_run(paced.solution(), challenges)
