"""Repeated runs of several solvers on one problem, under one budget."""

import warnings
from collections.abc import Sequence

from ocsg.analysis.comparison.entries import Budget, Request, entries_for
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import expected_bytes
from ocsg.analysis.study import MAX_STUDY_BYTES, run_study
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.instance import Instance
from ocsg.solvers.bounds import cheap_bound

DEFAULT_SOLVERS = ("de", "virtual-coalition", "continuous-swarm", "random")
DEFAULT_RUNS = 15  # Enough for a clear difference in a grid of five by five.


def compare(
    instance: Instance,
    solvers: Sequence[Request] = DEFAULT_SOLVERS,
    runs: int = DEFAULT_RUNS,
    *,
    evaluations: int | None = None,
    time_limit: float | None = None,
    seed: int = 1,
    workers: int | None = None,
) -> Comparison:
    """Run each solver with `runs` seeds from `seed` on. Ctrl-C returns the runs done so far.

    A solver is a name, `"de:f=0.4:cr=0.5"` or `("de", {"f": 0.4})`. The budget of a run is either
    `evaluations`, by default the paper's 15,030, or `time_limit` in seconds. A solver that
    declines the problem is left out, with an InputWarning.

    A function of (instance, evaluate, rng), or "FILE.py:NAME", may stand for a name. After an error
    in it, it is left out in the same way.

    A swarm that is named without settings runs its plain reading. With settings it is what `solve`
    runs: `"virtual-coalition:plain=false"` is the tuned reading.
    """
    planned = plan_comparison(instance, solvers, runs, Budget(evaluations, time_limit), seed)
    if planned.left_out:
        warnings.warn(planned.left_out_note, InputWarning, stacklevel=2)
    comparison = run_study(planned, workers)
    for failure in comparison.failures.values():
        warnings.warn(failure, InputWarning, stacklevel=2)
    return comparison


def plan_comparison(
    instance: Instance, solvers: Sequence[Request], runs: int, budget: Budget, seed: int = 1
) -> Comparison:
    """A checked comparison with no run done yet."""
    entries, left_out = entries_for(instance, solvers, budget)
    comparison = Comparison(
        instance=instance,
        entries=entries,
        left_out=left_out,
        budget=budget,
        runs=runs,
        seed=seed,
        known_bound=cheap_bound(instance),
    )
    fitting = MAX_STUDY_BYTES // expected_bytes(instance)
    if comparison.total > fitting:
        raise InputError(
            f"{comparison.total:,} runs would take more than {MAX_STUDY_BYTES // 2**20} MB to "
            f"keep; for this problem about {fitting:,} fit. Use fewer runs or fewer solvers."
        )
    return comparison
