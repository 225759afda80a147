"""The problems of a benchmark: the set that ocsg ships, or a folder of the user's."""

from collections.abc import Collection, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.files.problem_sets.folder import problem_files, read_folder
from ocsg.files.problem_sets.recipes import RECIPES, group_of
from ocsg.files.problem_sets.shipped import shipped_problem
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed


def load_problems(
    folder: Path | None = None, only: str | Sequence[str] | None = None
) -> tuple[list[BenchmarkProblem], list[str]]:
    """The folder's problems, or without one the shipped set; and the warnings about them."""
    if folder is None:
        return [shipped_problem(name) for name in chosen(RECIPES, only)], []
    folder = folder.expanduser()
    if not folder.exists() and any(_matches(name, str(folder)) for name in RECIPES):
        raise InputError(
            f"There is no folder {folder}. For that part of the benchmark set, use --only {folder} "
            f"(in Python, only='{folder}')."
        )
    return read_folder(folder, chosen(problem_files(folder), only))


def chosen(names: Collection[str], only: str | Sequence[str] | None) -> list[str]:
    """Each of `only` is a name, its start up to a dash, or a pattern with * in it."""
    if only is None:
        return list(names)
    parts = [str(part).strip() for part in (only.split(",") if isinstance(only, str) else only)]
    for part in parts:
        if not any(_matches(name, part) for name in names):
            starts = listed(list(dict.fromkeys(map(group_of, names))))
            raise InputError(f"No problem's name matches '{part}'. The names start with {starts}.")
    return [name for name in names if any(_matches(name, part) for part in parts)]


def _matches(name: str, part: str) -> bool:
    name, part = name.casefold(), part.casefold()
    return f"{name}-".startswith(f"{part}-") or fnmatchcase(name, part)
