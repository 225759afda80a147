import json

import pytest

from ocsg import InputError, solve
from ocsg.files.json.strict import Record, validated
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.model.saved_run import SavedRun


class Sample(Record):
    figures: list[float]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"figures": [1, "2"]}, "File, figures.1: Input should be a valid number."),
        ({"figures": [float("nan")]}, "File, figures.0: Input should be a finite number."),
        ({}, "File, figures: Field required."),
        ([], "File: Input should be an object."),
    ],
)
def test_a_fault_names_its_place(data, message):
    with pytest.raises(InputError) as raised:
        validated(Sample, data, "File")
    assert raised.value.problems == (message,)


def test_unknown_keys_are_passed_over():
    assert validated(Sample, {"figures": [1], "note": ""}, "File").figures == [1]


def test_a_workspace_may_have_other_keys_and_loosely_written_numbers(two_sites):
    run = SavedRun(3, solve(two_sites, "greedy"), None)
    data = json.loads(workspace_to_json(SavedWorkspace(two_sites, (run,), 3, {})))
    data |= {"selected": "3", "note": ""}
    data["runs"][0] |= {"number": 3.0, "note": ""}
    saved, _ = read_workspace("workspace.json", json.dumps(data).encode())
    assert saved.selected == saved.runs[0].number == 3
