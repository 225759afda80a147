"""From what a user gives in a solver's place to the solver: a name, a function or FILE.py:NAME.

This is the one way by which a user's file gets run. Names from saved files and from URLs must go
to `registry.get_solver` instead, which runs nothing.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NoReturn

from ocsg.model.errors import InputError, SolverError
from ocsg.model.phrases import listed
from ocsg.solvers import registry
from ocsg.solvers.interface import Solver

Choice = str | Callable[..., object] | Solver

_FILE = re.compile(r"(.*?\.py)(?::([^:=]*))?(:.*)?", re.IGNORECASE | re.DOTALL)

# In a dashboard, the only files that may be run: each solver's FILE.py:NAME, by its name.
_offered_files: dict[str, str] | None = None


def chosen_solver(choice: Choice) -> Solver:
    if isinstance(choice, Solver):
        return choice
    if callable(choice):
        return _from_function(choice)
    if not isinstance(choice, str):
        raise InputError(f"A solver is a name, a function or 'FILE.py:NAME', not {choice!r}.")
    if _offered_files is not None:
        known = registry.get_solver(choice)
        return _as_last_edited(known, _offered_files[choice]) if known.function else known
    if not _FILE.fullmatch(choice):
        return registry.get_solver(choice)
    solver, *others = _in_file(choice)
    if others:
        titles = listed([one.title for one in (solver, *others)])
        raise InputError(f"{choice} holds {titles}. Choose one, as in {choice}:{solver.title}.")
    return solver


def split_choice(text: str) -> tuple[str, list[str]]:
    """The solver, and what follows it after colons. A file keeps its capitals and its drive."""
    if file := _FILE.fullmatch(text.strip()):
        path, function, rest = file.groups("")
        name = f"{path}:{function.strip()}" if function else path
    else:
        name, colon, rest = text.partition(":")
        name, rest = name.strip().lower(), colon + rest
    return name, [part.strip() for part in rest.split(":")[1:]]


def told_apart(solvers: Sequence[Solver]) -> list[Solver]:
    """The same solvers, with a name and a title of its own for each different function."""
    first = {id(solver.function): solver for solver in reversed(solvers) if solver.function}
    titles = Counter(solver.title for solver in first.values())
    titles.update(solver.title for solver in solvers if not solver.function)
    names: Counter[str] = Counter()
    renamed: dict[int, Solver] = {}
    for solver in solvers:
        if solver.function and id(solver.function) not in renamed:
            names[solver.name] += 1
            name = solver.name + (f" #{names[solver.name]}" if names[solver.name] > 1 else "")
            title = solver.title if titles[solver.title] == 1 else name
            renamed[id(solver.function)] = replace(solver, name=name, title=title)
    return [renamed.get(id(solver.function), solver) for solver in solvers]


def offer_files(files: Sequence[str]) -> list[str]:
    """Add the solvers in these files to the dashboard, and bar all other files in this process.

    Returns their names.
    """
    global _offered_files
    found = [(solver, _file_parts(file)[0]) for file in files for solver in _in_file(file)]
    solvers = told_apart([solver for solver, _ in found])
    registry.OFFERED.update({solver.name: solver for solver in solvers})
    _offered_files = {
        solver.name: f"{path}:{unrenamed.title}"
        for solver, (unrenamed, path) in zip(solvers, found, strict=True)
    }
    return list(_offered_files)


def _as_last_edited(offered: Solver, file: str) -> Solver:
    try:
        (edited,) = _in_file(file)
    except InputError as error:
        fault = str(error)
    else:
        return replace(edited, name=offered.name, title=offered.title)

    def fail(*_: object) -> NoReturn:
        """Only when it runs, so that the others in a race or a comparison still start."""
        raise SolverError(fault)

    return replace(offered, steps=fail)


def _file_parts(text: str) -> tuple[str, str]:
    file = _FILE.fullmatch(text)
    if not file or file[3]:
        raise InputError(f"'{text}' is not a solver in a file, such as mine.py or mine.py:climb.")
    return file[1], file[2] or ""


def _in_file(text: str) -> list[Solver]:
    from ocsg.solvers.own.loading import solvers_in  # It loads Numba, which `import ocsg` does not.

    return solvers_in(*_file_parts(text))


def _from_function(function: Callable[..., object]) -> Solver:
    from ocsg.solvers.own.solver import own_solver

    named = function.func if isinstance(function, partial) else function
    name = getattr(named, "__name__", type(named).__name__).strip("<>")
    if name in registry.SOLVER_NAMES:  # Its results must not pass for those of ours.
        name += " (your own)"
    return own_solver(function, name, name)
