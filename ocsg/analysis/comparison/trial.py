"""What a comparison keeps of a run: enough to chart it, repeat it and open its plan."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ocsg.analysis.study import Trial
from ocsg.model.arrays import Floats
from ocsg.model.history import COLUMNS, Frame, History
from ocsg.solvers.run import Run

CURVE_COLUMNS = ("step", "best", "evaluations", "seconds")
_CURVE_PLACES = [COLUMNS.index(name) for name in CURVE_COLUMNS]
_MOST_POINTS = 100
MOST_CURVE_BYTES = _MOST_POINTS * len(CURVE_COLUMNS) * 8
_OVERHEAD_BYTES = 800  # The objects around the arrays.


@dataclass(frozen=True, slots=True, eq=False)
class KeptRun(Trial):
    settings: Mapping[str, Any]  # With the seed, they repeat the run.
    bound: float | None
    proved_optimal: bool
    plan: Frame
    curve: Floats  # A row of CURVE_COLUMNS per gain, and one for the end.

    @classmethod
    def of(cls, number: int, run: Run) -> "KeptRun":
        solution = run.solution()
        curve = _gains(solution.history)
        return cls(
            number,
            *Trial.figures_of(run, solution.value),
            settings=solution.settings,
            bound=solution.bound,
            proved_optimal=solution.proved_optimal,
            plan=Frame.of(int(curve[-1, 0]) if len(curve) else 0, solution.contributions),
            curve=curve,
        )

    @property
    def history(self) -> History:
        rows = np.full((len(self.curve), len(COLUMNS)), np.nan)
        rows[:, _CURVE_PLACES] = self.curve
        return History(rows, (self.plan,))

    @property
    def nbytes(self) -> int:
        return self.plan.nbytes + self.curve.nbytes + _OVERHEAD_BYTES


def _gains(history: History) -> Floats:
    gained = np.diff(history["best"], prepend=-np.inf) > 0
    gained[-1:] = True
    rows = np.flatnonzero(gained)
    if len(rows) > _MOST_POINTS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_POINTS).round().astype(int)]
    return history.rows[rows][:, _CURVE_PLACES].copy()
