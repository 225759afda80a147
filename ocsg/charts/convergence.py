"""How the value rose, or the total cost fell, during a run, with earlier runs laid over it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import (
    INK,
    MUTED,
    axis,
    figure,
    money_axis,
    plain,
    solver_colour,
    translucent,
)
from ocsg.model.aim import MOST_VALUE, Aim
from ocsg.model.history import History
from ocsg.model.money import Money

_MOST_POINTS = 600
_DASHES = ("dash", "dashdot", "longdash", "dot", "longdashdot")


@dataclass(frozen=True)
class Curve:
    label: str
    solver: str
    history: History

    @property
    def generational(self) -> bool:
        # A population has a diversity even while none of its plans is valid.
        return any(np.isfinite(self.history[name]).any() for name in ("mean", "diversity"))


def convergence(
    main: Curve,
    others: Sequence[Curve] = (),
    *,
    aim: Aim = MOST_VALUE,
    money: Money | None = None,
    last_step: int | None = None,
    marked_step: int | None = None,
    height: int = 340,
) -> go.Figure:
    """Against generations if every run has them, otherwise against time.

    `last_step` holds the axis still while a run grows; `marked_step` is where a replay stands.
    """
    by_generation = all(curve.generational for curve in (main, *others))
    along = "step" if by_generation else "seconds"
    history, colour = _thinned(main.history), solver_colour(main.solver)

    def line(source: History, column: str, name: str, **style: Any) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "lines" if _is_long_enough(source, column, along) else "markers",
            "x": source[along].tolist(),
            "y": (aim.sign * source[column]).tolist(),
            "name": name,
            "line": {"color": colour, "shape": "hv", **style},
            "hovertemplate": "%{y}",
        }

    traces = []
    if main.generational:
        traces += [
            line(history, "worst", "Worst", width=0) | {"showlegend": False},
            line(history, "best", "Best to worst", width=0)
            | {"fill": "tonexty", "fillcolor": translucent(colour, 0.18)}
            | {"hoverinfo": "skip", "hovertemplate": None},
            line(history, "mean", "Mean", width=1.5, dash="dot", shape="linear"),
        ]
    traces.append(line(history, "best", plain(main.label, 40) if others else "Best", width=3))
    if np.isfinite(history["bound"]).any():
        traces.append(line(history, "bound", "This run's bound", color=INK, dash="dash"))
    for curve, dash in zip(others, cycle(_DASHES)):
        style = {"color": solver_colour(curve.solver), "dash": dash, "width": 2}
        traces.append(line(_thinned(curve.history), "best", plain(curve.label, 40), **style))
    below_zero = any(y < 0 for trace in traces for y in trace["y"])
    held_still = by_generation and last_step and not others
    return figure(
        traces,
        height=height,
        checked=False,
        xaxis=axis(
            "Generation" if by_generation else "Solving time (s)",
            exponentformat="SI" if by_generation else "none",
            **({"range": [0, last_step]} if held_still else {"rangemode": "tozero"}),
        ),
        yaxis=money_axis(
            f"{aim.label} of the plan",
            (money or Money()).fitting(*history["mean"], *history["bound"]),
            rangemode="normal" if below_zero else "nonnegative",
        ),
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "reversed"},
        showlegend=True,
        hovermode="x unified",
        shapes=[] if marked_step is None else [_marker(main.history, along, marked_step)],
    )


def _is_long_enough(history: History, column: str, along: str) -> bool:
    """Figures that only came at the very end of a run would make a line too short to see."""
    at = history[along][np.isfinite(history[column])]
    return len(at) > 1 and at[0] < 0.97 * at[-1]


def _marker(history: History, along: str, step: int) -> dict[str, Any]:
    at = float(np.interp(step, history["step"], history[along]))
    place = {"x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"color": MUTED, "width": 2}, **place}


def _thinned(history: History) -> History:
    if len(history) <= _MOST_POINTS:
        return history
    # Denser at the start, where most of the rise happens.
    places = np.linspace(0, 1, _MOST_POINTS) ** 2 * (len(history) - 1)
    first_plan = np.isfinite(history["best"]).argmax()
    return History(history.rows[np.unique([*places.round().astype(int), first_plan])])
