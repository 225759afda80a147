"""A benchmark: its problems and entries, and the runs done so far."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ocsg.analysis.benchmark.contest import Contest
from ocsg.analysis.benchmark.placings import Placing, friedman_of, placings_of, verdict_of
from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.comparison.entries import Budget, Entry
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.statistics import Friedman, deviation, mean
from ocsg.analysis.study import Study
from ocsg.analysis.tables import table_of
from ocsg.model.errors import InputError, SolverError
from ocsg.model.phrases import listed
from ocsg.solvers.run import Run

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Benchmark(Study[KeptRun]):
    """Runs go seed by seed through all problems, and on each problem through all entries, so that
    a stop leaves problems that can be ranked."""

    problems: tuple[BenchmarkProblem, ...]
    plans: tuple[Comparison, ...]  # One for each problem, with the same entries and no runs.
    refusals: Mapping[tuple[int, int], str]  # Why an entry declines a problem: by problem, entry.

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self.plans[0].entries

    @property
    def budget(self) -> Budget:
        return self.plans[0].budget

    @property
    def total(self) -> int:
        return self.runs * (len(self.problems) * len(self.entries) - len(self.refusals))

    @property
    def nbytes(self) -> int:
        return sum(plan.nbytes for plan in self.plans) + sum(t.nbytes for t in self.trials)

    @cached_property
    def round(self) -> list[tuple[int, int]]:
        """The problem and entry of each run of one seed."""
        return [
            (problem, entry)
            for problem in range(len(self.problems))
            for entry in range(len(self.entries))
            if (problem, entry) not in self.refusals
        ]

    def locate(self, number: int) -> tuple[int, int]:
        """A run's problem, and its number in the comparison on that problem."""
        turn, place = divmod(number, len(self.round))
        problem, entry = self.round[place]
        return problem, turn * len(self.entries) + entry

    def start(self, number: int) -> Run:
        problem, own_number = self.locate(number)
        return self.plans[problem].start(own_number)

    def keep(self, number: int, run: Run) -> KeptRun:
        problem, own_number = self.locate(number)
        return replace(self.plans[problem].keep(own_number, run), number=number)

    def keep_failed(self, number: int, run: Run, error: SolverError) -> KeptRun:
        return KeptRun.failed(number, run, error)

    @property
    def can_resume(self) -> bool:
        return self.plans[0].can_resume

    @cached_property
    def contests(self) -> list[Contest]:
        """One for each problem."""
        trials: list[list[KeptRun]] = [[] for _ in self.problems]
        for trial in self.trials:
            problem, own_number = self.locate(trial.number)
            trials[problem].append(replace(trial, number=own_number))
        return [
            Contest(problem, replace(plan, trials=tuple(done)))
            for problem, plan, done in zip(self.problems, self.plans, trials, strict=True)
        ]

    @cached_property
    def taking_part(self) -> list[int]:
        """All entries but those that decline every problem, or have failed in every run.

        One that fails only now and then stays in, and those runs count as finding no plan. To drop
        their problems instead would let a solver gain by failing on the hard ones.
        """
        standings = [item for contest in self.contests for item in contest.standings.items()]
        tried = {entry for entry, _ in standings}
        working = {entry for entry, own in standings if not all(t.error for t in own.trials)}
        return sorted({entry for _, entry in self.round} - (tried - working))

    @cached_property
    def ranked(self) -> list[Contest]:
        """Those with a finished run of every entry: only on them do ranks and means compare."""
        needed = set(self.taking_part)
        return [c for c in self.contests if needed and needed <= c.standings.keys()]

    @cached_property
    def placings(self) -> list[Placing]:
        """Best first; empty while no problem is ranked."""
        return placings_of(self.ranked, self.taking_part)

    @property
    def friedman(self) -> Friedman | None:
        """The test of the ranks; None with fewer than two entries or two ranked problems."""
        return friedman_of(self.placings)

    @property
    def verdict(self) -> str:
        """The outcome in plain words."""
        if not self.taking_part:
            return "Nothing can be ranked, as every solver has failed."
        if not self.placings:
            return "Nothing can be ranked, as no problem has a finished run of every solver."
        return self.qualified(verdict_of(self.placings))

    def comparison(self, problem: str) -> Comparison:
        """The runs on one problem, as `compare` gives them. Its `solution` gives a run's plan."""
        for contest in self.contests:
            if contest.problem.name == problem:
                return contest.comparison
        names = listed([known.name for known in self.problems])
        raise InputError(f"The benchmark has no problem '{problem}'. It has {names}.")

    def run_table(self) -> "pd.DataFrame":
        """A row per run: its problem, its row in the `comparison` on that problem, and its gap."""
        import pandas as pd  # Slow to import, and most commands need no table.

        tables = []
        for contest in [c for c in self.contests if c.standings] or self.contests[:1]:
            table = contest.comparison.run_table()
            gaps = [signed_gap(value, contest.reference) for value in table["value"]]
            table.insert(0, "problem", contest.problem.name)
            table.insert(table.columns.get_loc("value") + 1, "gap", gaps)
            tables.append(table)
        return pd.concat(tables, ignore_index=True)

    def problem_table(self) -> "pd.DataFrame":
        """A row per problem and entry. Gaps are shares; only the ranked problems have ranks."""
        columns = (
            "problem entry solver best_known reference bound declined runs no_plan mean deviation "
            "best gap gap_to_bound rank seconds"
        )
        rows = (row for problem in range(len(self.problems)) for row in self._problem_rows(problem))
        return table_of(columns, rows)

    def summary_table(self) -> "pd.DataFrame":
        """A row per entry, best first, over the ranked problems. Gaps are shares; wins, ties,
        losses and p are against the first."""
        columns = (
            "entry solver budget problems mean_rank problems_with_plan mean_gap worst_gap "
            "mean_gap_to_bound runs at_best no_plan seconds wins ties losses p p_corrected "
            "friedman_statistic friedman_p"
        )
        test = self.friedman
        overall = (test.statistic, test.p) if test else (None, None)
        return table_of(columns, ((*_summary_row(p), *overall) for p in self.placings))

    def _problem_rows(self, problem: int) -> Iterator[tuple[object, ...]]:
        contest, ranks = self.contests[problem], {}
        if contest in self.ranked:
            ranks = dict(zip(self.taking_part, contest.ranks(self.taking_part), strict=True))
        for place, entry in enumerate(self.entries):
            figures: tuple[object, ...] = (0, 0, *[None] * 7)
            if standing := contest.standings.get(place):
                figures = (
                    len(standing.trials),
                    standing.without_plan,
                    standing.mean,
                    deviation(standing.values),
                    max(standing.values, default=math.nan),
                    contest.gap(place),
                    signed_gap(standing.mean, contest.bound),
                    ranks.get(place),
                    mean([trial.seconds for trial in standing.trials]),
                )
            yield (
                contest.problem.name,
                entry.label,
                entry.solver,
                contest.problem.best_known,
                contest.reference,
                contest.bound,
                (problem, place) in self.refusals,
                *figures,
            )


def _summary_row(placing: Placing) -> tuple[object, ...]:
    test = placing.against_leader
    return (
        placing.entry.label,
        placing.entry.solver,
        placing.entry.budget,
        len(placing.ranks),
        placing.mean_rank,
        len(placing.gaps),
        placing.mean_gap,
        max(placing.gaps, default=math.nan),
        mean(placing.gaps_to_bound),
        placing.runs,
        placing.runs_at_reference,
        placing.runs_without_plan,
        placing.seconds,
        *((test.wins, test.ties, test.losses, test.p, test.p_corrected) if test else [None] * 5),
    )
