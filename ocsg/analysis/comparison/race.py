"""One run each of differential evolution and its baselines, shown level in evaluations.

At any moment a race is a `Comparison` with one seed, so it is saved and charted like one. As on
Solve, only the showing is paced: the solvers work in their usual slices.
"""

import time
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Any

from ocsg.analysis.comparison import DEFAULT_SOLVERS, plan_comparison
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.model.errors import InputError, SolverError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_SOLVER_BYTES
from ocsg.solvers.choice import Choice
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import Run, checked_settings

RACE_KEY = "comparison_race"  # Among a workspace's studies.
_TICK_SECONDS = 0.1


def plan_race(
    instance: Instance, seed: int, de_settings: Mapping[str, Any], guests: Sequence[Choice] = ()
) -> Comparison:
    """Every entry gets the evaluations that differential evolution makes with these settings."""
    de = get_solver("de")
    chosen, usual = checked_settings(de, de_settings).model_dump(), de.settings().model_dump()
    budget = Budget(chosen["population"] * (chosen.pop("generations") + 1))
    changed = {name: value for name, value in chosen.items() if value != usual[name]}
    baselines = [name for name in DEFAULT_SOLVERS if name != de.name]
    return plan_comparison(instance, [(de.name, changed), *baselines, *guests], 1, budget, seed)


class Race:
    """One thread drives `slices`; any thread may call `so_far`."""

    def __init__(self, planned: Comparison, spread_over: float = 0) -> None:
        """`spread_over` is about how many seconds it is made to take."""
        self.planned, self._spread_over = planned, spread_over
        self.budget: int = planned.budget.evaluations or 0
        self.shown = 0  # The evaluations up to which it is shown.
        self._generation: int = planned.entries[0].settings["population"]
        self._runs = planned.first_round()
        self._errors: dict[int, SolverError] = {}
        self._working: dict[int, Iterator[float]] = {}
        self.memory = sum(run.memory for run in self._runs)
        if self.memory > MAX_SOLVER_BYTES:
            raise InputError(
                f"Together the solvers would need about {self.memory / 2**30:,.1f} GB of memory; "
                f"the limit is {MAX_SOLVER_BYTES / 2**30:g} GB. Compare runs them in turn."
            )

    def slices(self) -> Generator[float, None, None]:
        with ExitStack() as stack:
            for number, run in enumerate(self._runs):
                self._working[number] = stack.enter_context(closing(run.slices()))
            seconds = 0.0  # Solving counts towards the pace, so a slow race is not slowed further.
            while self._working or self.shown < max(map(_evaluations, self._runs)):
                due, waits = self._due_after(seconds), []
                for number in self._behind(due):
                    began = time.perf_counter()
                    waits.append(self._advance(number))
                    seconds += time.perf_counter() - began
                    yield 0.0
                self.shown = min([due, *self._evaluations_of_ours()])
                pause = min(waits, default=_TICK_SECONDS)
                seconds += pause
                yield pause

    def so_far(self) -> Comparison:
        shown = self.shown
        trials = (
            KeptRun.failed(number, run, self._errors[number])
            if number in self._errors
            else KeptRun.until(number, run, shown)
            for number, run in enumerate(self._runs)
        )
        return replace(self.planned, trials=tuple(trials))

    @property
    def still_working(self) -> list[str]:
        return [self.planned.entries[number].label for number in list(self._working)]

    def _due_after(self, seconds: float) -> int:
        """The evaluations to show by then, in whole generations."""
        share = seconds / self._spread_over if self._spread_over else 1
        generations = 1 + int(share * self.budget) // self._generation
        return min(generations * self._generation, self.budget)

    def _behind(self, due: int) -> list[int]:
        """At the finish that is all of them: a run takes one more turn to end."""
        return [n for n in self._working if _evaluations(self._runs[n]) < due or due == self.budget]

    def _advance(self, number: int) -> float:
        """One slice of that run. Returns the seconds that it asks to wait."""
        try:
            return next(self._working[number])
        except StopIteration:
            pass
        except SolverError as error:
            self._errors[number] = error
        del self._working[number]
        return 0.0

    def _evaluations_of_ours(self) -> list[int]:
        """The slowest of these sets the pace. A user's function that is slow, or stuck, falls
        behind instead."""
        runs = (self._runs[number] for number in self._working)
        return [_evaluations(run) for run in runs if not run.solver.function]


def _evaluations(run: Run) -> int:
    history = run.history
    return int(history["evaluations"][-1]) if len(history) else 0
