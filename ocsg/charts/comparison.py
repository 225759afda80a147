"""A comparison of solvers: how they converge, where they end, and a grid over F and Cr."""

import textwrap
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from ocsg.analysis.comparison.entries import Entry
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.standings import Standing
from ocsg.analysis.comparison.views import Axis, SettingsGrid, band_of
from ocsg.charts.style import (
    INK,
    MUTED,
    SOLVER_COLOURS,
    axis,
    figure,
    money_axis,
    name_axis,
    plain,
    shades,
    solver_colour,
    translucent,
)

MOST_DRAWN = 8
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def drawn_standings(comparison: Comparison) -> list[Standing]:
    """All of them; of very many, a selection from the best to the worst."""
    standings = comparison.standings
    step = max(1.0, (len(standings) - 1) / (MOST_DRAWN - 1))
    return [standings[round(place * step)] for place in range(min(len(standings), MOST_DRAWN))]


def convergence_bands(
    comparison: Comparison, along: Axis | None = None, *, logarithmic: bool = False
) -> go.Figure:
    """The median run of each entry, in a band that holds the middle half of its runs."""
    along = along or ("evaluations" if comparison.budget.evaluations else "seconds")
    standings, aim = drawn_standings(comparison), comparison.aim
    traces: list[dict[str, Any]] = []
    for standing, (colour, dash) in zip(standings, _styles(comparison, standings), strict=True):
        band, label = band_of(standing, along), plain(standing.entry.label, 70)
        shared = {"type": "scatter", "x": band.at.tolist(), "legendgroup": label, "mode": "lines"}
        edge = shared | {"line": {"width": 0}, "showlegend": False, "hoverinfo": "skip"}
        fill = {"fill": "tonexty", "fillcolor": translucent(colour, 0.18)}
        brief = len(band.at) < 3  # An entry that ends in one pass has no line to draw.
        traces += [
            edge | {"y": (aim.sign * band.low).tolist()},
            edge | {"y": (aim.sign * band.high).tolist()} | fill,
            shared
            | {
                "y": (aim.sign * band.median).tolist(),
                "name": label,
                "mode": "lines+markers" if brief else "lines",
                "marker": {"size": 9},
                "line": {"color": colour, "dash": dash, "width": 2.5},
                "hovertemplate": "%{y}",
            },
        ]
    # With a prefix, a thousandth of a second would be "1m", which reads as a minute.
    title, form = ("Evaluations", "SI") if along == "evaluations" else ("Solving time (s)", "none")
    scale = {"type": "log", "dtick": 1} if logarithmic else {"rangemode": "tozero"}
    return figure(
        traces,
        height=380,
        xaxis=axis(title, exponentformat=form, **scale),
        yaxis=money_axis(f"Best {aim.noun} so far", comparison.money),
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "tracegroupgap": 0},
        hovermode="x unified",
        showlegend=True,
    )


def value_boxes(comparison: Comparison) -> go.Figure:
    """Each entry's final values: a box, and a dot per run that found a plan."""
    standings, aim = drawn_standings(comparison), comparison.aim
    traces = [
        {
            "type": "box",
            "orientation": "h",
            "x": [aim.sign * value for value in standing.values],
            "y0": place,
            "text": [f"Seed {comparison.seed_of(trial.number)}" for trial in standing.with_plan],
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.6,
            "marker": {"color": colour, "size": 6},
            "line": {"color": colour, "width": 1.5},
            "fillcolor": translucent(colour, 0.18),
            "hoveron": "points",
            "hovertemplate": "%{text}: %{x}<extra></extra>",
        }
        for place, (standing, (colour, _)) in enumerate(
            zip(standings, _styles(comparison, standings), strict=True)
        )
    ]
    labels = [_box_label(standing) for standing in standings]
    return figure(
        traces,
        height=380,
        xaxis=money_axis(f"Final {aim.noun}", comparison.instance.money),
        yaxis=name_axis(labels, range=[len(labels) - 0.5, -0.5], fixedrange=True)
        | {"ticktext": labels},
        showlegend=False,
    )


def _box_label(standing: Standing) -> str:
    lines = textwrap.wrap(standing.entry.label, 24)[:3]
    if standing.without_plan:
        lines.append(f"(no plan in {standing.without_plan:,} of {len(standing.trials):,})")
    return "<br>".join(map(plain, lines))


def grid_heatmap(grid: SettingsGrid) -> go.Figure:
    """The mean at each F and Cr. The best is starred, and the better the darker."""

    def label(row: int, column: int) -> str:
        text = grid.text(row, column).replace(" (", "<br>(")
        return f"<b>★ {text}</b>" if grid.best[row, column] else text

    rows, columns = map(range, grid.means.shape)
    mean = plain(grid.money.heading(f"Mean {grid.aim.noun}"))
    trace = {
        "type": "heatmap",
        "z": (grid.aim.sign * grid.means).tolist(),
        "reversescale": grid.aim.sign < 0,
        "text": [[label(row, column) for column in columns] for row in rows],
        "texttemplate": "%{text}",
        "textfont": {"color": INK, "size": 13},
        "hovertemplate": f"{mean}: %{{z:,.{grid.money.decimals}f}}<extra></extra>",
        "hoverongaps": False,
        "colorscale": shades(solver_colour("de")),
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }

    def values_axis(title: str, values: Sequence[float]) -> dict[str, Any]:
        return name_axis([f"{value:g}" for value in values], title=title, fixedrange=True)

    return figure(
        [trace],
        height=90 + 40 * len(grid.cr_values),
        min_width=80 + 68 * len(grid.f_values),
        xaxis=values_axis("Step size F", grid.f_values),
        yaxis=values_axis("Crossover rate Cr", grid.cr_values),
    )


def entry_styles(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Colour and dash. A solver keeps its colour, and its further entries borrow unused ones."""
    own = [solver_colour(entry.solver) for entry in entries]
    spare = [colour for colour in (*SOLVER_COLOURS, MUTED) if colour not in own]
    return [
        (spare.pop(0) if colour in own[:place] and spare else colour, _DASHES[place % len(_DASHES)])
        for place, colour in enumerate(own)
    ]


def _styles(comparison: Comparison, standings: Sequence[Standing]) -> list[tuple[str, str]]:
    """In the order of entry, so that a style does not change with the ranking."""
    entries = [entry for entry in comparison.entries if any(s.entry is entry for s in standings)]
    styles = dict(zip(map(id, entries), entry_styles(entries), strict=True))
    return [styles[id(standing.entry)] for standing in standings]
