"""Estimates the best prices where the linear program of `column_generation.py` is too slow.

Over a pool of coalitions, the bound is a sum of maxima: each task takes its best. With soft maxima
it is smooth, and L-BFGS lowers it in a few steps. The pool tells little about prices far from those
it was filled at, so a move pays a penalty, which is eased while moves do as well as foreseen (a
proximal bundle method). Nothing here is a bound: the pool lacks most coalitions.
"""

import numpy as np
from scipy import optimize, sparse, special

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.exact.relaxation import Relaxation
from ocsg.solvers.exact.shared_limits import SharedLimits

_POOL_SIZE = 400  # Per task. More foresee a move better, and make each step dearer.
_STEPS = 30  # Of L-BFGS per move. More would mostly exploit what the pool lacks.
_FIRST_STRIDE = 0.1  # As a share of the gap per task.
# A move that gains more than this share of what was foreseen doubles the stride; one that gains
# less than that share halves it.
_GOOD_MOVE, _POOR_MOVE = 0.5, 0.1
_LEAST_EXPONENT = -40  # Lower weights count for nothing, and subnormal numbers are slow.


class PriceEstimate:
    """`fees` are the best so far, on the rows of `shared`. Pool the coalitions that are cheap at
    `trial`, then `move`, and repeat."""

    def __init__(self, problem: Relaxation) -> None:
        self._problem, self.shared = problem, SharedLimits(problem)
        rows, tasks = len(self.shared.limits), range(len(problem.tasks))
        self.fees = self.trial = np.zeros(rows)
        self._pools = [(np.zeros(0), sparse.csr_array((0, rows))) for _ in tasks]
        self._unserved = np.where(problem.required, -np.inf, 0)  # What being left out gains.
        self._stride = self._foreseen = 0.0
        self._fingerprint = np.random.default_rng(0).random(rows)
        # In these units, all fees bend the bound about equally.
        everyone = [
            (problem.useful[None, :, task], problem.usable[None, :, task]) for task in tasks
        ]
        largest = np.max([self.shared.columns(task, *everyone[task])[1][0] for task in tasks], 0)
        self._scale = np.sqrt(np.maximum(self.shared.limits, 1) * np.maximum(largest, 1))
        # No row earns more than all the money, or rounding in the bound could outgrow the slack.
        self._most = problem.money.total / problem.unit / np.maximum(self.shared.limits, 1)

    def pool(self, task: int, coalitions: Flags, fees: Floats) -> None:
        """Add these coalitions with their cheapest amounts at these fees, and keep the best."""
        price = self.shared.prices(fees).amount[:, task]
        amounts = self._problem.cheapest_amounts(task, coalitions, price)
        new_gains, new_uses = self.shared.columns(task, coalitions, amounts)
        gains = np.append(self._pools[task][0], new_gains)
        uses = sparse.vstack([self._pools[task][1], sparse.csr_array(new_uses)], format="csr")
        distinct = np.unique(uses @ self._fingerprint, return_index=True)[1]
        kept = distinct[np.argsort((uses @ fees - gains)[distinct])[:_POOL_SIZE]]
        self._pools[task] = gains[kept], uses[kept]

    def gains(self, fees: Floats) -> Floats:
        """Per task: what its best pooled coalition gains at these fees, or being left out."""
        pools = zip(self._pools, self._unserved, strict=True)
        return np.array([(gains - uses @ fees).max(initial=out) for (gains, uses), out in pools])

    @property
    def value(self) -> float:
        """What the bound at `fees` would be if the pool lacked nothing."""
        return self.shared.prices(self.fees).rent + float(self.gains(self.fees).sum())

    def move(self, gap_per_task: float, softness: float) -> None:
        """Keep `trial` if it has proved better than `fees`, and choose the next. Options that
        differ by about `softness` times the gap count as nearly equal."""
        free, blur = self._problem.fixed_cost == 0, softness * gap_per_task
        bound = _SoftBound(self.shared, self._pools, self._unserved, free, blur)
        if self._stride:
            gained = bound(self.fees)[0] - bound(self.trial)[0]
            self.fees = self.trial if gained > 0 else self.fees
            self._stride *= 2 if gained > _GOOD_MOVE * self._foreseen else 1
            self._stride /= 2 if gained < _POOR_MOVE * self._foreseen else 1
        else:
            self._stride = _FIRST_STRIDE * gap_per_task
        scale = self._scale / blur
        start = self.fees * scale

        def penalised(point: Floats) -> tuple[float, Floats]:
            (value, slope), away = bound(point / scale), point - start
            pull = away * blur / self._stride
            return value / blur + pull @ away / 2, slope / self._scale + pull

        found = optimize.minimize(
            penalised,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=optimize.Bounds(0, self._most * scale),
            options={"maxiter": _STEPS, "ftol": 0},
        )
        # A negative fee would make a bound false, so this does not rest on the library.
        self.trial = np.fmin(np.fmax(found.x / scale, 0), self._most)
        self._foreseen = bound(self.fees)[0] - bound(self.trial)[0]


class _SoftBound:
    """The bound over the pools with each maximum blurred, as a function of the fees."""

    def __init__(
        self,
        shared: SharedLimits,
        pools: list[tuple[Floats, sparse.csr_array]],
        unserved: Floats,
        free: Flags,
        blur: float,
    ) -> None:
        """`free` marks the agents without a fixed cost, who always take part."""
        self._shared, self._free, self._blur = shared, free, blur
        # A task's last option is to be left out.
        nothing = sparse.csr_array((1, len(shared.limits)))
        gains = [np.append(pool[0], out) for pool, out in zip(pools, unserved, strict=True)]
        self._gains = np.concatenate(gains)
        self._uses = sparse.vstack([part for _, uses in pools for part in (uses, nothing)], "csr")
        self._counts = np.array([len(options) for options in gains])
        self._starts = self._counts.cumsum() - self._counts

    def __call__(self, fees: Floats) -> tuple[float, Floats]:
        """Its value and its gradient."""
        net = (self._gains - self._uses @ fees) / self._blur
        best = np.maximum.reduceat(net, self._starts)
        weights = np.exp(np.maximum(net - best.repeat(self._counts), _LEAST_EXPONENT))
        sums = np.add.reduceat(weights, self._starts)
        used = (weights / sums.repeat(self._counts)) @ self._uses

        shared, profits = self._shared, self._shared.profits(fees) / self._blur
        rents = np.where(self._free, profits, np.logaddexp(profits, 0))
        taking_part = np.where(self._free, 1, special.expit(profits))
        offered = np.append(shared.blocks * taking_part[:, None], shared.limits[-1])
        value = self._blur * (rents.sum() + (best + np.log(sums)).sum())
        return float(value + fees[-1] * shared.limits[-1]), offered - used
