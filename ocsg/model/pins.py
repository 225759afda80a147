"""Pins given as a list, the way files hold them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.errors import InputError
from ocsg.model.fields import Axis

_KEYS = {"agent", "task", "at_least"}


def is_pin_list(given: Any) -> bool:
    return isinstance(given, list | tuple) and all(isinstance(pin, Mapping) for pin in given)


def pin_tensor(pins: Sequence[Mapping[str, Any]], names: Mapping[Axis, Sequence[str]]) -> Floats:
    """Agents x tasks x resources. Of two pins on one cell, the larger holds."""
    tensor = np.zeros([len(own) for own in names.values()])
    for number, pin in enumerate(pins, 1):
        if set(pin) != _KEYS:
            raise InputError(f"Pin {number} needs exactly the keys agent, task and at_least.")
        cell = (
            _index(number, "agents", pin["agent"], names),
            _index(number, "tasks", pin["task"], names),
        )
        least = _amounts(number, pin["at_least"], names)
        # A negative or missing amount is kept, to be refused with all other faults.
        tensor[cell] = np.where(least < 0, least, np.maximum(tensor[cell], least))
    return tensor


def _amounts(number: int, given: Any, names: Mapping[Axis, Sequence[str]]) -> Floats:
    """From a list, or from a dictionary or a Series by resource."""
    least = np.zeros(len(names["resources"]))
    places: Any = slice(None)
    if hasattr(given, "items") and list(given.keys()) != list(range(len(least))):
        places = [_index(number, "resources", name, names) for name, _ in given.items()]
        given = [units for _, units in given.items()]
    try:
        least[places] = np.array(given, dtype=np.float64).reshape(least[places].shape)
    except (TypeError, ValueError):
        raise InputError(f"Pin {number}: at_least needs one number per resource.") from None
    if not least.any():
        raise InputError(f"Pin {number} asks for nothing. To require its task, use `required`.")
    return least


def _index(number: int, axis: Axis, name: Any, names: Mapping[Axis, Sequence[str]]) -> int:
    if str(name) not in names[axis]:
        raise InputError(f"Pin {number}: there is no {axis[:-1]} {name!r}.")
    return names[axis].index(str(name))
