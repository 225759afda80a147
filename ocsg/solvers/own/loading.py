"""The solvers in a Python file. Reading one runs it."""

import hashlib
import inspect
import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

from ocsg.model.errors import InputError
from ocsg.model.phrases import listed
from ocsg.solvers.interface import Solver
from ocsg.solvers.own.faults import fault_in
from ocsg.solvers.own.solver import own_solver, takes_three

_modules: dict[Path, tuple[bytes, ModuleType]] = {}
_loading = threading.RLock()  # A file may itself ask for a solver from another.


def solvers_in(file: str, name: str = "") -> list[Solver]:
    """The function `name`; without one, all in the file that look like solvers."""
    path = Path(os.path.abspath(os.path.expanduser(file)))  # noqa: PTH100, PTH111
    module = _module_at(path, file)
    found = _solver_functions(module)
    if name:
        function = vars(module).get(name)
        if not callable(function):
            has = f" It has {listed(list(found))}." if found else ""
            raise InputError(f"{file} has no function '{name}'.{has}")
        found = {name: function}
    elif not found:
        raise InputError(
            f"{file} has no function of (instance, evaluate, rng). If its arguments have other "
            f"names, give it as {file}:NAME."
        )
    # Results are shared, and should not tell where their author keeps files.
    shown = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else Path(path.name)
    return [
        own_solver(function, f"{shown.as_posix()}:{title}", title)
        for title, function in found.items()
    ]


def submitted_solver(path: Path) -> Solver:
    """A student's: the function `solve`, or else the only solver in the file."""
    module = _module_at(path, path.name)
    found = _solver_functions(module)
    if callable(function := vars(module).get("solve")) and takes_three(function):
        return own_solver(function, "solve", "solve")
    if len(found) != 1:
        has = f" It has {listed(list(found))}: give the main one that name." if found else ""
        raise InputError(f"{path.name} has no function solve(instance, evaluate, rng).{has}")
    ((name, function),) = found.items()
    return own_solver(function, name, name)


def _solver_functions(module: ModuleType) -> dict[str, Callable[..., object]]:
    return {
        name: function
        for name, function in vars(module).items()
        if inspect.isfunction(function)
        and function.__module__ == module.__name__
        and not name.startswith("_")
        and takes_three(function)
        and list(inspect.signature(function).parameters)[1:3] == ["evaluate", "rng"]
    }


def _module_at(path: Path, file: str) -> ModuleType:
    """The file is run once, and again after each edit."""
    try:
        source = path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {file}: {getattr(error, 'strerror', error)}.") from None
    with _loading:
        if path in _modules and _modules[path][0] == source:
            return _modules[path][1]
        # A name of its own, so that a random.py does not replace Python's.
        module = ModuleType(f"ocsg_own_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module  # Dataclasses and pickle look it up there.
        if str(path.parent) not in sys.path:
            sys.path.append(str(path.parent))  # Like a script, it may import its neighbours.
        _modules[path] = source, module  # Before it runs, as it may name itself as a solver.
        try:
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        except BaseException as error:
            del _modules[path]
            if isinstance(error, KeyboardInterrupt):
                raise
            raise fault_in(error, str(path), file) from error
        return module
