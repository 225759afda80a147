from dataclasses import replace

import numpy as np
import pytest

from ocsg import generate, solve
from ocsg.solvers.greedy.refitting import fitted
from tests.support.brute_force import checked_value


@pytest.mark.parametrize("disjoint", [False, True])
def test_any_plan_is_fitted_to_any_smaller_supply(disjoint):
    for seed in range(25):
        instance = generate(6, 4, 2, supply=1.3, seed=seed)
        plan = solve(instance, generations=1).contributions
        cut = np.random.default_rng(seed).integers(0, 25, instance.capacity.shape)
        poorer = replace(instance, capacity=np.maximum(instance.capacity - cut, 0))

        result = fitted(poorer, plan, disjoint)

        checked_value(poorer, result)
        assert not disjoint or result.any(axis=2).sum(axis=1).max() <= 1


def test_only_what_is_lost_is_replaced(two_sites):
    plan = np.array([[[4, 0], [0, 0]], [[3, 2], [0, 0]], [[0, 0], [0, 0]]])
    poorer = replace(two_sites, capacity=[[6, 1], [2, 4], [2, 2]])

    assert fitted(poorer, plan)[:, 0].tolist() == [[5, 0], [2, 2], [0, 0]]
