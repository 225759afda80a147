"""Keeps checked values unchangeable, also in their copies."""

from dataclasses import fields
from typing import Any, TypeVar

import numpy as np

Array = TypeVar("Array", bound=np.ndarray)


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


class Remade:
    """For a dataclass whose copies and pickles must be made by its constructor.

    Left to itself, Python would give a copy writable arrays beside values cached from the original.
    """

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle from an earlier release also holds cached values, and may lack newer fields.
        known = {field.name for field in fields(self)}  # type: ignore[arg-type]
        self.__init__(**{name: state[name] for name in known & state.keys()})  # type: ignore[misc]
