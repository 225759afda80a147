"""Compiles the solvers at start-up, so that no click waits in silence.

Compiling holds the GIL, and would make every page crawl. So child processes fill the cache on
disk, and this process only loads from it.
"""

import gc
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module

from ocsg.analysis.lesson import breeding
from ocsg.solvers.cores import core_count
from ocsg.solvers.own.solver import any_own_solver
from ocsg.solvers.registry import DEFAULT_SOLVER, OFFERED, SOLVER_NAMES, get_solver

_WITH_RULES = " with rules"
_OWN = "own"  # One turn compiles `evaluate` for all of a user's own solvers.
# These share their kernels, and few with the others, so two processes repeat little work.
_SECOND_HALF = ("search", "exact", "greedy")
_WITH_PARENT = "--with-parent"

_ready: set[str] = set()
_started = threading.Lock()
_run_works = threading.Event()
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
    halves = [name for name in _needed() if name not in _SECOND_HALF], _SECOND_HALF
    followers = [threading.Thread(target=_follow, args=(half,), daemon=True) for half in halves]
    for follower in followers:
        follower.start()
    _import_slow_modules()
    for follower in followers:
        follower.join()
    # What is loaded by now stays for good; walking it at every full collection stalls all pages.
    gc.collect()
    gc.freeze()


def _follow(solvers: Sequence[str]) -> None:
    """Loads each solver as soon as a child has compiled it."""
    if DEFAULT_SOLVER not in solvers and core_count() <= 2:
        _run_works.wait()  # Until then, the other child and the server keep both cores busy.
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, _WITH_PARENT, *solvers],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            text=True,
        )
    except OSError:
        _log.warning("No process could be started to compile the solvers; compiling here.")
    else:
        with child:
            for line in child.stdout or ():
                _load(line.strip())
    for name in _turns(solvers):
        if name not in _ready:
            _load(name)


def _import_slow_modules() -> None:
    """While the children compile. Otherwise the first table or comparison would wait for them."""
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
    if name == DEFAULT_SOLVER:
        _run_works.set()


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _main(arguments: Sequence[str]) -> None:
    gc.disable()  # Numba makes millions of objects, and this process is soon gone.
    if _WITH_PARENT in arguments:
        threading.Thread(target=_end_with_parent, daemon=True).start()
    solvers = [name for name in arguments if name != _WITH_PARENT] or [*SOLVER_NAMES, _OWN]
    for turn in _turns(solvers):
        if turn != DEFAULT_SOLVER and _WITH_PARENT in arguments:
            _give_way()
        _compile(turn)
        print(turn, flush=True)
    os._exit(0)  # Freeing those objects would take a second.


@cache
def _give_way() -> None:
    """To the first page, and to the solver that its Run button needs."""
    if hasattr(os, "nice"):
        os.nice(5)


if __name__ == "__main__":
    _main(sys.argv[1:])
