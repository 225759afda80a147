import math
from itertools import combinations, product

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.solvers.exact import coalitions
from ocsg.solvers.exact.coalitions import cheapest_coalitions
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import relaxation_of


def priced(seed):
    problem = relaxation_of(generate(9, 3, 2, seed=seed, communication=(0, 9)), disjoint=False)
    rng = np.random.default_rng(seed)
    amount, member = (3 * rng.random(shape) / problem.unit for shape in ((9, 3, 2), (9, 3)))
    return problem, Prices(amount, member, problem.reward, 0.0, np.zeros(3), problem.required)


def cost(problem, prices, members):
    total = sum(prices.member[i, 0] + problem.communication[i, members].sum() / 2 for i in members)
    pins = problem.pins[:, 0]
    total += (pins * prices.amount[:, 0]).sum()
    for resource, short in enumerate((problem.demand[0] - pins.sum(axis=0)).tolist()):
        for agent in sorted(members, key=lambda agent: prices.amount[agent, 0, resource]):
            amount = min(short, problem.capacity[agent, resource] - pins[agent, resource])
            total, short = total + amount * prices.amount[agent, 0, resource], short - amount
        if short:
            return math.inf
    return total


@pytest.mark.parametrize("seed", range(8))
def test_the_cheapest_coalitions_are_those_of_a_full_list(seed):
    problem, prices = priced(seed)
    every = sorted(cost(problem, prices, np.flatnonzero(row)) for row in product([0, 1], repeat=9))
    found, costs, limit = cheapest_coalitions(problem, prices, 0, 1e9, 20, math.inf)
    assert sorted(costs) == pytest.approx(every[:20])
    assert limit == pytest.approx(every[20])
    assert costs == pytest.approx([cost(problem, prices, np.flatnonzero(row)) for row in found])


@pytest.mark.parametrize("seed", range(30))
def test_a_search_that_pauses_lists_every_coalition_that_keeps_the_rules(seed, monkeypatch):
    monkeypatch.setattr(coalitions, "_NODES_AT_ONCE", 7)
    rng = np.random.default_rng(seed)
    pins = np.zeros((9, 1, 3))
    pins[rng.choice(9, seed % 3, replace=False), 0, 0] = 1
    links = np.triu(rng.integers(0, 6, (9, 9)), 1)
    instance = Instance(
        capacity=rng.integers(1, 9, (9, 3)) * [1, 1, 1_001],
        demand=rng.integers(2, 18, (1, 3)) * [1, seed % 4 > 0, 997],
        required=True,
        unit_cost=0,
        communication=links + links.T,
        pins=pins,
        max_members=rng.integers(4, 10),
        allowed=(rng.random((9, 1)) < 0.9) | pins.any(axis=2),
    )
    problem = relaxation_of(instance, disjoint=False, known_value=-1_000)
    amount, member = rng.random((9, 1, 3)) / [1, 1, 1_000], rng.random((9, 1))
    prices = Prices(amount / problem.unit, member / problem.unit, 0, 0.0, 0, problem.required)
    every = {
        members: cost(problem, prices, list(members))
        for size in range(1, int(instance.max_members[0]) + 1)
        for members in combinations(np.flatnonzero(instance.allowed).tolist(), size)
        if pins[list(members)].sum() == pins.sum()
    }
    limit = min(every.values()) + 9 / problem.unit
    found, costs, _ = cheapest_coalitions(problem, prices, 0, limit, 512, math.inf)
    listed = [tuple(np.flatnonzero(row).tolist()) for row in found]
    assert sorted(listed) == sorted(members for members in every if every[members] < limit)
    assert costs == pytest.approx([every[members] for members in listed])


def test_an_unfinished_search_gives_no_answer():
    with pytest.raises(TimeoutError):
        cheapest_coalitions(*priced(0), 0, 1e9, 20, deadline=-math.inf)
