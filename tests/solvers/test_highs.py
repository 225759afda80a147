"""What the solver assumes about HiGHS."""

import numpy as np
import pytest

from ocsg.solvers.highs import HighsError, Program

WEIGHTS = np.array([12, 7, 11, 8, 9, 6, 14, 5])
VALUES = np.array([24, 13, 23, 15, 16, 11, 27, 8])
BEST = 51  # 7 + 11 + 8 fill the room of 26.


def knapsack(at_least, gap=0.0, **options):
    program, values, bounds = Program(**options), [], []
    program.add_rows((WEIGHTS, program.add_columns(VALUES, whole=True)), high=26)
    program.solve_whole(at_least, gap, lambda x: values.append(round(x @ VALUES)), bounds.append)
    return values, bounds


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize(("at_least", "gap"), [(0, 0), (50.5, 0.5), (0, 10), (51.5, 0), (900, 0)])
def test_no_cut_off_or_gap_brings_a_bound_below_the_optimum(at_least, gap, presolve):
    values, bounds = knapsack(at_least, gap, presolve=presolve)
    assert min(bounds) >= BEST - 1e-6
    assert bounds[-1] <= max(at_least, BEST + gap) + 1e-6
    assert at_least > BEST or max(values) >= BEST - gap


def test_a_run_that_ends_early_proves_nothing():
    with pytest.raises(HighsError, match="Time limit"):
        knapsack(0, time_limit=0.0)


def test_an_unknown_option_is_not_passed_over():
    with pytest.raises(HighsError):
        Program(mip_relative_gap=0.0)


def test_prices_are_what_one_more_unit_would_gain():
    program = Program()
    program.add_limits(np.array([4.0]))
    program.add_uses(np.array([6.0]), np.array([[2.0]]), np.array([0]))
    values, prices = program.solve_linear()
    assert (values.tolist(), prices.tolist()) == ([2], [3])
