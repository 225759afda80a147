"""Each method of proof, in this process and from the empty plan, against brute force."""

from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.solvers.bounds import task_limits
from ocsg.solvers.exact import combined_proof, priced_proof
from ocsg.solvers.exact.messages import ProofJob
from ocsg.solvers.exact.proof import prove
from ocsg.solvers.exact.sizes import Methods, methods_for
from tests.support.brute_force import checked_value, optimum
from tests.support.instances import tiny_instance
from tests.support.membership_optimum import membership_optimum

BILLION = 10**9


def assert_proves(instance, best, methods=None, disjoint=False):
    if methods is None or not instance.communication.any():
        methods = methods_for(instance)
    plan, told = np.zeros(instance.shape, dtype=np.int64), []
    prove(ProofJob(instance, disjoint, plan, methods, seconds=600), told.append)
    plan = next((news.plan for news in reversed(told) if news.plan is not None), plan)
    value, rounding = checked_value(instance, plan), 1e-14 * instance.reward.sum()
    assert value == pytest.approx(best, rel=0, abs=rounding)
    assert min(news.bound for news in told) >= best - rounding
    assert task_limits(instance).money().proves(value, told[-1].bound)
    assert not disjoint or plan.any(axis=2).sum(axis=1).max() <= 1


@pytest.mark.parametrize("disjoint", [False, True])
def test_tiny_problems_at_any_scale_of_money(methods, disjoint):
    for seed in range(35):
        instance = tiny_instance(seed, money=(1, 1e-6, 1e12, np.pi, 0.01)[seed % 5])
        assert_proves(instance, optimum(instance, disjoint), methods, disjoint)


@pytest.mark.parametrize("supply", [0.7, 1, 1.5])
def test_generated_problems_where_agents_must_share(methods, supply):
    instance = generate(4, 3, 2, supply, seed=3, unit_cost=(1, 3), communication=(0, 30))
    assert_proves(instance, membership_optimum(instance), methods)


def test_lists_that_are_cut_short_give_true_bounds(monkeypatch):
    monkeypatch.setattr(combined_proof, "_MOST_COMBINED", 4)
    monkeypatch.setattr(priced_proof, "_MOST_MODELLED", (6, 9))
    for seed in range(4):
        instance = generate(4, 3, 2, seed=seed, communication=(0, 30))
        assert_proves(instance, membership_optimum(instance), Methods(True, True))


def test_the_two_references_agree():
    for seed in range(30):
        instance, disjoint = tiny_instance(seed), seed % 3 == 0
        assert membership_optimum(instance, disjoint) == pytest.approx(optimum(instance, disjoint))


@pytest.mark.parametrize("seed", range(20))
def test_huge_amounts_that_fit_or_miss_by_one_unit(seed):
    small, rng, factor = tiny_instance(seed), np.random.default_rng(seed), 249_999_999
    capacity, demand = (
        np.maximum(amounts * factor + rng.integers(-1, 2, amounts.shape), 0)
        for amounts in (small.capacity, small.demand)
    )
    instance = replace(small, capacity=capacity, demand=demand, unit_cost=small.unit_cost / 2.5e8)
    assert_proves(instance, membership_optimum(instance))


def test_one_missing_unit_in_a_billion_costs_a_partner(methods):
    instance = Instance(
        capacity=[[BILLION - 1], [1]], demand=[[BILLION]], reward=[10], unit_cost=0, communication=3
    )
    assert_proves(instance, 7, methods)


def test_a_knapsack_that_is_over_by_one_unit_in_a_billion():
    half = BILLION // 2
    instance = Instance(
        capacity=[[BILLION]], demand=[[half], [half + 1], [7]], reward=[5, 6, 1], unit_cost=0
    )
    assert_proves(instance, 7)


def test_small_costs_beside_huge_rewards(two_sites):
    assert_proves(replace(two_sites, reward=two_sites.reward + 1e12), 2e12 + 79)


def test_gains_below_the_default_relative_gap_of_highs_are_found():
    rng = np.random.default_rng(0)
    weights = rng.integers(1_000, 2_000, 16)
    rewards, room = 1_000 * weights + rng.integers(0, 50, 16), weights.sum() // 2
    subsets = (np.arange(2**16)[:, None] >> np.arange(16)) & 1
    instance = Instance(capacity=[[room]], demand=weights[:, None], reward=rewards, unit_cost=0)
    assert_proves(instance, (subsets @ rewards)[subsets @ weights <= room].max())


def test_a_task_that_loses_money_takes_nothing_from_the_value(methods, two_sites):
    # Town alone: South gives everything.
    assert_proves(replace(two_sites, reward=[12, 45]), 45 - 7, methods)
