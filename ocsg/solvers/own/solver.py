"""A function of (instance, evaluate, rng), as a `Solver`."""

import inspect
import math
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from ocsg.model.arrays import Amounts
from ocsg.model.errors import InputError, SolverError
from ocsg.model.generator import generate
from ocsg.model.history import history_row
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_EVALUATIONS
from ocsg.model.phrases import counted
from ocsg.solvers.interface import (
    PAPER_EVALUATIONS,
    SLICE_SECONDS,
    Context,
    Report,
    Reports,
    Settings,
    Solver,
)
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.own.evaluation import Evaluator
from ocsg.solvers.own.faults import fault_in
from ocsg.solvers.own.turns import Turns
from ocsg.solvers.readiness import memory_estimate

_LOOK_AGAIN_SECONDS = 0.01
# Python runs one thread at a time. Side by side, two functions would each be charged for both.
_ONE_AT_A_TIME = threading.Lock()


class OwnSettings(Settings):
    evaluations: int | None = Field(
        None,
        ge=1,
        le=MAX_EVALUATIONS,
        title="Evaluations",
        description="How often the function may call evaluate. Without this and a time limit, "
        f"the paper's {PAPER_EVALUATIONS:,}.",
    )
    disjoint: bool = Field(
        default=False,
        title="No overlap",
        description="Each agent joins one coalition at most.",
    )

    def budget(self, time_limit: float | None) -> int:
        return self.evaluations or (MAX_EVALUATIONS if time_limit else PAPER_EVALUATIONS)


def own_solver(function: Callable[..., object], name: str, title: str) -> Solver:
    if not takes_three(function):
        raise InputError(f"{name} must take three arguments: instance, evaluate and rng.")
    described = inspect.getdoc(function) if inspect.isfunction(function) else None
    return Solver(
        name=name,
        title=title,
        summary=" ".join((described or "A solver of your own.").split("\n\n")[0].split()),
        role="own",
        settings=OwnSettings,
        steps=partial(_steps, function, name),
        prepare=partial(prepare, rules=False),
        prepare_rules=partial(prepare, rules=True),
        memory=memory_estimate(),
        function=function,
    )


def any_own_solver() -> Solver:
    """For what all of them share: the settings and the kernels."""
    return own_solver(lambda *_: None, "your own", "Your own")


def takes_three(function: Callable[..., object]) -> bool:
    try:
        inspect.signature(function).bind(None, None, None)
    except TypeError:
        return False
    except ValueError:  # It does not tell; calling it will.
        pass
    return True


@cache
def prepare(*, rules: bool) -> None:
    problem = replace(generate(3, 4, 2), required=np.full(4, rules))
    Evaluator(problem, 1, 0).evaluate(np.zeros(problem.shape))


def _steps(
    function: Callable[..., object],
    name: str,
    whole: Instance,
    settings: OwnSettings,
    context: Context,
) -> Reports:
    stated = context.stated or whole
    if settings.disjoint:
        whole, stated = (replace(p, max_tasks=np.minimum(p.max_tasks, 1)) for p in (whole, stated))
        context.pause()
        prepare(rules=True)
        context.resume()
    if not pins_fit(whole):  # No repair could help.
        yield Report(history_row(step=0, evaluations=0, seconds=0))
        return
    run = _FunctionRun(function, name, whole, stated, settings, context)
    try:
        while not run.over:
            yield run.next_slice()
        if fault := run.fault:
            raise fault
    finally:
        run.turns.end()


class _FunctionRun:
    def __init__(
        self,
        function: Callable[..., object],
        name: str,
        whole: Instance,
        stated: Instance,
        settings: OwnSettings,
        context: Context,
    ) -> None:
        self._name, self._context = name, context
        self._source = _source_of(function)
        self._budget = settings.budget(context.time_limit)
        self._limit = context.time_limit or math.inf
        self._evaluator = Evaluator(whole, stated.steps_per_unit, context.seed)
        self._refused = 0
        self._first_refusal: InputError | None = None
        rng = np.random.default_rng(context.seed)
        self.turns = Turns(lambda: function(stated, self.evaluate, rng), name)
        self.over = False
        self.fault: SolverError | None = None

    def evaluate(self, tensor: ArrayLike) -> tuple[Amounts, float]:
        """The valid plan that the repair makes of `tensor`, and its value."""
        evaluator, turns = self._evaluator, self.turns
        with turns.lock:
            if evaluator.count:  # However short the time, a run gets one plan.
                turns.checkpoint(rest=evaluator.count >= self._budget)
            try:
                plan, value = evaluator.evaluate(tensor)
            except InputError as refusal:
                self._refused += 1
                self._first_refusal = self._first_refusal or refusal
                raise
            evaluator.record(value, turns.seconds)
        return plan, value

    def next_slice(self) -> Report:
        evaluator, turns = self._evaluator, self.turns
        if turns.resting and not (turns.returned or self._is_spent):
            self._context.pause()
            with _ONE_AT_A_TIME:
                self._context.resume()
                turns.give(min(SLICE_SECONDS, self._limit - turns.seconds), SLICE_SECONDS)
        with turns.lock:
            self.over = turns.returned or self._is_spent
            self.fault = self._fault() if self.over else None
            return Report(
                *evaluator.take_news(turns.seconds, self.over),
                progress=evaluator.count / self._budget,
                repeat={"evaluations": evaluator.count or None},
                notes=self._notes(),
                missed=evaluator.missed,
                wait=0.0 if self.over or turns.resting else _LOOK_AGAIN_SECONDS,
            )

    @property
    def _is_spent(self) -> bool:
        return self._evaluator.count >= self._budget or self.turns.seconds >= self._limit

    def _fault(self) -> SolverError | None:
        count = self._evaluator.count
        if error := self.turns.error or (self._refused == count and self._first_refusal):
            return fault_in(error, self._source, self._name)
        if count:
            return None
        if self.turns.returned:
            return SolverError(
                f"{self._name} ended without calling evaluate. Only the plans that are passed to "
                "evaluate count; what the function returns or yields does not."
            )
        return SolverError(f"{self._name} did not call evaluate within its time limit.")

    def _notes(self) -> tuple[str, ...]:
        notes, spent = [], counted(self._evaluator.count, "evaluation")
        if self.fault:
            notes.append(f"An error ended the run after {spent}. {self.fault}")
        elif self.turns.returned and not self._is_spent:
            notes.append(f"{self._name} returned after {spent}, before its budget was spent.")
        if self._first_refusal and not self.fault:
            first = fault_in(self._first_refusal, self._source, self._name)
            notes.append(f"evaluate refused {counted(self._refused, 'call')}. The first: {first}")
        return tuple(notes)


def _source_of(function: Any) -> str | None:
    function = inspect.unwrap(function.func if isinstance(function, partial) else function)
    code = getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)
    return code and code.co_filename
