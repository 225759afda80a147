"""From what a caller gave for a problem to sound names and arrays, or to all that is wrong."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.errors import InputError
from ocsg.model.fields import AXES, Axis, Field, Kind
from ocsg.model.frozen import read_only
from ocsg.model.labels import aligned
from ocsg.model.limits import MAX_AMOUNT, MAX_MONEY, check_name_lengths, check_size

_MOST_FAULTS_PER_ARRAY = 1_000
_LIMITS = {Kind.AMOUNT: MAX_AMOUNT, Kind.MONEY: MAX_MONEY}

Names = Mapping[Axis, tuple[str, ...]]


def checked_parts(fields: Sequence[Field], given: Mapping[str, Any]) -> dict[str, Any]:
    """The names of each axis and each field's read-only array, by attribute."""
    given = aligned(fields, given)
    arrays = {field: _floats(field.name, given[field.name]) for field in fields}
    counts = _counts({field.name: array for field, array in arrays.items()})
    arrays = {field: _shaped(field, array, counts) for field, array in arrays.items()}
    names = {axis: _names(axis, given[axis], counts[axis]) for axis in AXES}
    check_name_lengths(name for axis in AXES for name in names[axis])
    problems = list(_name_faults(names))
    for field, array in arrays.items():
        problems += _number_faults(field, array, names)
        problems += _uneven_pairs(field, array, names) if field.is_pairwise else []
    if problems:
        raise InputError(*problems)
    parts: dict[str, Any] = {field.name: _final(field, array) for field, array in arrays.items()}
    return parts | {axis: names[axis] for axis in AXES}


def _floats(name: str, given: Any) -> Floats:
    try:
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be numbers, in rows of equal length.") from None


def _counts(arrays: Mapping[str, Floats]) -> dict[Axis, int]:
    """Capacity and demand say how large the problem is; every other field must fit them."""
    for name, row in ("capacity", "agent"), ("demand", "task"):
        if arrays[name].ndim != 2:
            raise InputError(f"{name} needs a row per {row} and a column per resource.")
    (agents, resources), tasks = arrays["capacity"].shape, len(arrays["demand"])
    check_size(agents, tasks, resources)
    return {"agents": agents, "tasks": tasks, "resources": resources}


def _shaped(field: Field, array: Floats, counts: Mapping[Axis, int]) -> Floats:
    shape = tuple(counts[axis] for axis in field.axes)
    if field.default is not None and array.ndim == 0:
        return np.full(shape, array)
    if array.shape != shape:
        raise InputError(f"{field.name} has shape {array.shape}; it must be {shape}.")
    return array


def _final(field: Field, array: Floats) -> np.ndarray:
    if field.is_pairwise:
        np.fill_diagonal(array, 0)  # Nobody is paired with themselves.
    # Adding 0.0 turns -0.0 into 0.0, which would otherwise give another fingerprint.
    return read_only(array.astype(np.int64) if field.kind is Kind.AMOUNT else array + 0.0)


def _names(axis: Axis, given: Sequence[str], count: int) -> tuple[str, ...]:
    if len(given) == 0:
        return tuple(f"{axis[0].upper()}{place}" for place in range(1, count + 1))
    if len(given) != count:
        raise InputError(f"There are {len(given)} names for {count} {axis}.")
    return tuple(map(str, given))


def _name_faults(names: Names) -> Iterator[str]:
    for axis, own in names.items():
        for name, count in Counter(own).items():
            if not name.strip():
                yield f"{axis[:-1].capitalize()} {own.index(name) + 1} has an empty name."
            elif count > 1:
                yield f"{count} {axis} are named '{name}'; names must be unique."


def _number_faults(field: Field, array: Floats, names: Names) -> Iterator[str]:
    limit, whole = _LIMITS[field.kind], field.kind is Kind.AMOUNT
    bad = ~((array >= 0) & (array <= limit)) | (whole & (array != np.floor(array)))
    for index in np.argwhere(bad)[:_MOST_FAULTS_PER_ARRAY]:
        value = array[tuple(index)]
        if np.isnan(value):
            cause = "a number is missing"
        elif value < 0:
            cause = f"{value:.15g} is negative"
        elif value > limit:
            cause = f"{value:.15g} is past the limit of {limit:,}"
        else:
            cause = f"{value:.15g} is not a whole number"
        cell = (names[axis][place] for axis, place in zip(field.axes, index, strict=True))
        yield f"{field.place.format(*cell)}: {cause}."


def _uneven_pairs(field: Field, array: Floats, names: Names) -> Iterator[str]:
    own = names[field.axes[0]]
    uneven = np.triu((array != array.T) & (array >= 0) & (array.T >= 0))
    for i, h in np.argwhere(uneven)[:_MOST_FAULTS_PER_ARRAY]:
        yield (
            f"{field.name.capitalize()} between '{own[i]}' and '{own[h]}' is {array[i, h]:.15g} "
            f"one way and {array[h, i]:.15g} the other; a pair has one cost."
        )
