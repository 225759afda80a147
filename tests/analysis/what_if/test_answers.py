"""Answers against brute force."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from ocsg import solve
from ocsg.analysis.what_if import overlap_worth, rank_agents, rank_resources, what_if
from tests.support.brute_force import checked_value, optimum, splits
from tests.support.instances import tiny_instance

QUICK = {"iterations": 5_000}
# The largest of the tiny problems take brute force seconds each.
SEEDS = [seed for seed in range(44) if math.prod(tiny_instance(seed).shape) <= 16]


def rough_plan(instance):
    return solve(instance, population=4, generations=1)


def edited(instance, key, place, value):
    array = getattr(instance, key).copy()
    array[place] = value
    return replace(instance, **{key: array})


def scenarios(instance):
    """Each change as it is asked, and the problem that it must make."""
    yield {"without": "A1"}, edited(instance, "capacity", 0, 0)
    doubled = 2 * instance.capacity[:, 0]
    yield {"supply": {"R1": 2}}, edited(instance, "capacity", np.s_[:, 0], doubled)
    yield {"reward": {"T1": 6.5}}, edited(instance, "reward", 0, 6.5)
    yield {"communication": 3}, replace(instance, communication=3 * instance.communication)


def all_plans(instance):
    holdings = tuple(map(tuple, instance.capacity.T.tolist()))
    nobody = ((0,) * len(instance.agents),) * len(instance.resources)
    ways = [{nobody, *product(*map(splits, need, holdings))} for need in instance.demand.tolist()]
    plans = np.array(list(product(*ways))).transpose(0, 3, 1, 2)
    return plans[(plans.sum(axis=2) <= instance.capacity).all(axis=(1, 2))]


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_scenarios_reach_the_optimum_before_and_after(seed):
    instance = tiny_instance(seed)
    plan, best = rough_plan(instance), optimum(instance)
    for change, changed in scenarios(instance):
        answer = what_if(plan, **change, **QUICK)

        assert answer.after.instance == changed
        assert checked_value(instance, answer.before.contributions) == pytest.approx(best)
        assert checked_value(changed, answer.after.contributions) == pytest.approx(optimum(changed))
        assert answer.improved == (best > plan.value + 1e-9)


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_overlap_and_rankings_agree_with_brute_force(seed):
    instance = tiny_instance(seed)
    plan, best = rough_plan(instance), optimum(instance)

    overlap = overlap_worth(plan, **QUICK)
    agents = rank_agents(plan, **QUICK)
    resources = rank_resources(plan, factor=2, **QUICK)

    assert overlap.after.value == pytest.approx(optimum(instance, disjoint=True))
    assert overlap.after.score.members.sum(axis=1).max() <= 1
    assert {rank.name: rank.difference.amount for rank in agents.ranks} == pytest.approx(
        {
            name: optimum(edited(instance, "capacity", i, 0)) - best
            for i, name in enumerate(instance.agents)
        }
    )
    assert {rank.name: rank.value for rank in resources.ranks} == pytest.approx(
        {
            name: optimum(edited(instance, "capacity", np.s_[:, k], 2 * instance.capacity[:, k]))
            for k, name in enumerate(instance.resources)
        }
    )


@pytest.mark.parametrize("money", [1e-9, 1, 1e12])
def test_the_stated_range_holds_however_poor_the_search(money):
    for seed in SEEDS[:10]:
        instance = tiny_instance(seed, money)
        for change, changed in scenarios(instance):
            answer = what_if(instance, **change, iterations=1)

            truth, slack = optimum(changed) - optimum(instance), 1e-12 * max(money, 1)
            assert answer.difference.least - slack <= truth <= answer.difference.most + slack


@pytest.mark.parametrize("seed", SEEDS)
def test_of_all_best_plans_the_one_nearest_the_old_is_shown(seed):
    instance = tiny_instance(seed)
    for change, changed in scenarios(instance):
        answer = what_if(rough_plan(instance), **change, **QUICK)
        old, plans = answer.before.contributions, all_plans(changed)

        distances = np.abs(plans - old).sum(axis=(1, 2, 3))
        nearer = plans[distances < np.abs(answer.after.contributions - old).sum()]
        assert all(checked_value(changed, plan) < answer.after.value - 1e-9 for plan in nearer)


def test_a_proof_makes_up_for_a_poor_search(two_sites):
    answer = what_if(two_sites, without="East", iterations=1, prove=20)

    truth = optimum(edited(two_sites, "capacity", 2, 0)) - 79
    assert (answer.before.value, answer.difference.amount) == (79, truth)
    assert answer.difference.proved
