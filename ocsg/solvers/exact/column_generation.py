"""Finds the prices that give the lowest bound, by column generation.

A linear program, the master, may serve each task by a mix of coalitions, and its dual values are
the prices. There are too many coalitions to give each a column. So two steps alternate: solve the
master over a pool of coalitions, then search for the cheapest ones at its prices and pool them.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.exact.coalitions import cheapest_coalitions
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation
from ocsg.solvers.exact.shared_limits import SharedLimits
from ocsg.solvers.highs import Program

# How many coalitions a search adds to a task's pool. Repricing pooled ones is far cheaper than
# another search, so it pays to keep many; but the more a search must list, the less it can prune.
_POOL_GROWTH = 200
# How many of a task's pooled coalitions become columns before the master is solved again. Fewer
# mean more solves, and many more fill it with columns that it never uses.
_COLUMNS_AT_ONCE = 10
# Pricing ends when the bound is within one step of money over this of the master's value, which no
# prices can get below. Bounds are rounded down to whole steps, so going on would seldom show.
_PARTS_OF_A_STEP = 10
_PRIMAL_SIMPLEX = 4  # A value of HiGHS's option `simplex_strategy`.


def improving_prices(problem: Relaxation, known: Flags, deadline: float) -> Iterator[Prices]:
    """Prices with ever lower bounds. `known` (agents x tasks) holds a good plan's coalitions.
    Raises TimeoutError at the deadline."""
    master = _Master(problem, known)
    best, duals, centre = np.inf, master.duals, master.duals
    while True:
        prices = master.search(duals, deadline)
        if prices.bound < best:
            best, centre = prices.bound, duals
            yield prices
        before = master.value
        master.optimise()
        moved = master.value > before + problem.slack
        if best - master.value < problem.step / _PARTS_OF_A_STEP or (
            duals is master.duals and not moved
        ):
            return
        # Early duals swing wildly, so go half way from the best so far until the program settles.
        duals = (centre + master.duals) / 2 if moved else master.duals


class _Master:
    """The linear program over coalitions.

    Its rows are those of `SharedLimits`, and then one per task, which may be served once.

    All fixed costs count as paid, and a column that fills an agent's block wins its cost back. A
    required task may be left out, but loses a bonus that outweighs all else. So serving nothing is
    always a solution.
    """

    def __init__(self, problem: Relaxation, known: Flags) -> None:
        self._problem = problem
        self._shared = shared = SharedLimits(problem)
        self._limits = np.append(shared.limits, np.ones(len(problem.tasks)))
        self._bonus = problem.required * problem.money.total / problem.unit
        # Added columns leave the basis feasible, which suits the primal simplex.
        self._program = Program(simplex_strategy=_PRIMAL_SIMPLEX)
        self._program.add_limits(self._limits)
        paid = problem.fixed_cost > 0
        self._program.add_uses(problem.fixed_cost[paid], shared.blocks[paid], shared.rows[paid])
        # Each pool starts with the known plan's coalition, or empty if the task is unserved.
        self._pools = [members[None][[members.any()]] for members in known.T]
        self._prepaid = problem.fixed_cost.sum() + self._bonus.sum()
        self.duals, self.value = np.zeros(len(self._limits)), -self._prepaid

    def search(self, duals: Floats, deadline: float) -> Prices:
        """Find and pool each task's cheapest coalitions at these duals. Returns the prices, whose
        bound is true because the search covers all coalitions."""
        prices = self._shared.prices(duals)
        cheapest = prices.cheapest.copy()
        for task, pool in enumerate(self._pools):
            limit = self._problem.reward[task] + self._bonus[task]
            found, costs, limit = cheapest_coalitions(
                self._problem, prices, task, limit, _POOL_GROWTH, deadline
            )
            cheapest[task] = costs.min(initial=limit)
            self._pools[task] = np.unique(np.concatenate([pool, found]), axis=0)
        return replace(prices, cheapest=cheapest)

    def optimise(self) -> None:
        """Solve the program over the pooled coalitions."""
        talks = [self._problem.talk(pool) for pool in self._pools]
        while True:
            prices = self._shared.prices(self.duals)
            if not sum(self._add_columns(task, talk, prices) for task, talk in enumerate(talks)):
                return
            solution = self._program.solve_linear()
            assert solution
            duals = np.maximum(solution[1], 0)
            if np.array_equal(duals, self.duals):  # The columns gained only by rounding.
                return
            self.duals, self.value = duals, float(duals @ self._limits - self._prepaid)

    def _add_columns(self, task: int, talk: Floats, prices: Prices) -> int:
        """Add the task's pooled coalitions that would improve the master most, and count them."""
        problem, pool, price = self._problem, self._pools[task], prices.amount[:, task]
        own_row = len(self._shared.limits) + task
        amounts = problem.cheapest_amounts(task, pool, price)
        costs = talk + pool @ prices.member[:, task] + np.tensordot(amounts, price)
        worth_paying = prices.reward[task] + self._bonus[task] - self.duals[own_row]
        best = np.argsort(costs)[:_COLUMNS_AT_ONCE]
        best = best[costs[best] < worth_paying - problem.slack]
        if len(best):
            gains, uses = self._shared.columns(task, pool[best], amounts[best])
            uses = np.column_stack([uses, np.ones(len(best))])
            rows = np.append(np.arange(len(self._shared.limits)), own_row)
            self._program.add_uses(gains + self._bonus[task], uses, rows)
        return len(best)
