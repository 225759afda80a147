"""Bounds a large problem by prices, where finding each task's cheapest coalition may take too long.

Any prices give a bound, together with a floor under the cost of each task's coalitions. So the
prices come from quick searches that may miss coalitions, and only the floors are proved. Showing
that nothing is cheaper than a floor takes far less work if the floor is low, so the floors rise in
stages for as long as there is time.
"""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.exact.coalitions import cheapest_coalitions, promising_coalitions
from ocsg.solvers.exact.price_estimate import PriceEstimate
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

# Per pass: the doubt of the quick searches, and the softness of the estimate. Each pass comes
# closer to the best prices, and takes longer.
_PASSES = ((0.5, 0.04), (0.25, 0.02), (0.12, 0.01), (0.06, 0.005))
_ESTIMATING_SHARE = 0.4  # The most of the time left that a pass may take before its floors.
# The estimate has settled once so many rounds have together lowered it by less than the softness
# times the gap.
_CALM_ROUNDS, _MOST_ROUNDS = 4, 60
_POOL_GROWTH = 60  # Coalitions per task and search.
# How far the floors lie below the cheapest coalitions known, stage by stage, in gaps per task. Each
# stage repeats the work of those before it.
_DISCOUNTS = (3, 2, 1.4, 1, 0.7, 0.45, 0.2, 0)
_LEAST_GAP = 0.02  # As a share of the first gap. An estimate can fall below the plan's value.


def relaxed_prices(
    problem: Relaxation, known: Flags, value: float, deadline: float
) -> Iterator[Prices]:
    """Prices with ever lower bounds. `known` (agents x tasks) holds the coalitions of a plan that
    is worth `value`. Raises TimeoutError at the deadline."""
    pricing, best = _Pricing(problem, known, value, deadline), np.inf
    for number, (doubt, softness) in enumerate(_PASSES):
        pricing.settle(doubt, softness)
        # After the first pass, lower floors would hardly beat the bound in hand.
        for prices in pricing.rising_floors(_DISCOUNTS[-1:] if number else _DISCOUNTS):
            if prices.bound < best:
                best = prices.bound
                yield prices


class _Pricing:
    def __init__(self, problem: Relaxation, known: Flags, value: float, deadline: float) -> None:
        self._problem, self._value, self._deadline = problem, value, deadline
        self._estimate = estimate = PriceEstimate(problem)
        for task in np.flatnonzero(known.any(axis=0)).tolist():
            estimate.pool(task, known[None, :, task], estimate.fees)
        self._least_gap = problem.step
        self._scout(_PASSES[0][0])
        self._least_gap = max(problem.step, _LEAST_GAP * (estimate.value - value))

    @property
    def _gap_per_task(self) -> float:
        """The scale of all that is tried here, so that the unit of money does not matter."""
        return max(self._estimate.value - self._value, self._least_gap) / len(self._problem.tasks)

    def settle(self, doubt: float, softness: float) -> None:
        """Move the prices until the estimate stops falling, or its share of the time is over."""
        values: list[float] = []
        now = time.monotonic()
        end = now + _ESTIMATING_SHARE * (self._deadline - now)
        while len(values) < _MOST_ROUNDS and time.monotonic() < end:
            gap = self._gap_per_task
            self._estimate.move(gap, softness)
            values.append(self._estimate.value)
            calm = softness * gap * len(self._problem.tasks)
            recent = values[-_CALM_ROUNDS - 1 :]
            if len(recent) > _CALM_ROUNDS and np.ptp(recent) < calm:
                return
            self._scout(doubt)

    def _scout(self, doubt: float) -> None:
        """Pool coalitions that are cheap at the trial prices, or nearly so."""
        estimate, fees = self._estimate, self._estimate.trial
        prices = estimate.shared.prices(fees)
        for task, limit in enumerate(prices.reward - estimate.gains(fees) + self._gap_per_task):
            found = promising_coalitions(
                self._problem, prices, task, limit, _POOL_GROWTH, self._deadline, doubt
            )
            estimate.pool(task, found, fees)

    def rising_floors(self, discounts: tuple[float, ...]) -> Iterator[Prices]:
        """The estimated prices, again after each floor that is proved."""
        estimate, fees, gap = self._estimate, self._estimate.fees, self._gap_per_task
        prices = estimate.shared.prices(fees)
        floors, cheapest_known = prices.cheapest.copy(), prices.reward - estimate.gains(fees)
        for discount in discounts:
            for task, aim in enumerate(cheapest_known - discount * gap):
                if aim <= floors[task]:
                    continue
                found, costs, limit = cheapest_coalitions(
                    self._problem, prices, task, aim, _POOL_GROWTH, self._deadline
                )
                floors[task] = costs.min(initial=limit)
                if len(found):  # The quick searches missed these, and the floor can rise no more.
                    cheapest_known[task] = floors[task]
                    estimate.pool(task, found, fees)
                yield replace(prices, cheapest=floors.copy())
        yield replace(prices, cheapest=floors)
