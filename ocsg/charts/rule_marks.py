"""Marks on the forbidden and the pinned cells of a heatmap.

Hatching and a frame need no colour, and leave a cell's number readable. Each mark is a bar as large
as its cell, since a bar can have both and shows them in the legend.
"""

from typing import Any

import numpy as np

from ocsg.charts.style import CLEAR, INK, MUTED
from ocsg.charts.window import Window
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount

_HATCHED = {
    "color": CLEAR,
    "line": {"color": MUTED, "width": 0.5},
    "pattern": {"shape": "/", "fgcolor": MUTED, "bgcolor": CLEAR, "size": 7, "solidity": 0.16},
}
_FRAMED = {"color": CLEAR, "line": {"color": INK, "width": 2}}
_SIZE = 0.9  # Of a cell.


def rule_marks(instance: Instance, window: Window, axes: list[str]) -> list[dict[str, Any]]:
    """`axes` has the x axis of each of the window's resources."""
    pinned = window.of(instance.pins) > 0
    forbidden = ~instance.allowed[np.ix_(window.agents, window.tasks)]
    traces: list[dict[str, Any]] = []
    for panel, axis in enumerate(axes):
        kinds = ("Forbidden", forbidden, _HATCHED), ("Pinned", pinned[:, :, panel], _FRAMED)
        for name, cells, marker in kinds:
            rows, columns = np.nonzero(cells)
            if len(rows):
                traces.append(
                    {
                        "type": "bar",
                        "name": name,
                        "showlegend": all(trace["name"] != name for trace in traces),
                        "xaxis": axis,
                        "x": columns.tolist(),
                        "base": (rows - _SIZE / 2).tolist(),
                        "y": [_SIZE] * len(rows),
                        "width": _SIZE,
                        "marker": marker,
                        "hoverinfo": "skip",
                    }
                )
    return traces


def rule_note(instance: Instance, agent: int, task: int, resource: int) -> str:
    """What a cell's mark means, to add to its hover text."""
    note = "" if instance.allowed[agent, task] else ", forbidden"
    least = instance.pins[agent, task, resource]
    return f"{note}, pinned to at least {amount(least)}" if least else note
