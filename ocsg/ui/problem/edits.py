"""A problem as editable tables, and the problem that an edited table means.

Each row remembers where it came from, so that a rename or a deletion carries over to the rest.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ocsg.files.text.names import tidy
from ocsg.model.arrays import Amounts, Floats, Ints
from ocsg.model.fields import Kind, fields_of
from ocsg.model.instance import Instance
from ocsg.model.limits import check_size
from ocsg.model.quantities import resource_headings
from ocsg.model.reshaping import NEW, newcomer_value, rearranged
from ocsg.ui.problem.kinds import ADDITIONS, Addition
from ocsg.ui.problem.sheet import (
    NAME,
    ORIGIN,
    Column,
    Sheet,
    changed,
    name_column,
    numbered,
    numbered_cells,
    numbers,
)

_UNIT = "unit"


def agent_sheet(instance: Instance, additions: Sequence[Addition] = ()) -> Sheet:
    costs = [
        Column(instance.money.heading(f"{name} cost"), cells, default=1)
        for name, cells in zip(instance.resources, instance.unit_cost.T, strict=True)
    ]
    return Sheet(
        name_column("Agent", instance.agents)
        | _added_columns(instance, additions)
        | numbered([*amount_columns(instance, instance.capacity), *costs])
    )


def with_agents(instance: Instance, frame: pd.DataFrame) -> Instance:
    check_size(len(frame), *instance.shape[1:])
    capacity, unit_cost = np.hsplit(numbered_cells(frame), 2)
    typed = {"capacity": np.nan_to_num(capacity), "unit_cost": np.nan_to_num(unit_cost, nan=1.0)}
    typed |= _added_arrays(frame)
    return rearranged(instance, "agents", _origins(frame), _names(frame, "A"), **typed)


def usual_link(instance: Instance) -> float:
    """The communication cost that a new agent gets."""
    return newcomer_value(instance, next(f for f in fields_of(instance) if f.is_pairwise))


def task_sheet(instance: Instance, additions: Sequence[Addition] = ()) -> Sheet:
    left_out = instance.must_serve & (instance.reward == 0)
    reward = Column(
        instance.money.heading("Reward"),
        np.where(left_out, np.nan, instance.reward),
        default=None if left_out.all() else 0,
    )
    return Sheet(
        name_column("Task", instance.tasks)
        | _added_columns(instance, additions)
        | numbered([*amount_columns(instance, instance.demand), reward])
    )


def with_tasks(instance: Instance, frame: pd.DataFrame) -> Instance:
    check_size(len(instance.agents), len(frame), len(instance.resources))
    cells = numbered_cells(frame)
    typed = {"demand": np.nan_to_num(cells[:, :-1]), "reward": cells[:, -1]} | _added_arrays(frame)
    return rearranged(instance, "tasks", _origins(frame), _names(frame, "T"), **typed)


def resource_sheet(instance: Instance) -> Sheet:
    units = map(instance.unit_of, range(len(instance.resources)))
    return Sheet(
        name_column("Resource", instance.resources) | {_UNIT: Column("Unit", list(units), "text")}
    )


def with_resources(instance: Instance, frame: pd.DataFrame) -> Instance:
    """Where one delivery cost holds for all resources, it holds for a new one too."""
    check_size(*instance.shape[:2], len(frame))
    origins = _origins(frame)
    typed: dict[str, Any] = {"units": [tidy(unit) for unit in frame[_UNIT].fillna("")]}
    if instance.uses("delivery_cost"):
        costs, shared = instance.delivery_cost, np.nan_to_num(shared_delivery_cost(instance))
        typed["delivery_cost"] = np.where(origins == NEW, shared[..., None], costs[..., origins])
    return rearranged(instance, "resources", origins, _names(frame, "R"), **typed)


def shared_delivery_cost(instance: Instance) -> Floats:
    """Agents x tasks; NaN where the resources differ."""
    costs = instance.delivery_cost
    return np.where(np.ptp(costs, axis=2) == 0, costs[..., 0], np.nan)


def link_sheet(instance: Instance, partners: range) -> Sheet:
    """Every agent against `partners`. A pair that would stand twice stands once."""
    costs = instance.communication[:, partners].copy()
    block = costs[partners.start : partners.stop]
    block[np.tril_indices(len(partners))] = np.nan
    columns = [
        Column(instance.agents[h], cells) for h, cells in zip(partners, costs.T, strict=True)
    ]
    return Sheet(name_column("Agent", instance.agents) | numbered(columns))


def with_links(instance: Instance, frame: pd.DataFrame, partners: range) -> Instance:
    """A number typed on either side of the diagonal sets its pair; an emptied cell means 0."""
    old, new = numbered_cells(link_sheet(instance, partners).frame), numbered_cells(frame)
    links = instance.communication.copy()
    for row, column in np.argwhere(changed(old, new)):
        links[row, partners[column]] = links[partners[column], row] = np.nan_to_num(
            new[row, column]
        )
    return replace(instance, communication=links)


def amount_columns(instance: Instance, amounts: Amounts) -> list[Column]:
    """One for each resource."""
    pairs = zip(resource_headings(instance), amounts.T, strict=True)
    return [Column(resource, cells, "amount", default=0) for resource, cells in pairs]


def _added_columns(instance: Instance, additions: Sequence[Addition]) -> dict[str, Column]:
    """They stand next to the names, where they are in sight however many resources there are."""
    return {addition.name: _added_column(instance, addition) for addition in additions}


def _added_column(instance: Instance, addition: Addition) -> Column:
    field, cells = addition.field, getattr(instance, addition.name)
    meaning = f"{addition.meaning.capitalize()}."
    if field.kind is Kind.FLAG:  # Where every task is required, so is a new one.
        return Column(addition.heading, cells, "flag", default=bool(cells.all()), help=meaning)
    if not field.is_limit:
        return Column(
            instance.money.heading(addition.heading), cells, default=field.default, help=meaning
        )
    return Column(
        addition.heading,
        np.where(np.isinf(cells), np.nan, cells),
        help=f"{meaning} Empty for no limit.",
        field=field,
    )


def _added_arrays(frame: pd.DataFrame) -> dict[str, Any]:
    """An empty cell means the field's default."""
    return {
        name: np.where(np.isnan(cells), addition.field.default or 0, cells)
        for name, addition in ADDITIONS.items()
        if name in frame
        for cells in numbers(frame, [name]).T
    }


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
