"""Who is in which coalition."""

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import GRID, MUTED, figure, name_axis, plain, task_colour
from ocsg.charts.window import Window
from ocsg.model.solution import Solution


def membership_dots(solution: Solution, window: Window) -> go.Figure:
    """A dot per membership; a line joins the dots of an agent that overlaps."""
    instance, members = solution.instance, solution.score.members
    agents = [instance.agents[i] for i in window.agents]
    tasks = [instance.tasks[j] for j in window.tasks]
    shown = members[np.ix_(window.agents, window.tasks)]
    rows, columns = np.nonzero(shown)
    ends = [(row, np.flatnonzero(joined)) for row, joined in enumerate(shown) if joined.sum() > 1]
    links = {
        "type": "scatter",
        "mode": "lines",
        "x": [x for _, joined in ends for x in (int(joined[0]), int(joined[-1]), None)],
        "y": [y for row, _ in ends for y in (row, row, None)],
        "line": {"color": MUTED, "width": 3},
        "hoverinfo": "skip",
    }
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": columns.tolist(),
        "y": rows.tolist(),
        "marker": {"size": 16, "color": [task_colour(j) for j in window.tasks[columns]]},
        "hovertext": [
            plain(f"{agents[i]} works on {tasks[j]}") for i, j in zip(rows, columns, strict=True)
        ],
        "hoverinfo": "text",
    }
    grid = {"showgrid": True, "gridcolor": GRID}
    return figure(
        [links, dots],
        height=90 + 26 * max(len(agents), 5),
        min_width=120 + 26 * len(tasks),
        xaxis=name_axis(tasks, 18, range=[-0.5, len(tasks) - 0.5], fixedrange=True, side="top")
        | grid,
        yaxis=name_axis(agents, range=[len(agents) - 0.5, -0.5], fixedrange=True) | grid,
        showlegend=False,
    )
