"""A problem with other agents, tasks or resources: some left out, renamed, moved or new."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.fields import Axis, Field
from ocsg.model.instance import Instance

NEW = -1  # In place of an origin.


def subset(instance: Instance, axis: Axis, kept: Sequence[int] | Ints) -> Instance:
    """Only the agents, tasks or resources at these places, in this order."""
    names = getattr(instance, axis)
    return rearranged(instance, axis, kept, [names[place] for place in kept])


def rearranged(
    instance: Instance,
    axis: Axis,
    origins: Sequence[int] | Ints,
    names: Sequence[str],
    **arrays: Any,
) -> Instance:
    """`origins` has, for each of `names`, its place in `instance`, or NEW. Every field follows,
    except those that `arrays` gives outright."""
    followed: dict[str, Any] = {
        field.name: _followed(instance, field, axis, origins)
        for field in instance.fields_in_use
        if axis in field.axes
    }
    followed[axis] = names
    if axis == "resources":
        followed["units"] = ["" if at == NEW else instance.unit_of(at) for at in origins]
    return replace(instance, **(followed | arrays))


def newcomer_value(instance: Instance, field: Field) -> float:
    """What a field holds for a new agent, task or resource.

    A new pair gets the middle one of the present costs: at 0, a newcomer would be everybody's
    favourite partner.
    """
    if not field.is_pairwise:
        return 0 if field.default is None or math.isnan(field.default) else field.default
    costs = getattr(instance, field.name)
    pairs = costs[np.triu_indices(len(costs), 1)]
    return float(np.quantile(pairs, 0.5, method="lower")) if len(pairs) else 0.0


def _followed(instance: Instance, field: Field, axis: Axis, origins: Sequence[int] | Ints) -> Any:
    # One more entry at the end holds the newcomers' value, and that is where NEW points.
    padding = [(0, int(own == axis)) for own in field.axes]
    newcomer = newcomer_value(instance, field)
    array = np.pad(getattr(instance, field.name), padding, constant_values=newcomer)
    for side, own in enumerate(field.axes):
        if own == axis:
            array = array.take(np.asarray(origins, dtype=np.int64), axis=side)
    return array
