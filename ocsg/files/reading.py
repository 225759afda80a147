"""From files of any accepted kind to a problem or a solution. Content tells the kind."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from ocsg.files.json import solution as solution_json
from ocsg.files.json.instance import instance_from_data
from ocsg.files.json.lenient import peek
from ocsg.files.json.parsing import looks_like_json, parse_json_text
from ocsg.files.refusals import check_file_count, check_file_size, refuse_other_kinds
from ocsg.files.tables.csv_grid import csv_grid
from ocsg.files.tables.problem import instance_from_grids
from ocsg.files.text.decoding import decode_all
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import folded
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.model.solution import Solution

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Reading:
    instance: Instance
    warnings: tuple[str, ...] = ()
    solution: Solution | None = None  # Set when the file was a saved solution.


def read(*paths: FilePath | Sequence[FilePath]) -> Instance:
    """The problem in a JSON file, a workbook, a saved solution, or a CSV file per table.

    Raises InputError with every fault found; what is only doubtful gives an InputWarning.
    """
    flat = [p for item in paths for p in (item if isinstance(item, list | tuple) else [item])]
    return _read_and_warn(flat).instance


def read_solution(path: FilePath) -> Solution:
    """A solution saved as JSON, checked and scored afresh."""
    solution = _read_and_warn([path]).solution
    if solution is None:
        raise InputError(f"{path} holds a problem, not a solution.")
    return solution


def load_files(paths: Sequence[FilePath]) -> list[tuple[str, bytes]]:
    """Each file's name and content."""
    check_file_count(len(paths))
    files = []
    problems: list[str] = []
    for path in paths:
        try:
            files.append(_load(path))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return files


def read_instance(files: Sequence[tuple[str, bytes]]) -> Reading:
    """From each file's name and content. The names serve in messages."""
    check_file_count(len(files))
    for name, content in files:
        check_file_size(name, len(content))
        refuse_other_kinds(name, content)
    diagnostics = Diagnostics()
    workbooks = [file for file in files if file[1].startswith(b"PK\x03\x04")]
    others = [file for file in files if file not in workbooks]
    grids = []
    for (name, _), text in zip(others, decode_all(others, diagnostics), strict=True):
        if not (looks_like_json(text) or (name.lower().endswith(".json") and "{" in text)):
            grids.append(csv_grid(name, text, diagnostics))
        elif len(files) > 1:
            raise InputError(f"{name} is JSON and holds a whole problem; open it on its own.")
        else:
            reading = _read_json(name, parse_json_text(name, text))
            return replace(reading, warnings=diagnostics.warnings + reading.warnings)
    for name, content in workbooks:
        from ocsg.files.tables.workbook_grids import workbook_grids  # openpyxl is slow to import.

        grids += workbook_grids(name, content, diagnostics)
    return Reading(instance_from_grids(grids, diagnostics), diagnostics.warnings)


def _read_and_warn(paths: Sequence[Any]) -> Reading:
    reading = read_instance(load_files(paths))
    for message in reading.warnings:
        warnings.warn(message, InputWarning, stacklevel=3)
    return reading


def _load(path: FilePath) -> tuple[str, bytes]:
    if not isinstance(path, str | PathLike):
        raise InputError(f"A file is given by its path, not as a {type(path).__name__}.")
    try:
        source = Path(path).expanduser()
        if source.is_dir():
            raise InputError(f"{path} is a folder; name the files in it.")
        check_file_size(source.name, source.stat().st_size)
        with source.open("rb") as stream:
            return source.name, stream.read(MAX_FILE_BYTES + 1)  # A pipe has no size to check.
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = str(getattr(error, "strerror", error)).lower().rstrip(".")
        raise InputError(f"{path} cannot be read: {cause}.") from None


def _read_json(name: str, data: Any) -> Reading:
    stated = peek(data, "format")
    if isinstance(stated, str) and stated:
        is_solution = folded(stated) == folded(solution_json.FORMAT)
    else:
        is_solution = peek(data, "allocations") is not None
    try:
        if is_solution:
            solution, found = solution_json.solution_from_data(data)
            return Reading(solution.instance, _in_file(name, found), solution)
        instance, found = instance_from_data(data)
        return Reading(instance, _in_file(name, found))
    except InputError as error:
        raise InputError(*_in_file(name, error.problems)) from None


def _in_file(name: str, messages: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{name}: {message}" for message in messages)
