import math
from itertools import product

import numpy as np
import pytest

from ocsg import generate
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
    for resource, short in enumerate(problem.demand[0].tolist()):
        for agent in sorted(members, key=lambda agent: prices.amount[agent, 0, resource]):
            amount = min(short, problem.capacity[agent, resource])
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


def test_an_unfinished_search_gives_no_answer():
    with pytest.raises(TimeoutError):
        cheapest_coalitions(*priced(0), 0, 1e9, 20, deadline=-math.inf)
