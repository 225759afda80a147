from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.solvers.bounds import cheap_bound, task_limits
from tests.support.brute_force import optimum
from tests.support.instances import tiny_instance
from tests.support.ruled import optimum_by_hand, ruled_instance


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize("money", [1, 1e-6, 1e12, np.pi])
def test_no_plan_is_worth_more(money, disjoint):
    for seed in range(300, 360):
        instance = tiny_instance(seed, money)
        assert cheap_bound(instance, disjoint) >= optimum(instance, disjoint), seed


@pytest.mark.parametrize("disjoint", [False, True])
def test_no_plan_is_worth_more_under_rules(disjoint):
    for seed in range(300, 360):
        instance = ruled_instance(seed)
        best, bound = optimum_by_hand(instance, disjoint), cheap_bound(instance, disjoint)
        assert np.isfinite(bound), seed
        assert best is None or bound >= best - 1e-12, seed


def test_a_least_cost_bound_counts_fixed_costs_and_the_rivalry_for_a_depot():
    # Both sites are near the first depot, which can serve one: 10 + 4 x 1, and 20 + 4 x 3.
    instance = Instance(
        capacity=[[4], [4]],
        demand=[[4], [4]],
        required=True,
        unit_cost=0,
        fixed_cost=[10, 20],
        delivery_cost=[[1, 1], [3, 5]],
    )
    assert cheap_bound(instance) == -46


def test_a_plan_that_pays_costs_beyond_the_stake_is_not_proved_by_the_grid():
    instance = Instance(capacity=[[1], [1]], demand=[[1]], required=True, unit_cost=[[0], [0.5]])
    money = task_limits(instance).money(near=0)
    assert money.proves(0, 0)
    assert not money.proves(-0.5, 0)


def test_each_task_pays_its_cheapest_units_and_links(two_sites):
    # Dam: 60 - (5 + 2 x 2 crew) - 2 pumps - 2 for the cheapest pair. Town: 45 - 3 - 4, alone.
    assert task_limits(two_sites).most_value == pytest.approx([47, 38])


def test_the_cheap_units_are_there_only_once(two_sites):
    assert cheap_bound(two_sites) == 47 + 38 - 3  # Town's three crew cost one more each.


def test_a_shortage_admits_the_best_tasks_and_a_fraction_rounded_down():
    instance = Instance(capacity=[[10]], demand=[[6], [7], [11]], reward=[31, 20, 999], unit_cost=0)
    assert cheap_bound(instance) == 42  # 31 + 4/7 of 20; the third task is out of reach.


def test_disjoint_coalitions_run_out_of_agents():
    instance = Instance(capacity=[[9]], demand=[[1], [1]], reward=[5, 3], unit_cost=0)
    assert (cheap_bound(instance), cheap_bound(instance, disjoint=True)) == (8, 5)


@pytest.mark.parametrize(
    ("rewards", "step"),
    [([30, 45], 15), ([0.1 + 0.2, 0.55], 0.05), ([3e-6, 5e-6], 1e-6), ([1e12, 1e12 + 1], 1)],
)
def test_the_step_is_the_grid_of_all_figures(rewards, step):
    instance = Instance(capacity=[[2]], demand=[[1], [1]], reward=rewards, unit_cost=0)
    money = task_limits(instance).money()
    assert (money.step, money.on_grid) == (step, True)
    assert money.proves(sum(rewards), money.rounded_down(sum(rewards) + 0.9 * step))
    assert not money.proves(sum(rewards), money.rounded_down(sum(rewards) + step))


def test_without_a_grid_the_step_is_below_any_difference_between_figures():
    instance = replace(generate(3, 2, 1), reward=[np.pi * 1e12, np.e * 1e12], communication=1 / 3)
    money = task_limits(instance).money()
    assert not money.on_grid
    assert 0 < money.step < 1 / 3


def test_a_prohibitive_cost_leaves_the_grid_alone(two_sites):
    assert task_limits(replace(two_sites, communication=1e30)).money().step == 1
