from dataclasses import replace

import pandas as pd
import pytest

from ocsg import InputError, InputWarning, Instance, solve

HELD = pd.DataFrame({"Cooks": [4, 0], "Vans": [0, 1]}, index=["Ann", "Bo"])
NEEDED = pd.DataFrame({"Vans": [1, 0], "Cooks": [3, 1]}, index=["Fair", "Gala"])
REWARD = pd.Series({"Gala": 5, "Fair": 20})


def test_every_argument_is_lined_up_by_label():
    instance = Instance(
        capacity=HELD,
        demand=NEEDED,
        reward=REWARD,
        unit_cost=pd.DataFrame({"Vans": [4, 3], "Cooks": [2, 1]}, index=["Bo", "Ann"]),
        communication=pd.DataFrame({"Ann": [2, 0], "Bo": [0, 2]}, index=["Bo", "Ann"]),
    )
    assert instance == Instance(
        agents=["Ann", "Bo"],
        tasks=["Fair", "Gala"],
        resources=["Cooks", "Vans"],
        capacity=[[4, 0], [0, 1]],
        demand=[[3, 1], [1, 0]],
        reward=[20, 5],
        unit_cost=[[1, 3], [2, 4]],
        communication=2,
    )
    assert solve(instance, "greedy").value == (20 - 3 - 4 - 2) + (5 - 1)


def test_given_names_set_the_order():
    instance = Instance(capacity=HELD, demand=NEEDED, reward=REWARD, agents=["Bo", "Ann"])
    assert instance.capacity.tolist() == [[0, 1], [4, 0]]
    assert replace(instance, reward=REWARD * 2).reward.tolist() == [40, 10]


def test_names_that_are_all_new_rename_the_labels_with_a_warning():
    with pytest.warns(InputWarning, match="'Market' is 'Fair'"):
        instance = Instance(capacity=HELD, demand=NEEDED, reward=REWARD, tasks=["Market", "Ball"])
    assert (instance.tasks, instance.reward.tolist()) == (("Market", "Ball"), [20, 5])


def test_rows_given_as_series_are_lined_up():
    rows = [pd.Series({"Vans": 1, "Cooks": 3}), pd.Series({"Cooks": 1, "Vans": 0})]
    assert Instance(capacity=HELD, demand=rows, reward=[1, 1]).demand.tolist() == [[3, 1], [1, 0]]


def test_default_labels_go_by_position():
    instance = Instance(capacity=pd.DataFrame([[4, 1]]), demand=NEEDED, reward=pd.Series([7, 8]))
    assert (instance.agents, instance.resources) == (("A1",), ("Vans", "Cooks"))
    assert (instance.capacity.tolist(), instance.reward.tolist()) == ([[4, 1]], [7, 8])


@pytest.mark.parametrize("names", [pd.Series.copy, pd.Series.tolist])
def test_row_numbers_of_a_sorted_table_tie_its_columns_together(names):
    jobs = pd.DataFrame({"Job": ["a", "b", "c"], "Cooks": [1, 2, 3], "Pay": [9, 7, 8]})
    jobs = jobs.sort_values("Pay")[:2]
    instance = Instance(
        capacity=[[5]], demand=jobs[["Cooks"]], reward=jobs.Pay[::-1], tasks=names(jobs.Job)
    )
    assert (instance.tasks, instance.reward.tolist()) == (("b", "c"), [7, 8])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"demand": NEEDED.rename(columns={"Vans": "Van"})}, "only capacity has 'Vans'; only dem"),
        ({"reward": REWARD[:1]}, "demand and reward disagree on the tasks: only demand has 'Fair'"),
        ({"agents": ["Ann", "Cy"]}, "only agents has 'Cy'; only capacity has 'Bo'"),
        ({"reward": pd.concat([REWARD, REWARD[:1]])}, "a label stands twice"),
        ({"demand": NEEDED.set_axis([1, 0]), "reward": pd.Series([1, 2])}, "different orders"),
    ],
)
def test_labels_that_disagree_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        Instance(**{"capacity": HELD, "demand": NEEDED, "reward": REWARD} | changes)
