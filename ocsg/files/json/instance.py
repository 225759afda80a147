"""A problem as JSON."""

from typing import Any

import numpy as np

from ocsg.files.json.instance_reader import InstanceReader
from ocsg.files.json.layout import format_json, plain_numbers
from ocsg.files.json.lenient import check_format
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Floats
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_FILE_BYTES

FORMAT = "ocsg-instance"
VERSION = 1

_FEW_AGENTS = 30
_LONGEST_NUMBER = len("1.2345678901234567e-100,")


def instance_to_json(instance: Instance) -> str:
    return format_json(instance_to_data(instance))


def instance_to_data(instance: Instance) -> dict[str, Any]:
    agents = zip(
        instance.agents, instance.capacity.tolist(), plain_numbers(instance.unit_cost), strict=True
    )
    tasks = zip(
        instance.tasks, instance.demand.tolist(), plain_numbers(instance.reward), strict=True
    )
    texts = {"name": instance.name, "description": instance.description}
    return {
        "format": FORMAT,
        "version": VERSION,
        **{key: text for key, text in texts.items() if text},
        "resources": list(instance.resources),
        "agents": [
            {"name": name, "capacity": held, "unit_cost": costs if len({*costs}) > 1 else costs[0]}
            for name, held, costs in agents
        ],
        "tasks": [{"name": name, "demand": needs, "reward": pay} for name, needs, pay in tasks],
        "communication": _communication(instance.communication),
    }


def instance_from_data(data: Any) -> tuple[Instance, tuple[str, ...]]:
    """The problem in parsed JSON, and the warnings about it."""
    check_format(data, FORMAT, VERSION)
    diagnostics = Diagnostics()
    return InstanceReader(diagnostics).read(data), diagnostics.warnings


def _communication(costs: Floats) -> Any:
    """The whole matrix, unless one number says as much or the file could not be read back."""
    if len(costs) > _FEW_AGENTS and (costs[np.triu_indices_from(costs, 1)] == costs[0, 1]).all():
        return plain_numbers(costs[0, 1])
    rows, room = plain_numbers(costs), MAX_FILE_BYTES * 0.6
    if costs.size * _LONGEST_NUMBER > room and sum(len(str(row)) for row in rows) > room:
        return plain_numbers(np.triu(costs))
    return rows
