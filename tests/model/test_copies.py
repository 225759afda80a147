import copy
import pickle
from dataclasses import replace

import pytest

from ocsg import solve
from ocsg.model.fields import fields_of


@pytest.fixture
def proved(two_sites):
    plan = solve(two_sites, "search", iterations=2_000)
    assert plan.value == 79
    return replace(plan, bound=79.0, proved_optimal=True)


@pytest.mark.parametrize(
    "copied", [lambda x: x, copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_no_array_behind_a_proof_can_be_written(proved, copied):
    plan = copied(proved)
    accounts = copied(plan.score)
    arrays = [
        *(getattr(plan.instance, field.name) for field in fields_of(plan.instance)),
        *(plan.contributions, plan.history.rows, plan.history.frames[-1].amounts),
        *(accounts.served, accounts.members, accounts.reward, accounts.resource_cost),
    ]
    assert not any(array.flags.writeable for array in arrays)
    assert (plan.value, plan.guarantee, plan.instance) == (79, "proved optimal", proved.instance)


def test_a_pickle_with_cached_values_is_scored_afresh(proved):
    old = object.__new__(type(proved))
    old.__setstate__(vars(proved) | {"contributions": proved.contributions * 0})
    assert (old.value, old.proved_optimal) == (0, False)


def test_a_changed_plan_keeps_the_bound_but_not_the_proof(proved):
    emptied = replace(proved, contributions=proved.contributions * 0)
    assert (emptied.bound, emptied.proved_optimal) == (79, False)


def test_a_changed_problem_keeps_neither(proved):
    richer = replace(proved, instance=replace(proved.instance, capacity=[[9, 9]] * 3))
    assert (richer.bound, richer.guarantee) == (None, "")
    renamed = replace(proved, instance=replace(proved.instance, agents=("a", "b", "c")))
    assert renamed.proved_optimal
