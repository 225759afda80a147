"""Bounds the value by prices, then searches the few coalitions that a better plan could use."""

import time
from contextlib import suppress

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.model.generator import generate
from ocsg.solvers.exact.coalitions import catalogue
from ocsg.solvers.exact.column_generation import improving_prices
from ocsg.solvers.exact.combining import MOST_SERVED, combine, new_choice, options_of
from ocsg.solvers.exact.formulation import Formulation
from ocsg.solvers.exact.incumbent import Incumbent
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import relaxation_of

# Shares of the time that is left when the stage begins.
_PRICING_SHARE = 0.8
_COMBINING_SHARE = 0.7
# How many coalitions are listed: for combining, and for one MILP after another.
_MOST_COMBINED = 30_000
_MOST_MODELLED = (5_000, 30_000)
_DEEPENINGS = 12
_NODES_AT_ONCE = 20_000


def prove_by_prices(best: Incumbent, deadline: float) -> Prices | None:
    """Returns the best prices, if there was time to find any."""
    problem, prices = best.problem, None
    with suppress(TimeoutError):
        for prices in improving_prices(problem, best.members, _share(_PRICING_SHARE, deadline)):
            best.offer_bound(prices.bound)
            if best.proved:
                return prices
    if prices is None:
        return None
    if problem.most_tasks <= MOST_SERVED:
        coalitions, reach = catalogue(problem, prices, prices.bound - best.target, _MOST_COMBINED)
        with suppress(TimeoutError):
            _combine_all(best, prices, coalitions, reach, _share(_COMBINING_SHARE, deadline))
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
    problem = relaxation_of(generate(2, 2, 2), disjoint=False)
    prices = Prices(problem.unit_cost, np.zeros(2), problem.reward, 0.0, np.zeros(2))
    options = options_of(problem, prices, catalogue(problem, prices, 1.0, 1)[0])
    combine(options, new_choice(options), 0, 0.0, 0.0, 1, 1)


def _combine_all(
    best: Incumbent, prices: Prices, coalitions: list[Flags], reach: float, deadline: float
) -> None:
    """The work grows steeply with the reach, so it goes there in stages, each giving a bound."""
    options, most = options_of(best.problem, prices, coalitions), best.problem.most_tasks
    for stage in range(1, _DEEPENINGS + 1):
        floor = prices.bound - reach * stage / _DEEPENINGS
        if best.proved or best.has_bound(floor):
            continue
        choice, task = new_choice(options), 0
        while task >= 0:
            if time.monotonic() > deadline:
                raise TimeoutError
            target = best.target
            within = float(prices.bound - max(floor, target))
            found, task = combine(options, choice, task, within, target, most, _NODES_AT_ONCE)
            if found:
                chosen = choice.option[:-1]
                best.offer_choice(options.serves[chosen], options.members[chosen].T)
        best.offer_bound(max(floor, best.target))


def _share(share: float, deadline: float) -> float:
    now = time.monotonic()
    return now + share * (deadline - now)
