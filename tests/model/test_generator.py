import numpy as np
import pytest

from ocsg import InputError, generate
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.generator import ADDITIONS
from ocsg.model.generator.planting import planted_plan
from ocsg.model.rules import RULE_KINDS, rules_of, without_rules
from ocsg.model.validation import violations
from tests.support.ruled import optimum_by_hand


@pytest.mark.parametrize(("supply", "sign"), [(0.999, -1), (0.5, -1), (1, 0), (1.001, 1), (2, 1)])
def test_supply_follows_the_ratio_for_every_resource(supply, sign):
    instance = generate(13, 5, 4, supply)
    held, needed = instance.capacity.sum(axis=0), instance.demand.sum(axis=0)
    assert (np.sign(held - needed) == sign).all()
    assert np.abs(held - supply * needed).max() < 1


def test_ranges_include_both_ends():
    instance = generate(40, 60, 3, demand=(2, 4), reward=(0.5, 0.9), unit_cost=(1, 3))
    assert set(instance.demand.flat) == {2, 3, 4}
    assert set(instance.unit_cost.flat) == {1, 2, 3}
    assert set(instance.communication[np.triu_indices(40, 1)]) == {1, 2, 3, 4, 5}
    assert 0.5 <= instance.reward.min() < instance.reward.max() <= 0.9


def test_the_seed_fixes_the_problem():
    assert generate(5, 3, 2, seed=4) == generate(5, 3, 2, seed=4) != generate(5, 3, 2, seed=5)


def test_a_larger_problem_keeps_the_smaller_one_s_numbers():
    small, large = generate(5, 3, 2), generate(9, 6, 4)
    assert (large.demand[:3, :2] == small.demand).all()
    assert (large.reward[:3] == small.reward).all()
    assert (large.communication[:5, :5] == small.communication).all()


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ({"agents": 0}, "at least one agent"),
        ({"agents": 1000, "tasks": 500, "resources": 5}, "the limit is 2,000,000"),
        ({"supply": float("nan")}, "supply"),
        ({"reward": (5, 1)}, "reward: the range 5 to 1"),
        ({"add": ["pins", "pin"]}, "there is no 'pin'. Choose from all, required"),
        ({"add": "required", "supply": 0.1}, "Raise the supply"),
        ({"least_cost": True, "supply": 0.9}, "supply: 0.9 must be at least 1"),
        ({"decimals": 4}, "decimals: 4"),
    ],
)
def test_a_bad_recipe_is_refused(recipe, words):
    with pytest.raises(InputError, match=words):
        generate(**{"agents": 3, "tasks": 2, "resources": 1} | recipe)


@pytest.mark.parametrize("name", ADDITIONS)
def test_each_addition_comes_alone_and_is_the_same_among_all(name):
    alone, among_all = generate(12, 4, 2, add=name), generate(12, 4, 2, add="all")
    assert [field.name for field in alone.fields_in_use if field.since > 1] == [name]
    np.testing.assert_array_equal(getattr(alone, name), getattr(among_all, name))
    np.testing.assert_array_equal(alone.demand, generate(12, 4, 2).demand)


@pytest.mark.parametrize("seed", range(40))
def test_brute_force_finds_a_valid_plan(seed):
    supply, least_cost = [(0.7, False), (1, False), (1, True), (1.3, True)][seed % 4]
    instance = generate(3, 3, 2, supply, seed, demand=(1, 2), add="all", least_cost=least_cost)
    assert optimum_by_hand(instance) is not None


@pytest.mark.parametrize(("supply", "least_cost"), [(0.6, False), (1, True)])
def test_the_planted_plan_keeps_every_rule_of_a_large_problem(monkeypatch, supply, least_cost):
    plans = []

    def plant_and_keep(*given):
        plans.append(planted_plan(*given))
        return plans[0]

    monkeypatch.setattr("ocsg.model.generator.planted_plan", plant_and_keep)
    instance = generate(300, 60, 5, supply, add="all", least_cost=least_cost, decimals=1)
    assert all(map(instance.uses, ADDITIONS))
    assert violations(instance, plans[0] / 10) == []


@pytest.mark.parametrize("kind", RULE_KINDS)
def test_a_rule_changes_what_is_best(kind):
    def binds(seed):
        ruled = generate(
            4, 2, 1, 1.3, seed, demand=(4, 6), reward=(50, 60), unit_cost=(1, 6), add=kind
        )
        return optimum_by_hand(ruled) < optimum_by_hand(without_rules(ruled, rules_of(ruled)))

    assert any(map(binds, range(8)))


def test_least_cost_with_decimals():
    instance = generate(9, 4, 2, least_cost=True, decimals=2)
    assert (aim_of(instance), instance.required.all()) == (LEAST_COST, True)
    assert instance.steps_per_unit == 100
    assert 25 <= instance.demand.min() < instance.demand.max() <= 45
    np.testing.assert_allclose(instance.capacity.sum(axis=0), instance.demand.sum(axis=0))
