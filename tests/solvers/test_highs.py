"""What the solver assumes about HiGHS."""

from concurrent.futures import ThreadPoolExecutor

import highspy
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


def test_a_budget_that_runs_out_is_no_fault():
    program = Program(presolve="off")
    program.add_rows((WEIGHTS, program.add_columns(VALUES, whole=True)), high=26)
    assert program.solve_within(nodes=1, seconds=0.0) is None
    assert round(program.solve_within(nodes=1_000, seconds=60.0) @ VALUES) == BEST


@pytest.mark.parametrize(("weight", "possible"), [(26, True), (4, False)])
def test_any_solution_is_told_from_none_and_from_no_time(weight, possible):
    program = Program()
    program.add_rows(
        (WEIGHTS, program.add_columns(0 * VALUES, whole=True)), low=weight, high=weight
    )
    if possible:
        with pytest.raises(TimeoutError):
            program.solve_any(0.0)
    values = program.solve_any(60.0)
    assert round(values @ WEIGHTS) == weight if possible else values is None


@pytest.mark.parametrize("ours_first", [True, False])
def test_the_callers_own_model_may_use_other_threads(ours_first):
    def theirs():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 2)
        highs.addCol(-1, 0, 3, 0, [], [])
        return highs.run() == highspy.HighsStatus.kOk and highs.getObjectiveValue() == -3

    def ours():
        return max(knapsack(0)[0]) == BEST

    turns = [ours, theirs] if ours_first else [theirs, ours]
    with ThreadPoolExecutor(1) as fresh_thread:
        assert [fresh_thread.submit(turn).result() for turn in turns * 2] == [True] * 4
