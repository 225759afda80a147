from dataclasses import replace

import numpy as np
import pytest

from ocsg import Solution, generate, solve
from ocsg.analysis.what_if import rank_agents, rank_rules
from ocsg.charts import flow, ranking
from ocsg.charts.waterfall import waterfall, waterfall_steps
from tests.support.instances import awkward_instance
from tests.support.what_if import three_depots

PLAN = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])


@pytest.fixture(scope="module")
def large():
    return solve(generate(120, 30, 2, reward=(2000, 3000)), generations=1, population=4)


def test_bands_are_the_units_given(two_sites):
    (trace,) = flow.flow_diagram(Solution(instance=two_sites, contributions=PLAN)).data

    names, link = trace.node.label, trace.link
    bands = zip(link.source, link.target, link.value, strict=True)
    assert {(names[agent], names[task]): units for agent, task, units in bands} == {
        ("North", "Dam"): 4,
        ("North", "Town"): 1,
        ("South", "Dam"): 5,
        ("South", "Town"): 2,
        ("East", "Town"): 4,
    }


def test_a_large_flow_is_grouped_without_losing_units(large):
    (trace,) = flow.flow_diagram(large, range(8)).data

    assert len(trace.node.label) == flow.MOST_AGENTS + 8
    assert trace.node.label[flow.MOST_AGENTS - 1].endswith("other agents")
    assert sum(trace.link.value) == large.instance.demand[:8].sum()
    assert "most valuable of 30 coalitions" in flow.flow_caption(large)


def test_the_waterfall_adds_up_with_a_loss_counted_as_zero(two_sites):
    plan = Solution(instance=replace(two_sites, reward=[60, 10]), contributions=PLAN)

    (bars,) = waterfall(plan).data

    assert [step.amount for step in waterfall_steps(plan)] == [60, 10, -21, -12, 8]
    assert list(zip(bars.base, bars.x, strict=True)) == [
        (0, 60), (60, 10), (49, 21), (37, 12), (37, 8), (0, 45)
    ]  # fmt: skip


def test_many_rewards_are_one_step(large):
    steps = waterfall_steps(large)

    assert steps[0].label == "Rewards of 30 tasks"
    assert sum(step.amount for step in steps) == pytest.approx(large.value)


def test_bars_say_in_words_which_are_estimates(two_sites):
    answer = rank_agents(two_sites, prove=0)
    first, *rest = answer.ranks
    sure = replace(first, difference=replace(first.difference, amount=-50, least=-50, most=-50))

    (bars,) = ranking.ranking_bars(replace(answer, ranks=(sure, *rest))).data

    assert bars.text[0] == "50, proved"
    assert bars.text[-1] == f"about {-rest[-1].difference.amount:g}"
    assert ranking.ranking_bars(replace(answer, ranks=(sure,))).data[0].text == ("50",)
    idle = replace(first, difference=replace(first.difference, amount=0))
    assert not ranking.charted(replace(answer, ranks=(idle,)))


@pytest.mark.parametrize(
    ("prove", "label"), [(0, "No valid plan found"), (None, "No valid plan, proved")]
)
def test_no_plan_is_a_labelled_band_and_never_a_bar(prove, label):
    figure = ranking.ranking_bars(rank_agents(three_depots(), prove=prove))

    (bars,), (band,) = figure.data, figure.layout.shapes
    assert figure.layout.yaxis.ticktext == ("Dear", "Near", "Far")
    assert dict(zip(bars.y, bars.x, strict=True)) == {1: 3, 2: 0}
    assert band.y0 < 0 < band.y1
    assert band.label.text == label
    assert figure.layout.xaxis.title.text == "Extra cost without this agent"


def test_free_rules_get_no_bar():
    (bars,) = ranking.ranking_bars(rank_rules(three_depots())).data

    assert bars.x == (10, 8, 4, 1.5)


def test_names_never_reach_plotly_as_markup():
    answer = rank_agents(awkward_instance(), iterations=2_000)

    figures = (
        flow.flow_diagram(answer.before),
        waterfall(answer.before),
        ranking.ranking_bars(answer),
    )

    drawn = "".join(str(figure.to_dict()) for figure in figures)
    assert "&lt;b&gt;x&lt;/b&gt;" in drawn
    assert not any(markup in drawn for markup in ("<b>x", "<a ", "<br>泵", "$", "水坝 %{x}"))
