"""Comparisons with solvers that decline, runs without a plan, and values below zero."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg import InputError, InputWarning, Instance, NoPlanError
from ocsg.analysis.comparison.entries import grid_requests
from ocsg.analysis.comparison.views import grid_of, readable_summary, setup_text
from ocsg.charts.comparison import convergence_bands, grid_heatmap, value_boxes
from ocsg.charts.convergence import Curve, convergence
from ocsg.files.export.latex import comparison_to_latex
from ocsg.files.json.comparison import from_data, to_data
from ocsg.model.aim import LEAST_COST

DEPOTS = Instance(
    capacity=[[2.5], [4], [3]],
    demand=[[2], [1.5], [3]],
    required=True,
    delivery_cost=[[0, 2, 4], [3, 1, 2], [2, 2, 0]],
    fixed_cost=[1, 0, 2],
)


@pytest.fixture(scope="module")
def comparison():
    with pytest.warns(InputWarning, match="are left out.*required tasks, fixed costs and deliv"):
        return ocsg.compare(DEPOTS, runs=6, evaluations=300)


def with_costs(comparison, *samples):
    """As if the entries' runs had these total costs; None for a run without a plan."""
    found = comparison.trials[0]
    none = replace(found, value=math.nan, plan=None, curve=found.curve[:0])
    trials = [
        replace(
            none if cost is None else replace(found, value=-cost), number=run * len(samples) + i
        )
        for run, costs in enumerate(zip(*samples, strict=True))
        for i, cost in enumerate(costs)
    ]
    return replace(comparison, trials=tuple(trials), known_bound=-8.0)


def test_it_goes_on_without_the_solvers_that_decline(comparison):
    assert [entry.solver for entry in comparison.entries] == ["de", "random"]
    assert comparison.complete and "are left out" in comparison.caveats[0]
    with pytest.raises(InputError, match="knows only the paper's model"):
        ocsg.compare(DEPOTS, ["continuous-swarm"])


def test_the_lowest_cost_leads_and_gaps_are_shares_of_the_larger(comparison):
    result = with_costs(comparison, [20] * 6, [10, 10, 10, 14, 14, 14])
    table = result.summary_table()
    assert table[["solver", "mean", "best"]].values.tolist() == [
        ["random", -12, -10],
        ["de", -20, -20],
    ]
    assert table["gap_to_best"].tolist() == pytest.approx([2 / 12, 10 / 20])
    assert table["gap_to_bound"].tolist() == pytest.approx([4 / 12, 12 / 20])
    assert readable_summary(result)["Lowest cost"].tolist() == ["10.00", "20.00"]
    assert result.verdict.startswith(
        "Random plans is clearly the best: it averages a total cost of 12"
    )
    assert "No plan costs less than 8." in setup_text(result)
    assert list(value_boxes(result).data[1].x) == [20] * 6


def test_a_lucky_run_does_not_outrank_an_entry_that_always_finds_a_plan(comparison):
    result = with_costs(comparison, [9] + [None] * 5, [20] * 6)
    table = result.summary_table()
    assert table[["solver", "no_plan", "mean"]].values.tolist() == [
        ["random", 0, -20],
        ["de", 5, -9],
    ]
    assert table["effect"][1] == pytest.approx(1 / 6)
    assert readable_summary(result)["No plan"].tolist() == ["0 of 6", "5 of 6"]
    assert result.run_table()["value"].isna().sum() == 5
    assert "No valid plan was found in 5 runs" in result.caveats[-1]
    with pytest.raises(NoPlanError):
        result.solution(3)


def test_without_any_plan_nothing_has_a_value_and_the_file_says_so():
    with pytest.warns(InputWarning):
        result = ocsg.compare(replace(DEPOTS, total=1), runs=2, evaluations=60)
    again = from_data(json.loads(json.dumps(to_data(result), allow_nan=False)))
    for study in result, again:
        assert study.verdict.startswith("No run found a valid plan")
        assert readable_summary(study)["Mean cost ± SD"].tolist() == ["no plan"] * 2
        assert "No plan" not in setup_text(study)
        assert "nan" not in comparison_to_latex(study)
        assert not any(trace.x for trace in value_boxes(study).data + convergence_bands(study).data)


@pytest.mark.parametrize("disjoint", [False, True])
def test_a_proof_that_there_is_no_plan_stays_a_proof(comparison, disjoint):
    (failed,) = with_costs(comparison, [None]).trials
    proof = replace(failed, proved_no_plan=True, settings={"disjoint": disjoint})
    result = replace(comparison, trials=(proof,))
    assert ("No run found" if disjoint else "No valid plan exists") in result.verdict
    with pytest.raises(NoPlanError, match="proved that no valid plan exists") as raised:
        result.solution(1)
    assert (raised.value.proved, raised.value.disjoint) == (True, disjoint)


def test_decimals_costs_and_who_was_left_out_read_back_the_same(comparison):
    again = from_data(json.loads(json.dumps(to_data(comparison), allow_nan=False)))
    assert again.summary_table().equals(comparison.summary_table())
    assert (again.solution(2).contributions == comparison.solution(2).contributions).all()
    assert again.caveats == comparison.caveats


def test_the_grid_stars_the_lowest_cost_among_those_that_always_find_a_plan():
    result = ocsg.compare(DEPOTS, grid_requests([0.2, 0.6], [0.1, 0.9]), 2, evaluations=30)
    grid = grid_of(with_costs(result, [9, None], [None, None], [12, 12], [15, 15]))
    assert [list(row) for row in grid_heatmap(grid).data[0].text] == [
        ["9.00<br>(1 without a plan)", "<b>★ 12.00</b>"],
        ["no plan", "15.00"],
    ]


def test_the_charts_of_a_total_cost_fall():
    result = ocsg.compare(ocsg.example("depots"), ["de"], 3, evaluations=900)
    run = Curve("run", "de", result.solution(1).history)
    for figure in convergence_bands(result), convergence(run, aim=LEAST_COST):
        costs = np.array(figure.data[-1].y)
        assert costs[0] > costs[-1] > 0 and (np.diff(costs) <= 0).all()
        assert "total cost" in figure.layout.yaxis.title.text.lower()
