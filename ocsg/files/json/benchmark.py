"""A benchmark as JSON data: a saved comparison per problem, so it opens whatever becomes of the
benchmark set."""

from dataclasses import replace
from operator import attrgetter
from typing import Annotated, Any, Literal

from pydantic import Field

from ocsg.analysis.benchmark import MOST_PROBLEMS
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.files.json import comparison
from ocsg.files.json.instance import study_version_for
from ocsg.files.json.strict import Record, validated
from ocsg.model.errors import InputError

VERSION = 3  # Numbered as the workspace file is, which could first hold one in that version.
_PLACE = "The saved benchmark"
_Value = Annotated[float, Field(ge=-1e60, le=1e40)]


class _Problem(Record):
    name: str = Field(max_length=300)
    best_known: _Value | None
    bound: _Value | None
    refusals: list[Annotated[str, Field(max_length=2_000)]]  # Per entry; empty if it takes part.
    comparison: dict[str, Any]


class _Benchmark(Record):
    version: Literal[3, 4]
    problems: list[_Problem] = Field(min_length=1, max_length=MOST_PROBLEMS)


def to_data(benchmark: Benchmark) -> dict[str, Any]:
    entries = range(len(benchmark.entries))
    return {
        "version": max(VERSION, *(study_version_for(p.instance) for p in benchmark.problems)),
        "problems": [
            {
                "name": contest.problem.name,
                "best_known": contest.problem.best_known,
                "bound": contest.problem.bound,
                "refusals": [benchmark.refusals.get((place, entry), "") for entry in entries],
                "comparison": comparison.to_data(contest.comparison),
            }
            for place, contest in enumerate(benchmark.contests)
        ],
    }


def from_data(data: Any) -> Benchmark:
    saved = validated(_Benchmark, data, _PLACE).problems
    comparisons, problems, refusals = [], [], dict[tuple[int, int], str]()
    for place, problem in enumerate(saved):
        try:
            comparisons.append(runs := comparison.from_data(problem.comparison))
        except InputError as error:
            raise InputError(f"{_PLACE}, problem {problem.name}:", *error.problems) from None
        design = attrgetter("entries", "budget", "runs", "seed")
        if design(runs) != design(comparisons[0]) or len(problem.refusals) != len(runs.entries):
            raise InputError(f"{_PLACE}: {problem.name} differs in its solvers, budget or seeds.")
        problems.append(
            BenchmarkProblem(problem.name, runs.instance, problem.best_known, problem.bound)
        )
        refusals |= {(place, entry): why for entry, why in enumerate(problem.refusals) if why}
    planned = Benchmark(
        problems=tuple(problems),
        plans=tuple(replace(runs, trials=()) for runs in comparisons),
        refusals=refusals,
        runs=comparisons[0].runs,
        seed=comparisons[0].seed,
    )
    if not planned.total:
        raise InputError(f"{_PLACE} has no runs to do.")
    return replace(planned, trials=_trials(planned, comparisons))


def _trials(planned: Benchmark, comparisons: list[Comparison]) -> tuple[KeptRun, ...]:
    """Numbered as the benchmark counts them."""
    places = {pair: place for place, pair in enumerate(planned.round)}
    trials = []
    for problem, runs in enumerate(comparisons):
        for trial in runs.trials:
            turn, entry = divmod(trial.number, len(runs.entries))
            if (problem, entry) not in places:
                raise InputError(f"{_PLACE} has a run on a problem that its solver declines.")
            trials.append(replace(trial, number=turn * len(places) + places[problem, entry]))
    return tuple(sorted(trials, key=attrgetter("number")))
