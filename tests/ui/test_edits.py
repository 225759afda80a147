import pandas as pd
import pytest

from ocsg import InputError
from ocsg.ui.problem import edits


def with_row(frame, **cells):
    return pd.concat([frame, pd.DataFrame([cells])], ignore_index=True)


def test_communication_follows_a_renamed_a_deleted_and_a_new_agent(two_sites):
    frame = edits.agent_sheet(two_sites).frame.drop(index=1)
    frame.loc[2, "name"] = " Far east "
    edited = edits.with_agents(two_sites, with_row(frame, c0=4))
    assert edited.agents == ("North", "Far east", "A3")
    assert edited.capacity.tolist() == [[6, 1], [2, 2], [4, 0]]
    assert edited.unit_cost.tolist() == [[2, 5], [1, 1], [1, 1]]
    assert edited.communication.tolist() == [[0, 5, 3], [5, 0, 3], [3, 3, 0]]


def test_agents_and_tasks_follow_the_resources(two_sites):
    frame = with_row(edits.resource_sheet(two_sites).frame.drop(index=0), name="Boats")
    edited = edits.with_resources(two_sites, frame)
    assert edited.resources == ("Pumps", "Boats")
    assert edited.capacity.tolist() == [[1, 0], [4, 0], [2, 0]]
    assert edited.demand.tolist() == [[2, 0], [4, 0]]
    assert edited.unit_cost[0].tolist() == [5, 1]


def test_a_pair_is_set_from_either_side(two_sites):
    frame = edits.link_sheet(two_sites, range(3)).frame
    frame.loc[0, "c1"], frame.loc[2, "c0"], frame.loc[1, "c2"] = 7, 8, None
    edited = edits.with_links(two_sites, frame, range(3))
    assert edited.communication.tolist() == [[0, 7, 8], [7, 0, 0], [8, 0, 0]]


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("c0", -2.5, "'Town', demand for 'Crew': -2.5 is negative"),
        ("c2", None, "'Town', reward: a number is missing"),
        ("name", "Dam", "2 tasks are named 'Dam'"),
        ("name", None, "Task 2 has an empty name"),
    ],
)
def test_a_bad_edit_names_its_place(two_sites, column, value, words):
    frame = edits.task_sheet(two_sites).frame
    frame.loc[1, column] = value
    with pytest.raises(InputError, match=words):
        edits.with_tasks(two_sites, frame)


@pytest.mark.parametrize(
    ("sheet", "apply"),
    [
        (edits.agent_sheet, edits.with_agents),
        (edits.task_sheet, edits.with_tasks),
        (edits.resource_sheet, edits.with_resources),
    ],
)
def test_an_untouched_table_changes_nothing_and_an_empty_one_is_refused(two_sites, sheet, apply):
    frame = sheet(two_sites).frame
    assert apply(two_sites, frame) == two_sites
    with pytest.raises(InputError, match="at least one"):
        apply(two_sites, frame[:0])
