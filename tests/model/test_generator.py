import numpy as np
import pytest

from ocsg import InputError, generate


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
    ],
)
def test_a_bad_recipe_is_refused(recipe, words):
    with pytest.raises(InputError, match=words):
        generate(**{"agents": 3, "tasks": 2, "resources": 1} | recipe)
