"""The experiments of Gui et al. 2018, run again."""

from collections.abc import Sequence

from ocsg.analysis.paper.design import ENVIRONMENTS, FULL_RUNS, QUICK_RUNS, SWEEPS, SweepPoint
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.study import run_study
from ocsg.model.errors import InputError
from ocsg.solvers.readings import READINGS, Reading


def reproduce(
    sweeps: Sequence[str] = tuple(SWEEPS),
    runs: int | None = None,
    *,
    quick: bool = False,
    seed: int = 1,
    workers: int | None = None,
    reading: Reading = "plain",
) -> Reproduction:
    """Run the sweeps over "agents", "tasks" and "resources". Ctrl-C returns the runs done so far.

    `runs` is 30 by default; `quick` takes fewer sizes and 6 runs. `seed` picks the problems.
    `reading` is that of the two swarms: "plain", which is fitted to the paper, or "tuned".
    """
    return run_study(
        plan_reproduction(sweeps, runs, quick=quick, seed=seed, reading=reading), workers
    )


def plan_reproduction(
    sweeps: Sequence[str],
    runs: int | None = None,
    *,
    quick: bool = False,
    seed: int = 1,
    reading: Reading = "plain",
) -> Reproduction:
    """A checked reproduction with no run done yet."""
    chosen = {sweeps} if isinstance(sweeps, str) else set(sweeps)
    if not chosen or not chosen <= set(SWEEPS):
        raise InputError(f"Choose one or more of the sweeps {', '.join(SWEEPS)}.")
    if reading not in READINGS:
        raise InputError(f"reading: {reading!r} is neither 'plain' nor 'tuned'.")
    cases = tuple(
        SweepPoint(name, size, environment)
        for name, sweep in SWEEPS.items()
        if name in chosen
        for size in (sweep.quick_sizes if quick else sweep.sizes)
        for environment in ENVIRONMENTS
    )
    usual_runs = QUICK_RUNS if quick else FULL_RUNS
    return Reproduction(
        cases=cases, runs=usual_runs if runs is None else runs, seed=seed, reading=reading
    )
