"""A comparison as JSON data. Each run's plan is checked and scored afresh on the way in."""

import math
from dataclasses import asdict
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ocsg.analysis.comparison.entries import MAX_ENTRIES, Budget, Entry
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import CURVE_COLUMNS, KeptRun
from ocsg.files.json.instance import instance_from_data, instance_to_data, study_version_for
from ocsg.files.json.layout import plain_numbers
from ocsg.files.json.strict import Record, validated
from ocsg.files.json.study import Figure, SavedTrial, check_numbers
from ocsg.model.errors import InputError
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT
from ocsg.model.solution import Solution
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.readings import has_readings, with_tuned_reading
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import checked_settings

_OWN_SOLVERS_VERSION = 3
_Settings = dict[str, bool | int | float | None]
_Wholes = list[Annotated[int, Field(ge=0, le=MAX_AMOUNT)]]
_Amounts = list[Annotated[float, Field(ge=0, le=MAX_AMOUNT)]]
_Value = Annotated[float, Field(ge=-1e60, le=1e40)]
_Point = Annotated[
    list[_Value], Field(min_length=len(CURVE_COLUMNS), max_length=len(CURVE_COLUMNS))
]


class _Entry(Record):
    solver: str
    label: str = Field(max_length=300)
    settings: _Settings
    time_limit: Figure | None
    budget: str = Field(max_length=100)
    caveat: str = Field(max_length=600)
    own: bool = False  # Its `solver` is then only a name to show.


class _ComparedRun(SavedTrial):
    settings: _Settings
    bound: _Value | None
    proved_optimal: bool
    cells: _Wholes
    amounts: _Amounts
    curve: list[_Point]
    no_plan: Literal["none found", "none exists"] | None = None
    error: str = Field("", max_length=2_000)


class _Comparison(Record):
    version: Literal[1, 2, 3, 4]
    instance: dict[str, Any]
    entries: list[_Entry] = Field(min_length=1, max_length=MAX_ENTRIES)
    evaluations: int | None
    seconds: Figure | None
    runs: int
    seed: int
    trials: list[_ComparedRun]
    left_out: list[str] = Field([], max_length=MAX_ENTRIES)


def to_data(comparison: Comparison) -> dict[str, Any]:
    has_own = any(entry.own for entry in comparison.entries)
    return {
        "version": max(_OWN_SOLVERS_VERSION * has_own, study_version_for(comparison.instance)),
        "instance": instance_to_data(comparison.instance),
        "entries": [_entry_data(entry) for entry in comparison.entries],
        **asdict(comparison.budget),
        "runs": int(comparison.runs),
        "seed": int(comparison.seed),
        "trials": [trial_data(trial) for trial in comparison.trials],
        **({"left_out": list(comparison.left_out)} if comparison.left_out else {}),
    }


def trial_data(trial: KeptRun) -> dict[str, Any]:
    return {
        **{name: getattr(trial, name) for name in SavedTrial.model_fields},
        "settings": dict(trial.settings),
        "bound": None if trial.bound is None else float(trial.bound),
        "proved_optimal": bool(trial.proved_optimal),
        **_plan_data(trial),
        "curve": [plain_numbers(point) for point in trial.curve],
    }


def _entry_data(entry: Entry) -> dict[str, Any]:
    return {
        name: getattr(entry, name) for name in _Entry.model_fields if name != "own" or entry.own
    }


def _plan_data(trial: KeptRun) -> dict[str, Any]:
    if trial.plan:
        return {"cells": trial.plan.cells.tolist(), "amounts": plain_numbers(trial.plan.amounts)}
    no_plan = "none exists" if trial.proved_no_plan else "none found"
    return {"cells": [], "amounts": [], "no_plan": no_plan} | (
        {"error": trial.error} if trial.error else {}
    )


def from_data(data: Any) -> Comparison:
    saved = validated(_Comparison, data, "The saved comparison")
    instance, _ = instance_from_data(saved.instance)
    for entry in saved.entries:
        if not entry.own:
            checked_settings(get_solver(entry.solver), entry.settings)
    check_numbers(saved.trials, saved.runs * len(saved.entries), "comparison")
    return Comparison(
        instance=instance,
        entries=tuple(map(_entry, saved.entries)),
        left_out=tuple(get_solver(name).name for name in saved.left_out),
        budget=Budget(saved.evaluations, saved.seconds),
        known_bound=cheap_bound(instance),
        runs=saved.runs,
        seed=saved.seed,
        trials=tuple(_kept_run(instance, trial) for trial in saved.trials),
    )


def trial_from_data(instance: Instance, data: Any) -> KeptRun:
    return _kept_run(instance, validated(_ComparedRun, data, "The saved run"))


def _entry(saved: _Entry) -> Entry:
    fields = saved.model_dump()
    if not saved.own and has_readings(get_solver(saved.solver)) and "plain" not in saved.settings:
        fields["label"] = with_tuned_reading(saved.label)
    return Entry(**fields)


def _kept_run(instance: Instance, saved: _ComparedRun) -> KeptRun:
    place = f"The saved comparison, run {saved.number + 1}"
    outside = max(saved.cells, default=0) >= math.prod(instance.shape)
    if outside or len(saved.cells) != len(saved.amounts):
        raise InputError(f"{place}: its plan does not fit the problem.")
    given = np.array(saved.curve, dtype=np.float64).reshape(-1, len(CURVE_COLUMNS))
    curve = np.maximum.accumulate(given)  # Earlier releases wrote dips of a rounding error.
    if not np.allclose(given, curve, rtol=1e-9):
        raise InputError(f"{place}: its history runs backwards.")
    if (np.delete(curve, CURVE_COLUMNS.index("best"), axis=1) < 0).any():
        raise InputError(f"{place}: its history has a negative count or time.")
    facts = saved.model_dump(exclude={"cells", "amounts", "curve", "no_plan"})
    if saved.no_plan or saved.error:
        proved = saved.no_plan == "none exists"
        return KeptRun(**facts, value=math.nan, plan=None, curve=curve[:0], proved_no_plan=proved)
    tensor = np.zeros(instance.shape)
    tensor.flat[saved.cells] = saved.amounts
    try:
        solution = Solution(instance=instance, contributions=tensor)
    except InputError as error:
        raise InputError(f"{place}: its plan is not valid.", *error.problems) from None
    plan = Frame.of(int(curve[-1, 0]) if len(curve) else 0, solution.contributions)
    return KeptRun(**facts, value=solution.value, plan=plan, curve=curve)
