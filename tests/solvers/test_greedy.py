import pytest

import ocsg
from ocsg import Instance, generate
from tests.support.brute_force import checked_value, optimum
from tests.support.instances import tiny_instance
from tests.support.least_cost import least_resource_cost


def greedy(instance):
    return ocsg.solve(instance, "greedy")


def test_tiny_problems_get_valid_plans_near_the_optimum():
    values, optima = [], []
    for seed in range(200):
        instance = tiny_instance(seed)
        values.append(checked_value(instance, greedy(instance).contributions))
        optima.append(optimum(instance))
        assert values[-1] <= optima[-1] + 1e-9
    assert sum(values) > 0.9 * sum(optima)


def test_one_large_agent_is_preferred_to_two_small_ones():
    instance = Instance(capacity=[[3], [6], [3]], demand=[[6]], reward=[20], communication=2)
    assert greedy(instance).contributions.ravel().tolist() == [0, 6, 0]


def test_short_supply_goes_to_the_best_margin_per_unit():
    instance = Instance(capacity=[[10]], demand=[[10], [5], [5]], reward=[30, 20, 20])
    assert greedy(instance).score.served.tolist() == [False, True, True]


def test_a_loss_making_task_leaves_its_units_to_others():
    instance = Instance(
        capacity=[[4], [4]], demand=[[8], [4], [0]], reward=[50, 6, 3], communication=45
    )
    solution = greedy(instance)
    assert solution.score.served.tolist() == [False, True, True]
    assert solution.value == 2 + 3


@pytest.mark.parametrize("shape", [(8, 5, 2), (30, 150, 3), (200, 70, 2)])
def test_amounts_are_the_cheapest_for_the_coalitions(shape):
    for seed in range(3):
        solution = greedy(generate(*shape, supply=1.2, seed=seed, unit_cost=(0.5, 3.5)))
        assert solution.score.resource_cost.sum() == pytest.approx(least_resource_cost(solution))
