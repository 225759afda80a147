from dataclasses import replace

import pytest

from ocsg import InputError, Instance


def test_defaults():
    instance = Instance(capacity=[[1, 2], [3, 4]], demand=[[1, 1]], reward=[5])
    assert (instance.agents, instance.tasks, instance.resources) == (
        ("A1", "A2"),
        ("T1",),
        ("R1", "R2"),
    )
    assert instance.unit_cost.tolist() == [[1, 1], [1, 1]]
    assert not instance.communication.any()


def test_all_faults_are_reported_at_once_by_name(two_sites):
    with pytest.raises(InputError) as refusal:
        replace(
            two_sites,
            tasks=("Dam", "Dam"),
            capacity=[[6, 1], [-3, 4], [2, 2e9]],
            demand=[[7, -2.5], [3, 4]],
            reward=[float("nan"), 45],
            communication=[[0, 2, 5], [9, 0, 3], [5, 3, 0]],
        )
    assert refusal.value.problems == (
        "2 tasks are named 'Dam'; names must be unique.",
        "Agent 'South', capacity of 'Crew': -3 is negative.",
        "Agent 'East', capacity of 'Pumps': 2000000000 is past the limit of 1,000,000,000.",
        "Task 'Dam', demand for 'Pumps': -2.5 is negative.",
        "Task 'Dam', reward: a number is missing.",
        "Communication between 'North' and 'South' is 2 one way and 9 the other; "
        "a pair has one cost.",
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"capacity": [[1, 2], [3]]}, "rows of equal length"),
        ({"demand": [[1], [2]]}, "demand has shape"),
        ({"tasks": ("Dam", "x" * 1001)}, "1,001 characters"),
        ({"agents": ("One",)}, "1 names for 3 agents"),
        ({"agents": ("a", " ", "c")}, "Agent 2 has an empty name"),
        ({"capacity": [[1, 1]] * 1001}, "the limit is 1,000"),
    ],
)
def test_a_wrong_shape_is_refused(two_sites, change, words):
    with pytest.raises(InputError, match=words):
        replace(two_sites, **change)


def test_equality_ignores_the_title_but_not_a_number(two_sites):
    assert replace(two_sites, name="Other") == two_sites
    assert replace(two_sites, reward=[60, 46]) != two_sites


def test_it_cannot_be_changed_in_place(two_sites):
    with pytest.raises(ValueError, match="read-only"):
        two_sites.capacity[0, 0] = 9
