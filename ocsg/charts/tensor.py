"""The contribution tensor in three dimensions, as in the paper's figure 1."""

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import INK, MUTED, figure, plain, resource_colour
from ocsg.charts.window import Window
from ocsg.model.arrays import Amounts
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount


def tensor_cube(instance: Instance, contributions: Amounts, window: Window) -> go.Figure:
    """A ball per positive cell, its area in proportion to the amount."""
    cells = window.of(contributions)
    names = (
        [instance.agents[i] for i in window.agents],
        [instance.tasks[j] for j in window.tasks],
        [instance.resources[k] for k in window.resources],
    )
    traces = []
    for layer, resource in enumerate(window.resources):
        agents, tasks = np.nonzero(cells[:, :, layer])
        amounts = cells[agents, tasks, layer]
        sizes = 6 + 22 * np.sqrt(amounts / (cells.max() or 1))
        traces.append(
            {
                "type": "scatter3d",
                "mode": "markers",
                "name": plain(names[2][layer], 28),
                "x": agents.tolist(),
                "y": tasks.tolist(),
                "z": [layer] * len(amounts),
                "marker": {
                    "size": sizes.tolist(),
                    "color": resource_colour(resource),
                    "opacity": 0.85,
                },
                "hovertext": [
                    plain(f"{names[0][i]} gives {amount(units)} {names[2][layer]} to {names[1][j]}")
                    for i, j, units in zip(agents, tasks, amounts, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    axes = {
        f"{letter}axis": {
            "title": {"text": title},
            "tickvals": list(range(len(labels))),
            "ticktext": [plain(label, 14) for label in labels],
            "tickfont": {"size": 11, "color": INK},
            "range": [-0.5, len(labels) - 0.5],
            "gridcolor": MUTED,  # WebGL loses a translucent line on white.
            "zeroline": False,
            "showspikes": False,
        }
        for letter, title, labels in zip("xyz", ("Agent", "Task", "Resource"), names, strict=True)
    }
    view = {
        "aspectratio": {"x": 2.2, "y": 1.3, "z": 0.8},
        "camera": {"eye": {"x": 0.9, "y": -2.1, "z": 0.75}, "center": {"z": -0.35}},
    }
    return figure(
        traces,
        height=400,
        min_width=560,
        scene=axes | view,
        showlegend=True,
        legend={"x": 0, "y": 0.95},
        margin=dict.fromkeys("lrtb", 0),
    )
