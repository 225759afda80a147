"""A folder of problems, with their best known values if it has a `references.csv`."""

from collections.abc import Collection, Sequence
from itertools import chain
from pathlib import Path

from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.files.problem_sets.references import (
    REFERENCES,
    check_reference,
    read_references,
    references_to_csv,
)
from ocsg.files.reading import load_files, read_instance
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.writing import INSTANCE_SUFFIXES, save_bytes, write
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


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
    stated = folder / REFERENCES
    references = read_references(stated, diagnostics) if stated.exists() else {}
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
            diagnostics.errors += _about(name, error.problems)
            continue
        warnings += _about(name, reading.warnings)
        problems.append(BenchmarkProblem(name, reading.instance, *references.get(name, ())))
        check_reference(problems[-1], diagnostics)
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
    save_bytes(folder / REFERENCES, references_to_csv(problems))


def _contents(folder: Path) -> list[Path]:
    """Without hidden files, and the lock files of open workbooks."""
    try:
        return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        cause = str(error.strerror).lower()
        raise InputError(f"{folder} cannot be read as a folder of problems: {cause}.") from None


def _about(name: str, messages: Sequence[str]) -> list[str]:
    """Each with its problem's name. The flags that they suggest are not a benchmark's."""
    named = [text if text.startswith(name) else f"{name}: {text}" for text in messages]
    if any(" --" in text for text in messages):
        named.append(f"{name}: give such flags to `ocsg convert`, and use the JSON that it writes.")
    return named
