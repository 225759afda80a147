"""From files of any accepted kind to a problem or a solution."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ocsg.files.instance_json import instance_from_data
from ocsg.files.json_text import parse_json
from ocsg.files.solution_json import solution_from_data
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Reading:
    instance: Instance
    warnings: tuple[str, ...] = ()
    solution: Solution | None = None  # Set when the file was a saved solution.


def read(*paths: FilePath) -> Instance:
    reading = read_instance(load_files(paths))
    for message in reading.warnings:
        warnings.warn(message, InputWarning, stacklevel=2)
    return reading.instance


def read_solution(path: FilePath) -> Solution:
    if solution := read_instance(load_files([path])).solution:
        return solution
    raise InputError(f"{path} holds a problem, not a solution.")


def read_instance(files: Sequence[tuple[str, bytes]]) -> Reading:
    data = parse_json(*files[0])
    if "allocations" in data:
        solution, found = solution_from_data(data)
        return Reading(solution.instance, found, solution)
    return Reading(*instance_from_data(data))


def load_files(paths: Sequence[FilePath]) -> list[tuple[str, bytes]]:
    try:
        return [(Path(path).name, Path(path).read_bytes()) for path in paths]
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}.") from None
