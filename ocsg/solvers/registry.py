"""The solvers by name. A module named here exports `SOLVER`."""

from importlib import import_module

from ocsg.model.errors import InputError
from ocsg.solvers.interface import Solver

DEFAULT_SOLVER = "de"

_MODULES = {
    "de": "ocsg.solvers.de",
    "search": "ocsg.solvers.search",
    "exact": "ocsg.solvers.exact.solver",
    "greedy": "ocsg.solvers.greedy",
    "random": "ocsg.solvers.random_tensors",
    "virtual-coalition": "ocsg.solvers.virtual_coalition",
    "continuous-swarm": "ocsg.solvers.continuous_swarm",
}

SOLVER_NAMES = tuple(_MODULES)
OFFERED: dict[str, Solver] = {}  # The user's own, from `ocsg app --solver-file`.


def get_solver(name: str) -> Solver:
    """Never runs a user's file, so the name may come from anywhere."""
    if name in OFFERED:
        return OFFERED[name]
    if name not in SOLVER_NAMES:
        names = ", ".join([*SOLVER_NAMES, *OFFERED])
        raise InputError(f"There is no solver '{name}'. Choose from {names}.")
    solver: Solver = import_module(_MODULES[name]).SOLVER
    return solver


def all_solvers() -> list[Solver]:
    return [get_solver(name) for name in (*SOLVER_NAMES, *OFFERED)]
