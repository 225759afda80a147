"""Starts a solver or a race in the background, at a pace that can be watched or at full speed."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

from ocsg.analysis.comparison.places import was_stopped
from ocsg.analysis.comparison.race import RACE_KEY, Race, plan_race
from ocsg.analysis.comparison.result import Comparison
from ocsg.model.errors import NoPlanError
from ocsg.model.saved_run import SavedRun
from ocsg.solvers.registry import OFFERED, get_solver
from ocsg.solvers.run import Run
from ocsg.ui.server.jobs import POOL, Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.set_aside import drop_set_aside, set_aside
from ocsg.ui.solve.pacing import PacedRun

SLOT = "solve"
RACE_SLOT = "race"
CHALLENGE_SECONDS = 10
LONGER_SECONDS = 60


def start_run(
    workspace: Workspace, run: Run, spread_over: float = 0, challenges: int | None = None
) -> Job:
    paced = PacedRun(run, spread_over)
    close_race(workspace)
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
    solution = workspace.bounds.on_plan(rival.solution)
    run = Run(solution.instance, "exact", time_limit=CHALLENGE_SECONDS, start=solution)
    start_run(workspace, run, challenges=rival.number)


def start_longer_proof(workspace: Workspace, unproved: SavedRun) -> None:
    solution = workspace.bounds.on_plan(unproved.solution)
    seconds = max(LONGER_SECONDS, 2 * solution.seconds)
    run = Run(solution.instance, "exact", time_limit=seconds, start=solution)
    start_run(workspace, run, challenges=unproved.challenges)


def start_again(
    workspace: Workspace, earlier: Run, *, exact: bool = False, allow_overlap: bool = False
) -> Run:
    """After a run that found no plan: its like, or the exact solver, on the present problem."""
    solver, settings = earlier.solver, earlier.settings.model_dump()
    seconds = earlier.context.time_limit
    if allow_overlap:
        settings["disjoint"] = False
    if exact:
        longer = max(LONGER_SECONDS, 2 * earlier.context.elapsed)
        seconds = longer if solver.name == "exact" else None
        solver, settings = get_solver("exact"), {"disjoint": settings.get("disjoint", False)}
    run = Run(workspace.instance, solver, settings, seed=earlier.context.seed, time_limit=seconds)
    start_run(workspace, run)
    return run


def start_race(
    workspace: Workspace, seed: int, de_settings: Mapping[str, Any], spread_over: float
) -> Job:
    """The user's own solvers take part too."""
    planned = plan_race(workspace.instance, seed, de_settings, list(OFFERED))
    race = Race(planned, spread_over)
    return workspace.start_job(
        RACE_SLOT,
        "The race",
        [_race_lane(workspace, race)],
        progress=lambda: race.shown / race.budget,
        solvers=[entry.solver for entry in planned.entries],
        memory=race.memory,
        subject=race,
    )


def close_race(workspace: Workspace) -> None:
    workspace.studies.pop(RACE_KEY, None)
    drop_set_aside(workspace, RACE_KEY)
    if (job := workspace.jobs.get(RACE_SLOT)) and job.state in ("failed", "abandoned"):
        workspace.jobs.pop(RACE_SLOT, None)


def _race_lane(workspace: Workspace, race: Race) -> Iterator[float]:
    try:
        yield from race.slices()
    finally:
        if race.shown:
            _keep_race(workspace, race.so_far())


def _keep_race(workspace: Workspace, race: Comparison) -> None:
    earlier = workspace.studies.get(RACE_KEY)
    if not (was_stopped(race) and earlier and earlier.instance == race.instance):
        drop_set_aside(workspace, RACE_KEY)
    elif not was_stopped(earlier):
        set_aside(workspace, RACE_KEY)
    workspace.studies[RACE_KEY] = race


def _lane(workspace: Workspace, paced: PacedRun, challenges: int | None) -> Iterator[float]:
    run = paced.run
    try:
        with closing(paced.slices()) as slices:
            for wait in slices:
                yield wait
                run.context.cores = POOL.cores_to_spare
    except GeneratorExit:
        if run.has_plan:
            raise
        raise NoPlanError(f"{run.solver.title} was stopped before it found a valid one.") from None
    finally:
        # Stopped or failed, it keeps its best. Finished without a plan, it raises NoPlanError.
        if run.history.frames or run.finished:
            workspace.add_run(paced.solution(), challenges)
