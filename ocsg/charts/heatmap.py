"""Plans as agent-by-task heatmaps, a panel per resource."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.rule_marks import rule_marks, rule_note
from ocsg.charts.style import (
    INK,
    figure,
    name_axis,
    plain,
    resource_colour,
    shades,
    signed_shades,
)
from ocsg.charts.window import Window, opening_window
from ocsg.model.amounts import decimals_for, rounded
from ocsg.model.arrays import Amounts, Floats
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount
from ocsg.model.quantities import resource_heading, what_is_counted

_ROW_PIXELS = 25
_COLUMN_PIXELS = 27
_KEY_PIXELS = 30
_DIGIT_PIXELS = 5
_TOTALS_LETTER_PIXELS = 6
_TOTALS_COLUMNS = 1.5  # "12/15" is wider than a cell.


def plan_heatmaps(
    instance: Instance,
    contributions: Amounts,
    window: Window | None = None,
    *,
    share: bool = False,
    totals: bool = True,
    height: int | None = None,
) -> go.Figure:
    """Units given, or with `share` the part of the agent's capacity that they are.

    The edges say given/held per agent and received/needed per task, over the whole plan.
    """
    window = window or opening_window(contributions)
    cells = window.of(contributions).astype(np.float64)
    if share:
        held = instance.capacity[np.ix_(window.agents, window.resources)]
        cells /= np.where(held > 0, held, 1)[:, None]
    label = _percent if share else short_amount
    traces: list[dict[str, Any]] = []
    for panel, resource in enumerate(window.resources):
        scale = {"zmin": 0, "zmax": 1 if share else full_shade(instance, resource)}
        traces.append(
            _panel(instance, window, panel, cells[:, :, panel], label)
            | {"colorscale": shades(resource_colour(resource)), **scale}
        )
        if totals:
            traces.append(_totals(instance, contributions[:, :, resource], window, panel))
    return _panels(instance, window, traces, totals=totals, height=height)


def full_shade(instance: Instance, resource: int) -> float:
    """The amount that is darkest. From the problem, so that shades hold still as a plan changes."""
    return float(min(instance.capacity[:, resource].max(), instance.demand[:, resource].max())) or 1


def difference_heatmaps(
    instance: Instance, before: Amounts, after: Amounts, window: Window | None = None
) -> go.Figure:
    """How many units more (+) or fewer (−) each agent gives in `after`.

    The rules of `instance` are marked.
    """
    change = rounded(after - before)
    window = window or opening_window(change)
    cells = window.of(change).astype(np.float64)
    reach = float(np.abs(cells).max()) or 1.0
    traces = [
        _panel(instance, window, panel, cells[:, :, panel], _signed)
        | {"colorscale": signed_shades(), "zmin": -reach, "zmax": reach}
        for panel in range(len(window.resources))
    ]
    return _panels(instance, window, traces, totals=False, height=None)


def _panel(
    instance: Instance, window: Window, panel: int, cells: Floats, label: Callable[[float], str]
) -> dict[str, Any]:
    agents = [plain(instance.agents[i]) for i in window.agents]
    tasks = [plain(instance.tasks[j]) for j in window.tasks]
    k = window.resources[panel]
    resource = plain(
        resource_heading(instance, k) if label is _percent else what_is_counted(instance, k)
    )
    names = [[f"{agent} → {task}" for task in tasks] for agent in agents]
    if instance.has_rules:
        for row, column in np.ndindex(cells.shape):
            cell = window.agents[row], window.tasks[column], k
            names[row][column] += rule_note(instance, *map(int, cell))
    units = {_percent: "%{z:.1%} of its", short_amount: "%{z:,}", _signed: "%{z:+,}"}[label]
    return {
        "type": "heatmap",
        "xaxis": f"x{_suffix(panel)}",
        "z": cells.tolist(),
        "text": [[label(cell) if cell else "" for cell in row] for row in cells.tolist()],
        "customdata": names,
        "texttemplate": "%{text}",
        "textfont": {"color": INK, "size": 13 if np.abs(cells).max() < 1000 else 11},
        "hovertemplate": f"%{{customdata}}<br>{units} {resource}<extra></extra>",
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }


def _totals(instance: Instance, given: Amounts, window: Window, panel: int) -> dict[str, Any]:
    rows, columns, _ = window.shape
    resource = window.resources[panel]
    pairs = [(given[i].sum(), instance.capacity[i, resource]) for i in window.agents]
    pairs += [(given[:, j].sum(), instance.demand[j, resource]) for j in window.tasks]
    shares = [f"{amount(part)} of the {amount(whole)}" for part, whole in pairs]
    return {
        "type": "scatter",
        "showlegend": False,
        "xaxis": f"x{_suffix(panel)}",
        "mode": "text",
        "x": [columns - 0.5 + _TOTALS_COLUMNS / 2] * rows + list(range(columns)),
        "y": list(range(rows)) + [rows] * columns,
        "text": [f"{short_amount(part)}/{short_amount(whole)}" for part, whole in pairs],
        "hovertext": [f"Gives {share} it holds" for share in shares[:rows]]
        + [f"Gets {share} it needs" for share in shares[rows:]],
        "hoverinfo": "text",
        "textfont": {"size": 12},
        "cliponaxis": False,
    }


def _panels(
    instance: Instance,
    window: Window,
    traces: list[dict[str, Any]],
    *,
    totals: bool,
    height: int | None,
) -> go.Figure:
    _, columns, panels = window.shape
    agents = [instance.agents[i] for i in window.agents] + ["gets/needs"] * totals
    tasks = [instance.tasks[j] for j in window.tasks] + ["gives/has"] * totals
    width = columns + _TOTALS_COLUMNS * totals
    places = [*range(columns), columns - 0.5 + _TOTALS_COLUMNS / 2][: len(tasks)]
    gap = 0.02
    span = (1 - gap * (panels - 1)) / panels
    layout: dict[str, Any] = {
        f"xaxis{_suffix(panel)}": name_axis(
            tasks,
            longest=18,
            title=f"<b>{plain(resource_heading(instance, resource), 32)}</b>",
            side="top",  # Below a long list of agents, the names would be off the screen.
            domain=[panel * (span + gap), min(1.0, panel * (span + gap) + span)],
            range=[-0.5, width - 0.5],
            fixedrange=True,
            autotickangles=[0, -45, -90],
            tickfont={"size": 12},
        )
        | {"tickvals": places}
        for panel, resource in enumerate(window.resources)
    }
    marks = rule_marks(instance, window, [f"x{_suffix(panel)}" for panel in range(panels)])
    rows_height = max(_ROW_PIXELS * len(agents), min(44 * len(agents), 200))
    return figure(
        [*traces, *marks],
        height=height or 90 + rows_height + _KEY_PIXELS * bool(marks),
        min_width=int(110 + panels * width * _column_pixels(instance, totals)),
        yaxis=name_axis(agents, range=[len(agents) - 0.5, -0.5], fixedrange=True),
        showlegend=bool(marks),
        legend={"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top"}
        | {"itemclick": False, "itemdoubleclick": False},
        barmode="overlay",
        hoverdistance=8,  # Or a total would take the pointer from the cell beside it.
        checked=False,
        **layout,
    )


def _column_pixels(instance: Instance, totals: bool) -> int:
    """From the problem rather than the plan, so that a live picture keeps its width."""
    decimals = decimals_for(instance.steps_per_unit)
    if not totals:
        # "0.5" takes no more room than "125", for which a plain column is wide enough.
        digits = min(len(str(int(instance.demand.max()))), 3) + decimals + bool(decimals) / 2
        return _COLUMN_PIXELS + int(_DIGIT_PIXELS * max(0, digits - 3))
    # "12.5/12.5" is longer than "12/12" by two numbers' decimals, and their points.
    longer = _DIGIT_PIXELS * (decimals + bool(decimals) / 2) * 2
    longest = max(len(short_amount(needed)) for needed in np.unique(instance.demand).tolist())
    return max(42 + int(longer), _TOTALS_LETTER_PIXELS * (2 * longest + 1))


def _suffix(panel: int) -> str:
    """Plotly's axes are x, x2, x3..."""
    return str(panel + 1) if panel else ""


def short_amount(units: float) -> str:
    for unit, size in ("G", 1e9), ("M", 1e6), ("k", 1e3):
        if units >= max(size * 0.9995, 9999.5):
            return f"{units / size:.3g}{unit}"
    return f"{round(units, 3):.4g}"  # The hover text has every decimal.


def _signed(units: float) -> str:
    return ("+" if units > 0 else "−") + short_amount(abs(units))


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.005 else "&lt;1%"
