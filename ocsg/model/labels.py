"""Lines up the pandas arguments of a problem by their labels."""

import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ocsg.model.errors import InputError, InputWarning
from ocsg.model.fields import AXES, Axis, Field
from ocsg.model.phrases import listed

_BY_POSITION = "To go by position instead, pass .to_numpy()."


class _Labels(NamedTuple):
    """Those along one side of one argument."""

    argument: str
    side: int
    names: list[str]
    are_numbers: bool

    @property
    def are_default(self) -> bool:
        return self.are_numbers and self.names == [str(row) for row in range(len(self.names))]


def aligned(fields: Sequence[Field], given: Mapping[str, Any]) -> dict[str, Any]:
    """`given` holds the arrays and the names of each axis. Returns it with all pandas arguments
    in one order, and with names from their labels where none were given."""
    result = dict(given)
    if "pandas" not in sys.modules:  # Slow to import; if it is not loaded, no argument is from it.
        return result
    import pandas as pd  # This waits, if another thread is still importing it.

    sides: dict[Axis, list[_Labels]] = {axis: [] for axis in AXES}
    arguments = [*((field.name, field.axes) for field in fields), *((a, (a,)) for a in AXES)]
    for name, axes in arguments:
        table = result[name]
        if isinstance(table, list | tuple) and table and isinstance(table[0], pd.Series):
            table = result[name] = pd.DataFrame(map(pd.Series, table)).reset_index(drop=True)
        if isinstance(table, pd.Series | pd.DataFrame):
            for side, (axis, index) in enumerate(zip(axes, table.axes, strict=False)):
                names = [str(label) for label in index]
                sides[axis].append(_Labels(name, side, names, index.inferred_type == "integer"))
    for axis in AXES:
        _align_axis(axis, sides[axis], result)
    return result


def _align_axis(axis: Axis, sides: list[_Labels], arguments: dict[str, Any]) -> None:
    labelled = [labels for labels in sides if not labels.are_default]
    if not labelled:
        return
    first, names = labelled[0], [str(name) for name in arguments[axis]]
    # Row numbers, or the labels that the names themselves carry, tie the arguments together but
    # need not be the names.
    are_keys = any(labels.argument == axis for labels in labelled) or (
        first.are_numbers and set(first.names) != set(names)
    )
    if names and first.names and not are_keys and set(names).isdisjoint(first.names):
        are_keys = True
        warnings.warn(
            f"None of the names of the {axis} is a label of {first.argument}, so they are matched "
            f"in turn: '{names[0]}' is '{first.names[0]}'.",
            InputWarning,
            stacklevel=2,
        )
    order, source = (names, axis) if names and not are_keys else (first.names, first.argument)
    for labels in sides:
        if labels.names == order:
            continue
        if not labels.are_default:
            places = _places(axis, labels, order, source)
            arguments[labels.argument] = arguments[labels.argument].take(places, axis=labels.side)
        elif first.are_numbers and set(labels.names) == set(order):
            raise InputError(
                f"{source} and {labels.argument} number their {axis} alike, but in different "
                f"orders. Sort both the same way. {_BY_POSITION}"
            )
    repeats_row_numbers = first.are_numbers and len(set(order)) < len(order)
    if not names and not repeats_row_numbers:
        arguments[axis] = order


def _places(axis: Axis, labels: _Labels, order: list[str], source: str) -> list[int]:
    """Where each of `order` stands among the labels."""
    places, wanted = {name: place for place, name in enumerate(labels.names)}, set(order)
    lone = [
        (source, [f"'{name}'" for name in order if name not in places]),
        (labels.argument, [f"'{name}'" for name in places if name not in wanted]),
    ]
    causes = [f"only {argument} has {listed(names)}" for argument, names in lone if names]
    if not causes and not len(labels.names) == len(places) == len(order):
        causes = ["a label stands twice"]
    if causes:
        raise InputError(
            f"{source} and {labels.argument} disagree on the {axis}: {'; '.join(causes)}. "
            + _BY_POSITION
        )
    return [places[name] for name in order]
