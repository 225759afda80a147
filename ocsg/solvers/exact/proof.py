"""From a good plan towards a proof: prices first, then a MILP that looks for anything better."""

import math
import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.scoring import score
from ocsg.solvers.exact.amounts import cheapest_plan
from ocsg.solvers.exact.formulation import Formulation
from ocsg.solvers.exact.messages import Job, Progress
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import relaxation_of

_PRICING_SHARE = 0.7  # Of the time.
_CATALOGUE_SIZES = (5_000, 30_000)
_MOST_CATALOGUE_CELLS = 2_000_000


def prove(job: Job, tell: Callable[[Progress], None]) -> None:
    """Tell each better plan and each lower bound, until they meet or the methods run out."""
    proof = _Proof(job, tell)
    problem = proof.problem
    if not len(problem.tasks):
        proof.offer(np.zeros_like(job.plan))
        return proof.lower_bound(0.0)
    prices = proof.price() if job.methods.pricing else None
    if proof.done or not job.methods.whole_model:
        return None
    formulation = Formulation(problem)
    if problem.communication.any():
        formulation.charge_pairs(prices)
    return proof.solve(formulation)


class _Proof:
    def __init__(self, job: Job, tell: Callable[[Progress], None]) -> None:
        self.problem = relaxation_of(job.instance, job.disjoint)
        self._instance, self._tell = job.instance, tell
        self._pricing_ends = time.monotonic() + _PRICING_SHARE * job.seconds
        self._score, self._bound = score(job.instance, job.plan), math.inf

    @property
    def done(self) -> bool:
        return self.problem.money.proves(self._score.total, self._bound)

    @property
    def _target(self) -> float:
        """What a better plan is worth at the least, in the relaxation's money."""
        return self.problem.scaled(self._score.total) + self.problem.least_gain

    def offer(self, plan: Ints) -> None:
        accounts = score(self._instance, plan)
        if accounts.total > self._score.total + self.problem.money.noise:
            self._score = accounts
            self._tell(Progress(self._bound, plan))

    def lower_bound(self, scaled: float) -> None:
        bound = self.problem.true_bound(scaled)
        if bound < self._bound:
            self._bound = bound
            self._tell(Progress(bound))

    def price(self) -> Prices | None:
        """Bound by prices, then solve over the few coalitions that a better plan could use."""
        # Imported late: Numba takes longer to load than a small problem takes to prove.
        from ocsg.solvers.exact.coalitions import catalogue
        from ocsg.solvers.exact.column_generation import improving_prices

        problem, prices = self.problem, None
        with suppress(TimeoutError):
            known = self._score.members[:, problem.tasks]
            for prices in improving_prices(problem, known, self._pricing_ends):
                self.lower_bound(prices.bound)
                if self.done:
                    return prices
            assert prices
            most = _MOST_CATALOGUE_CELLS // problem.capacity.size
            for size in _CATALOGUE_SIZES:
                wanted = prices.bound - self._target
                coalitions, reach = catalogue(problem, prices, wanted, min(size, most), math.inf)
                formulation = Formulation(problem)
                formulation.charge_coalitions(coalitions, prices)
                self.solve(formulation, holds_plans_above=prices.bound - reach)
                if self.done:
                    break
        return prices

    def solve(self, formulation: Formulation, holds_plans_above: float = -math.inf) -> None:
        """Every solution is scored exactly. Should tolerances or rounded amounts have flattered
        one, so that the bound stays above the value, it is ruled out and the MILP solved again."""
        problem = self.problem
        seen: dict[bytes, tuple[Flags, Flags, bool]] = {}

        def examine(values: Floats) -> None:
            served, members = formulation.choice(values)
            key = served.tobytes() + members.tobytes()
            if key not in seen:
                seen[key] = served, members, self._try(served, members)

        while not self.done:
            floor = max(self._target, holds_plans_above)
            gap = max(problem.least_gain, 0.0)
            formulation.program.solve_whole(floor, gap, examine, self.lower_bound)
            if not seen or self._bound <= problem.true_bound(floor):
                return
            for served, members, feasible in seen.values():
                formulation.exclude(served, members, feasible=feasible)
            seen.clear()

    def _try(self, served: Flags, members: Flags) -> bool:
        agents, tasks, _ = self._instance.shape
        all_served, all_members = np.zeros(tasks, bool), np.zeros((agents, tasks), bool)
        all_served[self.problem.tasks], all_members[:, self.problem.tasks] = served, members
        plan = cheapest_plan(self._instance, all_members, all_served)
        if plan is not None:
            self.offer(plan)
        return plan is not None
