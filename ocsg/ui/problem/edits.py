"""A problem as editable tables, and the problem that an edited table means.

Each row remembers where it came from, so that a rename or a deletion carries over to the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ocsg.files.text.names import tidy
from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.limits import check_size

NAME, ORIGIN = "name", "origin"


@dataclass(frozen=True)
class EditableTable:
    frame: pd.DataFrame
    headings: dict[str, str]
    defaults: dict[str, float]  # For the cells of a new row.


def agent_sheet(instance: Instance) -> EditableTable:
    headings = [*instance.resources, *(f"{name} cost" for name in instance.resources)]
    defaults = [0.0] * len(instance.resources) + [1.0] * len(instance.resources)
    numbers = np.hstack([instance.capacity, instance.unit_cost])
    return _sheet("Agent", instance.agents, headings, numbers, defaults)


def with_agents(instance: Instance, frame: pd.DataFrame) -> Instance:
    check_size(len(frame), *instance.shape[1:])
    capacity, unit_cost = np.hsplit(_numbers(frame), 2)
    origins = _origins(frame)
    links = np.pad(instance.communication, (0, 1), constant_values=usual_link(instance))
    return replace(
        instance,
        agents=_names(frame, "A"),
        capacity=np.nan_to_num(capacity),
        unit_cost=np.nan_to_num(unit_cost, nan=1.0),
        communication=links[np.ix_(origins, origins)],
    )


def usual_link(instance: Instance) -> float:
    """The communication cost that a new agent gets: the middle one of the present pairs."""
    pairs = instance.communication[np.triu_indices(len(instance.agents), 1)]
    return float(np.quantile(pairs, 0.5, method="lower")) if len(pairs) else 0.0


def task_sheet(instance: Instance) -> EditableTable:
    headings = [*instance.resources, "Reward"]
    numbers = np.column_stack([instance.demand, instance.reward])
    return _sheet("Task", instance.tasks, headings, numbers, [0.0] * len(headings))


def with_tasks(instance: Instance, frame: pd.DataFrame) -> Instance:
    numbers: Any = _numbers(frame)  # Instance checks that the demands are whole.
    demand, reward = np.nan_to_num(numbers[:, :-1]), numbers[:, -1]
    return replace(instance, tasks=_names(frame, "T"), demand=demand, reward=reward)


def resource_sheet(instance: Instance) -> EditableTable:
    return _sheet("Resource", instance.resources, [], np.empty((len(instance.resources), 0)), [])


def with_resources(instance: Instance, frame: pd.DataFrame) -> Instance:
    origins = _origins(frame)

    def follow(table: Any, new: int) -> Any:
        return np.pad(table, ((0, 0), (0, 1)), constant_values=new)[:, origins]

    return replace(
        instance,
        resources=_names(frame, "R"),
        capacity=follow(instance.capacity, 0),
        demand=follow(instance.demand, 0),
        unit_cost=follow(instance.unit_cost, 1),
    )


def link_sheet(instance: Instance, partners: range) -> EditableTable:
    """Every agent against `partners`. A pair that would stand twice stands once."""
    numbers = instance.communication[:, partners].copy()
    block = numbers[partners.start : partners.stop]
    block[np.tril_indices(len(partners))] = np.nan
    return _sheet("Agent", instance.agents, [instance.agents[h] for h in partners], numbers, [])


def with_links(instance: Instance, frame: pd.DataFrame, partners: range) -> Instance:
    """A number typed on either side of the diagonal sets its pair; an emptied cell means 0."""
    old, new = _numbers(link_sheet(instance, partners).frame), _numbers(frame)
    links = instance.communication.copy()
    for row, column in np.argwhere((old != new) & ~(np.isnan(old) & np.isnan(new))):
        links[row, partners[column]] = links[partners[column], row] = np.nan_to_num(
            new[row, column]
        )
    return replace(instance, communication=links)


def _sheet(
    kind: str, names: Sequence[str], headings: list[str], numbers: Floats, defaults: list[float]
) -> EditableTable:
    # Columns go by position, since a resource may be called "name" or "Crew cost".
    keys = [f"c{place}" for place in range(len(headings))]
    frame = pd.DataFrame(numbers.astype(np.float64), columns=keys)
    frame.insert(0, NAME, list(names))
    frame[ORIGIN] = np.arange(len(names), dtype=np.float64)
    titles = {NAME: kind} | dict(zip(keys, headings, strict=True))
    return EditableTable(frame, titles, dict(zip(keys, defaults, strict=False)))


def _numbers(frame: pd.DataFrame) -> Floats:
    return frame.drop(columns=[NAME, ORIGIN]).to_numpy(dtype=np.float64, na_value=np.nan)


def _origins(frame: pd.DataFrame) -> Ints:
    """A new row's origin is -1, the place of the padding."""
    return frame[ORIGIN].astype(np.float64).fillna(-1).to_numpy(dtype=np.int64)


def _names(frame: pd.DataFrame, letter: str) -> tuple[str, ...]:
    """A new row has a stand-in name until it is given one."""
    typed = [tidy(name) for name in frame[NAME].fillna("")]
    free = (f"{letter}{n}" for n in count(len(typed)) if f"{letter}{n}" not in typed)
    return tuple(
        name if name or origin >= 0 else next(free)
        for name, origin in zip(typed, _origins(frame), strict=True)
    )
