import json
from dataclasses import replace

import numpy as np
import pytest

from ocsg.files.json.instance import instance_to_data, instance_to_json
from tests.support.files import HARVEST, RULED, changed, harvest_data, opened, refusal, ruled_data
from tests.support.ruled import ruled_instance


def test_random_mixes_of_rules_read_back_the_same():
    for seed in range(150):
        reading = opened(instance_to_json(instance := ruled_instance(seed)))
        assert (reading.instance, reading.warnings) == (instance, ())


@pytest.mark.parametrize(
    ("change", "version"),
    [
        ({"required": False, "allowed": np.ones((3, 2)), "total": np.inf}, 1),
        ({"capacity": HARVEST.capacity * 1.0}, 1),
        ({"capacity": HARVEST.capacity / 2}, 2),
        ({"joining_cost": 1}, 2),
    ],
)
def test_the_version_is_the_oldest_that_holds_the_problem(change, version):
    assert instance_to_data(replace(HARVEST, **change))["version"] == version


def test_a_rule_is_written_only_where_it_applies_and_a_row_is_a_line():
    text = instance_to_json(RULED)
    assert '{"name": "Birch", "capacity": [4.5, 0], "unit_cost": 1, "max_tasks": 1},\n' in text
    assert "\n    [[0.5, 2], 1],\n" in text
    assert json.loads(text)["pins"] == ruled_data()["pins"]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("tasks/0/required", "Yes"),
        ("tasks/1/required", 0),
        ("tasks/0/max_members", "no limit"),
        ("agents/0/total", None),
        ("agents/1/capacity/0", 4.500000000000001),
        ("allowed", [[True, "yes"], [1.0, False], ["1", 1]]),
        ("allowed", {"birch": {"Field": False}}),
        ("delivery_cost/0/0", {"Carts": 2, "Hands": "0,5"}),
        ("joining_cost", {"Ash": {"Orchard": 5}, "Birch": [1, 2], "Cedar": {"Field": 4}}),
        ("pins", {"Agent": "birch", "task": "Orchard", "atLeast": {"Hands": 1.5}}),
        ("pins", [{"agent": "Birch", "task": "Orchard", "at_least": [n, 0]} for n in (1.5, 1)]),
    ],
)
def test_other_ways_to_say_the_same(path, value):
    reading = opened(changed(ruled_data(), path, value))
    assert (reading.instance, reading.warnings) == (RULED, ())


@pytest.mark.parametrize("least", [[0, 0], [2, 0]])
def test_a_pinned_task_must_be_served_and_needs_no_reward(least):
    data = changed(harvest_data(), "tasks/1/reward", None)
    data["pins"] = [{"agent": "Ash", "task": "Field", "at_least": least}]
    instance = opened(data).instance
    assert (instance.must_serve.tolist(), instance.reward[1]) == ([False, True], 0)
    assert instance.required[1] == (least == [0, 0])


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("agents/1/capacity/0", 4.5004, "capacity of 'Hands': 4.5004 was rounded to 3 decimals"),
        ("agents/2/total", 7.49999, "'Cedar', total: 7.49999 was rounded"),
        ("pins/0/at_least/0", 1.5001, "Pin 1, amount of 'Hands': 1.5001 was rounded"),
        ("delivery_cost/1/0", None, "from 'Birch' to 'Orchard' is empty and was read as 0"),
        ("agents/0/max_task", 1, "Did you mean 'max_tasks'?"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_what_is_rounded_or_filled_in_gets_a_warning(path, value, words):
    reading = opened(changed(ruled_data(), path, value))
    assert reading.instance == RULED
    assert [words in warning for warning in reading.warnings] == [True]


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("tasks/1/required", "maybe", "Task 'Field', required: 'maybe' is neither yes nor no"),
        ("tasks/1/max_members", 1.5, "Task 'Field', max members: 1.5 is not a whole number"),
        ("tasks/1/max_members", float("nan"), "Task 'Field', max members: NaN is not a number"),
        ("agents/0/fixed_cost", -1, "Agent 'Ash', fixed cost: -1 is negative"),
        ("allowed/1/1", None, "Whether 'Birch' may serve 'Field': null is neither"),
        ("allowed/1", [1], "'allowed', row of 'Birch': 1 value for 2 tasks"),
        ("allowed", [[1, 1, 1], [1, 0, 1]], "'allowed': 2 rows for 3 agents"),
        ("allowed", {"Birtch": {}}, "Did you mean 'Birch'?"),
        ("allowed/1", ["Orchard", 1], "'Orchard' is neither"),
        ("joining_cost", -2, "'joining_cost' cannot be -2"),
        ("joining_cost/0/0", [1, 2], "Joining cost of 'Ash' for 'Orchard': a list is not a number"),
        ("delivery_cost/0/0", [1], "from 'Ash' to 'Orchard': 1 number for 2 resources"),
        ("pins/0/task", "Orchad", "Pin 1: there is no task 'Orchad'. Did you mean 'Orchard'?"),
        ("pins/0/at_least", None, "Pin 1 must be an object with agent, task and at_least"),
        ("pins/0/at_least/0", -1, "Pin of 'Birch' on 'Orchard', amount of 'Hands': -1 is negative"),
    ],
)
def test_a_fault_is_named_by_its_place_and_only_once(path, value, words):
    message = refusal(changed(ruled_data(), path, value))
    assert words in message
    assert "\n" not in message
