"""A problem as editable tables, and the problem that an edited table means.

Each row remembers where it came from, so that a rename or a deletion carries over to the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
import pandas as pd

from ocsg.files.text.names import tidy
from ocsg.model.arrays import Floats, Ints
from ocsg.model.fields import fields_of
from ocsg.model.instance import Instance
from ocsg.model.limits import check_size
from ocsg.model.reshaping import NEW, newcomer_value, rearranged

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
    typed = {"capacity": np.nan_to_num(capacity), "unit_cost": np.nan_to_num(unit_cost, nan=1.0)}
    return rearranged(instance, "agents", _origins(frame), _names(frame, "A"), **typed)


def usual_link(instance: Instance) -> float:
    """The communication cost that a new agent gets."""
    return newcomer_value(instance, next(f for f in fields_of(instance) if f.is_pairwise))


def task_sheet(instance: Instance) -> EditableTable:
    headings = [*instance.resources, "Reward"]
    numbers = np.column_stack([instance.demand, instance.reward])
    return _sheet("Task", instance.tasks, headings, numbers, [0.0] * len(headings))


def with_tasks(instance: Instance, frame: pd.DataFrame) -> Instance:
    numbers = _numbers(frame)
    typed = {"demand": np.nan_to_num(numbers[:, :-1]), "reward": numbers[:, -1]}
    return rearranged(instance, "tasks", _origins(frame), _names(frame, "T"), **typed)


def resource_sheet(instance: Instance) -> EditableTable:
    return _sheet("Resource", instance.resources, [], np.empty((len(instance.resources), 0)), [])


def with_resources(instance: Instance, frame: pd.DataFrame) -> Instance:
    return rearranged(instance, "resources", _origins(frame), _names(frame, "R"))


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
    return frame[ORIGIN].astype(np.float64).fillna(NEW).to_numpy(dtype=np.int64)


def _names(frame: pd.DataFrame, letter: str) -> tuple[str, ...]:
    """A new row has a stand-in name until it is given one."""
    typed = [tidy(name) for name in frame[NAME].fillna("")]
    free = (f"{letter}{n}" for n in count(len(typed)) if f"{letter}{n}" not in typed)
    return tuple(
        name if name or origin != NEW else next(free)
        for name, origin in zip(typed, _origins(frame), strict=True)
    )
