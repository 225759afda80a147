"""A linear or mixed-integer program to maximise, built from arrays. All HiGHS calls are here."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ocsg.model.arrays import Floats, Ints

Term = tuple[ArrayLike, Ints]  # Coefficients and columns. The last axis runs along a row.

# HiGHS's statuses, by name, since it is only loaded when a program is made. No column is
# unbounded, so "unbounded or infeasible" means infeasible.
_NO_SOLUTION = ("kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound")
_OUT_OF_BUDGET = ("kTimeLimit", "kSolutionLimit", "kIterationLimit")
_FEASIBLE = 2  # kSolutionStatusFeasible
_SECOND_OPINION_SECONDS = 1.0


class HighsError(Exception):
    """HiGHS refused a call, or ended with a status from which nothing follows."""


class Program:
    """Every column is at least 0. HiGHS is given the negated gains, to minimise."""

    def __init__(self, **options: Any) -> None:
        import highspy  # Slow to load, and `import ocsg` should not be.

        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, **options)

    def add_columns(
        self, gains: ArrayLike, upper: ArrayLike = 1, *, lower: ArrayLike = 0, whole: bool = False
    ) -> Ints:
        """Their numbers, in the shape that `gains`, `upper` and `lower` broadcast to."""
        parts = np.broadcast_arrays(*(np.asarray(part, float) for part in (gains, lower, upper)))
        gain, bottoms, tops = (part.ravel() for part in parts)
        count = len(gain)
        columns = self._highs.getNumCol() + np.arange(count)
        _check(self._highs.addCols(count, -gain, bottoms, tops, 0, [], [], []))
        if whole:
            _check(self._highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8)))
        return columns.reshape(parts[0].shape)

    def add_rows(self, *terms: Term, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> None:
        """Rows `low <= sum of the terms <= high`; all but the terms' last axes broadcast."""
        pairs = [np.broadcast_arrays(*term) for term in terms]
        shape = np.broadcast_shapes(*(columns.shape[:-1] for _, columns in pairs))
        values, columns = (
            np.concatenate([np.broadcast_to(p, (*shape, p.shape[-1])) for p in parts], axis=-1)
            for parts in zip(*pairs, strict=True)
        )
        lows, highs = (np.broadcast_to(side, shape).astype(float).ravel() for side in (low, high))
        _check(self._highs.addRows(len(lows), lows, highs, *_packed(values, columns)))

    def add_row(
        self, terms: Iterable[tuple[int, float]], low: float = -np.inf, high: float = np.inf
    ) -> None:
        """One row, from pairs of a column and its coefficient."""
        columns, values = np.array(list(terms), dtype=np.float64).reshape(-1, 2).T
        columns = columns.astype(np.int32)
        _check(self._highs.addRow(float(low), float(high), len(values), columns, values))

    def add_limits(self, limits: Floats) -> None:
        """Empty rows, each at most its limit, for `add_uses` to fill."""
        lows = np.full(len(limits), -np.inf)
        _check(self._highs.addRows(len(limits), lows, limits, 0, [], [], []))

    def add_uses(self, gains: Floats, uses: Floats, rows: Ints) -> None:
        """A column per gain, with its line of `uses` as its entries in `rows`."""
        count = len(gains)
        entries = _packed(uses, np.broadcast_to(rows, uses.shape))
        tops = np.full(count, np.inf)
        _check(self._highs.addCols(count, -gains, np.zeros(count), tops, *entries))

    def solve_linear(self) -> tuple[Floats, Floats] | None:
        """The columns' values and the rows' prices; None if there is no solution."""
        if not self._run():
            return None
        solution = self._highs.getSolution()
        return np.array(solution.col_value), -np.array(solution.row_dual)

    def solve_within(self, *, nodes: int, seconds: float) -> Floats | None:
        """The best values found within this budget, optimal or not; None if there are none."""
        self._set(mip_max_nodes=nodes, time_limit=seconds, mip_rel_gap=0.0)
        self._run(may_end_with=(*_NO_SOLUTION, *_OUT_OF_BUDGET, "kModelEmpty"))
        if self._highs.getInfo().primal_solution_status != _FEASIBLE:
            return None
        return np.array(self._highs.getSolution().col_value)

    def solve_any(self, seconds: float) -> Floats | None:
        """The first solution found; None if there is none. Raises TimeoutError after `seconds`."""
        values = self._first_solution(seconds, presolve="choose")
        if values is None and self._highs.getInfo().mip_node_count <= 0:
            # Much rests on this verdict, so presolve's word alone gets a second opinion.
            with suppress(TimeoutError):
                return self._first_solution(min(seconds, _SECOND_OPINION_SECONDS), presolve="off")
        return values

    def solve_whole(
        self,
        at_least: float,
        gap: float,
        on_solution: Callable[[Floats], None],
        on_bound: Callable[[float], None],
    ) -> None:
        """Look for solutions worth `at_least`, and then for ones better by `gap`, to the end."""
        # What HiGHS has cut off is missing from its own bound.
        cut_off = at_least

        def solved(objective: float, values: ArrayLike) -> None:
            nonlocal cut_off
            cut_off = max(cut_off, gap - objective)
            on_solution(np.array(values))

        def polled(event: Any) -> None:
            if math.isfinite(bound := -event.data_out.mip_dual_bound):
                on_bound(max(bound, cut_off))

        highs = self._highs
        # The default relative gap, 1e-4, would call a plan optimal that is not.
        self._set(objective_bound=-at_least, mip_abs_gap=gap, mip_rel_gap=0.0)
        highs.clearSolver()
        highs.cbMipInterrupt.subscribe(polled)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: solved(
                event.data_out.objective_function_value, event.data_out.mip_solution
            )
        )
        try:
            found = self._run()
        finally:
            highs.clearCallbacks()
        if found:  # Also when presolve alone found it, which calls nobody back.
            solved(highs.getObjectiveValue(), highs.getSolution().col_value)
        on_bound(cut_off)

    def _first_solution(self, seconds: float, presolve: str) -> Floats | None:
        self._set(mip_max_improving_sols=1, time_limit=max(seconds, 0.0), presolve=presolve)
        self._highs.clearSolver()
        self._run(may_end_with=(*_NO_SOLUTION, *_OUT_OF_BUDGET))
        if self._highs.getModelStatus().name in _NO_SOLUTION:
            return None
        if self._highs.getInfo().primal_solution_status != _FEASIBLE:
            raise TimeoutError
        return np.array(self._highs.getSolution().col_value)

    def _run(self, may_end_with: tuple[str, ...] = _NO_SOLUTION) -> bool:
        """Whether it reached an optimum."""
        # The first model run on a thread fixes the `threads` of all later ones on that thread. On
        # a thread of their own, ours neither break the caller's models nor fail after them.
        with ThreadPoolExecutor(1) as own_thread:
            outcome = own_thread.submit(self._highs.run).result()
        status = self._highs.getModelStatus()
        if outcome.name == "kError" or status.name not in ("kOptimal", *may_end_with):
            raise HighsError(self._highs.modelStatusToString(status))
        return bool(status.name == "kOptimal")

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value))


def _packed(values: Floats, places: Ints) -> tuple[int, Ints, Ints, Floats]:
    """Lines along the last axis in HiGHS's compressed form, without their zeros."""
    kept = values != 0
    lengths = kept.sum(axis=-1).ravel()
    return lengths.sum(), lengths.cumsum() - lengths, places[kept], values[kept].astype(float)


def _check(status: Any) -> None:
    # HiGHS reports a bad option or entry only through this status, and carries on without it.
    if status.name == "kError":
        raise HighsError("the model or an option was refused")
