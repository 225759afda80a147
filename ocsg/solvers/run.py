"""The one way a solver is run, whether from the dashboard, the command line or Python."""

import math
from collections.abc import Callable, Generator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from pydantic import ValidationError

from ocsg.model.arrays import Amounts, Ints
from ocsg.model.errors import InputError
from ocsg.model.history import COLUMNS, History
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_SOLVER_BYTES, check_seed
from ocsg.model.scoring import score
from ocsg.model.solution import Solution
from ocsg.model.steps import in_steps, plan_in_steps, plan_in_units
from ocsg.model.validation import violations, violations_in_cells
from ocsg.solvers.choice import Choice, chosen_solver
from ocsg.solvers.cores import core_count
from ocsg.solvers.interface import Context, Report, Settings, Solver
from ocsg.solvers.interrupts import drive
from ocsg.solvers.no_plan import none_found
from ocsg.solvers.recorder import Recorder
from ocsg.solvers.refitting import fitted
from ocsg.solvers.registry import DEFAULT_SOLVER, get_solver

_STARTED = "It started from an earlier plan, which is needed to repeat it."


class Run:
    """A run that advances one slice at a time. Making one checks the request and costs little.

    One thread at a time drives `slices`; any thread may read `history`, `progress` and `report`.
    """

    def __init__(
        self,
        instance: Instance,
        solver: str | Solver = DEFAULT_SOLVER,
        settings: Mapping[str, Any] | None = None,
        *,
        seed: int = 1,
        time_limit: float | None = None,
        start: Solution | Amounts | None = None,
        near: Amounts | None = None,
    ) -> None:
        """`near` is like `start`, but was made for another version of the problem, and may break
        this one's rules."""
        if not isinstance(instance, Instance):
            raise InputError("The problem must be an Instance, as ocsg.read or ocsg.generate give.")
        check_seed(seed)
        _check_time_limit(time_limit)
        self.instance = instance
        self.solver = get_solver(solver) if isinstance(solver, str) else solver
        if refusal := self.solver.refusal(instance):
            raise InputError(f"{refusal} Use search, exact or de.")
        self.settings = checked_settings(self.solver, settings or {})
        self.memory = self.solver.memory(instance, self.settings)
        if self.memory > MAX_SOLVER_BYTES:
            raise InputError(
                f"With these settings {self.solver.name} would need about "
                f"{self.memory / 2**30:,.1f} GB of memory; the limit is "
                f"{MAX_SOLVER_BYTES / 2**30:g} GB. Use a smaller population."
            )
        if time_limit is None:
            time_limit = self.solver.default_time_limit(instance, self.settings)
        self._whole = in_steps(instance)
        opening = self._checked_start(start, near)
        self.context = Context(int(seed), time_limit, opening, stated=instance)
        self._earlier_bound = self._bound_of(start)
        self.report = Report(History().rows)
        self.finished = False
        self._recorder = Recorder()

    @property
    def history(self) -> History:
        return self._recorder.history

    @property
    def progress(self) -> float:
        limit = self.context.time_limit
        by_time = self.context.elapsed / limit if limit else 0.0
        return 1.0 if self.finished else min(1.0, max(self.report.progress, by_time))

    @property
    def has_plan(self) -> bool:
        """Whether `solution` has one to give. Serving nothing is a plan, unless a rule bars it."""
        nothing = np.empty(0, np.int64)
        return bool(self.history.frames) or not violations_in_cells(self.instance, nothing, nothing)

    def slices(self) -> Generator[float, None, None]:
        """Work a slice, then yield the seconds to wait before the next. Close it to stop."""
        self.solver.prepare_for(self.instance)
        reports = self.solver.steps(self._whole, self.settings, self.context)
        try:
            self.context.resume()
            for report in reports:
                if not report.wait:
                    self.context.pause()
                for step, plan in report.plans:
                    self._recorder.add_plan(step, plan_in_units(self.instance, plan))
                report = self._with_earlier_bound(report)
                self._recorder.add_rows(report.rows)
                self.report = report
                yield report.wait
                self.context.resume()
            self.finished = True
        finally:
            self.context.pause()
            reports.close()

    def complete(self, watch: Callable[[], None] = lambda: None) -> Solution:
        """Run to the end, on all cores. After Ctrl-C, `solution` has the best plan so far."""
        # Compiled here, where Ctrl-C is not held back until a slice ends.
        self.solver.prepare_for(self.instance)
        self.context.cores = core_count()
        drive(self.slices(), lambda: self.solution() if self.has_plan else None, watch)
        return self.solution()

    def solution(self) -> Solution:
        """The best plan so far; the plan that serves nothing if there is none yet.

        Raises NoPlanError if the rules forbid that one.
        """
        if not self.has_plan:
            why, missed = self.report.no_plan, self.report.missed
            raise why or none_found(self.instance, self.solver.title, missed)
        history, report, shape = self.history, self.report, self.instance.shape
        history = history.without_waiting(self.solver.generational)
        plan = history.frames[-1].contributions(shape) if history.frames else np.zeros(shape, int)
        bound = report.bound
        if bound is not None:  # A value summed in steps may differ in its last digit.
            value = score(self.instance, plan).total
            bound = value if report.proved_optimal else max(bound, value)
        return Solution(
            instance=self.instance,
            contributions=plan,
            solver=self.solver.name,
            settings={**self.settings.model_dump(), **report.repeat},
            seed=self.context.seed,
            bound=bound,
            proved_optimal=report.proved_optimal,
            evaluations=int(history["evaluations"][-1]) if len(history) else 0,
            seconds=float(history["seconds"][-1]) if len(history) else 0.0,
            stopped=not self.finished,
            notes=report.notes + ((_STARTED,) if self.context.start is not None else ()),
            history=history,
        )

    def _bound_of(self, start: Solution | Amounts | None) -> float:
        """Infinity unless the plan to start from has one that holds for this run."""
        if not isinstance(start, Solution) or start.instance.checksum != self.instance.checksum:
            return math.inf
        holds = not start.disjoint or getattr(self.settings, "disjoint", False)
        return start.bound if holds and start.bound is not None else math.inf

    def _with_earlier_bound(self, report: Report) -> Report:
        """A run that goes on from a plan does not report less than was proved with that plan."""
        earlier, rows = self._earlier_bound, report.rows
        if report.bound is None or earlier == math.inf:
            return report
        best = rows[:, COLUMNS.index("best")]
        if ((best > earlier) & ~np.isclose(best, earlier, rtol=1e-11, atol=0)).any():
            self._earlier_bound = math.inf  # It was only a claim, as a file can make.
            return report
        rows, column = rows.copy(), COLUMNS.index("bound")
        rows[:, column] = np.minimum(rows[:, column], earlier)
        return replace(report, rows=rows, bound=min(report.bound, earlier))

    def _checked_start(self, start: Solution | Amounts | None, near: Amounts | None) -> Ints | None:
        given = near if start is None else start
        if given is None:
            return None
        if not self.solver.takes_start:
            raise InputError(f"{self.solver.name} cannot start from an earlier solution.")
        plan = given.contributions if isinstance(given, Solution) else np.asarray(given)
        if start is not None and (problems := violations(self.instance, plan)):
            raise InputError(
                "The plan to start from does not fit this problem.", *map(str, problems)
            )
        steps = plan_in_steps(self.instance, plan)
        return steps if self.instance.has_rules else fitted(self._whole, steps)


def solve(
    instance: Instance,
    solver: Choice = DEFAULT_SOLVER,
    seed: int = 1,
    time_limit: float | None = None,
    *,
    start: Solution | Amounts | None = None,
    **settings: Any,
) -> Solution:
    """Run a solver to its end. Further keywords are its settings; an unknown one is an error.

    The solver is a name, a function of (instance, evaluate, rng), or "FILE.py:NAME".
    Raises NoPlanError if it ends without a valid plan. After Ctrl-C, `last_interrupted()` gives the
    best plan so far.
    """
    chosen = chosen_solver(solver)
    return Run(instance, chosen, settings, seed=seed, time_limit=time_limit, start=start).complete()


def checked_settings(solver: Solver, settings: Mapping[str, Any]) -> Settings:
    try:
        return solver.settings(**settings)
    except ValidationError as error:
        known = ", ".join(solver.settings.model_fields) or "none"
        raise InputError(
            *(
                f"{solver.name} has no setting '{fault['loc'][0]}'. Its settings: {known}."
                if fault["type"] == "extra_forbidden"
                else f"{'.'.join(map(str, fault['loc'])) or solver.name}: "
                f"{fault['msg'].replace('Input', repr(fault['input']), 1)}."
                for fault in error.errors()
            )
        ) from None


def _check_time_limit(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"time limit: {seconds!r} is not a number of seconds above 0.")
