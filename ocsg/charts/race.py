"""The lines of a race."""

import plotly.graph_objects as go

from ocsg.analysis.comparison.result import Comparison
from ocsg.charts.comparison import entry_styles
from ocsg.charts.style import axis, figure, money_axis, plain

_PLOT_PIXELS = 285
_LEGEND_PIXELS = 10  # Per entry, at two in a row.


def race_lines(race: Comparison) -> go.Figure:
    """Each entry's best value so far, with a dot at its tip. The axis spans the whole budget."""
    aim, traces = race.aim, []
    for trial, (colour, dash) in zip(race.trials, entry_styles(race.entries), strict=True):
        if trial.error:
            continue
        history = trial.history
        # An empty line would be left out of the legend.
        spent = history["evaluations"].tolist() or [None]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "x": spent,
                "y": (aim.sign * history["best"]).tolist() or [None],
                "name": plain(race.entry_of(trial.number).label, 48),
                "line": {"color": colour, "dash": dash, "width": 2.5, "shape": "hv"},
                "marker": {
                    "size": [0] * (len(spent) - 1) + [9],
                    "opacity": 1,
                    "line": {"width": 0},
                },
                "hovertemplate": "%{y} after %{x:,} evaluations",
            }
        )
    return figure(
        traces,
        height=_PLOT_PIXELS + _LEGEND_PIXELS * len(traces),
        checked=False,
        xaxis=axis(
            "Evaluations (plans tried)",
            range=[0, 1.015 * (race.budget.evaluations or 1)],
            exponentformat="SI",
        ),
        yaxis=money_axis(f"Best {aim.noun} so far", race.instance.money),
        showlegend=True,
    )
