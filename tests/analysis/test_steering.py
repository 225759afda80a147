from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, NoPlanError, Solution, solve
from ocsg.analysis.steering.replanning import Replanning
from ocsg.analysis.steering.rule_changes import (
    pins_keeping,
    rule_change,
    same_but_for_rules,
    steered,
)
from ocsg.analysis.steering.words import change_in_words, earlier_plan_note, price
from ocsg.model.rules import Rule, rules_of, without_rules
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

WORSE = [[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]]  # Worth 72; the best is 79.
BEST = [[[5, 0], [0, 0]], [[2, 2], [1, 2]], [[0, 0], [2, 2]]]


def step_from(given, problem, prove=30, **options):
    work = Replanning(given, problem, prove, **options)
    for _ in work.slices():
        pass
    return work.result


def test_the_price_is_the_difference_of_the_optima_by_brute_force():
    outcomes = set()
    for seed in range(10):
        instance = ruled_instance(seed, most=(3, 2, 2))
        try:
            given = solve(instance, "greedy")
        except NoPlanError:
            continue
        for agent, task in np.argwhere(given.score.members)[:1]:
            ban = Rule("allowed", False, instance.agents[agent], instance.tasks[task])
            problem = steered(instance, [ban])
            step, best = step_from(given, problem), optimum_by_hand(problem)
            outcomes.add(best is None)
            if best is None:
                assert step.no_plan.proved, seed
                assert ban in step.no_plan.rules, seed
            else:
                assert value_by_hand(problem, step.plan.contributions) == pytest.approx(best), seed
                assert step.answer.difference.amount == pytest.approx(
                    best - optimum_by_hand(instance)
                )
    assert outcomes == {True, False}


def test_a_rule_is_not_credited_with_better_planning(two_sites):
    given = Solution(instance=two_sites, contributions=WORSE)
    step = step_from(given, steered(two_sites, [Rule("allowed", False, "North", "Town")]))
    assert price(step) == "The rule costs nothing: the best value stays 79."
    assert "(value 72) was not the best" in earlier_plan_note(step)
    assert "difference of 7 comes from better planning" in earlier_plan_note(step)


def test_a_kept_coalition_stays_and_lifting_it_gains_what_it_cost(two_sites):
    given = Solution(instance=two_sites, contributions=WORSE)
    pins = pins_keeping(given, 1)
    kept = step_from(given, steered(two_sites, pins))
    assert kept.plan.contributions[:, 1].tolist() == [[1, 0], [0, 2], [2, 2]]
    assert price(kept) == "The rules cost 7: the best value goes from 79 to 72."
    lifted = step_from(kept.plan, without_rules(kept.problem, pins))
    assert price(lifted) == "Lifting the rules gains 7: the best value goes from 72 to 79."
    assert earlier_plan_note(lifted) == ""


def test_a_least_cost_price_is_told_in_costs():
    depots = Instance(capacity=[[5], [5]], demand=[[2]], required=True, unit_cost=[[1], [4]])
    given = Solution(instance=depots, contributions=[[[2]], [[0]]])
    step = step_from(given, steered(depots, [Rule("allowed", False, "A1", "T1")]))
    assert price(step) == "The rule costs 6: the best total cost goes from 2 to 8."


def test_an_unproved_price_says_so(two_sites):
    given = Solution(instance=two_sites, contributions=BEST)
    step = step_from(given, steered(two_sites, [Rule("allowed", False, "South", "Town")]), prove=0)
    assert price(step).startswith("The rule costs about ")


def test_among_equal_plans_only_what_must_move_does():
    instance = Instance(capacity=[[1]] * 5, demand=[[1]] * 3, reward=9)
    plan = np.zeros(instance.shape, int)
    plan[[4, 2, 3], [0, 1, 2]] = 1
    given = Solution(instance=instance, contributions=plan)
    step = step_from(given, steered(instance, [Rule("allowed", False, "A5", "T1")]))
    assert np.abs(step.plan.contributions - plan).sum() == 2


def test_a_plan_without_overlap_stays_so(two_sites):
    two_sites = replace(two_sites, capacity=[[9, 5], [3, 2], [0, 0]])
    given = solve(two_sites, "exact", disjoint=True)
    town = steered(two_sites, [Rule("required", True, task="Town")])
    step = step_from(given, town, disjoint=True)
    assert (step.plan.instance, step.plan.guarantee) == (town, "proved optimal without overlap")
    assert value_by_hand(town, step.plan.contributions, True) == optimum_by_hand(town, True)
    both = step_from(given, replace(two_sites, required=True), disjoint=True).no_plan
    assert (both.proved, both.disjoint) == (True, True)
    assert {rule.kind for rule in both.rules} == {"required"}


def test_a_pin_takes_the_place_of_a_ban(two_sites):
    banned = steered(two_sites, [Rule("allowed", False, "East", "Dam")])
    pinned = steered(banned, [Rule("pins", (1, 0), "East", "Dam")])
    assert len(rules_of(pinned)) == 1
    assert change_in_words(rule_change(banned, pinned), pinned) == (
        "New rule: East gives Dam at least 1 Crew. Lifted: East may not serve Dam."
    )
    assert same_but_for_rules(two_sites, pinned)
    assert not same_but_for_rules(two_sites, replace(pinned, joining_cost=1))
