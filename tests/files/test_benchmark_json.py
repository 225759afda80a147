"""A benchmark in a workspace file."""

import json
from pathlib import Path

import pytest

import ocsg
from ocsg.analysis.study import run_study
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from tests.support.own_solvers import climb

SAMPLE = Path(__file__).parents[1] / "samples" / "workspace-v3.json"


def test_version_3_opens_whole_and_can_be_finished():
    saved, warnings = read_workspace("sample", SAMPLE.read_bytes())
    benchmark = saved.studies["benchmark"]
    assert (warnings, benchmark.progress_text) == ([], "5 of 6 runs")
    assert benchmark.run_table()["value"].tolist() == [78, 90, 87, 92, -26.75]
    assert [problem.best_known for problem in benchmark.problems] == [92, None]
    assert list(benchmark.refusals) == [(1, 1)]
    assert json.loads(workspace_to_json(saved)) == json.loads(SAMPLE.read_bytes())
    assert run_study(benchmark, 1).comparison("ruled").run_table()["seed"].tolist() == [1, 2]


def test_the_runs_of_functions_open_without_them():
    def broken(instance, evaluate, rng):
        raise ValueError("no")

    with pytest.warns(ocsg.InputWarning):
        before = ocsg.benchmark([climb, broken], runs=2, only="rules-shipping", evaluations=5)
    content = workspace_to_json(
        SavedWorkspace(ocsg.example("tiny"), (), None, {"benchmark": before})
    )
    after = read_workspace("saved", content)[0].studies["benchmark"]
    assert after.run_table().equals(before.run_table())
    assert after.problem_table().equals(before.problem_table())
    assert (after.taking_part, before.can_resume, after.can_resume) == ([0], True, False)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda first: first["comparison"].update(seed=5), "ruled differs in its solvers"),
        (lambda first: first.update(refusals=[""]), "tiny differs in its solvers"),
        (lambda first: first.update(refusals=["no", ""]), "its solver declines"),
        (lambda first: first.update(best_known="high"), "best_known"),
        (lambda first: first["comparison"]["trials"][0].update(cells=[]), "problem tiny"),
    ],
)
def test_a_damaged_benchmark_is_refused(damage, words):
    data = json.loads(SAMPLE.read_bytes())
    damage(data["studies"]["benchmark"]["problems"][0])
    with pytest.raises(ocsg.InputError, match=words):
        read_workspace("damaged", json.dumps(data).encode())
