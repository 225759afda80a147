import pytest

import ocsg
from ocsg import Instance, NoPlanError, generate
from tests.support.brute_force import checked_value, optimum
from tests.support.instances import tiny_instance
from tests.support.least_cost import least_resource_cost
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand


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


def test_with_rules_it_keeps_them_all_or_says_that_it_found_no_plan():
    possible = found = 0
    for seed in range(150):
        instance = ruled_instance(seed)
        best = optimum_by_hand(instance)
        possible += best is not None
        try:
            solution = greedy(instance)
        except NoPlanError as error:
            assert not error.proved and "exact" in str(error)
            continue
        found += 1
        value = value_by_hand(instance, solution.contributions)
        assert value == pytest.approx(solution.history["best"][-1]) and value <= best + 1e-9
    assert found >= 0.97 * possible


def test_a_missed_task_goes_first_in_the_next_try():
    instance = Instance(
        capacity=[[4], [3], [3]],
        demand=[[3], [4], [3]],
        required=True,
        unit_cost=[[1], [2], [2]],
        allowed=[[1, 1, 1], [1, 1, 0], [0, 1, 1]],
        max_members=1,
    )
    assert greedy(instance).contributions[:, :, 0].tolist() == [[0, 4, 0], [3, 0, 0], [0, 0, 3]]


def test_only_the_task_that_it_could_not_serve_is_named():
    instance = Instance(capacity=[[2.5]], demand=[[1], [3]], required=True, total=2.5)
    with pytest.raises(NoPlanError, match="could not serve T2 while") as raised:
        greedy(instance)
    assert [rule.value for rule in raised.value.rules] == [True, 2.5]


@pytest.mark.parametrize(("fixed_cost", "value"), [(25, 3 * 9 - 25), (28, 0)])
def test_a_fixed_cost_is_paid_if_the_tasks_together_earn_it(fixed_cost, value):
    instance = Instance(capacity=[[3]], demand=[[1]] * 3, reward=[10] * 3, fixed_cost=fixed_cost)
    assert greedy(instance).value == value
