"""Ranked bars: what losing each agent costs, or what more of each resource brings."""

import plotly.graph_objects as go

from ocsg.analysis.what_if.results import Ranking
from ocsg.analysis.what_if.words import span
from ocsg.charts.style import LOSS, PAPER, axis, figure, name_axis, plain, resource_colour
from ocsg.model.phrases import number

MOST_BARS = 15


def ranking_bars(ranking: Ranking) -> go.Figure:
    """The first MOST_BARS. A proved bar is solid; an estimate is striped, and says 'about'."""
    ranks, instance = ranking.ranks[:MOST_BARS], ranking.before.instance
    changes = [rank.difference for rank in ranks]
    sizes = [abs(change.amount) for change in changes]
    if ranking.kind == "agents":
        title, colours = "Value lost without this agent", [LOSS] * len(ranks)
    else:
        title = f"Value gained with {number(round(ranking.factor * 100 - 100, 9))}% more"
        colours = [resource_colour(instance.resources.index(rank.name)) for rank in ranks]
    if len(ranking.ranks) > len(ranks):
        title += f" (the first {len(ranks)} of {len(ranking.ranks):,})"
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": sizes,
        "y": list(range(len(ranks))),
        "width": 0.7,
        "marker": {
            "color": colours,
            "pattern": {
                "shape": ["" if change.proved else "/" for change in changes],
                "fillmode": "overlay",
                "fgcolor": PAPER,
                "fgopacity": 0.45,
            },
        },
        "text": [
            f"{number(size)}, proved" if change.proved else f"about {number(size)}"
            for size, change in zip(sizes, changes, strict=True)
        ],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [
            f"{plain(rank.name)}: the value would be {number(rank.value)}"
            + ("" if change.proved else f"<br>The true change is {span(change)}")
            for rank, change in zip(ranks, changes, strict=True)
        ],
        "hoverinfo": "text",
    }
    return figure(
        [bars],
        height=max(170, 70 + 27 * len(ranks)),
        margin={"l": 8, "r": 70, "t": 22, "b": 8},
        xaxis=axis(title, range=[0, 1.1 * max(sizes) or 1], fixedrange=True),
        yaxis=name_axis(
            [rank.name for rank in ranks],
            longest=28,
            range=[len(ranks) - 0.5, -0.5],
            fixedrange=True,
            ticklabelstandoff=6,
        ),
    )
