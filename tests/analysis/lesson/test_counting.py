import math
from itertools import product

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.analysis.lesson.counting import countable, plan_count, tensor_count
from ocsg.files.examples import load_example


def counts_by_trying_all(capacity, demand):
    limits = np.minimum(capacity[:, None], demand)
    every = product(*(range(limit + 1) for limit in limits.flat))
    tensors = np.array(list(every)).reshape(-1, *limits.shape)
    gets = tensors.sum(axis=1)
    exact_or_nothing = ((gets == demand).all(axis=2) | (gets == 0).all(axis=2)).all(axis=1)
    within_holdings = (tensors.sum(axis=2) <= capacity).all(axis=(1, 2))
    return len(tensors), (exact_or_nothing & within_holdings).sum()


@pytest.mark.parametrize("seed", range(30))
def test_the_counts_are_those_of_trying_every_tensor(seed):
    rng = np.random.default_rng(seed)
    agents, tasks, resources, copies = ((2, 2, 2, 1), (3, 3, 1, 1), (2, 2, 1, 2))[seed % 3]
    capacity, demand = (
        rng.integers(0, 4, (agents, resources)),
        rng.integers(0, 3, (tasks, resources)),
    )
    instance = Instance(capacity=capacity, demand=demand, reward=[1] * tasks)
    expected = counts_by_trying_all(np.tile(capacity, (copies, 1)), demand)
    assert (tensor_count(instance, copies), plan_count(instance, copies)) == expected


def test_the_examples_count_is_that_of_listing_each_tasks_shares():
    tiny = load_example("tiny")

    def ways(holds, needs):
        given = np.zeros((1, len(holds)), int)
        for need in needs:
            shares = [s for s in product(range(need + 1), repeat=len(holds)) if sum(s) == need]
            given = (given[:, None] + shares).reshape(-1, len(holds))
            given = given[(given <= holds).all(axis=1)]
        return len(given)

    choices = (tiny.demand[list(served)] for served in product((False, True), repeat=3))
    listed = sum(math.prod(map(ways, tiny.capacity.T, needs.T)) for needs in choices)
    assert plan_count(tiny) == listed == 4_424_719


def test_large_demands_are_not_counted():
    assert countable(load_example("tiny"))
    assert not countable(generate(4, 8, 2, demand=(10**8, 10**8)))
