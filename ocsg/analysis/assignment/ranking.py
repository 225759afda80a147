"""Runs differential evolution and every submission, on the same problems, seeds and budget."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

from ocsg.analysis.assignment.results import Ranking
from ocsg.analysis.assignment.supervision import Failure, Limits, Stopped
from ocsg.analysis.assignment.trying import Submission, Terms, try_submission
from ocsg.analysis.benchmark import plan_benchmark
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.entries import Budget, Entry
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.study import run_study
from ocsg.model.errors import InputError
from ocsg.solvers.cores import core_count
from ocsg.solvers.own.solver import any_own_solver

_TICK_SECONDS = 0.1


def rank_submissions(
    submissions: Sequence[Submission],
    problems: Sequence[BenchmarkProblem],
    *,
    runs: int,
    seed: int,
    evaluations: int,
    limits: Limits,
    workers: int | None = None,
    watch: Callable[[float, str], None] = lambda share, text: None,
) -> Ranking:
    """Ctrl-C gives the ranking of those that have finished."""
    planned = plan_benchmark(problems, ["de"], runs, Budget(evaluations), seed)
    if planned.refusals:
        raise InputError(
            *(f"{problems[p].name}: {why}" for (p, _), why in planned.refusals.items())
        )
    for problem in problems:  # Compiled once, here, for all processes to load.
        any_own_solver().prepare_for(problem.instance)
    reference = run_study(planned, workers, lambda now: watch(0, f"DE: {now.progress_text}"))
    if not reference.complete:
        raise KeyboardInterrupt
    # DE works in whole generations, and nobody gets more than it can use.
    budget = evaluations - evaluations % planned.entries[0].settings["population"]
    seeds = range(seed, seed + runs)
    terms = Terms([(problem, each) for each in seeds for problem in problems], budget, limits)
    finished, failures = _try_all(submissions, terms, workers or core_count(), watch)
    names = [submission.name for submission in submissions]
    return Ranking(
        _joined(reference, {name: finished[name] for name in names if name in finished}, budget),
        failures={name: failures[name] for name in names if name in failures},
        unfinished=[name for name in names if name not in finished and name not in failures],
    )


def _try_all(
    submissions: Sequence[Submission],
    terms: Terms,
    workers: int,
    watch: Callable[[float, str], None],
) -> tuple[dict[str, list[KeptRun]], dict[str, str]]:
    finished: dict[str, list[KeptRun]] = {}
    failures: dict[str, str] = {}
    shares = {submission.name: 0.0 for submission in submissions}
    stop = threading.Event()

    def attempt(submission: Submission) -> None:
        def on_run() -> None:
            shares[submission.name] += 1 / len(terms.runs)

        try:
            with suppress(Stopped):
                finished[submission.name] = try_submission(submission, terms, stop, on_run)
        except Failure as failure:
            failures[submission.name], shares[submission.name] = str(failure), 1.0

    pool = ThreadPoolExecutor(workers)
    try:
        with suppress(KeyboardInterrupt):
            waiting = {pool.submit(attempt, submission) for submission in submissions}
            while waiting:
                ended, waiting = wait(waiting, _TICK_SECONDS)
                for future in ended:
                    future.result()
                done = f"{len(shares) - len(waiting):,} of {len(shares):,} submissions"
                watch(sum(shares.values()) / len(shares), done)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return finished, failures


def _joined(reference: Benchmark, finished: Mapping[str, list[KeptRun]], budget: int) -> Benchmark:
    """DE's benchmark, with the submissions as further entries."""
    equal = Budget(budget)
    entries = (
        *reference.entries,
        *(Entry(name, name, {}, None, str(equal), own=True) for name in finished),
    )
    # A benchmark numbers its runs by seed, then problem, then entry.
    by_run = zip(reference.trials, *finished.values(), strict=True)
    trials = (trial for of_all_entries in by_run for trial in of_all_entries)
    return replace(
        reference,
        plans=tuple(replace(plan, entries=entries, budget=equal) for plan in reference.plans),
        trials=tuple(replace(trial, number=number) for number, trial in enumerate(trials)),
    )
