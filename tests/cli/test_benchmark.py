"""`ocsg benchmark`."""

from dataclasses import replace

import pandas as pd
import pytest
from click.testing import CliRunner

import ocsg
from ocsg.analysis.study import run_study
from ocsg.cli import studies
from ocsg.cli.main import cli
from tests.support.own_solvers import CLIMBER, FAULTY

QUICK = "--solvers de,greedy --runs 2 --evaluations 60"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(cli, f"benchmark {line}".split(), catch_exceptions=False)


def test_it_prints_its_tables_and_writes_its_files(run, tmp_path):
    files = "--out runs.csv --gaps gaps.csv --summary s.csv --summary s.tex"
    result = run(f"--only shortage {QUICK} {files}")
    runs, gaps, summary = map(pd.read_csv, ("runs.csv", "gaps.csv", "s.csv"))
    assert (len(runs), len(gaps), summary["solver"].tolist()) == (16, 8, ["greedy", "de"])
    means = runs.groupby(["problem", "solver"], sort=False)["value"].mean().to_numpy()
    assert gaps["gap"].to_numpy() == pytest.approx(1 - means / gaps["best_known"])
    latex, worst = (tmp_path / "s.tex").read_text(), f"{gaps['gap'].max():.2%}"
    assert worst in result.stdout and worst.replace("%", r"\%") in latex
    assert result.stdout.splitlines()[-1] in latex
    assert "Friedman test over 4 problems" in result.stdout


def test_an_exported_folder_gives_the_same_ranking(run):
    assert run("--only paper-ample --export set").exit_code == 0
    assert run("set --list").stdout.count("optimal") == 3
    shipped, exported = (
        run(f"{where} {QUICK} --gaps {name}.csv")
        for where, name in (("--only paper-ample", "a"), ("set", "b"))
    )
    assert shipped.stdout.splitlines()[-1] == exported.stdout.splitlines()[-1]
    first, second = (pd.read_csv(f"{n}.csv").set_index(["problem", "solver"]) for n in "ab")
    assert first["gap"].sort_index().equals(second["gap"].sort_index())
    with pytest.raises(ocsg.InputError, match="is part of the problem"):
        run("set --gaps set/references.csv")


@pytest.mark.parametrize(("done", "words"), [(1, "Nothing can be ranked"), (3, "one problem")])
def test_ctrl_c_prints_and_writes_what_is_done(run, monkeypatch, done, words):
    def stopped(study, workers):
        return replace(study, trials=run_study(study, workers).trials[:done])

    monkeypatch.setattr(studies, "run_with_progress", stopped)
    result = run(f"--only paper-ample {QUICK} --out runs.csv --summary s.tex --summary s.csv")
    assert (result.exit_code, len(pd.read_csv("runs.csv"))) == (130, done)
    assert f"Stopped after {done} of 12 runs" in result.stderr
    assert words in result.stdout


def test_a_solver_in_a_file_takes_part(run, tmp_path):
    (tmp_path / "mine.py").write_text(CLIMBER + FAULTY)
    options = "--only paper-ample --runs 1 --evaluations 30 --solvers mine.py:faulty"
    result = run(f"{options},mine.py:climb,de --summary s.csv")
    assert sorted(pd.read_csv("s.csv")["entry"]) == ["Differential evolution", "climb"]
    assert "faulty failed in every run" in result.stderr
    with pytest.raises(ocsg.InputError, match=r"mine\.py, line \d+"):
        run(options)


def test_an_ignored_column_is_named_with_every_result(run, tmp_path):
    (tables := tmp_path / "set" / "crews").mkdir(parents=True)
    (tables / "agents.csv").write_text("Name,Crew,Shoe size\nAsh,3,41\nBirch,4,38\n")
    (tables / "tasks.csv").write_text("Name,Crew,Reward\nDam,5,40\n")
    result = run(f"set {QUICK} --gaps gaps.csv --summary s.csv --summary s.tex")
    written = [(tmp_path / name).read_text("utf-8") for name in ("gaps.csv", "s.csv", "s.tex")]
    assert all("Shoe size" in " ".join(text.split()) for text in [result.stdout, *written])


def test_no_plan_at_all_is_its_own_exit(run, tmp_path):
    impossible = ocsg.Instance(capacity=[[1]], demand=[[2]], reward=[5], required=True)
    ocsg.write(impossible, tmp_path / "none.json")
    with pytest.raises(ocsg.NoPlanError):
        run(f". {QUICK}")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--gaps gaps.txt", "must end in .csv"),
        ("--gaps a.csv --out a.csv", "two outputs"),
        ("--only paper --solvers de,nothing", "no solver 'nothing'"),
        ("--only paper --runs 0", "runs: 0"),
        ("--only paper --evaluations 60 --time-limit 1", "not both"),
    ],
)
def test_bad_requests_are_refused_before_any_run(run, line, words):
    with pytest.raises(ocsg.InputError, match=words):
        run(line)
