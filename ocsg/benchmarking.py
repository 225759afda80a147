"""`ocsg.benchmark`. It reads problems and then runs a study, so it stands above both layers."""

import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from ocsg.analysis.benchmark import DEFAULT_RUNS, plan_benchmark
from ocsg.analysis.benchmark.caveats import failure_notes, refusal_notes
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison import DEFAULT_SOLVERS
from ocsg.analysis.comparison.entries import Budget, Request
from ocsg.analysis.study import run_study
from ocsg.files.problem_sets import chosen, load_problems
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.instance import Instance


def benchmark(
    solvers: Sequence[Request] = DEFAULT_SOLVERS,
    problems: str | PathLike[str] | Mapping[str, Instance] | None = None,
    runs: int = DEFAULT_RUNS,
    *,
    only: str | Sequence[str] | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    seed: int = 1,
    workers: int | None = None,
) -> Benchmark:
    """Run each solver `runs` times on each problem. Ctrl-C returns the runs done so far.

    Solvers and budgets are those of `compare`. `problems` is a folder, or problems by name; unless
    given, the benchmark set. `only` picks some: "paper", "rules,large" or "*-30x4x2". Problems that
    a solver declines are not ranked. An InputWarning tells of them, and of errors in a function.
    """
    if problems is None or isinstance(problems, str | PathLike):
        selection, notes = load_problems(None if problems is None else Path(problems), only)
    elif isinstance(problems, Mapping) and all(isinstance(p, Instance) for p in problems.values()):
        named = {str(name): instance for name, instance in problems.items()}
        selection, notes = [BenchmarkProblem(name, named[name]) for name in chosen(named, only)], []
    else:
        raise InputError("problems: give a folder, or a dict of problems by their names.")
    planned = plan_benchmark(selection, solvers, runs, Budget(evaluations, time_limit), seed)
    for note in *notes, *refusal_notes(planned):
        warnings.warn(note, InputWarning, stacklevel=2)
    result = run_study(planned, workers)
    for note in failure_notes(result):
        warnings.warn(note, InputWarning, stacklevel=2)
    return result
