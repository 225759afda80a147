"""Several solvers on many problems: a comparison per problem, and ranks over all of them.

1. `problem.py`: a problem with its best known value.
2. `result.py`: the runs, and the tables of their figures.
3. `contest.py`: what the runs on one problem come to.
4. `placings.py`: the mean ranks and gaps over problems, their tests, and the verdict.
5. `views.py` and `caveats.py`: all of it in words.
"""

from collections.abc import Sequence
from dataclasses import replace

from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison import plan_comparison
from ocsg.analysis.comparison.entries import Budget, Request
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import expected_bytes
from ocsg.analysis.study import MAX_STUDY_BYTES
from ocsg.model.errors import InputError
from ocsg.model.generator import generate
from ocsg.solvers.bounds import cheap_bound

DEFAULT_RUNS = 3  # The tests count problems, so a few seeds on each are enough.
MOST_PROBLEMS = 1_000


def plan_benchmark(
    problems: Sequence[BenchmarkProblem],
    solvers: Sequence[Request],
    runs: int,
    budget: Budget,
    seed: int = 1,
) -> Benchmark:
    """A checked benchmark with no run done yet."""
    if not 1 <= len(problems) <= MOST_PROBLEMS:
        raise InputError(f"Choose from 1 to {MOST_PROBLEMS:,} problems, not {len(problems):,}.")
    # No solver declines a tiny problem without rules, so this comparison enters them all.
    model = plan_comparison(generate(1, 1, 1), solvers, runs, budget, seed)
    plans = tuple(
        replace(model, instance=problem.instance, known_bound=cheap_bound(problem.instance))
        for problem in problems
    )
    refusals = {
        (problem, entry): refusal
        for problem, plan in enumerate(plans)
        for entry in range(len(plan.entries))
        if (refusal := _refusal(plan, entry))
    }
    benchmark = Benchmark(
        problems=tuple(problems), plans=plans, refusals=refusals, runs=runs, seed=seed
    )
    if not benchmark.total:
        reasons = dict.fromkeys(refusals.values())
        raise InputError("Every solver declines every problem.", *reasons)
    kept = runs * sum(expected_bytes(problems[problem].instance) for problem, _ in benchmark.round)
    if kept > MAX_STUDY_BYTES:
        raise InputError(
            f"{benchmark.total:,} runs would take more than {MAX_STUDY_BYTES // 2**20} MB to keep; "
            f"on these problems about {benchmark.total * MAX_STUDY_BYTES // kept:,} fit. Use fewer "
            "runs, solvers or problems."
        )
    return benchmark


def _refusal(plan: Comparison, entry: int) -> str:
    """Why a solver cannot start, for the problem's rules or its size; empty if it can."""
    try:
        plan.start(entry)
    except InputError as error:
        return str(error)
    return ""
