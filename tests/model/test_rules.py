import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ocsg import InputError, InputWarning, Instance, Solution
from ocsg.model.aim import LEAST_COST, MOST_VALUE, aim_of
from ocsg.model.rules import Rule, rules_of, with_rules, without_rules
from ocsg.model.scoring import score
from ocsg.model.steps import in_steps, plan_in_steps, plan_in_units
from ocsg.model.validation import violations
from tests.support.ruled import ruled_instance, value_by_hand

PLAN = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])  # Worth 45 + 27.
PIN = {"agent": "East", "task": "Dam", "at_least": [1, 0]}


def test_the_new_costs_by_hand(two_sites):
    instance = replace(
        two_sites,
        reward=[60, None],
        required=[False, True],
        delivery_cost=[[1, 2], [0, 0], [0, 0.5]],
        joining_cost=1,
        fixed_cost=[10, 0, 3],
    )
    plan = Solution(instance=instance, contributions=PLAN)
    totals = {cost.subject: cost.total for cost in plan.score.costs}
    assert list(totals.values()) == [21, 4 + 2 + 2, 5, 12, 13]
    assert plan.value == 60 - sum(totals.values()) == 1
    assert plan.coalition_table().value.tolist() == [39, -25]


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        ({"allowed": [[1, 0], [1, 1], [1, 1]]}, "Agent 'North' may not serve 'Town'."),
        ({"max_members": [None, 2]}, "Task 'Town' has 3 members but may have 2."),
        ({"max_tasks": [2, 1, 1]}, "Agent 'South' joins 2 tasks but may join 1."),
        ({"total": [5, 6.5, 4]}, "Agent 'South' gives 7 in total but may give 6.5."),
        ({"pins": [PIN]}, "Agent 'East' gives 0 'Crew' to 'Dam' but is pinned to at least 1."),
    ],
)
def test_a_broken_rule_is_named(two_sites, rule, sentence):
    assert list(map(str, violations(replace(two_sites, **rule), PLAN))) == [sentence]


def test_validity_and_value_agree_with_a_plain_transcription():
    valid = 0
    for seed in range(400):
        instance, rng = ruled_instance(seed), np.random.default_rng(seed)
        whole, agents = in_steps(instance), len(instance.agents)
        wanted = whole.demand * (rng.random((len(whole.demand), 1)) < 0.8)
        steps = rng.multinomial(wanted, rng.dirichlet([0.5] * agents)).transpose(2, 0, 1)
        plan = plan_in_units(instance, steps)
        assert (plan_in_steps(instance, plan) == steps).all()
        if violations(instance, plan):
            with pytest.raises(AssertionError):
                value_by_hand(instance, plan)
            continue
        valid += 1
        expected = pytest.approx(value_by_hand(instance, plan))
        assert score(instance, plan).total == expected and score(whole, steps).total == expected
    assert valid > 50


def test_rules_are_listed_added_and_dropped(two_sites):
    rules = [
        Rule("required", True, task="Town"),
        Rule("pins", (1, 0), "East", "Dam"),
        Rule("allowed", False, "North", "Town"),
        Rule("max_members", 2, task="Dam"),
        Rule("max_tasks", 1, "East"),
        Rule("total", 5.5, "South"),
    ]
    ruled = with_rules(two_sites, rules)
    assert rules_of(ruled) == rules and pickle.loads(pickle.dumps(ruled)) == ruled
    assert [rule.in_words(ruled) for rule in rules[1:3]] == [
        "East gives Dam at least 1 Crew",
        "North may not serve Town",
    ]
    plain = without_rules(ruled, rules)
    assert plain == two_sites and not plain.has_rules and plain.capacity.dtype == np.int64


def test_a_problem_without_rules_can_still_be_resized(two_sites):
    assert replace(two_sites, tasks=(), demand=[[1, 1]] * 3, reward=[1] * 3).shape == (3, 3, 2)


def test_rules_from_pandas_are_lined_up(two_sites):
    costs = pd.DataFrame({"Town": [1, 2, 3], "Dam": [4, 5, 6]}, index=["East", "South", "North"])
    pin = PIN | {"at_least": pd.Series({"Pumps": 2, "Crew": 1})}
    instance = replace(two_sites, delivery_cost=costs, allowed=costs < 6, pins=[pin])
    assert instance.delivery_cost[0].tolist() == [[6, 6], [3, 3]]
    assert not instance.allowed[0, 0] and instance.pins[2, 0].tolist() == [1, 2]


def test_decimals_add_up_exactly():
    instance = Instance(capacity=[[0.1], [0.2]], demand=[[0.3]], required=True, unit_cost=10)
    plan = Solution(instance=instance, contributions=[[[0.1]], [[0.3 - 0.1]]])
    assert (plan.value, plan.remainders.tolist()) == (-3, [[0], [0]])
    assert not instance.shortage.any()
    assert replace(plan, bound=-2.4).gap == pytest.approx(0.2)
    assert (aim_of(instance), aim_of(replace(instance, reward=[1]))) == (LEAST_COST, MOST_VALUE)


def test_a_fourth_decimal_is_rounded_with_a_warning():
    with pytest.warns(InputWarning, match="capacity of 'R1': 0.3333 was rounded") as caught:
        instance = Instance(capacity=[[0.3333]], demand=[[0.25]], reward=[1])
    assert instance.capacity.tolist() == [[0.333]] and caught[0].filename == __file__


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"reward": [60, None]}, "'Town', reward: a number is missing"),
        ({"required": [2, 0]}, "'Dam', required: 2 is neither true"),
        ({"max_tasks": 1.5}, "'North', max tasks: 1.5 is not a whole number"),
        ({"pins": [PIN | {"task": "Dom"}]}, "Pin 1: there is no task 'Dom'"),
        ({"pins": [PIN | {"at_least": [1]}]}, "Pin 1: at_least needs one number per resource"),
        ({"pins": [PIN | {"at_least": [-1, 0]}]}, "amount of 'Crew': -1 is negative"),
        ({"demand": [[7e8, 2], [3, 4.5]]}, "past the limit of 500,000,000 for a problem whose"),
    ],
)
def test_a_bad_rule_names_its_place(two_sites, changes, words):
    with pytest.raises(InputError, match=words):
        replace(two_sites, **changes)
