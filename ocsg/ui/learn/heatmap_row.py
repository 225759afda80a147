"""Tensors as small heatmaps in a row, each with its slices one above the other."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ocsg.analysis.lesson.stages import shown_draw
from ocsg.charts.style import MUTED, resource_colour
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.ui.learn.nodes import Node, el
from ocsg.ui.learn.place import Shape
from ocsg.ui.learn.slices import follow, name, shade

_MOST_ROWS = 10
_MOST_COLUMNS = 3


class Heatmap(NamedTuple):
    title: str
    detail: str
    tensor: Ints | Flags | Floats  # Amounts, a mask, or draws.
    signed: bool = False
    changed: Flags | None = None  # Cells to mark with a corner.


class Part(NamedTuple):
    tasks: range
    resources: range


def parts(instance: Instance) -> list[Part]:
    """The tensor in pieces of which nine fit side by side. A tiny one is a single piece."""
    agents, tasks, resources = instance.shape

    def pieces(count: int, size: int) -> list[range]:
        return [range(count)[first : first + size] for first in range(0, count, size)]

    pairs = product(pieces(tasks, _MOST_COLUMNS), pieces(resources, max(1, _MOST_ROWS // agents)))
    return [Part(*pair) for pair in pairs]


def part_with(instance: Instance, cell: Shape) -> Part:
    return next(p for p in parts(instance) if cell[1] in p.tasks and cell[2] in p.resources)


def heatmap_row(
    instance: Instance, heatmaps: Sequence[Heatmap], followed: Shape, shown: int, new: range
) -> Node:
    """The first `shown` heatmaps are filled in, and the `new` ones stand out."""
    part = part_with(instance, followed)
    labels = [
        [el("tr.gap", el("th.resource", name(instance.resources[resource])))]
        + [el("tr", el("th", name(agent))) for agent in instance.agents]
        for resource in part.resources
    ]
    tables = [el("table.heatmap.labels", el("caption"), el("tbody", labels))]
    for place, heatmap in enumerate(heatmaps):
        filled = place < shown
        rows = [_slice(instance, heatmap, part, k, followed, filled) for k in part.resources]
        tables.append(
            el(
                f"table.heatmap.{'new' if place in new else '' if filled else 'unfilled'}",
                el("caption", el("b", heatmap.title), el("span", heatmap.detail if filled else "")),
                el("tbody", rows),
            )
        )
    return el("div.heatmaps", tables)


def _slice(
    instance: Instance, heatmap: Heatmap, part: Part, resource: int, followed: Shape, filled: bool
) -> list[Node]:
    def cell(at: Shape) -> Node:
        if not filled:
            return el("td.cell")
        amount, top = int(heatmap.tensor[at]), int(instance.demand[:, resource].max(initial=1))
        text = f"{amount:+}".replace("-", "−") if heatmap.signed and amount else str(amount)
        colour = resource_colour(resource) if amount >= 0 else MUTED
        if heatmap.tensor.dtype == bool:
            text, amount, colour = ("M", 0, MUTED) if amount else ("T", top, MUTED)
        styles = {
            "marked": at == followed,
            "changed": heatmap.changed is not None and heatmap.changed[at],
            "draw": heatmap.tensor.dtype == float,
        }
        if styles["draw"]:
            text, amount, colour = shown_draw(heatmap.tensor[at]), 0, MUTED
        return el(
            ".".join(["td.cell", *filter(styles.get, styles)]),
            text,
            style=f"{shade(amount, top)};--colour:{colour}",
            data_set=follow(instance, at),
        )

    return [el("tr.gap", [el("th", name(instance.tasks[task])) for task in part.tasks])] + [
        el("tr", [cell((agent, task, resource)) for task in part.tasks])
        for agent in range(len(instance.agents))
    ]
