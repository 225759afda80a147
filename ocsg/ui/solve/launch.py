"""Starts a solver in the background, at a pace that can be watched or at full speed."""

import math
from collections.abc import Iterator
from contextlib import closing

from ocsg.model.saved_run import SavedRun
from ocsg.solvers.run import Run
from ocsg.ui.jobs import Job
from ocsg.ui.workspace import Workspace

SLOT = "solve"
CHALLENGE_SECONDS = 10
_TICK_SECONDS = 0.1


def start_run(
    workspace: Workspace, run: Run, spread_over: float = 0, challenges: int | None = None
) -> Job:
    """`spread_over` is about how many seconds a population solver is made to take."""
    return workspace.start_job(
        SLOT,
        run.solver.title,
        [_lane(workspace, run, spread_over, challenges)],
        progress=lambda: run.progress,
        solvers=[run.solver.name],
        memory=run.memory,
        subject=run,
    )


def start_challenge(workspace: Workspace, rival: SavedRun) -> None:
    solution = rival.solution
    run = Run(solution.instance, "exact", time_limit=CHALLENGE_SECONDS, start=solution)
    start_run(workspace, run, challenges=rival.number)


def _lane(
    workspace: Workspace, run: Run, spread_over: float, challenges: int | None
) -> Iterator[float]:
    seconds_per_step = 0.0
    if spread_over and run.solver.generational:
        seconds_per_step = spread_over / (run.settings.model_dump()["generations"] + 1)
        run.context.most_steps = math.ceil(_TICK_SECONDS / seconds_per_step)
    paced_until = 0.0
    try:
        with closing(run.slices()) as slices:
            for wait in slices:
                steps = run.history["step"][-1] + 1 if len(run.history) else 0
                # Time spent solving counts towards the pace: a slow problem is not slowed further.
                pause = max(0.0, steps * seconds_per_step - run.context.elapsed - paced_until)
                paced_until += pause
                yield wait + pause
    finally:
        if run.history.frames or run.finished:  # Stopped or failed, it keeps its best.
            workspace.add_run(run.solution(), challenges)
