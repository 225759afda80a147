"""A solution as JSON, with its problem and its history."""

from typing import Any

import numpy as np

from ocsg.files.json.history import history_to_data
from ocsg.files.json.instance import instance_to_data, version_for
from ocsg.files.json.layout import format_json, plain_numbers
from ocsg.files.json.lenient import check_format
from ocsg.files.json.solution_reader import SolutionReader
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.model.solution import Solution

FORMAT = "ocsg-solution"
VERSION = 3


def solution_to_json(solution: Solution) -> str:
    data = solution_to_data(solution)
    text = format_json(data)
    # What only illustrates gives way when the file would be too large to open again.
    for extra in "frames", "history":
        if extra in data and len(text.encode()) > MAX_FILE_BYTES:
            del data[extra]
            text = format_json(data)
    return text


def solution_to_data(solution: Solution) -> dict[str, Any]:
    return _data(solution, {"instance": instance_to_data(solution.instance)})


def plan_to_data(solution: Solution) -> dict[str, Any]:
    """Without its problem, which is kept elsewhere."""
    return _data(solution, {})


def _data(solution: Solution, problem: dict[str, Any]) -> dict[str, Any]:
    instance, accounts = solution.instance, solution.score
    has_proof = solution.bound is not None or solution.proved_optimal
    return {
        "format": FORMAT,
        "version": version_for(instance),
        **problem,
        "solver": solution.solver,
        "settings": {
            key: value.item() if isinstance(value, np.generic) else value
            for key, value in solution.settings.items()
        },
        "seed": None if solution.seed is None else int(solution.seed),
        "value": plain_numbers(solution.value),
        "bound": None if solution.bound is None else plain_numbers(solution.bound),
        "proved_optimal": bool(solution.proved_optimal),
        **({"checksum": instance.checksum} if has_proof else {}),
        "evaluations": int(solution.evaluations),
        "seconds": plain_numbers(solution.seconds),
        "stopped": bool(solution.stopped),
        "notes": list(solution.notes),
        "allocations": {
            instance.tasks[j]: {
                instance.agents[i]: plain_numbers(solution.contributions[i, j])
                for i in np.flatnonzero(accounts.members[:, j])
            }
            for j in np.flatnonzero(accounts.served)
        },
        **history_to_data(solution.history),
    }


def solution_from_data(data: Any) -> tuple[Solution, tuple[str, ...]]:
    """The solution in parsed JSON, checked and scored afresh, and the warnings about it."""
    check_format(data, FORMAT, VERSION)
    diagnostics = Diagnostics()
    return SolutionReader(diagnostics).read(data), diagnostics.warnings


def plan_from_data(data: Any, instance: Instance) -> Solution:
    check_format(data, FORMAT, VERSION)
    return SolutionReader(Diagnostics()).read(data, instance)
