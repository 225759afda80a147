"""Compiles the solvers at start-up, so that no click waits in silence.

Compiling holds the GIL, and would make every page crawl. So a child process fills the cache on
disk, and this process only loads from it.
"""

import atexit
import gc
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from importlib import import_module

from ocsg.analysis.lesson import breeding
from ocsg.solvers.own.solver import any_own_solver
from ocsg.solvers.registry import OFFERED, SOLVER_NAMES, get_solver

_WITH_RULES = " with rules"
_OWN = "own"  # One turn compiles `evaluate` for all of a user's own solvers.

_ready: set[str] = set()
_started = threading.Lock()
_log = logging.getLogger(__name__)


def start() -> None:
    if _started.acquire(blocking=False):
        threading.Thread(target=_warm_up, daemon=True).start()


def pending(solvers: Iterable[str] = SOLVER_NAMES, *, rules: bool = False) -> list[str]:
    """Those of `solvers` that are not compiled yet; with `rules`, for problems with rules."""
    return [
        name
        for name in solvers
        if (name if name in SOLVER_NAMES else _OWN) + _WITH_RULES * rules not in _ready
    ]


def progress(*, rules: bool) -> tuple[int, int]:
    """How many turns are done, of those that a problem with or without rules waits for."""
    turns = _turns(_needed()) if rules else _needed()
    return sum(turn in _ready for turn in turns), len(turns)


def _needed() -> list[str]:
    return [*SOLVER_NAMES, _OWN] if OFFERED else [*SOLVER_NAMES]


def _turns(solvers: Sequence[str]) -> list[str]:
    """Rules come last, so that a first visitor's plain problem does not wait for them."""
    return [*solvers, *(name + _WITH_RULES for name in solvers)]


def _warm_up() -> None:
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, *_needed()],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            text=True,
        )
    except OSError:
        _log.warning("No process could be started to compile the solvers; compiling here.")
    else:
        atexit.register(child.kill)
        _import_slow_modules()
        with child:
            for line in child.stdout or ():
                _load(line.strip())
    for name in _turns(_needed()):
        if name not in _ready:
            _load(name)
    # What is loaded by now stays for good; walking it at every full collection stalls all pages.
    gc.collect()
    gc.freeze()


def _import_slow_modules() -> None:
    """While the child compiles. Otherwise the first table or comparison would wait for them."""
    for module in "pandas", "pyarrow", "scipy.stats":
        import_module(module)


def _compile(name: str) -> None:
    plain_name = name.removesuffix(_WITH_RULES)
    solver = any_own_solver() if plain_name == _OWN else get_solver(plain_name)
    solver.prepare()
    if name.endswith(_WITH_RULES) and solver.prepare_rules:
        solver.prepare_rules()
    if name == "de":
        breeding.prepare()  # The lesson calls some of its kernels one by one.


def _load(name: str) -> None:
    try:
        _compile(name)
    except Exception:  # A job that needs this solver meets the fault again, and reports it.
        _log.exception("%s could not be compiled", name)
    _ready.add(name)


if __name__ == "__main__":
    for turn in _turns(sys.argv[1:] or [*SOLVER_NAMES, _OWN]):
        _compile(turn)
        print(turn, flush=True)
