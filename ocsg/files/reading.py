"""From files of any accepted kind to a problem or a solution. Content tells the kind."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ocsg.files.json import solution as solution_json
from ocsg.files.json.instance import instance_from_data
from ocsg.files.json.lenient import peek
from ocsg.files.json.parsing import looks_like_json, parse_json_text
from ocsg.files.refusals import check_file_count, check_file_size, refuse_other_kinds
from ocsg.files.tables.choices import Choices
from ocsg.files.tables.csv_grid import csv_grid
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.review import Tables, review_tables
from ocsg.files.text.advice import Advice, as_flags, as_keywords
from ocsg.files.text.decoding import decode_all
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import folded
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.model.solution import Solution

if TYPE_CHECKING:
    from pandas import DataFrame

FilePath = str | PathLike[str]
Readable: TypeAlias = "FilePath | DataFrame | Mapping[str, DataFrame]"
Files = Sequence[tuple[str, bytes]]  # Each one's name, which serves in messages, and content.


@dataclass(frozen=True)
class Reading:
    instance: Instance
    warnings: tuple[str, ...] = ()
    solution: Solution | None = None  # Set when the file was a saved solution.


def read(
    *paths: "Readable | Sequence[Readable]",
    columns: Mapping[str, str] | None = None,
    tables: Mapping[str, str] | None = None,
    unit_cost: float | None = None,
    price_per_distance: float | None = None,
    encoding: str | None = None,
) -> Instance:
    """The problem in a JSON file, a saved solution, or tables: a workbook, CSV files, DataFrames,
    or a dict of DataFrames by name.

    What each table and column holds is guessed, unless `tables={"Sheet1": "agents"}` or
    `columns={"Rate": "unit cost"}` says it. `unit_cost` is for units that have no price, and
    `price_per_distance` turns coordinates or distances into delivery costs.

    Raises InputError with every fault found; what is only doubtful gives an InputWarning.
    """
    choices = Choices(
        {} if tables is None else tables,
        {} if columns is None else columns,
        unit_cost,
        price_per_distance,
        encoding,
    )
    flat = [p for item in paths for p in (item if isinstance(item, list | tuple) else [item])]
    return _read_and_warn(flat, choices).instance


def read_solution(path: FilePath) -> Solution:
    """A solution saved as JSON, checked and scored afresh."""
    solution = _read_and_warn([path], Choices()).solution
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


def read_instance(files: Files, choices: Choices | None = None) -> Reading:
    choices = choices or Choices()
    return _finished(open_files(files, choices.encoding), choices, as_flags)


def open_files(files: Files, encoding: str | None = None) -> Reading | Tables:
    """JSON says what it means, and is read at once. Tables are left for `review_tables`."""
    check_file_count(len(files))
    for name, content in files:
        check_file_size(name, len(content))
        refuse_other_kinds(name, content)
    of_spelling, of_cells = Diagnostics(), Diagnostics()
    workbooks = [file for file in files if file[1].startswith(b"PK\x03\x04")]
    others = [file for file in files if file not in workbooks]
    grids = []
    for (name, _), text in zip(others, decode_all(others, of_spelling, encoding), strict=True):
        if not (looks_like_json(text) or (name.lower().endswith(".json") and "{" in text)):
            grids.append(csv_grid(name, text, of_cells))
        elif len(files) > 1:
            raise InputError(f"{name} is JSON and holds a whole problem; open it on its own.")
        else:
            reading = _read_json(name, parse_json_text(name, text))
            return replace(reading, warnings=of_spelling.warnings + reading.warnings)
    for name, content in workbooks:
        from ocsg.files.tables.workbook_grids import workbook_grids  # openpyxl is slow to import.

        grids += workbook_grids(name, content, of_cells)
    return Tables(grids, of_cells.warnings, of_spelling.warnings)


def _finished(opened: Reading | Tables, choices: Choices, advice: Advice) -> Reading:
    if isinstance(opened, Tables):
        review = review_tables(opened, choices, advice)
        if review.instance is None:
            # A warning, such as an ignored column, is often the cause of an error.
            raise InputError(*review.errors, *review.warnings)
        return Reading(review.instance, review.warnings)
    if choices.concern_tables:
        raise InputError("Roles and prices can be given for tables only, and this file is JSON.")
    return opened


def _read_and_warn(given: Sequence[Any], choices: Choices) -> Reading:
    paths = [item for item in given if not _holds_frames(item)]
    opened: Reading | Tables = Tables([])
    if paths or not given:
        opened = open_files(load_files(paths), choices.encoding)
    if len(paths) < len(given):
        if not isinstance(opened, Tables):
            raise InputError(f"{paths[0]} is JSON and holds a whole problem; open it on its own.")
        opened = replace(opened, grids=[*opened.grids, *_frame_grids(given)])
    reading = _finished(opened, choices, as_keywords)
    for message in reading.warnings:
        warnings.warn(message, InputWarning, stacklevel=3)
    return reading


def _holds_frames(item: Any) -> bool:
    """Told without importing pandas, which is slow."""
    frames = item.values() if isinstance(item, Mapping) and item else [item]
    return all(hasattr(frame, "iloc") and hasattr(frame, "columns") for frame in frames)


def _frame_grids(given: Sequence[Any]) -> list[Grid]:
    from ocsg.files.tables.frame_grid import frame_grid

    named = [
        item if isinstance(item, Mapping) else {f"table {number}": item}
        for number, item in enumerate(given, 1)
        if _holds_frames(item)
    ]
    return [frame_grid(str(name), frame) for frames in named for name, frame in frames.items()]


def _load(path: FilePath) -> tuple[str, bytes]:
    if not isinstance(path, str | PathLike):
        raise InputError(
            f"A file is given by its path, not as a {type(path).__name__}. "
            "A table in memory is a DataFrame, or a dict of nothing but DataFrames."
        )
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
        if notes := _in_file(name, found):
            instance = replace(instance, reading_notes=(*instance.reading_notes, *notes))
        return Reading(instance, notes)
    except InputError as error:
        raise InputError(*_in_file(name, error.problems)) from None


def _in_file(name: str, messages: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{name}: {message}" for message in messages)
