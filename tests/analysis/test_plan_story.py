from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, Solution
from ocsg.analysis.plan_story import explain

DAM = [[4, 0], [3, 2], [0, 0]]
TOWN = [[1, 0], [0, 2], [2, 2]]
NOBODY = [[0, 0]] * 3


def plan(instance, *coalitions, **facts):
    return Solution(instance=instance, contributions=np.stack(coalitions, axis=1), **facts)


def test_the_story_of_a_plan_worked_by_hand(two_sites):
    story = explain(plan(two_sites, DAM, TOWN))

    assert story.summary == (
        "The plan serves every task and is worth 72: 105 in rewards, less 21 for resources and 12 "
        "for communication.",
        "On more than one task: North and South.",
        "Left over: 1 Crew and 1 Pumps.",
    )
    assert story.served["Dam"] == (
        "North and South work together. It pays 60 and costs 15, which leaves 45."
    )
    assert story.unserved == {}
    assert "\nTown: North, South and East work together." in str(story)


def test_a_loss_is_named_and_counted_as_zero(two_sites):
    story = explain(plan(replace(two_sites, reward=[60, 10]), DAM, TOWN))

    assert "worth 45" in story.summary[0]
    assert "the loss on 1 task counted as 0" in story.summary[0]
    assert story.served["Town"].endswith("costs 18: a loss of 8, which counts as 0.")


@pytest.mark.parametrize(
    ("demand", "reward", "reason"),
    [
        ([3, 9], 45, "it needs 2 Pumps more than all the agents together hold"),
        ([6, 4], 45, "what is left over falls short by 2 Crew."),
        ([2, 2], 3, "East could serve it from what is left over, at a cost of 4 against a reward"),
        ([2, 2], 3, "of 3: that would not pay."),
        ([2, 2], 45, "this plan misses a gain of 41."),
    ],
)
def test_why_a_task_is_unserved(two_sites, demand, reward, reason):
    instance = replace(two_sites, demand=[[7, 2], demand], reward=[60, reward])

    assert reason in explain(plan(instance, DAM, NOBODY)).unserved["Town"]


def test_a_plan_without_overlap_is_not_blamed_for_what_only_overlap_could_serve(two_sites):
    story = explain(plan(two_sites, DAM, NOBODY, settings={"disjoint": True}))

    assert story.unserved["Town"].endswith("only if an agent may work on more than one task.")
    assert story.summary[1] == "On more than one task: nobody. Taking no part: East."


def test_a_task_that_needs_nothing():
    instance = Instance(capacity=[[0]], demand=[[0]], reward=[5])

    story = explain(plan(instance, [[0]]))

    assert story.served == {"T1": "It needs nothing, and earns 5."}
    assert story.summary[1:] == ("No agent takes part.", "Nothing is left over.")


def test_a_least_cost_plan_is_told_in_costs(two_sites):
    instance = replace(two_sites, reward=0, required=True, fixed_cost=[4, 0, 1], communication=0)

    story = explain(plan(instance, DAM, TOWN))

    assert story.summary[0] == (
        "The plan serves every task at a total cost of 26: 21 for resources and 5 for using agents "
        "at all."
    )
    assert story.summary[-1] == "Rules in force: Dam must be served; Town must be served."
    assert story.served["Town"].endswith("It must be served, and costs 8.")


def test_a_loss_on_a_required_task_counts_in_full(two_sites):
    story = explain(plan(replace(two_sites, reward=[60, 10], required=[0, 1]), DAM, TOWN))

    assert "worth 37" in story.summary[0]
    assert "counted as 0" not in story.summary[0]
    assert "a loss of 8, which counts in full" in story.served["Town"]


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        # After Dam, North has 2 Crew and 1 Pumps left, South 2 Pumps, and East 2 and 2.
        ({"allowed": [[1, 1], [1, 0], [1, 0]]}, "3 Pumps more than the agents that may serve it"),
        ({"allowed": [[1, 1], [1, 1], [1, 0]]}, "may serve it falls short by 1 Crew and 1 Pumps."),
        ({"max_tasks": [1, 2, 2]}, "may join another task falls short by 1 Crew."),
        ({"total": [4, 7, 4]}, "within the totals of the agents free to serve it falls short by 1"),
        ({"total": [5, 6, 3]}, "no team was found"),
        ({"max_members": [2, 0]}, "by any plan: it may have at most 0 members"),
        ({"max_members": [2, 2]}, "no team was found"),
    ],
)
def test_the_rule_that_keeps_a_task_unserved_is_named(two_sites, rules, reason):
    assert reason in explain(plan(replace(two_sites, **rules), DAM, NOBODY)).unserved["Town"]


def test_decimal_leftovers_make_a_team():
    instance = Instance(capacity=[[0.3]], demand=[[0.1], [0.2]], reward=[5, 5], unit_cost=10)

    story = explain(plan(instance, [[0.1]], [[0]]))

    assert story.summary[2] == "Left over: 0.2 R1."
    assert story.unserved["T2"].endswith("this plan misses a gain of 3.")
