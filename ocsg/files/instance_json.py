"""A problem as JSON."""

from typing import Any

import numpy as np

from ocsg.files.json_layout import format_json, plain_numbers
from ocsg.model.instance import Instance

FORMAT = "ocsg-instance"
VERSION = 1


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
        "communication": plain_numbers(instance.communication),
    }


def instance_from_data(data: Any) -> tuple[Instance, tuple[str, ...]]:
    agents, tasks = data["agents"], data["tasks"]
    width = len(agents[0]["capacity"])
    instance = Instance(
        capacity=np.array([agent["capacity"] for agent in agents]),
        demand=np.array([task["demand"] for task in tasks]),
        reward=np.array([task["reward"] for task in tasks]),
        unit_cost=np.array([np.broadcast_to(a.get("unit_cost", 1), width) for a in agents]),
        communication=data.get("communication", 0),
        agents=tuple(agent.get("name", f"A{i}") for i, agent in enumerate(agents, 1)),
        tasks=tuple(task.get("name", f"T{j}") for j, task in enumerate(tasks, 1)),
        resources=data.get("resources", ()),
        name=data.get("name", ""),
        description=data.get("description", ""),
    )
    return instance, ()
