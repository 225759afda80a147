"""The look that all charts share.

A figure never knows the theme. Text is drawn in INK, which the page swaps for the theme's text
colour; everything else is a mid-tone or translucent, and so reads on light and dark alike.
"""

import html
from collections import Counter
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from ocsg.model.money import Money
from ocsg.solvers.registry import SOLVER_NAMES

INK = "#1f2933"
PAPER = "#fffffe"  # The page's background, swapped like INK.
MUTED = "#7f8b99"
GRID = "rgba(127,139,153,0.22)"
CLEAR = "rgba(0,0,0,0)"

# Each kind of thing has its own palette, so that one colour never means two things on a page. The
# tasks' is after Okabe and Ito's set, and the others lie in its gaps. Within a palette, colours
# stay apart for colour-blind readers; the first few, which most problems use, most of all.
TASK_COLOURS = (
    *("#e8a818", "#68b8f8", "#d868a0", "#009870"),
    *("#9080d8", "#a09828", "#b85000", "#3870b8"),
)
RESOURCE_COLOURS = ("#00a8b8", "#9858d0", "#78b030", "#b87028", "#f88880")
SOLVER_COLOURS = ("#5854d4", "#b83484", "#647400", "#b090f8", "#a478a4", "#10b880", "#f07838")
GAIN, LOSS = "#0080e8", "#c83838"


def task_colour(task: int) -> str:
    return TASK_COLOURS[task % len(TASK_COLOURS)]


def resource_colour(resource: int) -> str:
    return RESOURCE_COLOURS[resource % len(RESOURCE_COLOURS)]


def solver_colour(name: str) -> str:
    """A user's own solver is grey."""
    return dict(zip(SOLVER_NAMES, SOLVER_COLOURS, strict=False)).get(name, MUTED)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def shade(colour: str, share: float) -> str:
    """From 0 to 1, a scale on which INK stays readable in both themes."""
    return translucent(colour, round(0.06 + 0.66 * share, 3))


def shades(colour: str) -> list[tuple[float, str]]:
    return [(0, shade(colour, 0)), (1, shade(colour, 1))]


def signed_shades() -> list[tuple[float, str]]:
    return [(0, shade(LOSS, 1)), (0.5, shade(MUTED, 0)), (1, shade(GAIN, 1))]


def plain(text: str, longest: int | None = None) -> str:
    """A user's text, so that Plotly shows it as it is; cut with an ellipsis past `longest`."""
    if longest is not None:
        text = _cut(text, longest)
    # "%" could open a template field, and a pair of "$" a formula.
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def short_names(names: Sequence[str], longest: int) -> list[str]:
    """Not yet `plain`. Names that begin alike keep their ends, so that they can be told apart."""
    starts = Counter(_cut(name, longest) for name in names)
    return [_cut(name, longest, longest // 2 * (starts[_cut(name, longest)] > 1)) for name in names]


def _cut(text: str, longest: int, kept_at_end: int = 0) -> str:
    if len(text) <= longest:
        return text
    return text[: longest - 1 - kept_at_end] + "…" + text[len(text) - kept_at_end :]


def axis(title: str | None = None, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 13}},
        "ticks": "",
        "ticklabelstandoff": 4,
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        **options,
    }


def money_axis(title: str, money: Money, **options: Any) -> dict[str, Any]:
    """A hover text takes its format from here, if its template says no more than %{y}."""
    return axis(
        plain(money.heading(title)),
        hoverformat=f",.{money.decimals}f",
        separatethousands=True,
        exponentformat="SI",
        minexponent=6,
        **options,
    )


def name_axis(names: Sequence[str], longest: int = 22, **options: Any) -> dict[str, Any]:
    """Names at positions 0, 1, 2...; as categories, Plotly would read '2024' as a number."""
    labels = list(map(plain, short_names(names, longest)))
    return axis(tickvals=list(range(len(names))), ticktext=labels, showgrid=False, **options)


def figure(
    traces: Sequence[Any],
    *,
    height: int,
    min_width: int = 0,
    max_width: int = 0,
    checked: bool = True,
    **layout: Any,
) -> go.Figure:
    """A figure in the house style. Narrower than `min_width` pixels, it scrolls sideways; it grows
    no wider than `max_width`, if that is given.

    Plotly's check of every attribute is most of a redraw's cost. The charts that a whole class
    watches live skip it, and their tests run it instead.
    """
    house = {
        "template": {},
        "height": height,
        "meta": {"min_width": min_width, "max_width": max_width},
        "font": {"color": INK, "size": 13, "family": '"Source Sans", system-ui, sans-serif'},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "colorway": [MUTED],
        "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        # Plotly would cut a name at 15 letters, in the middle of an escaped sign if need be.
        "hoverlabel": {
            "bgcolor": PAPER,
            "bordercolor": MUTED,
            "font": {"color": INK},
            "namelength": -1,
        },
        "modebar": {"bgcolor": PAPER, "color": MUTED, "activecolor": INK},
        "xaxis": axis(),
        "yaxis": axis(),
    }
    return go.Figure(list(traces), house | layout, _validate=checked)
