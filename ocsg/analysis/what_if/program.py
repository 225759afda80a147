"""A small integer program on HiGHS, given up after a short while."""

from collections.abc import Iterable

import numpy as np

from ocsg.model.arrays import Floats

# Nodes end it the same way every time; the clock only keeps Stop prompt.
_MOST_NODES = 200
_MOST_SECONDS = 0.8

Terms = list[tuple[int, float]]  # Variables, each with its factor.


class Program:
    """Minimises. Every variable is 0 or more."""

    def __init__(self) -> None:
        import highspy  # Slow to load, and `import ocsg` should not be.

        self._highs = highspy.Highs()
        self._whole = highspy.HighsVarType.kInteger
        self._feasible = highspy.kSolutionStatusFeasible
        self._highs.silent()
        for option, setting in (
            ("threads", 1),
            ("mip_max_nodes", _MOST_NODES),
            ("time_limit", _MOST_SECONDS),
            ("mip_rel_gap", 0.0),
        ):
            self._highs.setOptionValue(option, setting)

    def variable(self, most: float, cost: float = 0.0, *, whole: bool = False) -> int:
        self._highs.addCol(float(cost), 0.0, float(most), 0, [], [])
        variable: int = self._highs.getNumCol() - 1
        if whole:
            self._highs.changeColIntegrality(variable, self._whole)
        return variable

    def amount(self, most: int, old: int, *, whole: bool) -> int:
        """An amount that costs its distance from `old`, less a constant."""
        amount = self.variable(most, 1, whole=whole)
        if old:
            self.require([(self.variable(old, -2), 1), (amount, -1)], most=0)
        return amount

    def require(
        self, terms: Iterable[tuple[int, float]], least: float = -np.inf, most: float = np.inf
    ) -> None:
        variables, factors = np.array(list(terms), dtype=np.float64).reshape(-1, 2).T
        self._highs.addRow(
            float(least), float(most), len(factors), variables.astype(np.int32), factors
        )

    def solve(self) -> Floats | None:
        """The best values found, optimal or not; None if there are none."""
        self._highs.run()
        if self._highs.getInfo().primal_solution_status != self._feasible:
            return None
        return np.array(self._highs.getSolution().col_value)
