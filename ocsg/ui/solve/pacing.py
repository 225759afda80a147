"""A run at a pace that can be watched.

The solver works in its usual slices, and only the showing is slowed. Pausing the solver itself
every few generations would cool the processor's caches, and lengthen the reported time.
"""

import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace

from ocsg.model.history import History
from ocsg.model.solution import Solution
from ocsg.solvers.own.solver import OwnSettings
from ocsg.solvers.run import Run

_TICK_SECONDS = 0.1


class PacedRun:
    def __init__(self, run: Run, spread_over: float) -> None:
        """`spread_over` is about how many seconds it is made to take, if it counts its steps."""
        self.run = run
        self.steps = _steps_of(run)
        paced = spread_over > 0 and self.steps is not None
        self._per_second = ((self.steps or 0) + 1) / spread_over if paced else math.inf
        self._shown = 0.0 if paced else math.inf

    @property
    def history(self) -> History:
        return self.run.history.until(self._shown)

    @property
    def progress(self) -> float:
        return min(self.run.progress, self._shown / (self.steps or 1))

    def slices(self) -> Generator[float, None, None]:
        paused = 0.0
        with closing(self.run.slices()) as slices:
            for wait in slices:
                yield wait
                while self._is_behind:
                    # Solving counts towards the pace, so a slow problem is not slowed further.
                    self._shown = (paused + self.run.context.elapsed) * self._per_second
                    if self._is_behind:
                        paused += _TICK_SECONDS
                        yield _TICK_SECONDS

    def solution(self) -> Solution:
        """After a stop, the run as far as it was shown; or all of it, if that had no plan yet."""
        solution, history = self.run.solution(), self.history
        if not self._is_behind or not history.frames:
            return solution
        frame = history.frames[-1]
        plan = frame.contributions(solution.instance.shape)
        shown = replace(solution, contributions=plan)
        if not math.isclose(shown.value, history["best"][-1]):  # Later plans were thinned out.
            history = history.until(frame.step)
        steps = max(frame.step, int(history["step"][-1]))
        return replace(
            shown,
            settings={**solution.settings, str(self.run.solver.step_setting): steps},
            evaluations=int(history["evaluations"][-1]),
            seconds=float(history["seconds"][-1]),
            history=history,
        )

    @property
    def _is_behind(self) -> bool:
        steps = self.run.history["step"]
        return len(steps) > 0 and self._shown < steps[-1]


def _steps_of(run: Run) -> int | None:
    """The generations or evaluations that it is to do; None if it counts neither."""
    if isinstance(run.settings, OwnSettings):
        return run.settings.budget(run.context.time_limit)
    return run.settings.model_dump().get("generations")
