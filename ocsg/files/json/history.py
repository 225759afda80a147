"""A run's history in a solution file. It only illustrates, so a damaged one is dropped."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ocsg.files.json.layout import plain_numbers
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Floats
from ocsg.model.history import COLUMNS, Frame, History
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT
from ocsg.model.validation import violations_in_cells
from ocsg.solvers.recorder import MOST_FRAMES, MOST_ROWS

_ALWAYS_REPORTED = ("step", "evaluations", "seconds")
_LARGEST_COUNT = 2**62
_DAMAGE = (KeyError, OverflowError, TypeError, ValueError)


def history_to_data(history: History) -> dict[str, Any]:
    """The keys to add to a solution's."""
    if not len(history):
        return {}
    reported = [name for name in COLUMNS if np.isfinite(history[name]).any()]
    return {
        "history": {name: plain_numbers(history[name]) for name in reported},
        "frames": [
            {"step": int(f.step), "cells": f.cells.tolist(), "amounts": plain_numbers(f.amounts)}
            for f in history.frames
        ],
    }


def history_from_data(
    fields: dict[str, Any], instance: Instance, plan: Amounts, diagnostics: Diagnostics
) -> History:
    """Either empty, or with sound rows and at least one frame, the last of which is `plan`."""
    try:
        rows = _rows(fields.get("history") or {}, instance)
    except _DAMAGE:
        diagnostics.warn("The convergence history is damaged and was left out.")
        return History()
    history = History(rows)
    if not len(history):
        return history
    try:
        frames = _frames(fields.get("frames") or [], instance)
    except _DAMAGE:
        diagnostics.warn("The replay frames are damaged and were left out.")
        frames = ()
    if not frames or not np.array_equal(frames[-1].contributions(instance.shape), plan):
        frames = (Frame.of(int(history["step"][-1]), plan),)
    return History(rows, frames)


def _frame(instance: Instance, step: int, cells: ArrayLike, amounts: ArrayLike) -> Frame:
    """With the types that a run's own frames have. The plan must have been checked."""
    units = rounded(np.array(amounts, np.float64))
    return Frame(
        step,
        np.array(cells, np.int32),
        units.astype(np.int32) if instance.steps_per_unit == 1 else units,
    )


def _rows(columns: Any, instance: Instance) -> Floats:
    _require(isinstance(columns, dict))
    if not any(columns.values()):
        return History().rows
    count = len(columns["step"])
    _require(0 < count <= 2 * MOST_ROWS)
    rows = np.column_stack([_vector(columns.get(name, [None] * count)) for name in COLUMNS])
    history = History(rows)
    _require(not np.isinf(rows).any())
    _require(all((history[name] >= 0).all() for name in _ALWAYS_REPORTED))
    # With rules a value may be negative, and there is none until the first valid plan.
    _require(instance.has_rules or (history["best"] >= 0).all())
    _require(_are_counts(history["step"]) and _are_counts(history["evaluations"]))
    _require((np.diff(history["step"]) >= 0).all())
    return rows


def _frames(items: Any, instance: Instance) -> tuple[Frame, ...]:
    _require(len(items) <= 2 * MOST_FRAMES)
    steps = _vector([item["step"] for item in items])
    _require(_are_counts(steps) and (np.diff(steps) >= 0).all())
    frames = []
    for step, item in zip(steps, items, strict=True):
        cells, amounts = _vector(item["cells"]), _vector(item["amounts"])
        _require(_are_counts(cells, MAX_AMOUNT) and (amounts <= MAX_AMOUNT).all())
        _require(len(cells) == len(amounts) and (np.diff(cells) > 0).all())
        _require(not violations_in_cells(instance, cells.astype(np.int32), amounts))
        frames.append(_frame(instance, int(step), cells, amounts))
    return tuple(frames)


def _vector(given: Any) -> Floats:
    vector = np.array(given, dtype=np.float64)
    _require(vector.ndim == 1)
    return vector


def _are_counts(values: Floats, most: int = _LARGEST_COUNT) -> bool:
    return bool(((values >= 0) & (values <= most) & (values == np.floor(values))).all())


def _require(condition: Any) -> None:
    if not condition:
        raise ValueError
