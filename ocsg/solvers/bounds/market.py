"""A bound for problems with rules, from a market in which each task bids a price for each resource.

Every task pays its bids for its whole demand, and every agent sells to whoever bids most above its
costs. Whatever the bids, what all of them then gain is at least the value of any plan (a Lagrangian
relaxation of the demands). Bids rise where too little is sold and fall where too much is.
"""

import math

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.solvers.bounds.limits import MARGIN, TaskLimits, filled, seat_costs, usable_amounts

# The rounds of bidding, and the tensor cells that they may sort in all. More give a lower bound,
# but a what-if study asks for hundreds of bounds.
_MOST_ROUNDS, _MOST_CELLS = 80, 2_000_000
# How far a bid moves at first, as a share of a usual price, and the factors on that after a round
# that lowers the bound and after one that does not.
_FIRST_MOVE, _BOLDER, _WARIER = 0.2, 1.2, 0.85
# The weight of the latest round in the direction of the next move. Agents with like costs all
# switch at once, so one round alone would swing the bids to and fro.
_LATEST = 0.2
_MOST_SURPLUS = 3  # In demands. More says no more about how far a bid is off.


def market_bound(limits: TaskLimits) -> float:
    """Each round starts from the best bids so far."""
    market = _Market(limits)
    best_bids, usual = market.opening_bids()
    best, direction = market.outcome(best_bids)
    move = _FIRST_MOVE
    for _ in range(min(_MOST_ROUNDS, _MOST_CELLS // math.prod(limits.instance.shape)) - 1):
        bids = np.maximum(best_bids - move * np.maximum(best_bids, usual) * direction, 0)
        bound, surplus = market.outcome(bids)
        direction += _LATEST * (surplus - direction)
        move *= _BOLDER if bound < best else _WARIER
        if bound < best:
            best, best_bids = bound, bids
    return best


class _Market:
    """Pinned amounts are paid for beforehand, and only the rest is traded."""

    def __init__(self, limits: TaskLimits) -> None:
        instance, pins = limits.instance, limits.instance.pins
        usable = usable_amounts(instance)
        self._must, self._may = instance.must_serve, limits.worth_serving
        self._room = np.maximum(usable - pins, 0) * self._may[:, None]
        self._demand = np.maximum(instance.demand - pins.sum(axis=0), 0)
        self._held = np.maximum(instance.capacity - pins.sum(axis=1), 0)
        total = np.clip(instance.total - pins.sum(axis=(1, 2)), 0, self._held.sum(axis=1))
        self._total, self._has_totals = total.astype(np.int64), instance.uses("total")

        # The overhead covers a task's cheapest members. What a member costs beyond the dearest of
        # those is spread over the most that it can give.
        seats = seat_costs(instance, usable, limits.fewest_members)
        last = np.clip(limits.fewest_members - 1, 0, len(seats) - 1)
        covered = np.take_along_axis(np.sort(seats, axis=0), last[None], axis=0)
        beyond = np.subtract(seats, covered, out=np.zeros(seats.shape), where=np.isfinite(seats))
        most = np.minimum(usable.sum(axis=2), instance.total[:, None])
        self._price = instance.price + (np.maximum(beyond, 0) / np.maximum(most, 1))[..., None]

        pinned = pins.any(axis=(1, 2))
        self._fixed_cost = instance.fixed_cost * ~pinned
        self._prepaid = float((pins * self._price).sum() + instance.fixed_cost @ pinned)
        self._reward, self._overhead = instance.reward, limits.least_overhead

    def opening_bids(self) -> tuple[Floats, float]:
        """What each task would pay for its dearest unit if it were alone, and a usual price."""
        price = self._price + (self._fixed_cost / np.maximum(self._total, 1))[:, None, None]
        bought = filled(self._room, price, self._demand) > 0
        bids = price.max(axis=0, where=bought, initial=0)
        # Where supply is short, bids must rise until some optional tasks drop out.
        optional = self._reward @ (self._may & ~self._must)
        units = max(self._demand[self._may].sum(), 1)
        usual = ((bids * self._demand).sum() + optional / 4) / units
        if not usual and bought.any():  # The cheapest units are free, but may not go round.
            usual = np.median(price[(self._room > 0) & (price > 0)].tolist() or [0])
        return bids, float(usual)

    def outcome(self, bids: Floats) -> tuple[float, Floats]:
        """The bound, and by what share of its demand each task is offered too much."""
        margins = bids - self._price
        sold = filled(self._room * (margins > 0), -margins, self._held, axis=1)
        if self._has_totals:
            lines = len(sold), -1
            sold = filled(sold.reshape(lines), -margins.reshape(lines), self._total, axis=1)
            sold = sold.reshape(margins.shape)
        profits = (sold * margins).sum(axis=(1, 2)) - self._fixed_cost
        selling = profits > 0
        paid = (bids * self._demand).sum(axis=1) + self._overhead
        served = self._must | (self._may & (self._reward > paid))
        bound = profits[selling].sum() + (self._reward - paid)[served].sum() - self._prepaid
        turnover = (sold * bids).sum() + (self._reward + paid)[self._may].sum() + self._prepaid
        surplus = sold[selling].sum(axis=0) - self._demand * served[:, None]
        shares = np.minimum(surplus / np.maximum(self._demand, 1), _MOST_SURPLUS)
        return float(bound + MARGIN * turnover), shares
