from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, Solution
from ocsg.analysis.what_if import overlap_worth, rank_agents, rank_resources, what_if, words
from ocsg.analysis.what_if.worth import Difference
from ocsg.model.aim import LEAST_COST, MOST_VALUE


@pytest.fixture
def best(two_sites):
    plan = np.array([[[5, 0], [0, 0]], [[0, 0], [3, 4]], [[2, 2], [0, 0]]])
    return Solution(instance=two_sites, contributions=plan, solver="exact", proved_optimal=True)


def test_a_scenario_worked_by_hand(best):
    answer = what_if(best, reward={"Dam": 70})

    assert words.question(answer) == "What if Dam pays 70 instead of 60?"
    assert words.verdict(answer) == "The value rises by 10 (12.7%), from 79 to 89."
    assert "rises by at least 10" in words.verdict(what_if(best, reward={"Dam": 70}, prove=0))
    assert words.moves(answer) == {"Dam": "Same team and amounts. Its value goes from 41 to 51."}
    assert words.base_note(answer) == ""
    assert answer.table().iloc[0].tolist() == ["Value", 79, 89, 10]


def test_a_change_that_costs_a_proved_plan_nothing_is_proved_without_more_work():
    instance = Instance(capacity=[[3], [1]], demand=[[3]], reward=[9], communication=1)

    answer = what_if(instance, without="A2")

    assert words.verdict(answer) == "The value stays at 6."
    assert words.certainty(answer).startswith("Proved.")
    assert words.moves(answer) == {}


def test_an_estimate_says_so_and_gives_its_range(two_sites):
    answer = what_if(two_sites, communication=2, prove=0)

    assert words.certainty(answer).startswith("Estimate.")
    assert words.certainty(answer).endswith(f"{words.span(answer.difference)}.")


def test_a_search_too_short_for_the_problem_is_owned_up_to(two_sites):
    assert "rough guide" in words.certainty(rank_agents(two_sites, iterations=100))
    assert words.caution(rank_agents(two_sites)) == ""


def test_overlap_compares_value_tasks_and_idle_resources():
    answer = overlap_worth(Instance(capacity=[[6]], demand=[[3], [2]], reward=[13, 7]))
    table = answer.table().set_index("figure")

    assert words.verdict(answer) == (
        "Overlap is worth 5. With one task per agent the value falls from 15 to 10, with 1 task "
        "served instead of 2."
    )
    assert words.moves(answer) == {"T2": "No longer served. It was worth 5."}
    assert table.loc["Idle R1"].tolist() == [1, 3, 2]


def test_a_beaten_plan_of_the_paper_is_mentioned(two_sites):
    nothing = Solution(instance=two_sites, contributions=np.zeros((3, 2, 2), int), solver="de")

    note = words.base_note(what_if(nothing, without="East"))

    assert "as it stands: 79, where the paper's algorithm reached 0" in note


def test_rankings_name_their_leaders():
    instance = Instance(capacity=[[4, 0], [0, 9], [0, 0]], demand=[[4, 1], [1, 1]], reward=[25, 12])

    assert words.verdict(rank_agents(instance)).startswith("Losing any one of A1 and A2 hurts most")
    assert words.verdict(rank_agents(instance, prove=0)) == (
        "Losing any one of A1 and A2 seems to hurt most: the value falls by at least 20 (100%). "
        "Losing A3 costs nothing."
    )
    assert words.verdict(rank_resources(instance, prove=0)) == (
        "The bottleneck is R1: 25% more of it adds at most 10."
    )


@pytest.mark.parametrize(
    ("least", "most", "aim", "told"),
    [
        (-121, -38, MOST_VALUE, "a fall of between 38 and 121"),
        (-121, -38, LEAST_COST, "a rise of between 38 and 121"),
        (-121, 0, MOST_VALUE, "a fall of at most 121"),
        (-5, 7.5, MOST_VALUE, "between a fall of 5.00 and a rise of 7.50"),
    ],
)
def test_a_range_is_told_in_the_sizes_that_a_verdict_uses(least, most, aim, told):
    assert words.span(Difference(least, least, most), aim) == told


@pytest.mark.parametrize(
    ("first", "second", "told"),
    [
        ((-30, -30, -30), (-9, -9, -9), "hurts most: the value falls by 30 "),
        ((-30, -30, -20), (-9, -15, 0), "hurts most: the value falls by at most 30 "),
        ((-30, -30, -10), (-9, -15, 0), "seems to hurt most: the value falls by at most 30 "),
        ((-30, -40, -30), (-9, -9, -9), "hurts most: the value falls by at least 30 "),
        ((-30, -40, -5), (-9, -9, -9), "seems to hurt most: the value falls by about 30 "),
    ],
)
def test_a_verdict_claims_no_more_than_the_ranges_do(best, first, second, told):
    ranking = rank_agents(best, iterations=1)
    ranks = tuple(
        replace(rank, name=name, difference=Difference(*figures))
        for rank, name, figures in zip(ranking.ranks, "AB", (first, second), strict=False)
    )
    assert words.verdict(replace(ranking, ranks=ranks, asked=2)).startswith(f"Losing A {told}")


def test_an_unfinished_answer_does_not_speak_as_a_finished_one(best):
    ranking = rank_agents(best, iterations=1)
    partial = replace(ranking, ranks=ranking.ranks[-1:], finished=False)
    scenario = replace(what_if(best, reward={"Dam": 70}, prove=0), finished=False)

    assert words.verdict(partial) == "No ranking yet: only 1 of the 3 agents has been tried."
    sure = replace(partial, ranks=(replace(partial.ranks[0], difference=Difference(-5, -5, -5)),))
    assert words.certainty(sure).endswith("the largest may be among those not yet tried.")
    assert words.verdict(scenario).startswith("So far: ")
    assert words.standing(partial) == words.standing(scenario) == "Unfinished"


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            {"capacity": [[8]], "demand": [[5], [5]], "reward": [20, 10]},
            "The plan leaves 3 R1 unused, but that is too little: it takes another 2 R1 to serve "
            "T2 as well.",
        ),
        (
            {"capacity": [[4], [4]], "demand": [[5]], "reward": [40], "unit_cost": [[1], [6]]},
            "The plan leaves 3 R1 unused, but in the wrong hands: A1 would have to hold more to "
            "lower the resource cost.",
        ),
        ({"capacity": [[4]], "demand": [[4], [1]], "reward": [20, 5]}, ""),
    ],
)
def test_a_bottleneck_with_units_left_over_says_why(problem, reason):
    ranking = rank_resources(Instance(**problem))

    assert words.verdict(ranking).startswith("The bottleneck is R1")
    assert words.reasons(ranking) == reason
