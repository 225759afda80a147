"""What a comparison keeps of a run: enough to chart it, repeat it and open its plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ocsg.analysis.study import Trial
from ocsg.model.arrays import Floats
from ocsg.model.errors import NoPlanError
from ocsg.model.history import COLUMNS, Frame, History
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.run import Run

CURVE_COLUMNS = ("step", "best", "evaluations", "seconds")
_CURVE_PLACES = [COLUMNS.index(name) for name in CURVE_COLUMNS]
_MOST_POINTS = 100
_MOST_CURVE_BYTES = _MOST_POINTS * len(CURVE_COLUMNS) * 8
_OVERHEAD_BYTES = 800  # The objects around the arrays.


@dataclass(frozen=True, slots=True, eq=False)
class KeptRun(Trial):
    settings: Mapping[str, Any]  # With the seed, they repeat the run.
    bound: float | None
    proved_optimal: bool
    plan: Frame | None  # None if it found no valid plan. Its value is then NaN.
    curve: Floats  # A row of CURVE_COLUMNS per gain, and one for the end.
    proved_no_plan: bool = False
    error: str = ""  # In a user's function. Such a run keeps no plan.

    @classmethod
    def of(cls, number: int, run: Run) -> "KeptRun":
        try:
            solution = run.solution()
        except NoPlanError as error:
            return cls._without_plan(number, run, error.proved)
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

    @classmethod
    def until(cls, number: int, run: Run, evaluations: int) -> "KeptRun":
        """As the run stood after at most that many evaluations. It may still be working."""
        history = run.history
        reached = history["step"][history["evaluations"] <= evaluations]
        history = history.until(reached[-1] if len(reached) else -1)
        plan, value = None, math.nan
        if history.frames:
            plan = history.frames[-1]
            value = score(run.instance, plan.contributions(run.instance.shape)).total
            # Of very many plans only some are kept. It ends before a gain whose plan is gone.
            lost = (history["step"] > plan.step) & (history["best"] > value)
            lost &= ~np.isclose(history["best"], value, rtol=1e-12)
            history = History(history.rows[~lost])
        steps = int(history["step"][-1]) if len(history) else 0
        return cls(
            number,
            *Trial.figures_at_end(history, value),
            settings={**run.settings.model_dump(), str(run.solver.step_setting): steps},
            bound=None,
            proved_optimal=False,
            plan=plan,
            curve=_gains(history),
        )

    @classmethod
    def failed(cls, number: int, run: Run, error: Exception) -> "KeptRun":
        return replace(cls._without_plan(number, run, proved=False), error=str(error))

    @classmethod
    def _without_plan(cls, number: int, run: Run, proved: bool) -> "KeptRun":
        return cls(
            number,
            *Trial.figures_of(run, math.nan),
            settings={**run.settings.model_dump(), **run.report.repeat},
            bound=None,
            proved_optimal=False,
            plan=None,
            curve=np.empty((0, len(CURVE_COLUMNS))),
            proved_no_plan=proved,
        )

    @property
    def merit(self) -> float:
        """What runs are ranked by: the value, or less than any value without a plan."""
        return self.value if self.plan else -math.inf

    @property
    def outcome(self) -> str:
        """In a word or two, why it has no value; empty if it has one."""
        return "" if self.plan else "failed" if self.error else "no plan"

    @property
    def rules_out_all_plans(self) -> bool:
        """A proof that forbids overlap says nothing about the other plans."""
        return self.proved_no_plan and not self.settings.get("disjoint")

    @property
    def history(self) -> History:
        rows = np.full((len(self.curve), len(COLUMNS)), np.nan)
        rows[:, _CURVE_PLACES] = self.curve
        return History(rows, (self.plan,) if self.plan else ())

    @property
    def nbytes(self) -> int:
        return (self.plan.nbytes if self.plan else 0) + self.curve.nbytes + _OVERHEAD_BYTES


def expected_bytes(instance: Instance) -> int:
    """Of a kept run, before it is made."""
    agents, tasks, resources = instance.shape
    # A good plan has a few amounts per agent and task, at 8 bytes each.
    amounts = min(math.prod(instance.shape), 3 * (agents + tasks) * resources)
    return 8 * amounts + _MOST_CURVE_BYTES


def _gains(history: History) -> Floats:
    history = History(history.rows[~np.isnan(history["best"])])  # From the first valid plan on.
    gained = np.diff(history["best"], prepend=-np.inf) > 0
    gained[-1:] = True
    rows = np.flatnonzero(gained)
    if len(rows) > _MOST_POINTS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_POINTS).round().astype(int)]
    # A plan that is scored afresh may come out a rounding error below a solver's running total.
    return np.maximum.accumulate(history.rows[rows][:, _CURVE_PLACES])
