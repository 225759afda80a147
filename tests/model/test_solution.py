from dataclasses import replace

import numpy as np
import pytest

from ocsg import InputError, Solution
from ocsg.model.phrases import number

PLAN = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])


def test_accounts_match_a_hand_calculation(two_sites):
    table = Solution(instance=two_sites, contributions=PLAN).coalition_table()
    assert table.resource_cost.tolist() == [4 * 2 + 3 + 2, 2 + 2 + 2 + 2]
    assert table.communication_cost.tolist() == [2, 2 + 5 + 3]
    assert table.value.tolist() == [45, 27]
    assert table.members.tolist() == [["North", "South"], ["North", "South", "East"]]


def test_a_loss_counts_as_zero_and_stays_visible(two_sites):
    solution = Solution(instance=replace(two_sites, reward=[60, 10]), contributions=PLAN)
    assert solution.score.net.tolist() == [45, -8]
    assert solution.value == 45


def test_an_unserved_task_earns_nothing_and_one_without_demand_its_reward(two_sites):
    instance = replace(two_sites, demand=[[7, 2], [0, 0]])
    solution = Solution(instance=instance, contributions=PLAN * 0)
    assert solution.score.served.tolist() == [False, True]
    assert solution.value == 45


def test_tables_add_up(two_sites):
    solution = Solution(instance=two_sites, contributions=PLAN)
    assert solution.allocation_table().iloc[0].tolist() == ["Dam", "North", "Crew", 4, 8]
    assert solution.allocation_table().cost.sum() == 21
    assert solution.agent_table().left.tolist() == [1, 1, 0, 0, 0, 0]


def test_a_broken_plan_is_refused_by_name(two_sites):
    plan = PLAN.copy()
    plan[1, 0, 0] = 4
    with pytest.raises(InputError) as refusal:
        Solution(instance=two_sites, contributions=plan)
    assert refusal.value.problems == (
        "Agent 'South' gives 4 'Crew' but holds 3.",
        "Task 'Dam' gets 8 'Crew' but needs exactly 7.",
    )


def test_the_guarantee_never_promises_more_than_the_bound(two_sites):
    solution = Solution(instance=two_sites, contributions=PLAN, bound=73)
    assert solution.guarantee == "within 1.37% of the best possible"  # 1/73 is 1.3699%.
    assert replace(solution, bound=72.000001).guarantee == "within 0.01% of the best possible"
    apart = replace(solution, proved_optimal=True, settings={"disjoint": True})
    assert apart.guarantee == "proved optimal without overlap"
    assert replace(solution, bound=None).guarantee == ""


@pytest.mark.parametrize(
    ("value", "text"),
    [(1200, "1,200"), (0.0, "0"), (-0.0, "0"), (8706.1, "8,706.1"), (2e-6, "2e-06")],
)
def test_numbers_in_sentences(value, text):
    assert number(value) == text
