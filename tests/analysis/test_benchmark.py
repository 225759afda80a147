import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import ocsg
from ocsg.analysis.benchmark import plan_benchmark, views
from ocsg.analysis.benchmark.caveats import caveats, surprises
from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.study import run_study
from ocsg.files.problem_sets import load_problems
from tests.support.benchmark import scripted
from tests.support.own_solvers import climb

SMALL = "paper-tight-16x4x2,shortage-12x8x2,rules-shipping-10x6x2"


def test_gaps_and_ranks_by_hand():
    result = scripted(
        [[[90, 100], [80, 80], [95, 95]], [[100, 100], [70, 90], [50, 60]]], bound=125
    )
    table = result.summary_table().set_index("entry")
    assert table["mean_rank"].to_dict() == {"A": 1.25, "C": 2.25, "B": 2.5}
    assert table["mean_gap"].tolist() == pytest.approx([0.025, 0.25, 0.2])
    assert table["worst_gap"].tolist() == pytest.approx([0.05, 0.45, 0.2])
    assert table["mean_gap_to_bound"].tolist() == pytest.approx([0.22, 0.4, 0.36])
    assert table["at_best"].tolist() == [3, 0, 0]
    assert table.loc["C", ["wins", "ties", "losses"]].tolist() == [0, 1, 1]
    assert result.problem_table()["rank"].tolist() == [1.5, 3, 1.5, 1, 2, 3]
    assert result.run_table()["gap"][:4].tolist() == pytest.approx([0.1, 0.2, 0.05, 0])


def test_ranks_and_the_friedman_test_are_scipys():
    values = np.random.default_rng(1).integers(90, 96, (15, 4)) + np.arange(4)
    result, expected = scripted(values.tolist()), stats.friedmanchisquare(*values.T)
    assert (result.friedman.statistic, result.friedman.p) == pytest.approx(tuple(expected))
    ranks = result.summary_table().sort_values("entry")["mean_rank"]
    assert ranks.tolist() == pytest.approx(stats.rankdata(-values, axis=1).mean(axis=0))


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([[99, 90, 80]] * 7, "A ranks first over 7 problems. It clearly beats B and C."),
        ([[99, 90, 80]] * 6, "as a whole, but A has no clear lead over any one of them: there are"),
        ([[99, 90, 80]] * 5 + [[90, 99, 80]] * 4, "It clearly beats C, but not B."),
        ([[99, 90]] * 5, "no clear difference: there are too few problems to show one."),
        ([[99, 90]] * 4 + [[90, 99]] * 3, "over 7 problems, but there is no clear difference."),
        ([[99, 90], [90, 99]], "A and B share first place"),
        ([[90, 99]], "B ranks first, but one problem is too few"),
        ([[90, 90]] * 3, "The solvers tie on 3 problems."),
        ([[90], [None]], "A has a mean gap of 10.00% (on 1 of 2) over 2 problems."),
        ([[None, None]] * 2, "No run found a valid plan"),
    ],
)
def test_the_verdict_claims_no_more_than_the_tests_show(values, verdict):
    assert verdict in scripted(values).verdict


def test_a_solver_cannot_lead_on_its_lucky_runs():
    result = scripted([[[100, None], [60, 60]], [[None, None], [70, 70]]])
    summary, gaps = dict(views.readable_summary(result)), dict(views.readable_gaps(result))
    assert summary["Solver"] == ["B", "A"]
    assert summary["Mean gap"] == ["35.00%", "0% (on 1 of 2)"]
    assert summary["No plan"] == ["0 of 4", "3 of 4"]
    assert gaps["A"] == ["0% (1 of 2 runs)", "no plan"]
    assert "3 runs ended without a valid plan" in caveats(result)[-1]


def test_a_beaten_record_stays_the_reference_and_is_announced():
    result = scripted([[125, 100]], bound=110)
    assert dict(views.readable_gaps(result))["A"] == ["-20.00%"]
    record, bound = surprises(result)
    assert record.startswith("A beats the best known on p0: a value of 125 against 100")
    assert "That is no bound" in bound
    assert result.problem_table()["bound"].tolist() == [200, 200]


def test_without_records_gaps_are_from_the_best_run():
    result = scripted([[80, 60]], best_known=None)
    assert result.summary_table()["mean_gap"].tolist() == [0, 0.25]
    assert "the best run of any solver" in views.gap_note(result)


def test_gaps_of_costs_and_of_rounding():
    assert signed_gap(-125, -100) == -signed_gap(-100, -125) == 0.2
    assert signed_gap(0.1 + 0.2, 0.3) == signed_gap(0, 0) == 0
    assert dict(views.readable_gaps(scripted([[99.9999]])))["A"] == ["0.0001%"]


def test_each_run_is_what_solve_gives_and_a_swarm_is_plain():
    with pytest.warns(ocsg.InputWarning, match=r"\(plain\) declines 1 problem with rules.* the 2 "):
        result = ocsg.benchmark(["de", "virtual-coalition"], runs=2, only=SMALL, evaluations=90)
    problems = {problem.name: problem for problem in result.problems}
    rows = result.run_table()
    assert len(rows) == result.total == 10
    for row in rows.itertuples():
        problem, settings = problems[row.problem], json.loads(row.settings)
        assert ocsg.solve(problem.instance, row.solver, row.seed, **settings).value == row.value
        assert result.comparison(row.problem).solution(row.run).value == row.value
        size = max(abs(row.value), abs(problem.best_known))
        assert row.gap == pytest.approx((problem.best_known - row.value) / size)
    assert set(rows["entry"]) == {"Differential evolution", "Virtual coalition (plain)"}
    assert result.summary_table()["problems"].tolist() == [2, 2]
    assert result.problem_table()["declined"].tolist() == [False] * 5 + [True]
    assert dict(views.readable_gaps(result))["Virtual coalition (plain)"][2] == "declined"


def test_a_solver_that_declines_everything_leaves_the_others_ranked():
    options = {"runs": 1, "only": "rules-shipping", "evaluations": 30}
    with pytest.warns(ocsg.InputWarning, match="left out, as it declines every problem"):
        result = ocsg.benchmark(["continuous-swarm", "random"], **options)
    assert result.summary_table()[["solver", "problems"]].values.tolist() == [["random", 2]]
    with pytest.raises(ocsg.InputError, match="Every solver declines every problem"):
        ocsg.benchmark(["continuous-swarm"], **options)


def test_ctrl_c_keeps_the_runs_and_the_rest_can_be_done():
    planned = plan_benchmark(load_problems(only="shortage")[0], ["de", "random"], 200, Budget(30))

    def interrupt(now):
        if len(now.trials) > 8:
            raise KeyboardInterrupt

    stopped = run_study(planned, 1, interrupt)
    assert len(stopped.ranked) == 4 and len(stopped.trials) > 8
    first = replace(stopped, runs=2, trials=stopped.trials[:3])
    assert [contest.problem.name for contest in first.ranked] == ["shortage-12x8x2"]
    assert "3 of 16 runs are done" in views.setup_text(first)
    whole = run_study(replace(first, trials=()), 1)
    assert run_study(first, 2).run_table()["value"].equals(whole.run_table()["value"])


def test_problems_may_be_given_by_name(two_sites):
    result = ocsg.benchmark(["greedy"], {"sites": two_sites}, 1)
    assert result.comparison("sites").solution(1).instance == two_sites
    with pytest.raises(ocsg.InputError, match="no problem 'other'"):
        result.comparison("other")
    with pytest.raises(ocsg.InputError, match="a folder, or a dict"):
        ocsg.benchmark(["greedy"], [two_sites])


def test_a_benchmark_too_large_to_keep_is_refused(two_sites):
    with pytest.raises(ocsg.InputError, match="Use fewer runs"):
        plan_benchmark([BenchmarkProblem("p", two_sites)] * 30, ["de"], 1000, Budget())


def test_a_function_gets_the_budget_and_gains_nothing_by_failing():
    def shy(instance, evaluate, rng):
        if instance.has_rules:
            raise ValueError("too hard")
        climb(instance, evaluate, rng)

    def broken(instance, evaluate, rng):
        return 1 / 0

    with pytest.warns(ocsg.InputWarning) as caught:
        result = ocsg.benchmark([climb, shy, broken], runs=1, only=SMALL, evaluations=40)
    some, every = (str(warning.message) for warning in caught)
    assert "shy failed in 1 run" in some and "rules-shipping-10x6x2 with seed 1" in some
    assert "broken failed in every run, and is left out" in every and "ZeroDivision" in every
    table = result.summary_table()
    assert table[["entry", "problems", "no_plan"]].values.tolist() == [
        ["climb", 3, 0],
        ["shy", 3, 1],
    ]
    assert table["mean_rank"].tolist() == pytest.approx([4 / 3, 5 / 3])
    assert dict(views.readable_gaps(result))["shy"][2] == "failed"
    alone = ocsg.solve(result.problems[0].instance, climb, evaluations=40)
    assert result.run_table().loc[0, ["value", "evaluations"]].tolist() == [alone.value, 40]
