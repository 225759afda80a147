"""The charts of comparisons and reproductions."""

from dataclasses import replace

import pytest

import ocsg
from ocsg.analysis.comparison import compare
from ocsg.analysis.comparison.entries import grid_requests
from ocsg.analysis.comparison.views import grid_of
from ocsg.analysis.paper import plan_reproduction
from ocsg.analysis.study import Trial
from ocsg.charts.benchmark import gaps_by_problem
from ocsg.charts.comparison import convergence_bands, drawn_standings, grid_heatmap, value_boxes
from ocsg.charts.sweep import sweep_chart
from tests.support.benchmark import scripted


@pytest.fixture(scope="module")
def grid():
    requests = grid_requests([0.2, 0.6, 1], [0.1, 0.5, 0.9])
    return compare(ocsg.generate(12, 4, 2), requests, 3, evaluations=300)


def test_lines_end_at_the_median_and_boxes_hold_every_run(grid):
    drawn = drawn_standings(grid)
    assert (drawn[0], drawn[-1]) == (grid.standings[0], grid.standings[-1])
    lines = [trace for trace in convergence_bands(grid).data if trace.name]
    assert [line.y[-1] for line in lines] == [sorted(s.values)[1] for s in drawn]
    assert len({line.line.color for line in lines}) == 8
    assert [list(box.x) for box in value_boxes(grid).data] == [s.values for s in drawn]


def test_the_best_cell_of_a_grid_is_starred(grid):
    cells, best = grid_of(grid), grid.standings[0].entry.settings
    text = grid_heatmap(cells).data[0].text
    assert "★" in text[cells.cr_values.index(best["cr"])][cells.f_values.index(best["f"])]


def test_a_sweep_shows_both_sources_in_milliseconds():
    study = replace(plan_reproduction(["tasks"]), trials=(Trial(0, 1.0, 1, 0.5, 0.25),))
    tight = [c for c in study.cells("tasks", "repair_seconds") if c.case.environment == "tight"]
    starts = {
        trace.name: trace.y[0] for trace in sweep_chart(tight, "repair_seconds", "tuned").data
    }
    assert (starts["DE, ours"], starts["DE, paper"]) == (250, 121)
    assert "Virtual, tuned" in starts
    assert len(sweep_chart(tight, "value", "plain", published=False).data) == 3


def test_a_benchmark_has_a_mark_per_gap_on_its_problems_row():
    figure = gaps_by_problem(scripted([[90, None], [100, 75]]))
    marks = {t.name: (pytest.approx(t.x), [round(y) for y in t.y]) for t in figure.data}
    assert marks == {"A": ((10, 0), [0, 1]), "B": ((25,), [1])}
    assert figure.layout.yaxis.ticktext == ("p0", "p1")
    many = gaps_by_problem(scripted([list(range(80, 90))]))
    assert [trace.name for trace in many.data] == list("CDEFGHIJ")
