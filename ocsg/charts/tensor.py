"""The contribution tensor as in the paper's figure 1: a stack of slices, one per resource.

It is a flat drawing in oblique projection. No slice hides another, and every figure stands upright,
so each cell can be read. Lengths are in cells: x runs along the agents, and y down the page.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from rich.cells import cell_len

from ocsg.charts.heatmap import full_shade, short_amount
from ocsg.charts.style import (
    CLEAR,
    MUTED,
    figure,
    name_axis,
    plain,
    resource_colour,
    shade,
    short_names,
    translucent,
)
from ocsg.charts.window import Window
from ocsg.model.arrays import Amounts
from ocsg.model.instance import Instance
from ocsg.model.quantities import quantity, resource_heading

MOST_AGENTS, MOST_TASKS, MOST_RESOURCES = 12, 8, 4  # What can be named across a projector's page.

_PAGE_PIXELS, _ROW_PIXELS = 1180, 19
_CELL_PIXELS = 56, 76  # The narrowest and the widest.
_LETTER_PIXELS = 6
_SLANT = 0.2  # Each row stands so much further left than the one behind it.
_THICKNESS, _GAP = 0.2, 1.5  # Of a slice; and above it, for the agents' names.
_BESIDE = 0.2  # Between a slice and a name.
_BEHIND = 0.15  # Of the agents' names. Plotly hides a text whose place is beyond the axis.
_SHADES = 12  # The cells of one shade are one trace.
_LONGEST_NAME, _LONGEST_RESOURCE = 22, 28

Point = tuple[float, float]


def tensor_slices(instance: Instance, contributions: Amounts, window: Window) -> go.Figure:
    """Agents run across a slice and tasks from back to front. A darker cell is a larger amount."""
    columns, rows, layers = window.shape
    slices = [_Slice(window, layer) for layer in range(layers)]
    agents = [instance.agents[i] for i in window.agents]
    tasks = short_names([instance.tasks[j] for j in window.tasks], _LONGEST_NAME)
    headings = [resource_heading(instance, k) for k in window.resources]
    resources = short_names(headings, _LONGEST_RESOURCE)
    start, end = -0.5 - _SLANT * rows - _BESIDE, columns - 0.5 + _BESIDE
    left, right = 16 + _pixels(tasks), 16 + 1.3 * _pixels(resources)  # The latter are bold.
    cell = float(np.clip((_PAGE_PIXELS - left - right) / (end - start), *_CELL_PIXELS))
    in_a_cell = _fitted(agents, cell - 3)
    # Names that a cell cuts short stand once at greater length, slanted above the whole stack.
    slanted = short_names(agents, _LONGEST_NAME) if in_a_cell != agents else []
    traces = [_post(slices)]
    for layer, resource in zip(slices, resources, strict=True):
        traces += [*layer.cells(instance, contributions), layer.figures(instance, contributions)]
        traces += layer.names([] if slanted and layer is slices[0] else in_a_cell, tasks, resource)
    overhang = 0.9 * _pixels(slanted)
    top, right = 24 + 0.55 * _pixels(slanted), max(right, overhang)
    width, depth = int(left + right + cell * (end - start)), slices[-1].top + rows + 2 * _THICKNESS
    return figure(
        traces,
        height=int(top + _ROW_PIXELS * depth),
        min_width=width,
        max_width=width,
        margin={"l": left, "r": right, "t": top, "b": 0},
        xaxis=name_axis(
            slanted,
            side="top",
            range=[start, end],
            showticklabels=bool(slanted),
            tickangle=-30,
            tickfont={"size": 12},
            fixedrange=True,
        ),
        yaxis={"visible": False, "range": [depth, -_BESIDE], "fixedrange": True},
        showlegend=False,
        hovermode="closest",
        checked=False,
    )


def _pixels(names: Sequence[str]) -> int:
    """The width of the widest. A Chinese character counts as two letters."""
    return _LETTER_PIXELS * max(map(cell_len, names), default=0)


def _fitted(names: Sequence[str], pixels: float) -> list[str]:
    shorter = (short_names(names, letters) for letters in range(_LONGEST_NAME, 0, -1))
    return next(cut for cut in shorter if _pixels(cut) <= pixels)


class _Slice:
    def __init__(self, window: Window, layer: int) -> None:
        self.window, self.resource = window, int(window.resources[layer])
        self.columns, self.rows, _ = window.shape
        self.top = layer * (self.rows + _THICKNESS + _GAP)

    def at(self, column: float, row: float, below: float = 0) -> Point:
        """From the slice's back left corner."""
        return column - 0.5 - _SLANT * row, self.top + row + below

    @property
    def corners(self) -> list[Point]:
        return self._outline(0, 0, self.columns, self.rows)

    def cells(self, instance: Instance, contributions: Amounts) -> list[dict[str, Any]]:
        colour = resource_colour(self.resource)
        given = contributions[np.ix_(self.window.agents, self.window.tasks)][..., self.resource]
        levels = np.ceil(_SHADES * given / full_shade(instance, self.resource))
        traces = [
            _polygons(
                [self._outline(*cell) for cell in np.argwhere(levels == level).tolist()],
                shade(colour, level / _SHADES),
                translucent(colour, 0.5),
            )
            for level in np.unique(levels).tolist()
        ]
        edge = [(0, self.rows), (self.columns, self.rows), (self.columns, 0)]
        side = [self.at(*p) for p in edge] + [self.at(*p, _THICKNESS) for p in reversed(edge)]
        return [
            *traces,
            _polygons([side], colour, colour),
            _polygons([self.corners], CLEAR, colour),
        ]

    def figures(self, instance: Instance, contributions: Amounts) -> dict[str, Any]:
        places, texts, sentences = [], [], []
        for column, row in np.ndindex(self.columns, self.rows):
            i, j = self.window.agents[column], self.window.tasks[row]
            given = contributions[i, j, self.resource]
            places.append(self.at(column + 0.5, row + 0.5))
            texts.append(short_amount(given) if given else "")
            agent, task = plain(instance.agents[i]), plain(instance.tasks[j])
            sentences.append(
                f"{agent} → {task}<br>{plain(quantity(instance, self.resource, given))}"
            )
        return _texts(places, texts, 13) | {"hovertext": sentences, "hoverinfo": "text"}

    def names(self, agents: list[str], tasks: list[str], resource: str) -> list[dict[str, Any]]:
        behind = [(column, self.top - _BEHIND) for column in range(len(agents))]
        before = [self.at(-_BESIDE, row + 0.5) for row in range(self.rows)]
        beside = self.columns - 0.5 + _BESIDE / 2, self.top + self.rows / 2
        return [
            _texts(behind, list(map(plain, agents)), 12, "top center"),
            _texts(before, list(map(plain, tasks)), 12, "middle left"),
            _texts([beside], [f"<b>{plain(resource)}</b>"], 14, "middle right"),
        ]

    def _outline(self, column: int, row: int, width: int = 1, depth: int = 1) -> list[Point]:
        steps = (0, 0), (width, 0), (width, depth), (0, depth)
        return [self.at(column + across, row + down) for across, down in steps]


def _post(slices: Sequence[_Slice]) -> dict[str, Any]:
    """A dotted line through the back right corners. At any other it would cross cells or names."""
    path = slices[0].corners[1], slices[-1].corners[1]
    return _lines([path]) | {"line": {"color": MUTED, "width": 1, "dash": "dot"}}


def _polygons(outlines: Iterable[list[Point]], fill: str, line: str) -> dict[str, Any]:
    closed = [[*outline, outline[0]] for outline in outlines]
    return _lines(closed) | {
        "fill": "toself",
        "fillcolor": fill,
        "line": {"color": line, "width": 1},
    }


def _lines(paths: Iterable[Sequence[Point]]) -> dict[str, Any]:
    x, y = zip(*(point for path in paths for point in [*path, (None, None)]), strict=True)
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip"}


def _texts(
    places: Sequence[Point], texts: Sequence[str], size: int, position: str = "middle center"
) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "text",
        "x": [x for x, _ in places],
        "y": [y for _, y in places],
        "text": texts,
        "textfont": {"size": size},
        "textposition": position,
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
