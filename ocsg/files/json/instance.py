"""A problem as JSON."""

from typing import Any

import numpy as np

from ocsg.files.json.instance_reader import InstanceReader
from ocsg.files.json.layout import format_json, plain_numbers
from ocsg.files.json.lenient import check_format
from ocsg.files.problem_fields import FIELDS, PAIR_COSTS, optional_columns
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Floats
from ocsg.model.fields import Axis, Kind
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_FILE_BYTES

FORMAT = "ocsg-instance"
VERSION = 3
_LABELLED_VERSION = 3
_LABELLED_STUDY_VERSION = 4  # Studies and workspaces had reached 3 before there were labels.

_FEW_AGENTS = 30
_LONGEST_NUMBER = len("1.2345678901234567e-100,")


def instance_to_json(instance: Instance) -> str:
    return format_json(instance_to_data(instance))


def version_for(instance: Instance) -> int:
    """The oldest that can hold it, so that older releases open whatever they understand."""
    if instance.currency or instance.units:
        return _LABELLED_VERSION
    has_decimals = instance.steps_per_unit > 1
    return max(2 if has_decimals else 1, *(field.since for field in instance.fields_in_use))


def study_version_for(instance: Instance) -> int:
    """The oldest version of a study or a workspace that can hold it."""
    version = version_for(instance)
    return _LABELLED_STUDY_VERSION if version == _LABELLED_VERSION else version


def instance_to_data(instance: Instance) -> dict[str, Any]:
    version = version_for(instance)
    texts = {
        "name": instance.name,
        "description": instance.description,
        "currency": instance.currency,
        "units": {
            r: unit for r, unit in zip(instance.resources, instance.units, strict=False) if unit
        },
        "reading_notes": list(instance.reading_notes),
    }
    data = {
        "format": FORMAT,
        "version": version,
        **{key: text for key, text in texts.items() if text},
        "resources": list(instance.resources),
        "agents": _members(
            instance,
            "agents",
            capacity=plain_numbers(instance.capacity),
            unit_cost=list(map(_one_or_each, plain_numbers(instance.unit_cost))),
        ),
        "tasks": _members(
            instance,
            "tasks",
            demand=plain_numbers(instance.demand),
            reward=plain_numbers(instance.reward),
        ),
    }
    if version == 1 or instance.communication.any():
        data["communication"] = _communication(instance.communication)
    for field in FIELDS["allowed"], *PAIR_COSTS:
        if instance.uses(field.name):
            rows = plain_numbers(getattr(instance, field.name))
            per_resource = "resources" in field.axes
            data[field.name] = [list(map(_one_or_each, r)) for r in rows] if per_resource else rows
    if instance.uses("pins"):
        data["pins"] = _pins(instance)
    return data


def instance_from_data(data: Any) -> tuple[Instance, tuple[str, ...]]:
    """The problem in parsed JSON, and the warnings about it."""
    check_format(data, FORMAT, VERSION)
    diagnostics = Diagnostics()
    return InstanceReader(diagnostics).read(data), diagnostics.warnings


def _members(instance: Instance, axis: Axis, **always: list[Any]) -> list[dict[str, Any]]:
    """An object per agent or task. A rule or a further cost is named only where it applies."""
    members = [
        {"name": name, **{key: values[place] for key, values in always.items()}}
        for place, name in enumerate(getattr(instance, axis))
    ]
    for field in optional_columns(axis):
        array = getattr(instance, field.name)
        values = array.tolist() if field.kind is Kind.FLAG else plain_numbers(array)
        for place in np.flatnonzero(array != field.default):
            members[place][field.name] = values[place]
    return members


def _one_or_each(per_resource: list[float]) -> Any:
    return per_resource if len({*per_resource}) > 1 else per_resource[0]


def _pins(instance: Instance) -> list[dict[str, Any]]:
    return [
        {
            "agent": instance.agents[i],
            "task": instance.tasks[j],
            "at_least": plain_numbers(instance.pins[i, j]),
        }
        for i, j in np.argwhere(instance.pins.any(axis=2))
    ]


def _communication(costs: Floats) -> Any:
    """The whole matrix, unless one number says as much or the file could not be read back."""
    if len(costs) > _FEW_AGENTS and (costs[np.triu_indices_from(costs, 1)] == costs[0, 1]).all():
        return plain_numbers(costs[0, 1])
    rows, room = plain_numbers(costs), MAX_FILE_BYTES * 0.6
    if costs.size * _LONGEST_NUMBER > room and sum(len(str(row)) for row in rows) > room:
        return plain_numbers(np.triu(costs))
    return rows
