"""A finished reproduction, run again with the other reading of the swarms, and choice by choice."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ocsg.analysis.paper.choices import Effect, Variant, effects_of, variants
from ocsg.analysis.paper.design import QUICK_RUNS, SWEEPS, SweepPoint
from ocsg.analysis.paper.result import TRIAL_BYTES, Reproduction
from ocsg.analysis.study import Study, Trial
from ocsg.analysis.tables import table_of
from ocsg.solvers.readings import Reading, other_reading
from ocsg.solvers.run import Run

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FollowUp(Study[Trial]):
    """Its first runs are those of `first` with the other reading. The rest try each variant, on
    the quick preset's problems and seeds at most: there are many variants."""

    first: Reproduction

    @classmethod
    def of(cls, first: Reproduction, trials: tuple[Trial, ...] = ()) -> "FollowUp":
        return cls(first=first, runs=first.runs, seed=first.seed, trials=trials)

    @property
    def variant_cases(self) -> list[SweepPoint]:
        return [case for case in self.first.cases if case.size in SWEEPS[case.sweep].quick_sizes]

    @property
    def variant_runs(self) -> int:
        return min(self.runs, QUICK_RUNS)

    @property
    def total(self) -> int:
        return self.first.total + self.variant_runs * len(self.variant_cases) * len(variants())

    @property
    def nbytes(self) -> int:
        return self.first.nbytes + len(self.trials) * TRIAL_BYTES

    @cached_property
    def second(self) -> Reproduction:
        trials = tuple(trial for trial in self.trials if trial.number < self.first.total)
        return replace(self.first, reading=other_reading(self.first.reading), trials=trials)

    def under(self, reading: Reading) -> Reproduction:
        return self.first if reading == self.first.reading else self.second

    def place_of(self, number: int) -> tuple[SweepPoint, Variant, int]:
        """The problem, variant and seed of a run that comes after those of `second`."""
        cases = self.variant_cases
        rest, variant = divmod(number - self.first.total, len(variants()))
        earlier_seeds, case = divmod(rest, len(cases))
        return cases[case], variants()[variant], earlier_seeds + 1

    def first_round(self) -> list[Run]:
        return self.second.first_round()

    def start(self, number: int) -> Run:
        if number < self.first.total:
            return self.second.start(number)
        case, variant, seed = self.place_of(number)
        return Run(self.first.problem(case), variant.solver, variant.settings, seed=seed)

    def keep(self, number: int, run: Run) -> Trial:
        return self.first.keep(number, run)

    @cached_property
    def effects(self) -> dict[str, list[Effect]]:
        """Per swarm: its plain reading, each of its variants, and its tuned reading."""
        values: dict[tuple[SweepPoint, Variant], list[float]] = {}
        for reading in "plain", "tuned":
            study = self.under(reading)
            for trial in study.trials:
                case, solver, seed = study.place_of(trial.number)
                if seed <= self.variant_runs:
                    values.setdefault((case, Variant(solver, reading)), []).append(trial.value)
        for trial in self.trials[len(self.second.trials) :]:
            case, variant, _ = self.place_of(trial.number)
            values.setdefault((case, variant), []).append(trial.value)
        return effects_of(values, self.variant_cases, Variant("de", self.first.reading))

    def run_table(self) -> "pd.DataFrame":
        """A row per run of a variant. `first` and `second` have tables of their own."""

        def row(trial: Trial) -> tuple[object, ...]:
            case, variant, seed = self.place_of(trial.number)
            return *case, variant.solver, variant.tuned_choice, seed, trial.value

        rows = map(row, self.trials[len(self.second.trials) :])
        return table_of("sweep size environment solver tuned_choice seed value", rows)

    def summary_table(self) -> "pd.DataFrame":
        """A row per reading and variant, with how it fares against DE."""
        rows = (
            (*effect.variant, effect.de_ahead, effect.de_behind, effect.problems, effect.share)
            for effects in self.effects.values()
            for effect in effects
        )
        return table_of("solver reading tuned_choice de_ahead de_behind problems share_of_de", rows)
