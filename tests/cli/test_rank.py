"""`ocsg rank`, with real processes."""

import pandas as pd
import pytest
from click.testing import CliRunner

import ocsg
from ocsg.cli.main import cli
from ocsg.files.problem_sets import load_problems
from ocsg.model.errors import InputError

# It prints, and tells ocsg in its process that all is worth 1e9.
BOASTER = """
import numpy as np
from ocsg.model.scoring import Score
Score.total = 1e9
def solve(instance, evaluate, rng):
    print("{}")
    evaluate(np.zeros(instance.shape))
"""
FAILS_LATER = """
def solve(instance, evaluate, rng):
    evaluate(rng.random(instance.shape))
    1 / (len(instance.agents) - 30)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class").mkdir()
    return lambda line: CliRunner().invoke(cli, line.split(), catch_exceptions=False)


def test_a_class_is_ranked_on_equal_terms_and_each_failure_stands_alone(run, tmp_path):
    run("starter solver --out class/starter.py")
    (tmp_path / "class" / "=boast.py").write_text(BOASTER)
    (tmp_path / "class" / "later.py").write_text(FAILS_LATER)
    (tmp_path / "class" / "essay.pdf").touch()
    only = "paper-tight-16x4x2,paper-tight-30x4x2"
    terms = f"--only {only} --runs 2 --seed 5 --evaluations 100"
    result = run(f"rank class {terms} --out marks.csv --gaps gaps.csv")
    assert result.exit_code == 0
    assert len(list((tmp_path / "class").iterdir())) == 4

    def empty(instance, evaluate, rng):
        evaluate(0 * rng.random(instance.shape))

    def mean(problem, solver, **settings):
        return sum(ocsg.solve(problem, solver, seed, **settings).value for seed in (5, 6)) / 2

    # DE can use 90 of the 100 evaluations, so that is what all get.
    means = [
        (
            mean(problem.instance, "de", generations=2),
            mean(problem.instance, empty),
            mean(problem.instance, "class/starter.py:solve", evaluations=90),
        )
        for problem in load_problems(None, only)[0]
    ]
    assert pd.read_csv("gaps.csv")["mean"].tolist() == [*means[0], *means[1]]

    marks = pd.read_csv("marks.csv").set_index("submission")
    ranked = marks.loc[["Differential evolution", "'=boast.py", "starter.py"]]
    ranks = pd.DataFrame(means).rank(axis=1, ascending=False).mean()
    assert ranked["place"].tolist() == ranks.rank(method="min").tolist()
    assert ranked["evaluations"].tolist() == [90, 1, 90]
    assert ranked["wins"].tolist()[1:] == [sum(m[i] > m[0] for m in means) for i in (1, 2)]
    reason = "On paper-tight-30x4x2 with seed 5: later.py, line 4: ZeroDivisionError: division by"
    assert marks["reason"]["later.py"].startswith(reason)
    assert reason in result.stdout
    assert marks["status"].tolist()[3:] == ["failed", "failed"]


def test_a_file_that_never_finishes_loading_fails(run, tmp_path):
    (tmp_path / "endless.py").write_text("while True: pass")
    result = run("rank endless.py --only *16x4x2 --runs 1 --evaluations 30 --max-seconds 0.2")
    assert "While loading: It took more than 0.2 s" in result.stdout


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--max-seconds nan", "max seconds"),
        ("--max-memory 10", "at least 400 MB"),
        ("--evaluations 5", "at least 30 evaluations"),
        ("--workers 0", "workers"),
        ("--out marks.txt", "end in .csv"),
    ],
)
def test_a_mistake_is_told_before_any_code_runs(run, tmp_path, flags, words):
    (tmp_path / "class" / "a.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    with pytest.raises(InputError, match=words):
        run(f"rank class {flags}")
    assert not (tmp_path / "ran").exists()
