from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, generate, solve
from ocsg.solvers.refitting import cheap_teams, fitted
from tests.support.brute_force import checked_value
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand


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


@pytest.mark.parametrize("disjoint", [False, True])
def test_any_tensor_is_fitted_to_the_rules_or_given_up(disjoint):
    possible = mended = 0
    for seed in range(120):
        instance = ruled_instance(seed)
        tensor = np.random.default_rng(seed).integers(0, 3, instance.shape) / 2
        result = fitted(instance, tensor, disjoint)
        possible += optimum_by_hand(instance, disjoint) is not None
        if result is not None:
            mended += 1
            value_by_hand(instance, result, disjoint)
            assert fitted(instance, result, disjoint) is result
    assert mended >= 0.95 * possible


def test_a_forbidden_member_is_replaced_and_the_rest_stays():
    instance = Instance(
        capacity=[[1.5]] * 3, demand=[[2], [1]], reward=[9, 9], allowed=[[0, 1], [1, 1], [1, 1]]
    )
    plan = np.array([[0.5, 1], [1.5, 0], [0, 0]])[:, :, None]
    assert fitted(instance, plan)[:, :, 0].tolist() == [[0, 1], [1.5, 0], [0.5, 0]]


def test_a_cheap_team_can_be_added_to_the_plan_at_the_cost_given():
    # A1 is cheapest but has no task to spare; A2 is idle, so its fixed cost is still to pay.
    instance = Instance(
        capacity=[[5]] * 3,
        demand=[[1], [2.5], [6]],
        reward=[9] * 3,
        unit_cost=[[1], [2], [1]],
        fixed_cost=[0, 7, 0],
        max_tasks=[1, 1, 0],
    )
    plan = np.zeros(instance.shape)
    plan[0, 0] = 1
    (members, cost), none = cheap_teams(instance, np.array([1, 2]), plan)
    assert (members.tolist(), cost, none) == ([False, True, False], 2.5 * 2 + 7, None)


@pytest.mark.parametrize("rules", [{}, {"max_members": 2}])
def test_a_cheap_team_takes_each_resource_from_the_member_who_asks_least(rules):
    instance = Instance(
        capacity=[[6, 5], [6, 5]],
        demand=[[8, 5]],
        reward=[99],
        unit_cost=[[1, 3], [4, 2]],
        **rules,
    )
    [(members, cost)] = cheap_teams(instance, np.array([0]), np.zeros(instance.shape, int))
    assert members.all() and cost == 6 * 1 + 2 * 4 + 5 * 2
