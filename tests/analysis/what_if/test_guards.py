"""What must hold even when search is far from the optimum."""

from dataclasses import replace

import numpy as np
import pytest

from ocsg import InputError, Instance, Solution, generate, solve
from ocsg.analysis.what_if import overlap_worth, rank_agents, rank_resources, what_if, words
from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import RankingInquiry

NOISY = {"iterations": 30}


@pytest.fixture(params=range(3))
def poor_plan(request):
    instance = generate(6, 3, 2, supply=0.9 + 0.2 * request.param, seed=request.param)
    return solve(instance, generations=1)


def test_a_worse_situation_is_never_worth_more(poor_plan):
    answers = [
        what_if(poor_plan, without="A1", **NOISY),
        what_if(poor_plan, supply={"R1": 0.99}, **NOISY),
        what_if(poor_plan, communication=1.01, **NOISY),
        what_if(poor_plan, reward={"T1": poor_plan.instance.reward[0] - 1}, **NOISY),
        overlap_worth(poor_plan, **NOISY),
    ]
    ranking = rank_agents(poor_plan, **NOISY)

    assert all(a.after.value <= a.before.value >= poor_plan.value for a in answers)
    assert max(rank.value for rank in ranking.ranks) <= ranking.before.value


def test_a_better_situation_is_never_worth_less(poor_plan):
    richer = what_if(poor_plan, supply={"R1": 1.01}, **NOISY)
    dearer = what_if(poor_plan, reward={"T1": poor_plan.instance.reward[0] + 1}, **NOISY)
    ranking = rank_resources(poor_plan, factor=1.01, **NOISY)

    assert richer.difference.amount >= 0
    assert 0 <= dearer.difference.amount <= 1
    assert min(rank.value for rank in ranking.ranks) >= ranking.before.value


def test_a_stopped_ranking_keeps_its_guards_and_says_what_it_lacks(poor_plan):
    inquiry = RankingInquiry(poor_plan, "agents", **NOISY)
    slices = inquiry.slices()
    while not inquiry.result or len(inquiry.result.ranks) < 3:
        next(slices)
    slices.close()

    assert not inquiry.result.finished
    assert words.coverage(inquiry.result).endswith("only 3 of the 6 agents have been tried.")
    assert all(rank.value <= inquiry.result.before.value for rank in inquiry.result.ranks)


def test_the_same_question_gets_the_same_answer(poor_plan):
    first, second = (what_if(poor_plan, without="A2", seed=7, **NOISY) for _ in range(2))

    assert np.array_equal(first.after.contributions, second.after.contributions)


def test_a_proof_without_overlap_is_no_proof_with_it():
    instance = Instance(capacity=[[2]], demand=[[1], [1]], reward=[10, 10])
    alone = Solution(
        instance=instance,
        contributions=[[[1], [0]]],
        settings={"disjoint": True},
        bound=9,
        proved_optimal=True,
    )

    answer = overlap_worth(alone)

    assert (answer.before.value, answer.after.value) == (18, 9)


@pytest.mark.parametrize("agents", [4, 60])
def test_a_reshuffle_that_gains_nothing_is_undone(agents):
    """Alike agents in pairs, two tasks a pair: one plan is as good as another."""
    instance = Instance(
        capacity=[[10]] * agents,
        demand=[[8], [12]] * (agents // 2),
        reward=[50] * agents,
        communication=1,
    )
    old = np.zeros(instance.shape, dtype=np.int64)
    for first in range(0, agents, 2):
        old[first : first + 2, first : first + 2, 0] = [[8, 2], [0, 10]]
    swapped = old.copy()
    swapped[[0, 2]] = old[[2, 0]]
    case = Case(instance, Change())
    case.offer(swapped, swapped)

    list(case.move_towards(old))

    assert np.array_equal(case.plan, old)


def test_only_the_task_that_lost_its_agent_changes():
    """Any of the alike agents would do, so the others have no reason to move."""
    instance = Instance(capacity=[[5]] * 14, demand=[[5]] * 12, reward=[20] * 12)
    old = 5 * np.eye(14, 12, dtype=np.int64)[:, :, None]
    case = Case(instance, Change(without=("A1",)))
    case.offer(np.roll(old, 1, axis=0), old)

    list(case.move_towards(old))

    assert np.flatnonzero((case.plan != old).any(axis=(0, 2))).tolist() == [0]


def test_amounts_go_back_even_in_teams_too_large_to_plan_again():
    instance = Instance(capacity=[[4]] * 50, demand=[[100]] * 2, reward=[500, 500])
    old = np.full(instance.shape, 2)
    shifted = old + np.tile([[[1], [-1]], [[-1], [1]]], (25, 1, 1))
    case = Case(instance, Change())
    case.offer(shifted, shifted)

    list(case.move_towards(old))

    assert np.array_equal(case.plan, old)


@pytest.mark.parametrize(
    ("factor", "holdings"), [(0, [0, 0, 0]), (0.5, [3, 1, 1]), (1.01, [7, 3, 2]), (2, [12, 6, 4])]
)
def test_supply_changes_in_proportion_and_by_a_unit_at_least(two_sites, factor, holdings):
    changed = Change(supply={"Crew": factor}).applied_to(two_sites)

    assert changed.capacity.T.tolist() == [holdings, [1, 4, 2]]


def test_changed_costs_stay_short_decimals(two_sites):
    assert Change(communication=1.1).applied_to(two_sites).communication[1, 2] == 3.3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"without": "Nort"}, "There is no agent 'Nort'. Did you mean 'North'"),
        ({"without": ["North", 3]}, "There is no agent 3"),
        ({"supply": {"Crew": -1}}, "The factor on 'Crew': -1 is not a number"),
        ({"supply": 2}, "supply must be a dictionary"),
        ({"reward": {"Dam": float("nan")}}, "The reward of 'Dam': nan"),
        ({"communication": "2"}, "The factor on communication"),
        ({"communication": 1e30}, "past the limit"),
        ({"iterations": 0}, "iterations: 0"),
        ({"prove": -1}, "prove: -1"),
        ({"seed": -1}, "seed: -1"),
    ],
)
def test_a_bad_question_is_refused_by_name(two_sites, arguments, message):
    with pytest.raises(InputError, match=message):
        what_if(two_sites, **arguments)


def test_a_resource_that_nobody_holds_is_named(two_sites):
    ranking = rank_resources(replace(two_sites, capacity=[[6, 0], [3, 0], [2, 0]]))

    assert "Nobody holds any Pumps" in words.verdict(ranking)
