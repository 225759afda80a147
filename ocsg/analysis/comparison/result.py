"""A comparison: its entries, and the runs done so far."""

import json
import math
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ocsg.analysis.comparison.entries import Budget, Entry, left_out_note
from ocsg.analysis.comparison.standings import Standing, pair_rows, standings_of, verdict_of
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.comparison.zeros import why_at_zero
from ocsg.analysis.statistics import deviation, mean
from ocsg.analysis.study import Study
from ocsg.analysis.tables import table_of
from ocsg.model.aim import Aim, aim_of
from ocsg.model.errors import NoPlanError, SolverError
from ocsg.model.instance import Instance
from ocsg.model.money import Money
from ocsg.model.phrases import counted, listed
from ocsg.model.rules import rules_of
from ocsg.model.solution import Solution
from ocsg.solvers.readings import READINGS_NOTE
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import Run

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison(Study[KeptRun]):
    """Runs go seed by seed through all entries, so that a stop leaves each about as many."""

    instance: Instance
    entries: tuple[Entry, ...]
    budget: Budget
    known_bound: float  # Apart from its own runs.
    left_out: tuple[str, ...] = ()  # The solvers that were asked for, and decline the problem.

    @property
    def aim(self) -> Aim:
        return aim_of(self.instance)

    @property
    def money(self) -> Money:
        """With the decimals that its means and deviations need."""
        figures = (f(s.values) for s in self.standings for f in (mean, deviation))
        return self.instance.money.fitting(*figures)

    @property
    def total(self) -> int:
        return self.runs * len(self.entries)

    @property
    def nbytes(self) -> int:
        return self.instance.nbytes + sum(trial.nbytes for trial in self.trials)

    def entry_of(self, number: int) -> Entry:
        return self.entries[number % len(self.entries)]

    def seed_of(self, number: int) -> int:
        return int(self.seed) + number // len(self.entries)

    def start(self, number: int) -> Run:
        return self.entry_of(number).start(self.instance, self.seed_of(number))

    def keep(self, number: int, run: Run) -> KeptRun:
        return KeptRun.of(number, run)

    def keep_failed(self, number: int, run: Run, error: SolverError) -> KeptRun:
        return KeptRun.failed(number, run, error)

    @property
    def can_resume(self) -> bool:
        return all(entry.can_run for entry in self.entries)

    @cached_property
    def failures(self) -> dict[int, str]:
        """In words, by its place among the entries, each whose function had an error."""
        failures: dict[int, str] = {}
        for trial in self.trials:
            if trial.error:
                label, seed = self.entry_of(trial.number).label, self.seed_of(trial.number)
                words = f"{label} failed with seed {seed}, and is left out. {trial.error}"
                failures.setdefault(trial.number % len(self.entries), words.rstrip(".") + ".")
        return failures

    @cached_property
    def ranked_trials(self) -> list[KeptRun]:
        """Without an entry that failed: the runs that it got through are no fair sample."""
        return [t for t in self.trials if t.number % len(self.entries) not in self.failures]

    @property
    def bound(self) -> float:
        """The lowest upper bound known. One that forbids overlap says nothing about the rest."""
        open_runs = (trial for trial in self.trials if not trial.settings.get("disjoint"))
        return min([self.known_bound, *(t.bound for t in open_runs if t.bound is not None)])

    def with_bound(self, bound: float) -> "Comparison":
        """Measured against a bound from elsewhere, if that is tighter."""
        if bound >= self.bound:
            return self
        self.standings  # noqa: B018 - the copy shares their tests, which are slow.
        twin = copy(self)
        vars(twin).update(known_bound=bound)
        return twin

    @cached_property
    def standings(self) -> list[Standing]:
        """The entries that have a finished run: those that find a plan most often, then by mean."""
        return standings_of(self.entries, self.ranked_trials)

    @property
    def verdict(self) -> str:
        """The outcome in one plain sentence."""
        if len(self.failures) == len(self.entries):
            return "There is nothing to compare: every entry failed."
        verdict = verdict_of(self.standings, self.aim, self.money)
        return verdict if self._all_are_in else self.qualified(verdict)

    @property
    def _all_are_in(self) -> bool:
        """In a benchmark, an entry stays listed on a problem that it declines."""
        ours = (get_solver(entry.solver) for entry in self.entries if not entry.own)
        declining = sum(bool(solver.refusal(self.instance)) for solver in ours)
        return len(self.trials) >= self.total - self.runs * declining

    @property
    def zero_note(self) -> str:
        """Why an entry stays at 0; empty if none does."""
        return why_at_zero(self.instance, self.standings, self.bound)

    @property
    def caveats(self) -> list[str]:
        """What a reader should know before trusting the verdict."""
        caveats = [self.left_out_note] if self.left_out else []
        caveats += filter(None, [*self.failures.values(), self.zero_note])
        caveats += [entry.caveat for entry in self.entries if entry.caveat]
        if failed := sum(not trial.plan for trial in self.ranked_trials):
            caveats.append(
                f"No valid plan was found in {counted(failed, 'run')}. Such a run ranks below all "
                "others in the tests, and is left out of means, gaps and charts."
            )
        solvers = map(get_solver, dict.fromkeys(e.solver for e in self.entries if not e.own))
        if rebuilt := [solver.title for solver in solvers if solver.role == "reconstruction"]:
            caveats.append(
                f"Reconstructed from outlines, not their authors' code: {listed(rebuilt)}. "
                + READINGS_NOTE
            )
        return caveats

    @property
    def left_out_note(self) -> str:
        return left_out_note(self.instance, self.left_out)

    def solution(self, run: int) -> Solution:
        """The plan of a run, by its number in `run_table`. NoPlanError if it found none."""
        trial = {trial.number + 1: trial for trial in self.trials}[run]
        if trial.error:
            raise SolverError(f"Run {run} failed. {trial.error}")
        if trial.proved_no_plan:
            disjoint = not trial.rules_out_all_plans
            words = f"Run {run} proved that no valid plan exists{' without overlap' * disjoint}."
            raise NoPlanError(words, True, tuple(rules_of(self.instance)), disjoint)
        if not trial.plan:
            raise NoPlanError(f"Run {run} found no valid plan.")
        return Solution(
            instance=self.instance,
            contributions=trial.plan.contributions(self.instance.shape),
            solver=self.entry_of(trial.number).solver,
            settings=trial.settings,
            seed=self.seed_of(trial.number),
            bound=trial.bound,
            proved_optimal=trial.proved_optimal,
            evaluations=trial.evaluations,
            seconds=trial.seconds,
            history=trial.history,
        )

    def run_table(self) -> "pd.DataFrame":
        """A row per run, with the seed and settings that repeat it. Without a plan, no value."""
        columns = (
            "run solver entry seed value evaluations seconds repair_seconds bound proved_optimal "
            "time_limit settings"
        )
        table = table_of(columns, map(self._run_row, self.trials))
        return table.assign(error=[t.error for t in self.trials]) if self.failures else table

    def summary_table(self) -> "pd.DataFrame":
        """A row per entry, best first. Gaps are shares; tests are against the first.

        With rules, `no_plan` counts the runs that found none.
        """
        best = max((trial.merit for trial in self.ranked_trials), default=math.nan)
        bound = self.bound
        columns = (
            "entry solver budget runs no_plan mean deviation best gap_to_best gap_to_bound seconds "
            "repair_seconds repair_interval p p_corrected effect effect_size"
        )
        table = table_of(columns, (standing.row(best, bound) for standing in self.standings))
        return table if self.instance.has_rules else table.drop(columns="no_plan")

    def pair_table(self) -> "pd.DataFrame":
        """A row per pair of entries, with their rank-sum test."""
        columns = "first second p p_corrected effect effect_size clear"
        return table_of(columns, pair_rows(self.standings))

    def _run_row(self, trial: KeptRun) -> tuple[object, ...]:
        entry = self.entry_of(trial.number)
        return (
            trial.number + 1,
            entry.solver,
            entry.label,
            self.seed_of(trial.number),
            trial.value,
            trial.evaluations,
            trial.seconds,
            trial.repair_seconds,
            trial.bound,
            trial.proved_optimal,
            entry.time_limit,
            json.dumps(dict(trial.settings)),
        )
