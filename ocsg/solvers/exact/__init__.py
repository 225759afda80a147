"""The solver that proves how good its plan is.

It finds a plan with `search`, then lowers a bound on the value of all plans until the two meet or
the time is up. Read the modules in this order:

  1. `driver.py`: a run as its caller sees it. `sizes.py` says which methods it can afford.
  2. `prover.py`, `worker.py` and `messages.py`: the child process in which the proof runs.
  3. `proof.py`: the order of the methods. They all work on the numbers of `relaxation.py`, and
     report to `incumbent.py`, which checks their plans with `amounts.py`.
  4. `formulation.py`: the MILP, which is enough for a small problem.
  5. `prices.py` and `priced_proof.py`: the faster proof by prices. `column_generation.py` finds
     the prices, `coalitions.py` and `branching.py` list the coalitions that are cheap at them,
     and `combining.py` tries their combinations.
  6. `existence/`: whether the rules allow any plan, and which of them are in conflict if not.

The limits on sizes, lists and shares of time were found by trial on generated problems. They decide
how soon a proof comes, never whether it is true. The tolerances in `relaxation.py` do bear on that.

The prover process imports this package too, so nothing here loads Numba before it is needed.
"""

import math
from functools import cache

from ocsg.model.instance import Instance
from ocsg.solvers.exact.driver import ExactSettings, steps
from ocsg.solvers.exact.sizes import prover_bytes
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
    memory=_memory_of_both_processes,
    default_time_limit=lambda instance, settings: 30.0,
    takes_start=True,
)
