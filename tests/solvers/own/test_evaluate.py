"""What a function gets from `evaluate`, and what its run gives."""

from contextlib import suppress

import numpy as np
import pytest

import ocsg
from ocsg.solvers.own import solver
from tests.support.brute_force import checked_value
from tests.support.own_solvers import CLIMBER, SCIPY, USAGE, climb, run_code
from tests.support.ruled import ruled_instance, value_by_hand

OVERDRAWN = [[[4, 0], [0, 0]], [[3, 2], [1, 2]], [[0, 0], [2, 2]]]  # South has 3 crew.
VALID = [[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]]


def answers_to(instance, *tensors, **settings):
    answers = []

    def ask(_, evaluate, rng):
        answers.extend(map(evaluate, tensors))

    with suppress(ocsg.NoPlanError):
        ocsg.solve(instance, ask, **settings)
    return answers


def test_the_climber_of_the_docs_runs_as_written():
    names = run_code(CLIMBER + USAGE)
    solution, comparison = names["solution"], names["comparison"]
    assert (solution.solver, solution.evaluations, solution.stopped) == ("climb", 5000, False)
    assert solution.value == checked_value(solution.instance, solution.contributions)
    assert solution.history["best"][0] < solution.history["best"][-1] == solution.value
    runs = comparison.run_table().query("solver == 'climb'")
    assert runs["evaluations"].tolist() == [600] * 10
    assert runs["value"].iloc[2] == ocsg.solve(solution.instance, climb, 3, evaluations=600).value


@pytest.mark.parametrize("example", ["relief", "staffing"])
def test_scipy_drives_evaluate_as_the_docs_show(example):
    problem = ocsg.example(example)
    solution = ocsg.solve(problem, run_code(SCIPY)["scipy_de"], evaluations=900)
    assert solution.evaluations == 900
    assert solution.value == pytest.approx(value_by_hand(problem, solution.contributions))
    assert solution.value > solution.history.until(30)["best"][-1]  # Its random start.


def test_a_tensor_is_rounded_and_may_be_flat_or_a_list(two_sites):
    near = np.array(VALID) + 0.4
    forms = VALID, near, near.ravel(), np.asfortranarray(near - 0.8, np.float32)
    for plan, value in answers_to(two_sites, *forms):
        assert plan.dtype == np.int64
        assert plan.tolist() == VALID
        assert value == (60 - 8 - 5 - 2) + (45 - 2 - 2 - 4 - 10)


def test_any_real_tensor_gives_a_valid_plan(two_sites):
    wild = [np.full(two_sites.shape, x) for x in (np.inf, -np.inf, 1e300, -5, True)]
    for plan, value in answers_to(two_sites, OVERDRAWN, *wild):
        assert value == checked_value(two_sites, plan) > 0


@pytest.mark.parametrize("disjoint", [False, True])
def test_under_rules_and_decimals_a_plan_is_valid_or_marked(disjoint):
    valid = marked = 0
    for seed in range(40):
        problem = ruled_instance(seed)
        tensors = np.random.default_rng(seed).uniform(-1, 3, (5, *problem.shape))
        for plan, value in answers_to(problem, *tensors, disjoint=disjoint):
            short = (plan.sum(axis=0) < problem.demand - 1e-9).any(axis=1)
            if missed := (short & problem.must_serve).sum():
                marked += 1
                assert value == missed * -1e100
            else:
                valid += 1
                assert value == pytest.approx(value_by_hand(problem, plan, disjoint))
    assert valid > 50
    assert marked > 10


def test_the_function_works_in_the_problems_own_units():
    problem = ocsg.Instance(capacity=[[0.75], [1.5]], demand=[[1.25]], reward=[9], unit_cost=2)
    seen = []

    def look(instance, evaluate, rng):
        seen.extend([instance, *evaluate([0.3, 0.95])])

    assert ocsg.solve(problem, look).contributions.ravel().tolist() == [0.25, 1]
    assert (seen[0], seen[1].ravel().tolist(), seen[2]) == (problem, [0.25, 1], 6.5)


def test_without_a_valid_plan_the_missed_task_is_named():
    problem = ocsg.Instance(capacity=[[2]], demand=[[1], [3]], required=True, tasks=("A", "Dam"))
    with pytest.raises(ocsg.NoPlanError, match="could not serve Dam while"):
        ocsg.solve(problem, climb, evaluations=20)


def test_changing_what_evaluate_gave_or_took_harms_nothing(two_sites):
    def vandal(instance, evaluate, rng):
        tensor = np.array(VALID, float)
        plan, _ = evaluate(tensor)
        assert tensor.tolist() == VALID
        plan[:] = tensor[:] = 99

    solution = ocsg.solve(two_sites, vandal)
    assert solution.contributions.tolist() == VALID
    assert solution.notes == ("vandal returned after 1 evaluation, before its budget was spent.",)


def test_the_seed_alone_fixes_the_result(monkeypatch):
    problem = ocsg.example("relief")
    first, other = (ocsg.solve(problem, climb, seed, evaluations=400) for seed in (1, 2))
    monkeypatch.setattr(solver, "SLICE_SECONDS", 0.0005)
    again = ocsg.solve(problem, climb, 1, evaluations=400)
    assert np.array_equal(first.contributions, again.contributions)
    assert not np.array_equal(first.contributions, other.contributions)


def test_a_timed_run_is_repeated_by_its_settings():
    problem = ocsg.example("relief")
    timed = ocsg.solve(problem, climb, time_limit=0.02)
    again = ocsg.solve(problem, climb, **timed.settings)
    assert timed.evaluations == again.evaluations == timed.settings["evaluations"]
    assert np.array_equal(timed.contributions, again.contributions)
