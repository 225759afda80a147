from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

import ocsg
from ocsg.charts.convergence import Curve, convergence
from ocsg.charts.heatmap import difference_heatmaps, plan_heatmaps
from ocsg.charts.style import plain
from ocsg.charts.supply import supply_bars
from ocsg.charts.waterfall import waterfall
from ocsg.charts.window import opening_window

PLAN = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])


def test_heatmaps_show_amounts_and_totals(two_sites):
    crew, crew_totals, pumps, _ = plan_heatmaps(two_sites, PLAN).data
    assert np.array(crew.z).tolist() == [[4, 1], [3, 0], [0, 2]]
    assert np.array(pumps.text).tolist() == [["", ""], ["2", "2"], ["", "2"]]
    assert list(crew_totals.text) == ["5/6", "3/3", "2/2", "7/7", "3/3"]


def test_shares_are_of_the_agent_s_capacity(two_sites):
    crew = plan_heatmaps(two_sites, PLAN, share=True).data[0]
    assert np.array(crew.text).tolist() == [["67%", "17%"], ["100%", ""], ["", "100%"]]


def test_a_difference_is_signed(two_sites):
    crew = difference_heatmaps(two_sites, PLAN, PLAN[::-1]).data[0]
    assert np.array(crew.text).tolist() == [["−4", "+1"], ["", ""], ["+4", "−1"]]


def test_a_large_plan_opens_where_something_happens():
    tensor = np.zeros((300, 60, 5), np.int64)
    tensor[250, 40, 1] = 3
    window = opening_window(tensor)
    assert window.shape == (30, 6, 4)
    assert window.of(tensor).sum() == 3


def test_a_long_run_is_thinned_but_ends_on_its_value(two_sites):
    result = ocsg.solve(two_sites, generations=3000)
    best = convergence(Curve("run", "de", result.history)).data[-1]
    assert len(best.x) <= 600
    assert (best.x[0], best.x[-1], best.y[-1]) == (0, 3000, result.value)


@pytest.mark.parametrize("name", ["<b>x</b>", "%{x}", "$a$"])
def test_no_markup_reaches_plotly(name):
    assert not set(plain(name)) & set("<>%$")


def test_the_unchecked_figures_pass_plotly_s_check(two_sites):
    paper, exact = (
        Curve(name, name, ocsg.solve(two_sites, name).history) for name in ("de", "exact")
    )
    for unchecked in (
        convergence(paper, last_step=500, marked_step=3),
        convergence(exact, [paper]),
        plan_heatmaps(two_sites, PLAN),
        difference_heatmaps(two_sites, PLAN, PLAN * 0),
        supply_bars(two_sites),
    ):
        assert len(go.Figure(unchecked.to_dict()).data) == len(unchecked.data)


def test_forbidden_and_pinned_cells_are_marked_with_a_key(two_sites):
    pins = [{"agent": "South", "task": "Town", "at_least": [0, 2]}]
    ruled = replace(two_sites, allowed=[[1, 1], [1, 1], [0, 1]], pins=pins)
    for unchecked in plan_heatmaps(ruled, PLAN), difference_heatmaps(ruled, PLAN, PLAN * 0):
        figure = go.Figure(unchecked.to_dict())
        marks = [
            (bar.name, bar.xaxis, round(bar.base[0]), bar.x, bar.showlegend)
            for bar in figure.select_traces({"type": "bar"})
        ]
        assert marks == [
            ("Forbidden", "x", 2, (0,), True),
            ("Forbidden", "x2", 2, (0,), False),
            ("Pinned", "x2", 1, (1,), True),
        ]
        assert figure.layout.showlegend
    assert not plan_heatmaps(two_sites, PLAN).layout.showlegend


def test_decimal_amounts_are_drawn_without_noise():
    instance = ocsg.Instance(capacity=[[0.5]], demand=[[0.1], [0.2]], reward=1)
    plan = np.array([[[0.1], [0.2]]])
    cells, totals = plan_heatmaps(instance, plan).data
    assert (list(cells.text[0]), cells.zmax, totals.text[0]) == (["0.1", "0.2"], 0.2, "0.3/0.5")
    assert list(plan_heatmaps(instance, plan, share=True).data[0].text[0]) == ["20%", "40%"]
    (bars,) = supply_bars(instance).data
    assert (bars.text[0], bars.x[0]) == ("0.5 for 0.3", pytest.approx(5 / 3))


def test_a_least_cost_waterfall_climbs_to_the_total_cost(two_sites):
    instance = replace(two_sites, reward=0, required=True, fixed_cost=[4, 0, 1])
    figure = waterfall(ocsg.Solution(instance=instance, contributions=PLAN))
    assert list(figure.data[0].text) == ["+21", "+12", "+5", "<b>38</b>"]
    assert list(figure.data[0].marker.pattern.shape) == ["/", "/", "/", ""]
    assert figure.layout.yaxis.ticktext[-1] == "Total cost"
