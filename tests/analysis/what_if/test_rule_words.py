"""Answers under rules, on a problem that can be worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from ocsg import (
    InputError,
    Instance,
    Rule,
    Solution,
    generate,
    rank_agents,
    rank_resources,
    rank_rules,
    what_if,
)
from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.rule_groups import MOST_ROWS, group_in_words, rule_groups
from ocsg.model.rules import rules_of
from tests.support.what_if import three_depots

NEAR_NOT_FORD = Rule("allowed", False, "Near", "Ford")


def test_a_new_rule_has_a_price_and_moves_only_what_it_must():
    answer = what_if(three_depots(), added=Rule("allowed", False, "Near", "Mill"))

    assert words.question(answer) == "What if Near may not serve Mill?"
    assert words.verdict(answer) == "The total cost rises by 3.00 (26.1%), from 11.50 to 14.50."
    assert words.moves(answer) == {
        "Mill": "Out: Near. In: Far. Reassigned: 1.5 Sand. Its cost goes from 1.50 to 4.50."
    }
    assert words.before_and_after(answer)[0] == ["Total cost", "11.50", "14.50", "+3.00"]
    assert words.outcome(answer) == "Total cost +3.00"


def test_no_plan_is_an_answer_that_names_the_rules_in_conflict():
    rule = Rule("allowed", False, "Dear", "Ford")

    answer = what_if(three_depots(), added=rule, prove=60)

    assert words.verdict(answer) == "Then there is no valid plan."
    assert answer.after is None
    assert answer.no_plan.proved
    assert rule in answer.no_plan.rules
    assert answer.table()["after"].isna().all()


def test_an_agent_without_whom_there_is_no_plan_ranks_first_and_has_no_figure():
    ranking = rank_agents(three_depots(), prove=60)

    assert words.verdict(ranking) == (
        "Without Dear there is no valid plan. Of the others, losing Near hurts most: the total "
        "cost rises by 3.00 (26.1%). Losing Far costs nothing."
    )
    assert words.figures(ranking)["Total cost then"] == ["No valid plan", "14.50", "11.50"]
    assert ranking.table()["has_plan"].tolist() == [False, True, True]


def test_a_lost_agent_takes_its_pins_along_but_their_task_must_still_be_served():
    pin = {"agent": "A2", "task": "T1", "at_least": [1]}
    instance = Instance(capacity=[[1], [1]], demand=[[1]], unit_cost=[[2], [5]], pins=[pin])

    answer = what_if(instance, without="A2")

    assert words.verdict(answer) == "The total cost falls by 3 (60%), from 5 to 2."
    assert "its pins go too" in words.assumptions(answer)
    assert words.verdict(rank_agents(instance)).endswith("Losing A2 even helps.")


def test_rules_are_ranked_by_what_dropping_them_gains():
    ranking = rank_rules(three_depots(), prove=60)

    assert {rank.name: rank.difference.amount for rank in ranking.ranks} == {
        "Ford must be served": 10,
        "Near may not serve Ford": 8,
        "Far may not serve Ford": 4,
        "Mill must be served": 1.5,
        "Near joins at most 2 tasks": 0,
    }
    assert words.verdict(ranking) == (
        "The dearest rule is that Ford must be served: without it the total cost falls by 10.00 "
        "(87%). 1 rule is free."
    )
    assert words.free_rules(ranking) == {"1 rule is free, proved": ["Near joins at most 2 tasks"]}


def test_a_task_that_need_no_longer_be_served_is_not_served_at_a_loss():
    answer = what_if(three_depots(), dropped=Rule("required", True, task="Ford"))

    assert words.moves(answer) == {"Ford": "No longer served. It cost 10.00."}


def test_a_negative_value_is_given_no_percentage():
    answer = what_if(replace(three_depots(), reward=[1, 0]), dropped=NEAR_NOT_FORD)

    assert words.verdict(answer) == "The value rises by 8.00, from -10.50 to -2.50."


def test_more_supply_comes_in_the_resource_s_own_steps_and_raises_totals():
    instance = Instance(
        capacity=[[0.5, 1], [1, 2]], demand=[[2, 1]], reward=[9], total=[1.5, np.inf]
    )

    changed = Change(supply={"R1": 1.25, "R2": 1.25}).applied_to(instance)

    assert changed.capacity.tolist() == [[0.5, 1], [1.5, 3]]
    assert Change(supply={"R1": 2}).applied_to(instance).total.tolist() == [2, np.inf]
    assert Change(supply={"R1": 0.5}).applied_to(instance).total.tolist() == [1.5, np.inf]
    assert words.verdict(rank_resources(instance)).startswith("The bottleneck is R1")


def test_a_plan_in_halves_is_carried_over_to_a_problem_in_whole_units():
    halves = Instance(capacity=[[1], [1], [0.5]], demand=[[1], [1]], reward=[5, 5])
    plan = Solution(instance=halves, contributions=[[[0.5]] * 2, [[0.5]] * 2, [[0]] * 2])

    answer = what_if(plan, without="A3", iterations=1)

    assert answer.after.contributions.dtype.kind == "i"
    assert words.verdict(answer) == "The value stays at 8.00."


def test_hundreds_of_rules_make_few_groups_that_hold_each_rule_once():
    allowed = np.random.default_rng(0).random((60, 12)) < 0.5
    instance = replace(generate(60, 12, 2), allowed=allowed, max_tasks=3, required=np.eye(12)[0])

    groups = rule_groups(instance)

    names = [group_in_words(group, instance) for group in groups]
    assert len(groups) == 14 <= MOST_ROWS
    assert sorted(map(repr, sum(groups, ()))) == sorted(map(repr, rules_of(instance)))
    assert {"T1 must be served", "All 60 task limits"} < set(names)
    assert f"The {(~allowed[:, 2]).sum()} forbidden pairs of T3" in names
    assert len(rule_groups(instance, about="T3")) == (~allowed[:, 2]).sum()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"added": "Near"}, "is not a Rule"),
        ({"added": Rule("allowed", False, "Nea", "Mill")}, "no agent 'Nea'. Did you mean 'Near'"),
        ({"added": Rule("allowed", True, "Near", "Ford")}, "must be False"),
        ({"added": Rule("pins", (1, 2), "Near", "Mill")}, "an amount per resource"),
        ({"added": Rule("max_tasks", -1, "Near")}, "a number, 0 or more"),
        ({"added": Rule("max_tasks", 1.5, "Near")}, "not a whole number"),
        ({"dropped": Rule("total", 3, "Far")}, "no rule that Far gives at most 3 in total"),
    ],
)
def test_an_unsound_rule_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        what_if(three_depots(), **arguments)


def test_there_must_be_rules_to_rank(two_sites):
    with pytest.raises(InputError, match="no rules to rank"):
        rank_rules(two_sites)
    with pytest.raises(InputError, match="No rule names 'Dear'"):
        rank_rules(three_depots(), about="Dear")
    with pytest.raises(InputError, match="Did you mean 'Mill'"):
        rank_rules(three_depots(), about="Mil")
