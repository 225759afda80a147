"""A benchmark: each solver's gap on each problem."""

import plotly.graph_objects as go

from ocsg.analysis.benchmark.placings import gap_text
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.benchmark.views import entries_in_order
from ocsg.charts.comparison import MOST_DRAWN, entry_styles
from ocsg.charts.style import GRID, MUTED, axis, figure, name_axis, plain

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "cross", "x", "star", "triangle-down")
_ROW_PIXELS = 22
_SPREAD = 0.4  # The share of a row's height over which the solvers' marks lie, so that ties show.


def gaps_by_problem(benchmark: Benchmark) -> go.Figure:
    """A row per problem, with a mark per entry that found a plan. Of very many, the best."""
    drawn = sorted(entries_in_order(benchmark)[:MOST_DRAWN])
    entries = [benchmark.entries[place] for place in drawn]
    names = [problem.name for problem in benchmark.problems]
    traces = []
    for turn, (colour, _) in enumerate(entry_styles(entries)):
        gaps = {
            row: contest.gap(drawn[turn])
            for row, contest in enumerate(benchmark.contests)
            if drawn[turn] in contest.standings and contest.standings[drawn[turn]].values
        }
        shift = _SPREAD * ((turn + 0.5) / len(drawn) - 0.5)
        label = plain(entries[turn].label, 70)
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": label,
                "x": [100 * gap for gap in gaps.values()],
                "y": [row + shift for row in gaps],
                "text": [f"{label}<br>{plain(names[r])}: {gap_text(g)}" for r, g in gaps.items()],
                "marker": {"color": colour, "size": 9, "symbol": _SYMBOLS[turn]},
                "cliponaxis": False,  # The best marks lie on the axis.
                "hovertemplate": "%{text}<extra></extra>",
            }
        )
    rows = name_axis(names, 32, range=[len(names) - 0.4, -0.6], fixedrange=True)
    zero = {"zeroline": True, "zerolinecolor": MUTED, "rangemode": "tozero"}
    return figure(
        traces,
        height=110 + _ROW_PIXELS * max(len(names), 5),
        xaxis=axis("Gap of the mean; further left is better", ticksuffix="%", **zero),
        yaxis=rows | {"showgrid": True, "gridcolor": GRID},
        showlegend=True,
    )
