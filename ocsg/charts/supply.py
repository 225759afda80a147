"""Total supply against total demand, per resource."""

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import INK, axis, figure, name_axis, resource_colour, translucent
from ocsg.model.amounts import rounded
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount
from ocsg.model.quantities import resource_headings


def supply_bars(instance: Instance) -> go.Figure:
    """As a share of demand, since resources come in different units."""
    supply, demand = rounded(instance.capacity.sum(axis=0)), rounded(instance.demand.sum(axis=0))
    share = np.where(demand > 0, supply / np.where(demand > 0, demand, 1), np.sign(supply))
    rows = len(instance.resources)
    labels = [
        f"{amount(held)} for {amount(needed)}"
        + (f": <b>{amount(needed - held)} short</b>" if held < needed else "")
        for held, needed in zip(supply, demand, strict=True)
    ]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": share.tolist(),
        "y": list(range(rows)),
        "text": labels,
        "textposition": "auto",
        "insidetextanchor": "start",
        "textfont": {"color": INK},
        "marker": {"color": [translucent(resource_colour(k), 0.6) for k in range(rows)]},
        "hovertemplate": "%{text} (%{x:.0%} of demand)<extra></extra>",
    }
    line = {"x0": 1, "x1": 1, "yref": "paper", "y0": 0, "y1": 1}
    heading = {"x": 1, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return figure(
        [bars],
        checked=False,
        height=90 + rows * (40 if rows < 8 else 24),
        xaxis=axis(
            "Supply, as a share of demand",
            tickformat=".0%",
            range=[0, max(1.2, min(share.max() * 1.05, 4))],
            fixedrange=True,
        ),
        yaxis=name_axis(resource_headings(instance), range=[rows - 0.5, -0.5], fixedrange=True),
        shapes=[{"type": "line", "line": {"color": INK, "dash": "dash", "width": 1.5}, **line}],
        annotations=[{"text": "demand", **heading}],
    )
