from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ocsg import InputError, Instance
from ocsg.model.fields import fields_of
from ocsg.model.rules import rules_of
from ocsg.ui.problem import edits
from ocsg.ui.problem.kinds import ADDITIONS
from ocsg.ui.problem.pair_edits import PairGrid, pin_sheet, unfinished_pins, with_pins
from tests.support.ruled import ruled_instance


def columns_of(table):
    return [addition for addition in ADDITIONS.values() if addition.table == table]


def agent_frame(instance):
    return edits.agent_sheet(instance, columns_of("Agents")).frame


def task_frame(instance):
    return edits.task_sheet(instance, columns_of("Tasks")).frame


def with_row(frame, **cells):
    return pd.concat([frame, pd.DataFrame([cells])], ignore_index=True)


def in_words(instance):
    return [rule.in_words(instance) for rule in rules_of(instance)]


@pytest.fixture
def ruled(two_sites):
    return replace(
        two_sites,
        allowed=[[1, 0], [1, 1], [1, 1]],
        pins=[{"agent": "East", "task": "Town", "at_least": [0, 1.5]}],
        max_tasks=[np.inf, 1, np.inf],
        delivery_cost=[[[1, 2], [3, 3]], [[0, 0], [0, 0]], [[4, 4], [5, 6]]],
    )


def test_every_later_field_can_be_edited():
    assert set(ADDITIONS) == {field.name for field in fields_of(Instance) if field.since > 1}


def test_no_untouched_table_changes_anything():
    for seed in range(25):
        instance = ruled_instance(seed)
        assert edits.with_agents(instance, agent_frame(instance)) == instance
        assert edits.with_tasks(instance, task_frame(instance)) == instance
        assert edits.with_resources(instance, edits.resource_sheet(instance).frame) == instance
        assert with_pins(instance, pin_sheet(instance).frame) == instance
        for name in "allowed", "delivery_cost", "joining_cost":
            grid = PairGrid(ADDITIONS[name], range(len(instance.tasks)))
            assert grid.applied(instance, grid.sheet(instance).frame) == instance


def test_rules_follow_renamed_deleted_and_new_rows(ruled):
    agents = agent_frame(ruled).drop(index=1)
    agents.loc[2, "name"] = "Far east"
    edited = edits.with_agents(ruled, with_row(agents, name="West", total=2.5))
    tasks = task_frame(edited).drop(index=0)
    tasks.loc[1, "name"] = "City"
    edited = edits.with_tasks(edited, with_row(tasks, name="Port", required=True))
    assert in_words(edited) == [
        "Port must be served",
        "Far east gives City at least 1.5 Pumps",
        "North may not serve City",
        "West gives at most 2.5 in total",
    ]
    assert edited.reward.tolist() == [45, 0]


def test_a_new_resource_shares_a_delivery_cost_that_all_others_share(ruled):
    edited = edits.with_resources(ruled, with_row(edits.resource_sheet(ruled).frame, name="Boats"))
    assert edited.delivery_cost[0].tolist() == [[1, 2, 0], [3, 3, 3]]
    assert in_words(edited) == in_words(ruled)


@pytest.mark.parametrize(("resource", "costs"), [(None, [9, 9]), (1, [5, 9])])
def test_a_delivery_cost_is_set_for_all_resources_or_for_one(ruled, resource, costs):
    grid = PairGrid(ADDITIONS["delivery_cost"], range(1, 2), resource)
    frame = grid.sheet(ruled).frame
    frame.loc[2, "c0"] = 9
    expected = ruled.delivery_cost.copy()
    expected[2, 1] = costs
    assert (grid.applied(ruled, frame).delivery_cost == expected).all()


def test_a_pin_counts_once_it_is_filled_in(ruled):
    frame = with_row(pin_sheet(ruled).frame, agent="North", c0=2)
    assert with_pins(ruled, frame) == ruled
    assert unfinished_pins(frame) == ["Row 2 counts once it has an agent, a task and an amount."]
    frame.loc[1, "task"] = "Dam"
    assert with_pins(ruled, frame).pins[0, 0].tolist() == [2, 0]
    assert not with_pins(ruled, frame[:0]).uses("pins")
    with pytest.raises(InputError, match="Two rows pin 'North' on 'Dam'"):
        with_pins(ruled, with_row(frame, agent="North", task="Dam", c1=1))


def test_a_limit_must_be_whole(ruled):
    frame = agent_frame(ruled)
    frame.loc[0, "max_tasks"] = 1.5
    with pytest.raises(InputError, match=r"'North', max tasks: 1\.5 is not a whole number"):
        edits.with_agents(ruled, frame)
