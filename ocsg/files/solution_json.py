"""A solution as JSON, with its problem and its history."""

from typing import Any

import numpy as np

from ocsg.files.instance_json import instance_from_data, instance_to_data
from ocsg.files.json_layout import format_json, plain_numbers
from ocsg.model.history import COLUMNS, Frame, History
from ocsg.model.solution import Solution

FORMAT = "ocsg-solution"
VERSION = 1


def solution_to_json(solution: Solution) -> str:
    return format_json(solution_to_data(solution))


def solution_to_data(solution: Solution) -> dict[str, Any]:
    instance, accounts, history = solution.instance, solution.score, solution.history
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance_to_data(instance),
        "solver": solution.solver,
        "settings": dict(solution.settings),
        "seed": solution.seed,
        "value": plain_numbers(solution.value),
        "bound": None if solution.bound is None else plain_numbers(solution.bound),
        "proved_optimal": bool(solution.proved_optimal),
        "evaluations": int(solution.evaluations),
        "seconds": float(solution.seconds),
        "stopped": bool(solution.stopped),
        "notes": list(solution.notes),
        "allocations": {
            instance.tasks[j]: {
                instance.agents[i]: solution.contributions[i, j].tolist()
                for i in np.flatnonzero(accounts.members[:, j])
            }
            for j in np.flatnonzero(accounts.served)
        },
        "history": {name: plain_numbers(history[name]) for name in COLUMNS},
        "frames": [
            {"step": int(f.step), "cells": f.cells.tolist(), "amounts": f.amounts.tolist()}
            for f in history.frames
        ],
    }


def solution_from_data(data: Any) -> tuple[Solution, tuple[str, ...]]:
    instance, warnings = instance_from_data(data["instance"])
    plan = np.zeros(instance.shape, dtype=np.int64)
    for task, given in data["allocations"].items():
        for agent, amounts in given.items():
            plan[instance.agents.index(agent), instance.tasks.index(task)] = amounts
    rows = np.array([data.get("history", {}).get(name, []) for name in COLUMNS], dtype=float).T
    frames = tuple(
        Frame(f["step"], np.array(f["cells"], np.int32), np.array(f["amounts"], np.int32))
        for f in data.get("frames", ())
    )
    keys = "solver", "settings", "seed", "bound", "proved_optimal", "evaluations", "seconds"
    facts = {key: data[key] for key in (*keys, "stopped") if key in data}
    history, notes = History(rows, frames), tuple(data.get("notes", ()))
    solution = Solution(
        instance=instance, contributions=plan, history=history, notes=notes, **facts
    )
    return solution, warnings
