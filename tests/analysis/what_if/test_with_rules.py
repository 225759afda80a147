"""Answers on problems with random mixes of all rules, against brute force."""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from ocsg import (
    NoPlanError,
    Rule,
    Solution,
    overlap_worth,
    rank_agents,
    rank_resources,
    rank_rules,
    what_if,
)
from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.change import Change
from ocsg.model.rules import rules_of
from tests.support.brute_force import splits
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

GOOD, POOR = {"iterations": 30_000}, {"iterations": 1}
NO_RULE = {"required": False, "allowed": True, "pins": 0}  # For the limits it is infinity.


@cache
def best(instance, disjoint=False):
    value = optimum_by_hand(instance, disjoint)
    return -math.inf if value is None else value


def possible(seeds):
    return [seed for seed in seeds if best(ruled_instance(seed)) > -math.inf]


def edited(instance, key, place, value):
    array = np.array(getattr(instance, key), dtype=float)
    array[place] = value
    return replace(instance, **{key: array})


def without_agent(instance, agent):
    duties = instance.required | instance.pins[agent].any(axis=1)
    gone = edited(edited(instance, "capacity", agent, 0), "pins", agent, 0)
    return replace(gone, required=duties)


def doubled(instance, resource):
    held = instance.capacity[:, resource]
    total = instance.total + held * instance.demand[:, resource].any()
    return replace(edited(instance, "capacity", np.s_[:, resource], 2 * held), total=total)


def without_rule(instance, rule):
    sides = (instance.agents, rule.agent), (instance.tasks, rule.task)
    place = tuple(names.index(name) for names, name in sides if name)
    return edited(instance, rule.kind, place, NO_RULE.get(rule.kind, np.inf))


def scenarios(instance):
    """Each change as it is asked, and the problem that it must make."""
    yield {"without": "A1"}, without_agent(instance, 0)
    yield {"supply": {"R1": 2}}, doubled(instance, 0)
    yield {"reward": {"T1": 6.5}}, edited(instance, "reward", 0, 6.5)
    pin = tuple(np.minimum(instance.demand[1], 1).tolist())
    for rule, place in (
        (Rule("allowed", False, "A2", "T1"), (1, 0)),
        (Rule("required", True, task="T2"), 1),
        (Rule("max_members", 2, task="T1"), 0),  # It may replace a limit of 1, or of 3.
        *([(Rule("pins", pin, "A1", "T2"), (0, 1))] if any(pin) else []),
    ):
        yield {"added": rule}, edited(instance, rule.kind, place, rule.value)
    for rule in rules_of(instance)[:1]:
        yield {"dropped": rule}, without_rule(instance, rule)


def rankings(start, **effort):
    """Each rank of each ranking, with the problem that it is about."""
    instance = getattr(start, "instance", start)
    for rank in rank_agents(start, **effort).ranks:
        yield rank, without_agent(instance, instance.agents.index(rank.name))
    for rank in rank_resources(start, factor=2, **effort).ranks:
        yield rank, doubled(instance, instance.resources.index(rank.name))
    for rank in rank_rules(start, **effort).ranks if rules_of(instance) else ():
        yield rank, without_rule(instance, *rank.rules)


def assert_in_range(difference, truth):
    assert difference.least - 1e-9 <= truth <= difference.most + 1e-9
    assert difference.least <= difference.amount <= difference.most


def all_plans(instance):
    """Those that meet demands exactly, whatever rules they break."""
    steps = instance.steps_per_unit
    holdings = tuple(map(tuple, np.rint(instance.capacity.T * steps).astype(int).tolist()))
    nobody = ((0,) * len(instance.agents),) * len(instance.resources)
    needs = np.rint(instance.demand * steps).astype(int).tolist()
    ways = [{nobody, *product(*map(splits, need, holdings))} for need in needs]
    return np.array(list(product(*ways))).transpose(0, 3, 1, 2) / steps


def value_or_nothing(instance, plan):
    try:
        return value_by_hand(instance, plan)
    except AssertionError:
        return -math.inf


def worst_plan(instance):
    plans = all_plans(instance)
    values = np.array([value_or_nothing(instance, plan) for plan in plans])
    worst = np.argmin(np.where(values > -math.inf, values, math.inf))
    return Solution(instance=instance, contributions=plans[worst])


@pytest.mark.parametrize("seed", possible(range(24)))
def test_a_scenario_shows_the_nearest_of_the_best_plans_or_that_there_is_none(seed):
    instance = ruled_instance(seed)
    for change, changed in scenarios(instance):
        answer = what_if(instance, **change, **GOOD)
        old = answer.before.contributions

        assert answer.changed == changed
        assert value_by_hand(instance, old) == pytest.approx(best(instance))
        assert_in_range(answer.difference, best(changed) - best(instance))
        assert not {"inf", "nan"} & set(f"{words.verdict(answer)} {words.grounds(answer)}".split())
        assert (answer.after is None) == bool(answer.no_plan) == (best(changed) == -math.inf)
        if answer.after is None:
            continue
        new = answer.after.contributions
        assert value_by_hand(changed, new) == pytest.approx(best(changed))
        plans = all_plans(changed)
        # A task that need no longer be served is left out rather than served at a loss.
        left_out = instance.must_serve & ~changed.must_serve & ~new.any(axis=(0, 2))
        plans = plans[~plans[:, :, left_out].any(axis=(1, 2, 3))]
        nearer = plans[np.abs(plans - old).sum(axis=(1, 2, 3)) < np.abs(new - old).sum() - 1e-9]
        assert all(value_or_nothing(changed, plan) < best(changed) - 1e-9 for plan in nearer)


@pytest.mark.parametrize("seed", possible(range(30, 50)))
def test_overlap_and_rankings_agree_with_brute_force(seed):
    instance = ruled_instance(seed)

    overlap = overlap_worth(instance, **GOOD)

    alone = overlap.after and value_by_hand(instance, overlap.after.contributions, disjoint=True)
    assert (-math.inf if alone is None else alone) == pytest.approx(best(instance, disjoint=True))
    for rank, changed in rankings(instance, **GOOD):
        assert rank.value == pytest.approx(best(changed))
        assert rank.difference.amount == pytest.approx(best(changed) - best(instance))
        assert_in_range(rank.difference, best(changed) - best(instance))


@pytest.mark.parametrize("seed", possible(range(55, 70)))
def test_ranges_and_proofs_hold_however_poor_the_search(seed):
    instance = ruled_instance(seed)
    start = worst_plan(instance)
    for change, changed in scenarios(instance):
        answer = what_if(start, **change, **POOR)
        assert_in_range(answer.difference, best(changed) - best(instance))
    for rank, changed in rankings(start, **POOR):
        assert_in_range(rank.difference, best(changed) - best(instance))


@pytest.mark.parametrize("seed", possible(range(80, 82)))
def test_exact_proves_each_figure_and_each_verdict_of_no_plan(seed):
    instance = ruled_instance(seed)
    for rank, changed in rankings(worst_plan(instance), **POOR, prove=60):
        assert rank.difference.proved
        assert rank.difference.amount == pytest.approx(best(changed) - best(instance))
        assert bool(rank.conflict) == (best(changed) == -math.inf)


def test_a_change_said_not_to_help_or_not_to_hurt_does_not():
    claims = 0
    for seed in range(30):
        instance = ruled_instance(seed)
        for rule in rules_of(instance):
            looser = without_rule(instance, rule)
            assert not Change(dropped=(rule,)).can_hurt(instance, looser)
            if not Change(dropped=(rule,)).can_help(instance, looser):
                claims += 1
                assert best(looser) == pytest.approx(best(instance))
    assert claims > 10


def test_no_question_is_answered_for_a_problem_without_a_plan():
    impossible = [seed for seed in range(15) if best(ruled_instance(seed)) == -math.inf]
    assert impossible
    for seed, ask in product(impossible, (what_if, rank_agents, rank_rules)):
        with pytest.raises(NoPlanError, match="needs a plan for the problem as it stands"):
            ask(ruled_instance(seed), **GOOD)
