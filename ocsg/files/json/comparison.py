"""A comparison as JSON data. Each run's plan is checked and scored afresh on the way in."""

import math
from dataclasses import asdict
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ocsg.analysis.comparison.entries import MAX_ENTRIES, Budget, Entry
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import CURVE_COLUMNS, KeptRun
from ocsg.files.json.instance import instance_from_data, instance_to_data
from ocsg.files.json.layout import plain_numbers
from ocsg.files.json.strict import Record, validated
from ocsg.files.json.study import Figure, SavedTrial, check_numbers
from ocsg.model.errors import InputError
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT
from ocsg.model.solution import Solution
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import checked_settings

VERSION = 1

_Settings = dict[str, bool | int | float | None]
_Wholes = list[Annotated[int, Field(ge=0, le=MAX_AMOUNT)]]
_Point = Annotated[
    list[Figure], Field(min_length=len(CURVE_COLUMNS), max_length=len(CURVE_COLUMNS))
]


class _Entry(Record):
    solver: str
    label: str = Field(max_length=300)
    settings: _Settings
    time_limit: Figure | None
    budget: str = Field(max_length=100)
    caveat: str = Field(max_length=600)


class _ComparedRun(SavedTrial):
    settings: _Settings
    bound: Figure | None
    proved_optimal: bool
    cells: _Wholes
    amounts: _Wholes
    curve: list[_Point]


class _Comparison(Record):
    version: Literal[1]
    instance: dict[str, Any]
    entries: list[_Entry] = Field(min_length=1, max_length=MAX_ENTRIES)
    evaluations: int | None
    seconds: Figure | None
    runs: int
    seed: int
    trials: list[_ComparedRun]


def to_data(comparison: Comparison) -> dict[str, Any]:
    return {
        "version": VERSION,
        "instance": instance_to_data(comparison.instance),
        "entries": [asdict(entry) for entry in comparison.entries],
        **asdict(comparison.budget),
        "runs": int(comparison.runs),
        "seed": int(comparison.seed),
        "trials": [
            {
                **{name: getattr(trial, name) for name in SavedTrial.model_fields},
                "settings": dict(trial.settings),
                "bound": None if trial.bound is None else float(trial.bound),
                "proved_optimal": bool(trial.proved_optimal),
                "cells": trial.plan.cells.tolist(),
                "amounts": trial.plan.amounts.tolist(),
                "curve": [plain_numbers(point) for point in trial.curve],
            }
            for trial in comparison.trials
        ],
    }


def from_data(data: Any) -> Comparison:
    saved = validated(_Comparison, data, "The saved comparison")
    instance, _ = instance_from_data(saved.instance)
    for entry in saved.entries:
        checked_settings(get_solver(entry.solver), entry.settings)
    check_numbers(saved.trials, saved.runs * len(saved.entries), "comparison")
    return Comparison(
        instance=instance,
        entries=tuple(Entry(**entry.model_dump()) for entry in saved.entries),
        budget=Budget(saved.evaluations, saved.seconds),
        known_bound=cheap_bound(instance),
        runs=saved.runs,
        seed=saved.seed,
        trials=tuple(_kept_run(instance, trial) for trial in saved.trials),
    )


def _kept_run(instance: Instance, saved: _ComparedRun) -> KeptRun:
    place = f"The saved comparison, run {saved.number + 1}"
    outside = max(saved.cells, default=0) >= math.prod(instance.shape)
    if outside or len(saved.cells) != len(saved.amounts):
        raise InputError(f"{place}: its plan does not fit the problem.")
    curve = np.array(saved.curve, dtype=np.float64).reshape(-1, len(CURVE_COLUMNS))
    if (np.diff(curve, axis=0) < 0).any():
        raise InputError(f"{place}: its history runs backwards.")
    step = int(curve[-1, 0]) if len(curve) else 0
    plan = Frame(step, np.array(saved.cells, np.int32), np.array(saved.amounts, np.int32))
    try:
        value = Solution(instance=instance, contributions=plan.contributions(instance.shape)).value
    except InputError as error:
        raise InputError(f"{place}: its plan is not valid.", *error.problems) from None
    facts = saved.model_dump(exclude={"cells", "amounts", "curve"})
    return KeptRun(**facts, value=value, plan=plan, curve=curve)
