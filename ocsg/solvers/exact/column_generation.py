"""Finds the prices that give the lowest bound, by column generation.

A linear program, the master, may serve each task by a mix of coalitions, and its dual values are
the prices. There are too many coalitions to give each a column. So two steps alternate: solve the
master over a pool of coalitions, then search for the cheapest ones at its prices and pool them.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.exact.coalitions import cheapest_coalitions
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation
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

    Each agent has a block of rows, which limit what it gives of each resource; its memberships; its
    total, if anyone has one; and its share in each task, if anyone has a fixed cost. One more row
    limits the number of served tasks. The duals of all these make the prices. The last rows limit
    each task to being served once.

    All fixed costs count as paid, and a column that fills an agent's block wins its cost back. A
    required task may be left out, but loses a bonus that outweighs all else. So serving nothing is
    always a solution.
    """

    def __init__(self, problem: Relaxation, known: Flags) -> None:
        self._problem = problem
        agents, tasks = known.shape
        self._totals, self._seats = int(problem.has_total.any()), int(problem.fixed_cost.any())
        self._bulk = problem.bulk / problem.bulk.max()
        total = np.tile(problem.total[:, None] / problem.bulk.max(), self._totals)
        seats = np.ones((agents, tasks * self._seats))
        self._blocks = np.column_stack([problem.capacity, problem.max_tasks, total, seats])
        self._rows = np.arange(self._blocks.size).reshape(self._blocks.shape)
        self._limits = np.concatenate([self._blocks.ravel(), [problem.most_tasks], np.ones(tasks)])
        self._bonus = problem.required * problem.money.total / problem.unit
        # Added columns leave the basis feasible, which suits the primal simplex.
        self._program = Program(simplex_strategy=_PRIMAL_SIMPLEX)
        self._program.add_limits(self._limits)
        paid = problem.fixed_cost > 0
        self._program.add_uses(problem.fixed_cost[paid], self._blocks[paid], self._rows[paid])
        # Each pool starts with the known plan's coalition, or empty if the task is unserved.
        self._pools = [members[None][[members.any()]] for members in known.T]
        self._prepaid = problem.fixed_cost.sum() + self._bonus.sum()
        self.duals, self.value = np.zeros(len(self._limits)), -self._prepaid

    def search(self, duals: Floats, deadline: float) -> Prices:
        """Find and pool each task's cheapest coalitions at these duals. Returns the prices, whose
        bound is true because the search covers all coalitions."""
        prices = self._prices(duals)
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
            prices = self._prices(self.duals)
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
        own_row = self._blocks.size + 1 + task
        amounts = problem.cheapest_amounts(task, pool, price)
        costs = talk + pool @ prices.member[:, task] + np.tensordot(amounts, price)
        worth_paying = prices.reward[task] + self._bonus[task] - self.duals[own_row]
        best = np.argsort(costs)[:_COLUMNS_AT_ONCE]
        best = best[costs[best] < worth_paying - problem.slack]
        if len(best):
            amounts, members = amounts[best], pool[best]
            outlay = problem.overhead(task, members) + np.tensordot(amounts, problem.price[:, task])
            gains = problem.reward[task] + self._bonus[task] - outlay
            uses = np.hstack([self._uses(task, amounts, members), np.ones((len(best), 2))])
            self._program.add_uses(gains, uses, np.append(self._rows, [self._rows.size, own_row]))
        return len(best)

    def _uses(self, task: int, amounts: Ints, members: Flags) -> Floats:
        """Per coalition, its entries in all the agents' blocks."""
        overall = np.tile((amounts @ self._bulk)[..., None], self._totals)
        seats = members[..., None] * (np.arange(len(self._pools) * self._seats) == task)
        return np.dstack([amounts, members, overall, seats]).reshape(len(members), -1)

    def _prices(self, duals: Floats) -> Prices:
        """The prices that these duals stand for. Only `search` can fill in `cheapest`."""
        problem, fees, place = self._problem, duals[self._rows], duals[self._rows.size]
        ends = np.cumsum([len(self._bulk), 1, self._totals])
        holding, membership, total, seat = np.split(fees, ends, axis=1)
        holding = holding + total.sum(axis=1, keepdims=True) * self._bulk
        # An agent whose fees do not cover its fixed cost stays out.
        rents = np.maximum((fees * self._blocks).sum(axis=1) - problem.fixed_cost, 0)
        return Prices(
            amount=problem.price + holding[:, None],
            member=problem.joining_cost + membership + (seat if self._seats else 0),
            reward=problem.reward - place,
            rent=float(rents.sum() + place * problem.most_tasks),
            cheapest=np.zeros(len(problem.tasks)),
            required=problem.required,
        )
