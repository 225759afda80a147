"""The proof that takes one set of served tasks at a time, against brute force."""

import math
from functools import cache
from itertools import product

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.solvers.exact import combined_proof, priced_proof, task_sets
from ocsg.solvers.exact.column_generation import improving_prices
from ocsg.solvers.exact.relaxation import relaxation_of
from ocsg.solvers.exact.sizes import Methods
from tests.solvers.exact.test_proof import assert_proves
from tests.support.membership_optimum import membership_optimum


@cache
def scarce(seed):
    """A problem in which not all tasks can be served, a setting of `disjoint`, and the optimum."""
    supply, disjoint = (0.55, 0.7, 0.9)[seed % 3], seed % 4 == 0
    instance = generate(3, 4, 2, supply, seed=seed, unit_cost=(1, 3), communication=(0, 30))
    return instance, disjoint, membership_optimum(instance, disjoint)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (combined_proof, "_CALLS_TRIED", 10**6),
        (combined_proof, "_CALLS_TRIED", 0),
        (combined_proof, "_MOST_TRIED", 3),
        (task_sets, "MOST_SETS", 0),
    ],
    ids=["borrowed prices", "own prices", "own prices after a short list", "all sets at once"],
)
def test_combining_alone_finds_and_proves_the_optimum(monkeypatch, module, name, value):
    monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(priced_proof, "_MOST_MODELLED", ())
    for seed in range(6):
        instance, disjoint, best = scarce(seed)
        assert_proves(instance, best, Methods(pricing=True, whole_model=False), disjoint)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_no_plan_beats_the_bound_on_its_set_of_tasks(seed):
    instance, bonus = scarce(seed)[0], 10**6
    problem = relaxation_of(instance, disjoint=False)
    price_lists = list(improving_prices(problem, np.zeros_like(problem.useful), math.inf))
    best = {}
    for chosen in list(product([False, True], repeat=4))[1:]:
        tasks = np.array(chosen)
        # With a large bonus each, all these tasks are served if they can be.
        forced = Instance(
            capacity=instance.capacity,
            demand=instance.demand[tasks],
            reward=instance.reward[tasks] + bonus,
            unit_cost=instance.unit_cost,
            communication=instance.communication,
        )
        if (instance.demand[tasks].sum(axis=0) <= instance.capacity.sum(axis=0)).all():
            best[chosen] = membership_optimum(forced) - bonus * tasks.sum()
            bounds = [task_sets.prices_for(problem, each, tasks).bound for each in price_lists]
            assert problem.true_bound(min(bounds)) >= best[chosen] - 1e-6
    target = max(best.values()) - 1
    listed = task_sets.promising_sets(problem, price_lists, problem.scaled(target))
    winners = {chosen for chosen, value in best.items() if value > target}
    assert winners <= {tuple(tasks) for tasks in listed} < set(best)
