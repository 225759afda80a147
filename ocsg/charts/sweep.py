"""One half of one of the paper's tables as a chart: our figures, and the published ones."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from ocsg.analysis.paper.design import ALGORITHMS, SWARMS
from ocsg.analysis.paper.samples import Cell, Measure
from ocsg.charts.style import axis, figure, solver_colour
from ocsg.solvers.readings import Reading

_SYMBOLS = ("circle", "square", "diamond")


def sweep_chart(
    cells: Sequence[Cell], measure: Measure, reading: Reading, *, published: bool = True
) -> go.Figure:
    """`cells` are those of one sweep in one environment. Bars show the tables' spreads."""
    scale = 1 if measure == "value" else 1000
    traces = []
    for theirs in (False, True) if published else (False,):
        for solver, symbol in zip(ALGORITHMS, _SYMBOLS, strict=True):
            points = [
                (
                    c.case.size,
                    *((c.published_mean, c.published_spread) if theirs else (c.mean, c.spread)),
                )
                for c in cells
                if c.solver == solver
            ]
            source = "paper" if theirs else reading if solver in SWARMS else "ours"
            traces.append(_line(points, scale, solver, symbol, source))
    sizes = sorted({cell.case.size for cell in cells})
    # The paper's computer was much slower, and its times would flatten ours on a linear axis.
    times = {"type": "log", "dtick": "D2"} if published else {"rangemode": "tozero"}
    return figure(
        traces,
        height=360,
        xaxis=axis(f"Number of {cells[0].case.sweep}", tickvals=sizes),
        yaxis=axis("Value", separatethousands=True, exponentformat="none")
        if measure == "value"
        else axis("Repair time (ms)", minorloglabels="complete", exponentformat="none", **times),
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "entrywidth": 0.33,
            "entrywidthmode": "fraction",
        },
        hovermode="x unified",
        showlegend=True,
    )


def _line(
    points: Sequence[tuple[int, float, float | None]],
    scale: float,
    solver: str,
    symbol: str,
    source: str,
) -> dict[str, Any]:
    colour, theirs = solver_colour(solver), source == "paper"
    spreads = [(spread or 0) * scale for _, _, spread in points]
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": f"{ALGORITHMS[solver]}, {source}",
        "x": [size for size, _, _ in points],
        "y": [mean * scale for _, mean, _ in points],
        "error_y": {"array": spreads, "color": colour, "thickness": 1, "width": 3},
        "line": {
            "color": colour,
            "dash": "dot" if theirs else "solid",
            "width": 1.5 if theirs else 2.5,
        },
        "marker": {"symbol": symbol + "-open" * theirs, "size": 8},
        "opacity": 0.65 if theirs else 1,
        "hovertemplate": "%{y:,.4~r}",
    }
