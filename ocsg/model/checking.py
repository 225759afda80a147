"""From what a caller gave for a problem to sound names and arrays, or to all that is wrong."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ocsg.model.amounts import DECIMALS, has_more_decimals, rounded, steps_per_unit
from ocsg.model.arrays import Floats
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.fields import AXES, Axis, Field, Kind
from ocsg.model.frozen import read_only
from ocsg.model.labels import aligned
from ocsg.model.limits import MAX_AMOUNT, MAX_MONEY, check_name_lengths, check_size
from ocsg.model.pins import is_pin_list, pin_tensor

_MOST_FAULTS_PER_ARRAY = 1_000
_LIMITS = {
    Kind.AMOUNT: MAX_AMOUNT,
    Kind.COUNT: MAX_AMOUNT,
    Kind.MONEY: MAX_MONEY,
    Kind.PRICE: MAX_MONEY,
}
_CALLERS_FRAME = 5  # From a warning here, up through `Instance`, to the line that made it.

Names = Mapping[Axis, tuple[str, ...]]


def checked_parts(fields: Sequence[Field], given: Mapping[str, Any]) -> dict[str, Any]:
    """The names of each axis and each field's read-only array, by attribute."""
    given = aligned(fields, given)
    counts = _counts(given)
    names = {axis: _names(axis, given[axis], counts[axis]) for axis in AXES}
    check_name_lengths(name for axis in AXES for name in names[axis])
    if is_pin_list(given["pins"]):
        given["pins"] = pin_tensor(given["pins"], names)
    present = [field for field in fields if not is_absent(field, given[field.name])]
    arrays = {
        field: _shaped(field, _floats(field.name, given[field.name]), names) for field in present
    }
    _fill_gaps(arrays)
    problems = list(_name_faults(names))
    for field, array in arrays.items():
        problems += _number_faults(field, array, names)
        problems += _uneven_pairs(field, array, names) if field.is_pairwise else []
    if problems:
        raise InputError(*problems)
    whole = _round_amounts(arrays, names) == 1
    parts: dict[str, Any] = {axis: names[axis] for axis in AXES}
    return parts | {field.name: _final(field, arrays.get(field), names, whole) for field in fields}


def is_absent(field: Field, given: Any) -> bool:
    """Whether it is a later field's default, as one number or as `_final` spreads that number.

    The shape does not matter, so `dataclasses.replace` can resize a problem without naming it.
    """
    if isinstance(given, np.ndarray) and given.size and not any(given.strides):
        given = given.flat[0]
    return field.since > 1 and (given is None or (np.isscalar(given) and given == field.default))


def _floats(name: str, given: Any) -> Floats:
    try:
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be numbers, in rows of equal length.") from None


def _counts(given: Mapping[str, Any]) -> dict[Axis, int]:
    """Capacity and demand say how large the problem is; every other field must fit them."""
    shapes = {name: _floats(name, given[name]).shape for name in ("capacity", "demand")}
    for name, row in ("capacity", "agent"), ("demand", "task"):
        if len(shapes[name]) != 2:
            raise InputError(f"{name} needs a row per {row} and a column per resource.")
    (agents, resources), (tasks, _) = shapes.values()
    check_size(agents, tasks, resources)
    return {"agents": agents, "tasks": tasks, "resources": resources}


def _shape(field: Field, names: Names) -> tuple[int, ...]:
    return tuple(len(names[axis]) for axis in field.axes)


def _shaped(field: Field, array: Floats, names: Names) -> Floats:
    shape = _shape(field, names)
    if field.default is not None and array.ndim == 0:
        return np.full(shape, array)
    if field.kind is Kind.PRICE and len(shape) == 3 and array.shape == shape[:2]:
        return np.repeat(array[..., None], shape[2], axis=2)  # One price for every resource.
    if array.shape != shape:
        raise InputError(f"{field.name} has shape {array.shape}; it must be {shape}.")
    return array


def _fill_gaps(arrays: Mapping[Field, Floats]) -> None:
    """An empty limit is no limit, and a task that must be served needs no reward."""
    for field, array in arrays.items():
        if field.is_limit:
            array[np.isnan(array)] = np.inf
    by_name = {field.name: array for field, array in arrays.items()}
    pinned = by_name["pins"].any(axis=(0, 2)) if "pins" in by_name else False
    reward = by_name["reward"]
    reward[np.isnan(reward) & ((by_name.get("required", 0) == 1) | pinned)] = 0


def _round_amounts(arrays: Mapping[Field, Floats], names: Names) -> int:
    """Rounds in place, and returns the steps per unit."""
    amounts = {field: array for field, array in arrays.items() if field.kind is Kind.AMOUNT}
    for field, array in amounts.items():
        if len(cells := np.argwhere(has_more_decimals(array))):
            more = f" ({len(cells) - 1:,} more like this.)" if len(cells) > 1 else ""
            words = f"{array[tuple(cells[0])]:.15g} was rounded to {DECIMALS} decimals.{more}"
            message = f"{_place(field, cells[0], names)}: {words}"
            warnings.warn(message, InputWarning, stacklevel=_CALLERS_FRAME)
        array[:] = rounded(array)
    steps = steps_per_unit(amounts.values())
    for field, array in amounts.items():
        for cell in np.argwhere(np.isfinite(array) & (array * steps > MAX_AMOUNT))[:1]:
            raise InputError(
                f"{_place(field, cell, names)}: {array[tuple(cell)]:,.15g} is past the limit of "
                f"{MAX_AMOUNT // steps:,} for a problem whose amounts come in steps of "
                f"{1 / steps:g}. Round its amounts, or count the large ones in thousands."
            )
    return steps


def _final(field: Field, array: Floats | None, names: Names, whole: bool) -> np.ndarray:
    counts_units = field.kind is Kind.AMOUNT and whole and not field.is_limit
    dtype = np.bool_ if field.kind is Kind.FLAG else np.int64 if counts_units else np.float64
    if array is None or (field.since > 1 and (array == field.default).all()):
        return np.broadcast_to(np.array(field.default, dtype), _shape(field, names))
    if field.is_pairwise:
        np.fill_diagonal(array, 0)  # Nobody is paired with themselves.
    # Adding 0.0 turns -0.0 into 0.0, which would otherwise give another fingerprint.
    return read_only((array + 0.0).astype(dtype, copy=False))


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
    limit, whole = _LIMITS.get(field.kind, 1), field.kind in (Kind.COUNT, Kind.FLAG)
    bad = ~((array >= 0) & (array <= limit)) | (whole & (array != np.floor(array)))
    if field.is_limit:
        bad &= array != np.inf
    for index in np.argwhere(bad)[:_MOST_FAULTS_PER_ARRAY]:
        value = array[tuple(index)]
        if field.kind is Kind.FLAG:
            cause = f"{value:.15g} is neither true (1) nor false (0)"
        elif np.isnan(value):
            cause = "a number is missing"
        elif value < 0:
            cause = f"{value:.15g} is negative"
        elif value > limit:
            cause = f"{value:.15g} is past the limit of {limit:,}"
        else:
            cause = f"{value:.15g} is not a whole number"
        yield f"{_place(field, index, names)}: {cause}."


def _place(field: Field, cell: Iterable[int], names: Names) -> str:
    return field.place.format(*(names[axis][at] for axis, at in zip(field.axes, cell, strict=True)))


def _uneven_pairs(field: Field, array: Floats, names: Names) -> Iterator[str]:
    own = names[field.axes[0]]
    uneven = np.triu((array != array.T) & (array >= 0) & (array.T >= 0))
    for i, h in np.argwhere(uneven)[:_MOST_FAULTS_PER_ARRAY]:
        yield (
            f"{field.name.capitalize()} between '{own[i]}' and '{own[h]}' is {array[i, h]:.15g} "
            f"one way and {array[h, i]:.15g} the other; a pair has one cost."
        )
