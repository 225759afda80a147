"""Ranked bars: what losing each agent costs, or what more of each resource or dropping each rule
brings."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from ocsg.analysis.what_if.results import Rank, Ranking
from ocsg.analysis.what_if.words import no_plan_label, span
from ocsg.charts.style import (
    GAIN,
    LOSS,
    PAPER,
    axis,
    figure,
    name_axis,
    plain,
    resource_colour,
    translucent,
)
from ocsg.model.aim import LEAST_COST
from ocsg.model.phrases import number

MOST_BARS = 15
_BAR_WIDTH = 0.7
_LONGEST_NAME, _LONGEST_RULE = 28, 64


def charted(ranking: Ranking) -> list[Rank]:
    """The ranks that deserve a row. Free rules do not: most rules are free. Nothing but zeros
    makes no chart."""
    if not any(rank.difference.amount for rank in ranking.ranks):
        return []
    return [r for r in ranking.ranks if ranking.kind != "rules" or r.difference.amount != 0]


def ranking_bars(ranking: Ranking) -> go.Figure:
    """The first MOST_BARS. A proved bar is solid; an estimate is striped, and says 'about'. Only
    beside estimates does a bar say that it is proved.

    A rank without a plan has no length, so it gets a band across the whole chart.
    """
    worth_drawing, title = charted(ranking), plain(ranking.money.heading(_title(ranking)))
    ranks = worth_drawing[:MOST_BARS]
    if len(worth_drawing) > len(ranks):
        title += f" (the first {len(ranks)} of {len(worth_drawing):,})"
    bars = _bars(ranking, {row: rank for row, rank in enumerate(ranks) if rank.has_plan})
    low, high = min([0, *bars["x"]]), max([0, *bars["x"]])
    # A bar to the left needs room for its label.
    extent = [low - 0.2 * (high - low) if low else 0, 1.1 * high or 0.2 * -low or 1]
    return figure(
        [bars],
        height=max(170, 70 + 27 * len(ranks)),
        margin={"l": 8, "r": 90, "t": 22, "b": 8},
        shapes=_bands(ranks),
        xaxis=axis(
            title,
            range=extent,
            separatethousands=True,
            fixedrange=True,
            showticklabels=bool(bars["x"]),
            showgrid=bool(bars["x"]),
        ),
        yaxis=name_axis(
            [rank.name for rank in ranks],
            longest=_LONGEST_RULE if ranking.kind == "rules" else _LONGEST_NAME,
            range=[len(ranks) - 0.5, -0.5],
            fixedrange=True,
            ticklabelstandoff=6,
        ),
    )


def _title(ranking: Ranking) -> str:
    by_cost = ranking.aim is LEAST_COST
    if ranking.kind == "agents":
        return f"{'Extra cost' if by_cost else 'Value lost'} without this agent"
    gain = "Cost saved" if by_cost else "Value gained"
    if ranking.kind == "rules":
        return f"{gain} without this rule"
    return f"{gain} with {number(round(ranking.factor * 100 - 100, 9))}% more"


def _bars(ranking: Ranking, by_row: dict[int, Rank]) -> dict[str, Any]:
    ranks, aim = list(by_row.values()), ranking.aim
    changes = [rank.difference for rank in ranks]
    sign = -1 if ranking.kind == "agents" else 1
    sizes = [sign * change.amount + 0.0 for change in changes]
    money = ranking.money.fitting(*sizes)
    proved = "" if all(change.proved for change in changes) else ", proved"
    if ranking.kind == "resources":
        colours = [resource_colour(ranking.before.instance.resources.index(r.name)) for r in ranks]
    else:
        colours = [GAIN if change.amount > 0 else LOSS for change in changes]
    return {
        "type": "bar",
        "orientation": "h",
        "x": sizes,
        "y": list(by_row),
        "width": _BAR_WIDTH,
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
            money.bare(size) + proved if change.proved else f"about {money.bare(size)}"
            for size, change in zip(sizes, changes, strict=True)
        ],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [
            plain(f"{rank.name}: the {aim.noun} would be {aim.text(rank.value, money)}")
            + f"<br>The true change is {plain(span(change, aim, money))}" * (not change.proved)
            for rank, change in zip(ranks, changes, strict=True)
        ],
        "hoverinfo": "text",
    }


def _bands(ranks: Sequence[Rank]) -> list[dict[str, Any]]:
    return [
        {
            "type": "rect",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "y0": row - _BAR_WIDTH / 2,
            "y1": row + _BAR_WIDTH / 2,
            "fillcolor": translucent(LOSS, 0.22),
            "line": {
                "color": LOSS,
                "width": 1,
                "dash": "solid" if rank.difference.proved else "dot",
            },
            "label": {"text": no_plan_label(rank.difference)},
        }
        for row, rank in enumerate(ranks)
        if not rank.has_plan
    ]
