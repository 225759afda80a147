"""Bounds the value by prices, then searches the few coalitions that a better plan could use."""

import time
from collections.abc import Iterator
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
from ocsg.solvers.exact.sizes import Methods

# The most that a stage may take of the time left when it begins. The shares are large because a
# stage that is cut short proves little, and below 1 so that the next method still gets a try.
_PRICING_SHARE = 0.8
_COMBINING_SHARE = 0.7
# How many coalitions are listed for one MILP after another. The small one is quick, and may make
# the large one needless.
_MOST_MODELLED = (5_000, 30_000)


def prove_by_prices(best: Incumbent, methods: Methods, deadline: float) -> Prices | None:
    """Find prices, then try combining and MILPs over the listed coalitions while a gap remains.

    Returns the best prices, for the pair MILP to use, or None if there was no time to find any.
    """
    price_lists: list[Prices] = []
    try:
        for prices in _falling_prices(best, methods, deadline):
            # Relaxed pricing yields the same prices again and again, with higher floors.
            price_lists = [prices] if methods.relaxed else [*price_lists, prices]
            best.offer_bound(prices.bound)
            if best.proved:
                return prices
    except TimeoutError:
        # Listing coalitions is more work than proving the floors under them.
        if methods.relaxed or not price_lists:
            return price_lists[-1] if price_lists else None
    problem, prices = best.problem, price_lists[-1]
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


def _falling_prices(best: Incumbent, methods: Methods, deadline: float) -> Iterator[Prices]:
    problem, end = best.problem, _share(_PRICING_SHARE, deadline)
    if not methods.relaxed:
        return improving_prices(problem, best.members, end)
    # Imported late: SciPy's optimiser takes longer to load than a small problem takes to prove.
    from ocsg.solvers.exact.relaxed_pricing import relaxed_prices

    value = problem.scaled(best.value)
    return relaxed_prices(problem, best.members, value, end if methods.whole_model else deadline)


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
