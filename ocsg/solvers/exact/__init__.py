"""The solver that proves how good its plan is. The prover process imports this package too, so
nothing here loads Numba before it is needed."""

import math
from functools import cache

from ocsg.model.instance import Instance
from ocsg.solvers.exact.driver import ExactSettings, steps
from ocsg.solvers.exact.sizes import prover_bytes
from ocsg.solvers.interface import Solver
from ocsg.solvers.registry import get_solver


@cache
def _prepare() -> None:
    from ocsg.solvers.exact.priced_proof import compile_kernels

    get_solver("search").prepare()
    compile_kernels()  # Into the cache, where a prover process finds them.


def _memory(instance: Instance, settings: ExactSettings) -> int:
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
    memory=_memory,
    default_time_limit=lambda instance, settings: 30.0,
    takes_start=True,
)
