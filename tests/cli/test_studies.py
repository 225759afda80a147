"""`ocsg compare` and `ocsg reproduce`."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import ocsg
from ocsg.cli.main import cli
from ocsg.files.writing import write


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(ocsg.generate(16, 4, 2), "p.json")
    return lambda line: CliRunner().invoke(cli, line.split(), catch_exceptions=False)


def test_compare_prints_a_verdict_and_writes_its_files(run, tmp_path):
    result = run(
        "compare p.json --solvers random,de,de:f=0.3 --runs 6 --evaluations 3000 "
        "--out rows.csv --summary s.tex --summary s.csv"
    )
    rows = pd.read_csv("rows.csv")
    assert rows["solver"].tolist() == ["random", "de", "de"] * 6
    assert rows["value"][4] == ocsg.solve(ocsg.read("p.json"), seed=2, generations=99).value
    assert pd.read_csv("s.csv")["solver"].tolist() == ["de", "de", "random"]
    assert result.stdout.splitlines()[-1] in (tmp_path / "s.tex").read_text()


@pytest.mark.parametrize(
    ("bound", "settings", "used"),
    [(1111, {}, True), (1111, {"disjoint": True}, False), (1, {}, False)],
    ids=["proved", "only without overlap", "beaten"],
)
def test_compare_measures_against_the_bound_of_a_saved_solution(run, bound, settings, used):
    problem = ocsg.read("p.json")
    nothing = np.zeros(problem.shape)
    plan = ocsg.Solution(instance=problem, contributions=nothing, settings=settings, bound=bound)
    write(plan, "s.json")
    output = run("compare s.json --solvers de --runs 1 --evaluations 300").stdout
    assert (f"No plan is worth more than {bound:,}." in output) == used


def test_compare_says_what_a_misfit_solver_gets(run):
    result = run("compare p.json --solvers de,search --runs 2")
    assert "Search gets 15,030 iterations" in result.stderr
    assert "15,030 evaluations" in result.stdout


def test_compare_prints_a_grid(run):
    output = run("compare p.json --grid 0.2,0.6 0.1,0.9 --runs 1 --evaluations 60").stdout
    assert "F 0.6" in output
    assert "Cr 0.1" in output


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("compare p.json --out rows.txt", "must end in .csv"),
        ("compare p.json --out a.csv --summary a.csv", "two outputs"),
        ("compare p.json --grid 0.2,x 0.1,0.9", "F: '0.2,x'"),
        ("compare p.json --grid 0.2,1 0.1,0.9 --solvers de", "not both"),
        ("reproduce --out nowhere/rows.csv", "does not exist"),
        ("reproduce --runs 0", "runs: 0"),
    ],
)
def test_bad_requests_are_refused_before_any_run(run, line, words):
    with pytest.raises(ocsg.InputError, match=words):
        run(line)


def test_reproduce_sets_the_published_figures_beside_ours(run):
    output = run("reproduce --sweep resources --quick --runs 1 --out rows.csv").stdout
    assert pd.read_csv("rows.csv")["reading"].tolist() == ["plain"] * 3 * 2 * 3
    assert "Table 5." in output
    assert "Table 1." not in output
    assert "1181±18" in output
    assert "With the plain swarms, 0 of the paper's 17 claims hold, 0 do not" in output
