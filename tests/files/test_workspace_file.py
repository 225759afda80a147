import json
from pathlib import Path

import pytest

import ocsg
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.model.saved_run import SavedRun
from tests.support.files import RULED, RULED_VALUE

SAMPLE = Path(__file__).parents[1] / "samples" / "workspace-v1.json"


def test_version_1_opens_whole():
    saved, warnings = read_workspace("sample", SAMPLE.read_bytes())
    assert warnings == []
    assert (saved.instance.name, saved.selected) == ("Four neighbours", 2)
    first, second = saved.runs
    assert (first.solution.solver, len(first.solution.history)) == ("de", 4)
    assert (second.challenges, second.solution.value) == (1, 92)
    assert second.solution.proved_optimal
    assert set(saved.studies) == {"comparison", "reproduction", "what_if_overlap"}
    assert saved.studies["what_if_overlap"].after.value == 68
    assert json.loads(workspace_to_json(saved)) == json.loads(SAMPLE.read_bytes())


def test_a_guessed_encoding_gets_a_warning():
    text = SAMPLE.read_text("utf-8").replace("Four neighbours", "Straßenfest")
    saved, (warning,) = read_workspace("sample", text.encode("cp1252"))
    assert saved.instance.name == "Straßenfest" and "Western" in warning


def test_runs_keep_their_own_problem_and_share_it(two_sites):
    runs = tuple(SavedRun(n, ocsg.solve(two_sites, seed=n, generations=2)) for n in (3, 7))
    content = workspace_to_json(SavedWorkspace(ocsg.example("tiny"), runs, 3, {}))
    saved, _ = read_workspace("saved", content)
    assert len(json.loads(content)["problems"]) == 2
    assert saved.instance == ocsg.example("tiny")
    for old, new in zip(runs, saved.runs, strict=True):
        assert (new.number, new.solution.instance) == (old.number, two_sites)
        assert (new.solution.contributions == old.solution.contributions).all()


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data.update(version=99), "version 99"),
        (lambda data: data.pop("runs"), "runs: Field required"),
        (lambda data: data["runs"][0].update(problem=5), "run #1 is for a problem"),
        (lambda data: data["runs"][0].update(number=2), "same number"),
        (lambda data: data["problems"][0]["tasks"][0].update(demand=[1, 1]), "Run #1: .*Roof"),
        (lambda data: data["studies"].update(other={}), "study 'other'"),
        (lambda data: data.update(agents=[]), "Problem page"),
    ],
)
def test_a_damaged_file_is_refused_by_name(damage, words):
    damage(data := json.loads(SAMPLE.read_bytes()))
    with pytest.raises(ocsg.InputError, match=words):
        read_workspace("damaged", json.dumps(data).encode())


def test_version_2_opens_whole():
    content = SAMPLE.with_name("workspace-v2.json").read_bytes()
    saved, warnings = read_workspace("sample", content)
    assert (warnings, saved.instance, saved.runs[0].solution.value) == ([], RULED, RULED_VALUE)
    assert saved.studies["comparison"].instance == ocsg.example("depots")
    assert json.loads(workspace_to_json(saved)) == json.loads(content)


def test_one_study_with_rules_makes_the_workspace_version_2():
    saved, _ = read_workspace("sample", SAMPLE.with_name("workspace-v2.json").read_bytes())
    for studies, version in ({}, 1), (saved.studies, 2):
        content = workspace_to_json(SavedWorkspace(ocsg.example("tiny"), (), None, studies))
        assert json.loads(content)["version"] == version


def test_version_4_keeps_bounds_titles_and_reasons():
    content = SAMPLE.with_name("workspace-with-bounds-v4.json").read_bytes()
    saved, warnings = read_workspace("sample", content)
    (run,), (ranking,) = saved.runs, saved.studies.values()
    assert (warnings, run.label, run.solution.bound) == ([], "#3 improved from #1", None)
    assert saved.bounds.of(saved.instance) == 92
    assert saved.bounds.of(ranking.before.instance, disjoint=True) == 15
    assert ranking.ranks[0].reason.endswith("another 2 Stone to serve Wall as well.")
    assert json.loads(workspace_to_json(saved)) == json.loads(content)
