"""Solvers from files and functions, in comparisons, on the command line and in saved results."""

import json
import pickle
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

import ocsg
from ocsg.cli.main import cli
from ocsg.files.json import comparison as comparison_json
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.model.saved_run import SavedRun
from ocsg.solvers import choice, registry
from ocsg.solvers.run import Run
from tests.support.own_solvers import CLIMBER, FAULTY, climb

SAMPLE = Path(__file__).parents[2] / "samples" / "comparison-v3.json"
TELLTALE = "\nopen('ran', 'w').close()\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, two_sites):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path[:])
    monkeypatch.setattr(registry, "OFFERED", {})
    monkeypatch.setattr(choice, "_offered_files", None)
    Path("Mine.py").write_text(CLIMBER)
    Path("bad.py").write_text(FAULTY)
    ocsg.write(two_sites, "p.json")


def command(line):
    return CliRunner().invoke(cli, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("DE:f=0.4", ("de", ["f=0.4"])),
        (r"C:\My Work\A.py:Climb", (r"C:\My Work\A.py:Climb", [])),
        ("C:/a.py.d/B.PY:go:evaluations=9", ("C:/a.py.d/B.PY:go", ["evaluations=9"])),
        (" a.py:evaluations=9 ", ("a.py", ["evaluations=9"])),
    ],
)
def test_a_path_keeps_its_drive_and_capitals(text, parts):
    assert choice.split_choice(text) == parts


def test_the_command_line_gives_what_python_gives(two_sites):
    Path("Mine.py").write_text(CLIMBER + "\nprint('chatter')")
    saved = json.loads(command("solve p.json --solver Mine.py:climb --evaluations 7 --json").stdout)
    assert (saved["solver"], saved["evaluations"]) == ("Mine.py:climb", 7)
    assert saved["value"] == ocsg.solve(two_sites, climb, evaluations=7).value


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        (CLIMBER, "lost.py:climb", "Cannot read lost.py: No such file"),
        (CLIMBER, "x.py:clim", "x.py has no function 'clim'. It has climb."),
        (CLIMBER + FAULTY, "x.py", "holds climb and faulty. Choose one"),
        ("import os", "x.py", "no function of"),
        ("\ndef climb(:", "x.py:climb", "x.py, line 2: SyntaxError"),
        ("\n\nimport no_such_thing", "x.py", "x.py, line 3: ModuleNotFoundError"),
        ("raise SystemExit", "x.py", "x.py, line 1: it called sys.exit"),
        (FAULTY, "x.py", "x.py, line 4: ZeroDivisionError"),
    ],
)
def test_a_faulty_file_is_named_with_its_line(two_sites, text, name, words):
    Path("x.py").write_text(text)
    with pytest.raises(ocsg.InputError, match=words):
        ocsg.solve(two_sites, name)


def test_functions_of_one_name_are_told_apart(two_sites):
    def exact(*given):
        climb(*given)

    Path("other").mkdir()
    Path("other/Mine.py").write_text(CLIMBER)
    solvers = [lambda *a: climb(*a), lambda *a: climb(*a), exact, "Mine.py", "other/Mine.py:climb"]
    result = ocsg.compare(two_sites, solvers, 2, evaluations=3, workers=3)
    assert [entry.label for entry in result.entries] == [
        *("lambda", "lambda #2", "exact (your own)", "Mine.py:climb", "other/Mine.py:climb")
    ]
    assert result.run_table().groupby("seed")["value"].nunique().tolist() == [1, 1]
    assert pickle.loads(pickle.dumps(result)).run_table().equals(result.run_table())


def test_an_error_with_one_seed_fails_that_entry_alone(two_sites):
    def unlucky(instance, evaluate, rng):
        assert rng.bit_generator.seed_seq.entropy != 2
        climb(instance, evaluate, rng)

    with pytest.warns(ocsg.InputWarning, match="unlucky failed with seed 2.*test_files.py, line"):
        result = ocsg.compare(two_sites, [unlucky, "de", climb], 3, evaluations=60)
    assert result.complete
    assert sorted(result.summary_table()["entry"]) == ["Differential evolution", "climb"]
    assert result.run_table()["error"].astype(bool).tolist() == [n == 3 for n in range(9)]
    assert not any("no valid plan" in caveat for caveat in result.caveats)


def test_the_compare_command_goes_on_after_an_error():
    result = command("compare p.json --solvers de,Mine.py:climb,bad.py --runs 2 --evaluations 60")
    assert "bad.py, line 4: ZeroDivisionError" in result.stderr
    assert "climb" in result.stdout
    with pytest.raises(ocsg.InputError, match="line 4"):
        command("compare p.json --solvers bad.py --runs 2")


def test_saved_results_open_without_running_the_file_they_name(two_sites):
    solution = ocsg.solve(two_sites, "Mine.py:climb", evaluations=40)
    comparison = ocsg.compare(two_sites, "de,Mine.py:climb", 2, evaluations=60)
    half_done = replace(comparison, trials=comparison.trials[:2])
    saved = SavedWorkspace(two_sites, (SavedRun(1, solution),), 1, {"comparison": half_done})
    ocsg.write(solution, "s.json")
    Path("Mine.py").write_text(CLIMBER + TELLTALE)

    ocsg.write(ocsg.read_solution("s.json"), "report.html")
    opened, warnings = read_workspace("w.json", workspace_to_json(saved))
    study = opened.studies["comparison"]
    assert (opened.runs[0].solution.value, warnings) == (solution.value, [])
    assert (study.verdict, study.caveats) == (half_done.verdict, [])
    assert (half_done.can_resume, study.can_resume) == (True, False)
    with pytest.raises(ocsg.InputError, match="hold no code"):
        study.start(3)
    with pytest.raises(ocsg.InputError, match="no solver"):
        Run(two_sites, solution.solver)
    data = comparison_json.to_data(half_done)
    del data["entries"][1]["own"]
    with pytest.raises(ocsg.InputError, match="no solver"):
        comparison_json.from_data(data)
    assert not Path("ran").exists()


def test_version_3_still_opens():
    data = json.loads(SAMPLE.read_text("utf-8"))
    study = comparison_json.from_data(data)
    assert study.solution(2).solver == "mine.py:climb"
    assert "faulty failed with seed 1" in study.caveats[0]
    assert comparison_json.to_data(study) == data


def test_a_file_in_another_encoding_is_told_what_to_do(two_sites):
    Path("x.py").write_text('\nname = "中文"', encoding="gbk")
    with pytest.raises(ocsg.InputError, match=r"x\.py, line 2: .* Save the file as UTF-8"):
        ocsg.solve(two_sites, "x.py")


def test_a_dashboard_runs_only_its_own_files_as_last_edited(two_sites):
    Path("other.py").write_text(CLIMBER + TELLTALE)
    choice.offer_files(["Mine.py", "Mine.py:climb", "bad.py"])
    assert list(registry.OFFERED) == ["Mine.py:climb", "bad.py:faulty"]
    with pytest.raises(ocsg.InputError, match="no solver"):
        choice.chosen_solver("other.py:climb")
    assert not Path("ran").exists()
    Path("bad.py").write_text(FAULTY.replace("1 / 0", "None"))
    assert ocsg.solve(two_sites, "bad.py:faulty").evaluations == 1
    Path("bad.py").write_text("def faulty(:")
    with pytest.warns(ocsg.InputWarning, match="bad.py, line 1: SyntaxError"):
        result = ocsg.compare(two_sites, ["bad.py:faulty", "de"], 1, evaluations=60)
    assert [standing.entry.solver for standing in result.standings] == ["de"]
