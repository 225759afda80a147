"""A folder of problems, with their best known values if it has a `references.csv`."""

import csv
import math
from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from pathlib import Path

from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.tables import table_of
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.reading import load_files, read_instance
from ocsg.files.text.decoding import decode_all
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.writing import INSTANCE_SUFFIXES, save_bytes, write
from ocsg.model.aim import aim_of
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed, number
from ocsg.solvers.bounds import cheap_bound

REFERENCES = "references.csv"
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_ROUNDING = 1e-6  # How far a value that was written with few digits may be off, as a share.

References = dict[str, tuple[float | None, float | None]]  # The best known value, and a bound.


def problem_files(folder: Path) -> dict[str, list[Path]]:
    """By the problem's name: a JSON file, a workbook, or the tables in a folder of their own."""
    found: dict[str, list[Path]] = {}
    for path in _contents(folder):
        if path.is_dir():
            name = path.name
            files = [file for file in _contents(path) if file.suffix.lower() in _TABLE_SUFFIXES]
        else:
            name, files = path.stem, [path] * (path.suffix.lower() in INSTANCE_SUFFIXES)
        if files and found.setdefault(name, files) is not files:
            raise InputError(f"{folder} holds two problems called '{name}'. Rename one.")
    if not found:
        raise InputError(
            f"{folder} holds no problem. Each is a .json file, an .xlsx workbook, or a folder of "
            "CSV tables."
        )
    return found


def files_read(folder: Path) -> list[Path]:
    """Those that no output may replace."""
    folder = folder.expanduser()
    return [folder / REFERENCES, *chain.from_iterable(problem_files(folder).values())]


def read_folder(folder: Path, names: Collection[str]) -> tuple[list[BenchmarkProblem], list[str]]:
    """The problems of these names, and the warnings about them."""
    diagnostics, files = Diagnostics(), problem_files(folder)
    references = _references(folder, diagnostics)
    if unknown := [name for name in references if name not in files]:
        diagnostics.warn(f"{REFERENCES} names {listed(unknown)}, which the folder lacks.")
    loose = [
        p.name for p in _contents(folder) if p.suffix.lower() == ".csv" and p.name != REFERENCES
    ]
    if loose:
        diagnostics.warn(
            f"Not read: {listed(loose)}. A problem's tables need a folder of their own."
        )
    problems, warnings = [], list(diagnostics.warnings)
    for name in names:
        try:
            reading = read_instance(load_files(files[name]))
        except InputError as error:
            diagnostics.errors += [_about(name, fault) for fault in error.problems]
            continue
        warnings += [_about(name, warning) for warning in reading.warnings]
        problems.append(BenchmarkProblem(name, reading.instance, *references.get(name, ())))
        _check_reference(problems[-1], diagnostics)
    diagnostics.raise_errors()
    return problems, warnings


def write_folder(folder: Path, problems: Sequence[BenchmarkProblem]) -> None:
    """As `read_folder` reads it. Nothing is overwritten."""
    folder = folder.expanduser()
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} cannot be made: {str(error.strerror).lower()}.") from None
    if _contents(folder):
        raise InputError(f"{folder} is not empty. Name a new folder.")
    for problem in problems:
        write(problem.instance, folder / f"{problem.name}.json")
    rows = [(problem.name, problem.best_known, problem.bound) for problem in problems]
    save_bytes(folder / REFERENCES, table_to_csv(table_of("name best_known bound", rows)))


def _contents(folder: Path) -> list[Path]:
    """Without hidden files, and the lock files of open workbooks."""
    try:
        return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        cause = str(error.strerror).lower()
        raise InputError(f"{folder} cannot be read as a folder of problems: {cause}.") from None


def _about(name: str, message: str) -> str:
    return message if message.startswith(name) else f"{name}: {message}"


def _references(folder: Path, diagnostics: Diagnostics) -> References:
    if not (folder / REFERENCES).exists():
        return {}
    (text,) = decode_all(load_files([folder / REFERENCES]), diagnostics)
    table = csv.DictReader(text.splitlines())
    references: References = {}
    try:
        table.fieldnames = [heading.strip().lower() for heading in table.fieldnames or ()]
        if not {"name", "best_known"} <= set(table.fieldnames):
            raise InputError(
                f"{REFERENCES} needs the columns name and best_known, apart by commas."
            )
        for row in table:
            place, name = f"{REFERENCES}, line {table.line_num}", (row["name"] or "").strip()
            if None in row:  # As when a number has an unquoted comma.
                diagnostics.error(f"{place} has more cells than there are headings.")
            elif name in references:
                diagnostics.error(f"{place}: {shown(name)} is listed twice.")
            elif name:
                best_known = _number(row, "best_known", place, diagnostics)
                references[name] = best_known, _number(row, "bound", place, diagnostics)
    except csv.Error as error:
        raise InputError(f"{REFERENCES}, line {table.line_num}: {error}.") from None
    return references


def _number(
    row: Mapping[str, str | None], column: str, place: str, diagnostics: Diagnostics
) -> float | None:
    if not (text := (row.get(column) or "").strip()):
        return None
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    diagnostics.error(f"{place}, {column}: {shown(text)} is not a number such as -1234.5.")
    return None


def _check_reference(problem: BenchmarkProblem, diagnostics: Diagnostics) -> None:
    """A value that no plan can have belongs to another problem, or has the wrong sign."""
    if problem.best_known is None:
        return
    bound = min(cheap_bound(problem.instance), math.inf if problem.bound is None else problem.bound)
    if signed_gap(problem.best_known, bound) < -_ROUNDING:
        hint = " A total cost is written below 0." * (aim_of(problem.instance).sign < 0)
        diagnostics.error(
            f"{REFERENCES}: the best known value of {problem.name}, {number(problem.best_known)}, "
            f"is above the bound of {number(bound)}.{hint}"
        )
