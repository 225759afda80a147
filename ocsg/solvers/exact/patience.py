"""Ends an opening search that has stopped improving."""

from dataclasses import replace

from ocsg.model.history import COLUMNS
from ocsg.solvers.interface import Report


class Patience:
    """It waits so many iterations for a better plan, or as many as the last one took to find.

    A slice runs on past that point. What it finds there is left out, so that the plan does not
    depend on where slices end.
    """

    def __init__(self, iterations: float) -> None:
        self._iterations = iterations
        self._last_gain = 0
        self.is_spent = False

    def applied_to(self, report: Report) -> Report:
        """The search's next report, up to the point where patience ends."""
        plans = []
        for step, plan in report.plans:
            if self._last_gain and step > self._end:
                break
            plans.append((step, plan))
            self._last_gain = step
        if not self._last_gain or report.repeat["iterations"] <= self._end:
            return report
        self.is_spent = True
        rows = report.rows[report.rows[:, COLUMNS.index("step")] <= self._end]
        repeat = {**report.repeat, "iterations": self._last_gain}
        return replace(report, rows=rows, plans=plans, repeat=repeat)

    @property
    def _end(self) -> float:
        return self._last_gain + max(self._iterations, self._last_gain)
