import json
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg.analysis.comparison import compare, plan_comparison
from ocsg.analysis.comparison.entries import Budget, grid_requests
from ocsg.analysis.comparison.views import band_of, grid_of, p_text, readable_summary
from ocsg.analysis.study import RunQueue, run_study

PROBLEM = ocsg.generate(12, 4, 2)
SOLVERS = ["de", "de:f=0.3:population=10", "virtual-coalition", "search", "greedy"]


@pytest.fixture(scope="module")
def comparison():
    return compare(PROBLEM, SOLVERS, 4, evaluations=900, seed=7, workers=3)


def with_values(comparison, *samples):
    """The comparison as if its first entries had reached these values."""
    trials = [
        replace(comparison.trials[0], number=run * len(samples) + entry, value=value)
        for entry, sample in enumerate(samples)
        for run, value in enumerate(sample)
    ]
    entries = tuple(
        replace(e, label="ABC"[n]) for n, e in enumerate(comparison.entries[: len(samples)])
    )
    return replace(comparison, entries=entries, runs=30, trials=tuple(trials))


def test_results_do_not_depend_on_the_workers(comparison):
    alone = compare(PROBLEM, SOLVERS, 4, evaluations=900, seed=7, workers=1)
    columns = ["run", "entry", "seed", "value", "evaluations", "settings"]
    assert alone.run_table()[columns].equals(comparison.run_table()[columns])


@pytest.mark.parametrize("budget", [{"evaluations": 900}, {"time_limit": 0.02}])
def test_each_row_repeats_its_run(budget):
    result = compare(PROBLEM, SOLVERS, 2, **budget)
    assert result.complete
    for row in result.run_table().itertuples():
        again = ocsg.solve(PROBLEM, row.solver, row.seed, **json.loads(row.settings))
        assert again.value == row.value == result.solution(row.run).value
        assert np.array_equal(again.contributions, result.solution(row.run).contributions)


def test_each_solver_gets_the_budget_in_its_own_terms():
    solvers = ["de", "de:population=100", "de:generations=7", "search", "greedy", "exact"]
    entries = plan_comparison(PROBLEM, solvers, 2, Budget()).entries
    assert [entry.settings["generations"] for entry in entries[:3]] == [500, 149, 7]
    assert [entry.budget for entry in entries] == [
        "15,030 evaluations",
        "15,000 evaluations",
        "7 generations",
        "15,030 iterations",
        "one pass",
        "2 s",
    ]
    assert [bool(entry.caveat) for entry in entries] == [False, False, True, True, False, True]
    assert (entries[-1].time_limit, entries[-1].settings["iterations"]) == (2, None)


def test_equal_time_is_not_cut_short_by_the_usual_generations():
    result = compare(ocsg.generate(2, 1, 1), ["de"], 1, time_limit=0.3)
    assert result.trials[0].seconds > 0.1
    assert result.trials[0].settings["generations"] > 500


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solvers": ["de", "de:f=0.6"]}, "entered twice"),
        ({"solvers": ["de:f"]}, "de:f=0.4"),
        ({"solvers": "de:f=0.4,cr=0.5"}, "de:f=0.4:cr=0.5"),
        ({"solvers": ["de:g=1"]}, "no setting 'g'"),
        ({"solvers": ["swarm"]}, "no solver 'swarm'"),
        ({"solvers": []}, "Choose from 1"),
        ({"runs": 0}, "runs: 0"),
        ({"workers": 0}, "workers: 0"),
        ({"seed": -1}, "seed: -1"),
        ({"seed": 2**53 - 2}, "seeds from"),
        ({"evaluations": 29}, "at least 30"),
        ({"evaluations": 1.5}, "evaluations: 1.5"),
        ({"time_limit": -1}, "time limit"),
        ({"evaluations": 90, "time_limit": 1}, "not both"),
        ({"solvers": grid_requests([0.1, 0.2, 0.3, 0.4], [0, 0.1, 0.2, 1]), "runs": 1000}, "50 MB"),
    ],
)
def test_bad_requests_are_refused_before_any_run(options, words):
    with pytest.raises(ocsg.InputError, match=words):
        compare(PROBLEM, **options)


def test_a_stopped_study_keeps_whole_runs_and_can_go_on(comparison):
    published = []
    lane = RunQueue(replace(comparison, trials=()), published.append).lane()
    while len(published) < 7:
        next(lane)
    lane.close()
    assert [len(study.trials) for study in published] == [1, 2, 3, 4, 5, 6, 7]
    finished = run_study(published[-1], 2)
    assert [t.value for t in finished.trials] == [t.value for t in comparison.trials]


def test_ctrl_c_returns_what_is_done():
    def interrupt(study):
        if study.trials:
            raise KeyboardInterrupt

    planned = plan_comparison(PROBLEM, ["greedy", "de"], 3, Budget(seconds=3600))
    assert [trial.number for trial in run_study(planned, 2, interrupt).trials] in ([0], [0, 2])


def test_the_summary_by_hand(comparison):
    result = replace(with_values(comparison, [1, 2, 3, 4], [6, 7, 9, 10]), known_bound=16)
    first, second = result.summary_table().to_dict("records")
    assert (first["entry"], first["mean"], first["best"]) == ("B", 8, 10)
    assert (first["gap_to_best"], first["gap_to_bound"]) == pytest.approx((0.2, 0.5))
    assert (second["p_corrected"], second["effect"]) == pytest.approx((2 / 70, 0))
    assert readable_summary(result)["Mean ± SD"].tolist() == ["8.00 ± 1.83", "2.50 ± 1.29"]
    assert result.pair_table()[["first", "second", "clear"]].values.tolist() == [["B", "A", True]]
    assert (p_text(0.0499), p_text(0.05), p_text(1e-9)) == ("0.049", "0.050", "< 0.001")


LOW, HIGH = list(range(10)), list(range(20, 30))


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        ([[], []], "No run has finished yet."),
        ([LOW], "A averages 4.50 over 10 runs; there is nothing to compare it with."),
        (
            [LOW, HIGH],
            "B is clearly the best: it averages 24.50, against 4.50 for the next best, A.",
        ),
        ([LOW, LOW], "There is no clear difference between A and B."),
        ([HIGH, LOW, HIGH], "There is no clear difference between A and C, but A clearly beats B."),
        ([[3] * 9, [3] * 9], "There is no clear difference between A and B: every run reached 3."),
        (
            [[1, 2], [8, 9]],
            "There is no clear difference between B and A: there are too few runs to show one.",
        ),
        (
            [[*LOW[:-1], 964], HIGH],
            "A has the highest mean, 100.00, but B clearly beats it in a typical run.",
        ),
    ],
)
def test_the_verdict(comparison, samples, verdict):
    result = with_values(comparison, *samples)
    finished = replace(result, runs=max(1, len(samples[0])))
    assert finished.verdict == verdict
    if result.trials:
        assert (
            result.verdict
            == f"So far, after {len(result.trials)} of {result.total} runs: {verdict}"
        )


def test_a_solver_that_stays_at_0_is_explained():
    """Each task takes at least four agents, whose six pairs cost more than it pays."""
    costly = ocsg.Instance(capacity=[[1]] * 9, demand=[[4], [4]], reward=10, communication=5)
    result = ocsg.compare(costly, ["de"], runs=2, evaluations=60, workers=1)

    assert "stays at 0 because no plan" in replace(result, known_bound=0).zero_note
    note = replace(result, known_bound=5).zero_note
    assert note.startswith("Differential evolution stays at 0: no coalition in those plans earns")
    assert "4 members in a coalition, has rewards of 20 and a communication cost of 60." in note
    assert "Search builds" in note
    assert result.zero_note in result.caveats

    searched = ocsg.compare(costly, ["de", "search"], runs=1, evaluations=60, workers=1)
    assert "Search builds" not in replace(searched, known_bound=5).zero_note


def test_a_solver_above_0_needs_no_explaining(comparison):
    assert with_values(comparison, [0, 3, 4]).zero_note == ""


def test_a_bound_without_overlap_is_not_the_problems_bound(comparison):
    def bound_after(**settings):
        trial = replace(comparison.trials[0], bound=5.0, settings=settings)
        return replace(comparison, trials=(trial,)).bound

    assert bound_after(disjoint=False) == 5
    assert bound_after(disjoint=True) == comparison.known_bound


def test_the_band_is_the_quartiles_of_the_full_histories(comparison):
    standing = next(s for s in comparison.standings if s.entry is comparison.entries[0])
    band = band_of(standing, "evaluations")
    runs = [ocsg.solve(PROBLEM, seed=seed, generations=29) for seed in range(7, 11)]
    reached = [run.history["best"][(band.at // 30).astype(int) - 1] for run in runs]
    assert (band.at[0], band.at[-1]) == (30, 900)
    assert np.allclose([band.low, band.median, band.high], np.percentile(reached, [25, 50, 75], 0))


def test_a_grid_puts_each_mean_at_its_f_and_cr(comparison):
    grid = grid_of(compare(PROBLEM, grid_requests([0.9, 0.2, 0.5], [0.1, 1]), 1, evaluations=600))
    assert (grid.f_values, grid.cr_values) == ([0.2, 0.5, 0.9], [0.1, 1])
    assert grid.means[0, 2] == ocsg.solve(PROBLEM, f=0.9, cr=0.1, generations=19).value
    assert grid_of(comparison) is None
