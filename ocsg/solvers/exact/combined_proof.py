"""Lowers the bound in stages, by trying all combinations of coalitions that could lie above it."""

import math
import time
from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.exact.coalitions import catalogue
from ocsg.solvers.exact.column_generation import improving_prices
from ocsg.solvers.exact.combining import Options, combine, new_choice, options_of
from ocsg.solvers.exact.incumbent import Incumbent
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation
from ocsg.solvers.exact.task_sets import prices_for, promising_sets, serving_just

# How many coalitions are listed for combining. A list that is cut short can only lower the bound
# part of the way; a much longer one could not be searched in time.
_MOST_COMBINED = 30_000
# The stages in which combining widens its reach. Each repeats the work of those before it, so many
# more would waste time; with very few, a run that is cut short gains no bound.
_DEEPENINGS = 12
# Steps of the kernel between two looks at the deadline: few enough to keep it, and enough for the
# time in Python not to count.
_NODES_AT_ONCE = 20_000
# A stage at borrowed prices may use this many coalitions and calls of the kernel. That takes about
# as long as finding new prices.
_MOST_TRIED, _CALLS_TRIED = 3_000, 2
_BOUND = attrgetter("bound")


def prove_by_combining(best: Incumbent, price_lists: Sequence[Prices], deadline: float) -> None:
    """`price_lists` ends with the best prices.

    The work grows steeply with the distance from their bound, so that is widened in stages. Each
    finished stage lowers the bound, which is kept if the next raises TimeoutError at the deadline.
    """
    parts = _parts(best, price_lists, deadline)
    top = max([best.target, *(part.bound for part in parts)])
    best.offer_bound(top)
    for floor in np.linspace(top, best.target, _DEEPENINGS + 1)[1:].tolist():
        if best.proved:
            return
        reached = [part.search_down_to(floor) for part in parts]
        best.offer_bound(max(best.target, *(part.bound for part in parts)))
        if not all(reached):
            return


def _parts(best: Incumbent, price_lists: Sequence[Prices], deadline: float) -> list["_Part"]:
    """Every plan better than the best so far is in one of them."""
    problem = best.problem
    sets = promising_sets(problem, price_lists, best.target)
    if sets is None:
        everything = np.ones(len(problem.tasks), dtype=bool)
        return [_Part(best, everything, problem, price_lists[-1], deadline, borrowed=False)]
    parts = []
    for tasks in sets:
        prices = min((prices_for(problem, prices, tasks) for prices in price_lists), key=_BOUND)
        # If only plans that serve every task can win, the prices were as good as made for them.
        borrowed = len(sets) > 1 or not tasks.all()
        narrowed = serving_just(problem, tasks)
        parts.append(_Part(best, tasks, narrowed, prices, deadline, borrowed=borrowed))
    return sorted(parts, key=_BOUND, reverse=True)


class _Part:
    """Some of the plans. None that is worth more than both `bound` and the best plan is left.

    Prices `borrowed` from the whole problem are often good enough. The part gets its own only if
    a short try shows that they are not.
    """

    def __init__(
        self,
        best: Incumbent,
        tasks: Flags,
        problem: Relaxation,
        prices: Prices,
        deadline: float,
        *,
        borrowed: bool,
    ) -> None:
        self._best, self._tasks, self._problem, self._deadline = best, tasks, problem, deadline
        self._prices, self._borrowed = prices, borrowed
        self._listing: tuple[Options, float] | None = None
        self.bound = prices.bound

    def search_down_to(self, floor: float) -> bool:
        """Offer the best plan above `floor`, and lower `bound` to there. Returns False if the list
        of coalitions did not reach that far."""
        if self._borrowed and not self._combine_down_to(floor):
            self._find_own_prices()
        return self._combine_down_to(floor)

    def _is_below(self, floor: float) -> bool:
        return self.bound <= max(floor, self._best.target)

    def _find_own_prices(self) -> None:
        self._borrowed, self._listing = False, None
        known = self._best.members[:, self._tasks]
        for prices in improving_prices(self._problem, known, self._deadline):
            self._prices = min(self._prices, prices, key=_BOUND)
            self.bound = min(self.bound, prices.bound)
            if self.bound <= self._best.target:
                return

    def _combine_down_to(self, floor: float) -> bool:
        if self._is_below(floor):
            return True
        options, listed_down_to = self._listing = self._listing or self._list()
        if self._borrowed and listed_down_to > max(floor, self._best.target):
            return False
        reached, choice, task = max(floor, listed_down_to), new_choice(options), 0
        calls_left = _CALLS_TRIED if self._borrowed else math.inf
        while task >= 0:
            if calls_left == 0:
                return False
            if time.monotonic() > self._deadline:
                raise TimeoutError
            target, most = self._best.target, self._problem.most_tasks
            within = float(self._prices.bound - max(reached, target))
            found, task = combine(options, choice, task, within, target, most, _NODES_AT_ONCE)
            if found:
                self._offer(options, choice.option[:-1])
            else:
                calls_left -= 1
        self.bound = min(self.bound, reached)
        return self._is_below(floor)

    def _list(self) -> tuple[Options, float]:
        """The options, and the value above which they make up every plan."""
        prices, target = self._prices, self._best.target
        wanted, size = prices.bound - target, _MOST_TRIED if self._borrowed else _MOST_COMBINED
        coalitions, reach = catalogue(self._problem, prices, wanted, size)
        listed_down_to = prices.bound - reach if reach < wanted else target
        return options_of(self._problem, prices, coalitions), listed_down_to

    def _offer(self, options: Options, chosen: Ints) -> None:
        members = np.zeros_like(self._best.problem.useful)
        members[:, self._tasks] = options.members[chosen].T
        self._best.offer_choice(np.asarray(members.any(axis=0)), members)
