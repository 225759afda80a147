"""A small integer program that seeks the amounts nearest to those of an old plan."""

import logging

from ocsg.model.arrays import Floats
from ocsg.solvers.highs import HighsError, Program

# Nodes end it the same way every time; the clock only keeps Stop prompt.
_MOST_NODES = 200
_MOST_SECONDS = 0.8

Terms = list[tuple[int, float]]  # Columns, each with its coefficient.

_log = logging.getLogger(__name__)


class DistanceProgram(Program):
    def variable(self, most: float, *, whole: bool = False) -> int:
        return int(self.add_columns(0, most, whole=whole))

    def amount(self, most: int, old: int, pinned: int, *, whole: bool) -> int:
        """An amount that costs its distance from `old`, less a constant: every unit costs 1, and
        every unit that the old plan had too earns 2."""
        amount = int(self.add_columns(-1, most, whole=whole))
        if pinned:
            self.add_row([(amount, 1)], low=pinned)
        if old:
            self.add_row([(int(self.add_columns(2, old)), 1), (amount, -1)], high=0)
        return amount

    def nearest(self) -> Floats | None:
        """The best values found in a short while; None if there are none."""
        try:
            return self.solve_within(nodes=_MOST_NODES, seconds=_MOST_SECONDS)
        except HighsError as error:  # The answer's value stands without this, so it goes on.
            _log.warning("A plan could not be moved nearer the old one: HiGHS says %s.", error)
            return None
