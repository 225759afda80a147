"""Turns work that yields every few milliseconds into a solver's reports.

The work never sees the clock, and is only ever left at one of its yields. So the number of
iterations done says exactly where a run ended, however it was sliced or stopped.
"""

from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.history import history_row
from ocsg.solvers.interface import SLICE_SECONDS, Context, Report, Reports
from ocsg.solvers.plans.crew import Crew
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Genes, contributions_of

# A plan must win by more than this share to count as better. With less, the same value summed in
# another order could pass for a gain; with much more, small real gains would be lost.
_ROUNDING = 1e-13
# How many cells of plans a slice may record. Copying them takes time from the search, so a slice
# that has had its fill records only its last plan, and a larger plan gets longer slices.
_CELLS_PER_SLICE = 500_000


class Valued(Protocol):
    @property
    def genes(self) -> Genes: ...

    @property
    def value(self) -> float:
        """Minus infinity if the plan breaks a rule. Such a plan is never reported."""


Kept = TypeVar("Kept", bound=Valued)


@dataclass
class Best(Generic[Kept]):
    """The best plan so far. The work offers plans to it, and `sliced` reports what it holds."""

    plan: Kept

    def offer(self, plan: Kept) -> None:
        value = self.plan.value
        if plan.value > max(value * (1 + _ROUNDING), value * (1 - _ROUNDING)):
            self.plan = plan


def sliced(
    work: Work[None],
    best: Best,
    context: Context,
    budget: int | None = None,
    crew: Crew | None = None,
) -> Reports:
    """Report on `best` until the work ends, the time is up, or `budget` iterations are done."""
    cells = best.plan.genes.size
    slice_seconds = SLICE_SECONDS * max(1, cells / _CELLS_PER_SLICE)
    crew, done, over = crew or Crew(), 0, False
    shown: Valued | None = None
    while not over:
        plans: list[tuple[int, Ints]] = []
        rows, slice_end = [], context.elapsed + slice_seconds
        with crew.at_work(context.cores):
            while True:
                iterations = next(work, None)
                crew.iterations = done = done + (iterations or 1)
                over = iterations is None or context.time_left <= 0 or done >= (budget or np.inf)
                last = over or context.elapsed >= slice_end
                valid = best.plan.value > -np.inf
                changed = valid and best.plan is not shown
                if last or (changed and cells * (len(plans) + 1) < _CELLS_PER_SLICE):
                    if changed:
                        shown = best.plan
                        plans.append((done, contributions_of(shown.genes)))
                    value, seconds = best.plan.value if valid else np.nan, context.elapsed
                    rows.append(
                        history_row(step=done, best=value, evaluations=done, seconds=seconds)
                    )
                if last:
                    break
        yield Report(np.concatenate(rows), plans, min(1.0, done / budget) if budget else 0.0)
