"""The exact solver as the registry knows it."""

import math
from functools import cache

from ocsg.model.instance import Instance
from ocsg.solvers.exact.driver import ExactSettings, steps
from ocsg.solvers.exact.processes import start_ahead
from ocsg.solvers.exact.sizes import methods_for, prover_bytes
from ocsg.solvers.interface import Solver
from ocsg.solvers.registry import get_solver


@cache
def _compile_prover() -> None:
    from ocsg.solvers.exact.priced_proof import compile_kernels

    compile_kernels()  # Into the cache, where a prover process finds them.


def _prepare() -> None:
    get_solver("search").prepare()
    _compile_prover()


def _prepare_rules() -> None:
    prepare_search = get_solver("search").prepare_rules
    assert prepare_search
    prepare_search()
    _compile_prover()


def _look_ahead(instance: Instance) -> None:
    if (methods := methods_for(instance)).any:
        start_ahead(pricing=methods.starts_with_prices)


def _memory_of_both_processes(instance: Instance, settings: ExactSettings) -> int:
    search = get_solver("search")
    plans = 16 * math.prod(instance.shape)
    return search.memory(instance, search.settings()) + plans + prover_bytes(instance)


SOLVER = Solver(
    name="exact",
    title="Exact",
    summary="For real decisions that need a guarantee: it searches for the best plan, then proves "
    "that none is better, or says how much better one could be at most.",
    role="decision",
    settings=ExactSettings,
    steps=steps,
    prepare=_prepare,
    prepare_rules=_prepare_rules,
    look_ahead=_look_ahead,
    memory=_memory_of_both_processes,
    default_time_limit=lambda instance, settings: 30.0,
    takes_start=True,
)
