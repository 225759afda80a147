"""Each fast copy of the objective gives what the model's own scoring gives."""

import numpy as np
import pytest

from ocsg import solve
from ocsg.model.scoring import score
from ocsg.solvers.plans.plan import plan_of
from ocsg.solvers.plans.problem import genes_of, problem_of, value_of
from ocsg.solvers.registry import SOLVER_NAMES, get_solver
from tests.support.instances import tiny_instance


def test_the_kernels_value_any_valid_plan_alike():
    for seed in range(200):
        instance = tiny_instance(seed)
        plan = solve(instance, "random", seed, population=4, generations=0).contributions
        problem, expected = problem_of(instance), score(instance, plan)
        scratch = np.empty(len(instance.agents), np.int64)
        assert value_of(problem, genes_of(plan), scratch) == pytest.approx(expected.total)
        assert plan_of(problem, genes_of(plan)).values == pytest.approx(expected.values)


@pytest.mark.parametrize("name", SOLVER_NAMES)
def test_the_value_that_a_solver_tracks_is_that_of_its_plan(name):
    budgets = {"generations": 3, "iterations": 2_000}
    settings = {k: v for k, v in budgets.items() if k in get_solver(name).settings.model_fields}
    for seed in range(8):
        solution = solve(tiny_instance(seed), name, **settings)
        assert solution.history["best"][-1] == pytest.approx(solution.value)
