"""Bounds the value by prices, then searches the few coalitions that a better plan could use."""

import time
from contextlib import suppress

import numpy as np

from ocsg.model.generator import generate
from ocsg.solvers.exact.coalitions import catalogue
from ocsg.solvers.exact.column_generation import improving_prices
from ocsg.solvers.exact.combined_proof import prove_by_combining
from ocsg.solvers.exact.combining import can_combine, combine, new_choice, options_of
from ocsg.solvers.exact.formulation import Formulation
from ocsg.solvers.exact.incumbent import Incumbent
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import relaxation_of

# The most that a stage may take of the time left when it begins. The shares are large because a
# stage that is cut short proves little, and below 1 so that the next method still gets a try.
_PRICING_SHARE = 0.8
_COMBINING_SHARE = 0.7
# How many coalitions are listed for one MILP after another. The small one is quick, and may make
# the large one needless.
_MOST_MODELLED = (5_000, 30_000)


def prove_by_prices(best: Incumbent, deadline: float) -> Prices | None:
    """Find prices, then try combining and MILPs over the listed coalitions while a gap remains.

    Returns the best prices, for the pair MILP to use, or None if there was no time to find any.
    """
    problem, prices, price_lists = best.problem, None, []
    with suppress(TimeoutError):
        for prices in improving_prices(problem, best.members, _share(_PRICING_SHARE, deadline)):
            price_lists.append(prices)
            best.offer_bound(prices.bound)
            if best.proved:
                return prices
    if prices is None:
        return None
    if can_combine(problem):
        with suppress(TimeoutError):
            prove_by_combining(best, price_lists, _share(_COMBINING_SHARE, deadline))
    for size in _MOST_MODELLED:
        if best.proved:
            break
        coalitions, reach = catalogue(problem, prices, prices.bound - best.target, size)
        if not best.has_bound(prices.bound - reach):
            formulation = Formulation(problem)
            formulation.charge_coalitions(coalitions, prices)
            formulation.solve(best, holds_plans_above=prices.bound - reach)
    return prices


def compile_kernels() -> None:
    """Call each kernel once on a tiny problem, so that Numba compiles and caches it."""
    problem = relaxation_of(generate(2, 2, 2), disjoint=False)
    prices = Prices(
        problem.price, problem.joining_cost, problem.reward, 0.0, np.zeros(2), problem.required
    )
    options = options_of(problem, prices, catalogue(problem, prices, 1.0, 1)[0])
    combine(options, new_choice(options), 0, 0.0, 0.0, 1, 1)


def _share(share: float, deadline: float) -> float:
    """The time at which this share of what is left until the deadline will have passed."""
    now = time.monotonic()
    return now + share * (deadline - now)
