"""What the runs on one problem come to: each entry's gap and rank."""

import math
from dataclasses import dataclass
from functools import cached_property

from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.standings import Standing
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.statistics import rounded_for_ties


@dataclass(frozen=True, eq=False)
class Contest:
    """An entry is given by its place among the comparison's."""

    problem: BenchmarkProblem
    comparison: Comparison

    @cached_property
    def standings(self) -> dict[int, Standing]:
        """Of the entries that have a finished run."""
        entries, runs = self.comparison.entries, dict[int, list[KeptRun]]()
        for trial in self.comparison.trials:
            runs.setdefault(trial.number % len(entries), []).append(trial)
        return {entry: Standing(entries[entry], tuple(runs[entry])) for entry in sorted(runs)}

    @cached_property
    def best_found(self) -> float:
        """NaN if no run found a plan."""
        return max((t.value for t in self.comparison.trials if t.plan), default=math.nan)

    @property
    def reference(self) -> float:
        """What gaps are measured against. A record stays it even when it is beaten, so that the
        gaps of different benchmarks compare."""
        known = self.problem.best_known
        return self.best_found if known is None else known

    @cached_property
    def bound(self) -> float:
        """The lowest known. A stated one that a run has disproved does not count."""
        stated, proved = self.problem.bound, self.comparison.bound
        return proved if stated is None or self.beats(stated) else min(stated, proved)

    def beats(self, value: float | None) -> bool:
        return value is not None and signed_gap(self.best_found, value) < 0

    def gap(self, entry: int) -> float:
        """Of the mean of its runs that found a plan; NaN if none did."""
        return signed_gap(self.standings[entry].mean, self.reference)

    def runs_at_reference(self, entry: int) -> int:
        return sum(signed_gap(value, self.reference) <= 0 for value in self.standings[entry].values)

    def ranks(self, entries: list[int]) -> list[float]:
        """From 1 for the best, in the order that a comparison uses. Ties share their mean rank."""
        keys = [tuple(map(rounded_for_ties, self.standings[entry].rank)) for entry in entries]
        return [sum(other < key for other in keys) + (keys.count(key) + 1) / 2 for key in keys]
