"""The tables that pair agents with tasks, and the problem that an edited one means."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ocsg.model.arrays import Flags
from ocsg.model.errors import InputError
from ocsg.model.fields import Kind
from ocsg.model.instance import Instance
from ocsg.ui.problem.edits import amount_columns, shared_delivery_cost
from ocsg.ui.problem.kinds import Addition
from ocsg.ui.problem.sheet import Column, Sheet, changed, name_column, numbered, numbered_cells

_DASH = -np.inf  # As in a file, a dash in place of a cost forbids the pair.


@dataclass(frozen=True)
class PairGrid:
    """Every agent against a page of tasks."""

    addition: Addition
    tasks: range
    resource: int | None = None  # Of a delivery cost; None for all of them at once.

    def sheet(self, instance: Instance) -> Sheet:
        cells = getattr(instance, self.addition.name)
        if cells.ndim == 3:
            by_resource = self.resource is not None
            cells = cells[..., self.resource] if by_resource else shared_delivery_cost(instance)
        holds: Any = "flag" if self.addition.field.kind is Kind.FLAG else "number"
        columns = [Column(instance.tasks[j], cells[:, j], holds, dash=_DASH) for j in self.tasks]
        return Sheet(name_column("Agent", instance.agents) | numbered(columns))

    def applied(self, instance: Instance, frame: pd.DataFrame) -> Instance:
        """Only the cells that were changed are set, so costs that differ by resource stay so."""
        old, new = numbered_cells(self.sheet(instance).frame), numbered_cells(frame)
        array = np.array(getattr(instance, self.addition.name), dtype=np.float64)
        in_view = array if self.resource is None else array[..., self.resource]
        dashes = new == _DASH
        for agent, column in np.argwhere(changed(old, new) & ~dashes):
            in_view[agent, self.tasks[column]] = np.nan_to_num(new[agent, column])
        if dashes.any():
            allowed = instance.allowed.copy()
            allowed[:, self.tasks] &= ~dashes
            instance = replace(instance, allowed=allowed)
        return self.addition.replaced(instance, array)


def dash_remarks(frame: pd.DataFrame) -> list[str]:
    if (numbered_cells(frame) == _DASH).any():
        return ["A dash forbids its pair, for every resource. The Allowed table shows that."]
    return []


def pin_sheet(instance: Instance) -> Sheet:
    tasks, agents = np.nonzero(instance.pins.any(axis=2).T)

    def choice(heading: str, names: tuple[str, ...], places: Any) -> Column:
        return Column(heading, [names[place] for place in places], "choice", choices=names)

    return Sheet(
        {
            "agent": choice("Agent", instance.agents, agents),
            "task": choice("Task", instance.tasks, tasks),
        }
        | numbered(amount_columns(instance, instance.pins[agents, tasks]))
    )


def with_pins(instance: Instance, frame: pd.DataFrame) -> Instance:
    """A row that is still being filled in is left out."""
    least = np.nan_to_num(numbered_cells(frame))
    pins: dict[tuple[str, str], dict[str, Any]] = {}
    for row in np.flatnonzero(_filled_in(frame)):
        agent, task = pair = frame["agent"].iloc[row], frame["task"].iloc[row]
        if pair in pins:
            raise InputError(f"Two rows pin '{agent}' on '{task}'. Put all its amounts in one.")
        pins[pair] = {"agent": agent, "task": task, "at_least": least[row]}
    listed: Any = list(pins.values())
    return replace(instance, pins=listed)


def unfinished_pins(frame: pd.DataFrame) -> list[str]:
    return [
        f"Row {row + 1} counts once it has an agent, a task and an amount."
        for row in np.flatnonzero(~_filled_in(frame))
    ]


def _filled_in(frame: pd.DataFrame) -> Flags:
    named = frame[["agent", "task"]].fillna("").ne("").all(axis=1).to_numpy(dtype=np.bool_)
    return named & np.nan_to_num(numbered_cells(frame)).any(axis=1)
