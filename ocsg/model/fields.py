"""What describes one array of a problem. `Instance` declares each of its arrays with these."""

import dataclasses
import math
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal

Axis = Literal["agents", "tasks", "resources"]
Axes = tuple[Axis, ...]
AXES: Axes = ("agents", "tasks", "resources")


class Kind(Enum):
    AMOUNT = "units of a resource"
    MONEY = "a reward or a cost"
    PRICE = "money per unit of a resource"
    COUNT = "a whole number of agents or tasks"
    FLAG = "yes or no"


@dataclass(frozen=True)
class Field:
    axes: Axes
    kind: Kind
    place: str  # How a message names one cell, with a {} for its name along each axis.
    default: float | None = None  # What fills it when it is left out; None if it must be given.
    # The version of the instance format that brought it. Past 1, a field that holds only its
    # default counts as absent, so that the checksums in older files still match.
    since: int = 1
    title: str = ""  # What people call it, in the plural; for fields past version 1.
    name: str = ""  # That of its attribute; `fields_of` fills it in.

    @property
    def is_limit(self) -> bool:
        """Whether infinity, or an empty cell, stands for no limit."""
        return self.default == math.inf

    @property
    def is_pairwise(self) -> bool:
        """Whether it holds one number for each pair, which must be the same both ways round."""
        return len(set(self.axes)) < len(self.axes)


def declared(kind: Kind, axes: Axes, place: str, **details: Any) -> Any:
    """A dataclass attribute that carries its description. `details` are the rest of `Field`."""
    field = Field(axes, kind, place, **details)
    if field.default is None:
        return dataclasses.field(metadata={Field: field})
    return dataclasses.field(default=field.default, metadata={Field: field})


def fields_of(owner: Any) -> tuple[Field, ...]:
    """The arrays that a dataclass declares, in order."""
    return tuple(
        dataclasses.replace(attribute.metadata[Field], name=attribute.name)
        for attribute in dataclasses.fields(owner)
        if Field in attribute.metadata
    )
