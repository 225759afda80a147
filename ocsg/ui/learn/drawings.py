"""Diagrams of a plan: who works on what, the tensor as a stack, and a population in miniature."""

import numpy as np

from ocsg.analysis.lesson.breeding import Plans, cell_limits
from ocsg.charts.style import resource_colour, task_colour
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.ui.learn.nodes import Child, Node, el
from ocsg.ui.learn.place import Shape
from ocsg.ui.learn.slices import follow, shade

_SHADES = 4


def svg(width: float, height: float, label: str, *children: Child) -> Node:
    """Sixteen units are one letter high, so that a drawing grows with the text around it."""
    return el(
        "svg",
        children,
        viewBox=f"0 0 {width} {height}",
        style=f"width:{width / 16}em",
        role="img",
        aria_label=label,
    )


def text(x: float, y: float, words: str, style: str = "") -> Node:
    return el(f"text.{style}", words, x=round(x, 1), y=round(y, 1))


def links(instance: Instance, tensor: Ints) -> Node:
    """Agents on the left, tasks on the right, and a line for each membership."""
    books = score(instance, tensor)
    agents, tasks, _ = instance.shape
    height = max(320, 56 * max(agents, tasks))
    agent_y, task_y = ((np.arange(count) + 0.5) * height / count for count in (agents, tasks))
    lines = [
        el(
            "path.link",
            d=f"M150 {agent_y[i]:.0f}C250 {agent_y[i]:.0f} 250 {task_y[j]:.0f} 350 {task_y[j]:.0f}",
            stroke=task_colour(j),
        )
        for i, j in np.argwhere(books.members)
    ]
    boxes = []
    for agent, count in enumerate(books.members.sum(axis=1)):
        role = f"in {count} coalitions" if count > 1 else "in 1 coalition" if count else "idle"
        style = "strong" if count > 1 else "" if count else "empty"
        boxes.append(_box(2, agent_y[agent], instance.agents[agent], role, style))
    for task, served in enumerate(books.served):
        worth = f"worth {instance.money(books.values[task])}" if served else "unserved"
        boxes.append(
            _box(350, task_y[task], instance.tasks[task], worth, "" if served else "empty")
        )
    return svg(500, height, "Which agents work on which tasks", lines, boxes)


def _box(x: float, y: float, title: str, detail: str, style: str) -> list[Node]:
    return [
        el(f"rect.box.{style}", x=x, y=round(y - 25), width=148, height=50, rx=8),
        text(x + 74, y - 9, _cut(title, 14), "middle.large"),
        text(x + 74, y + 12, detail, "middle"),
    ]


def stack(instance: Instance, tensor: Ints, marked: Flags) -> Node:
    """The tensor in perspective: one layer per resource."""
    agents, tasks, resources = instance.shape
    wide, deep, lean, left, top = 62, 27, 17, 80, 26
    layer = agents * deep + 26
    parts: list[Child] = [
        text(left + agents * lean + (task + 0.6) * wide, 12, _cut(title, 7), "middle")
        for task, title in enumerate(instance.tasks)
    ]
    for resource, title in enumerate(instance.resources):
        y = top + resource * layer
        cells = []
        # The marked cells come last, so that no neighbour covers their outline.
        for agent, task in sorted(np.ndindex(agents, tasks), key=lambda at: marked[*at, resource]):
            cell: Shape = agent, task, resource
            x = left + (agents - agent) * lean + task * wide
            cells += [
                el(
                    f"path.tile.{'marked' if marked[cell] else ''}",
                    d=f"M{x} {y + agent * deep}h{wide}l{-lean} {deep}h{-wide}z",
                    style=shade(tensor[cell], instance.demand[:, resource].max()),
                    data_set=follow(instance, cell),
                ),
                text(x + (wide - lean) / 2, y + (agent + 0.5) * deep, str(tensor[cell]), "middle"),
            ]
        labels = [
            text(left + (agents - i - 1) * lean, y + (i + 0.5) * deep, _cut(agent, 9), "end")
            for i, agent in enumerate(instance.agents)
        ]
        beside = text(left + tasks * wide + 34, y + (agents - 0.5) * deep, _cut(title, 10), "large")
        parts.append(el("g", cells, labels, beside, style=f"--colour:{resource_colour(resource)}"))
    width = left + tasks * wide + max(agents * lean, 110) + 10
    return svg(width, top + resources * layer - 20, "The tensor, a layer per resource", parts)


def _cut(words: str, longest: int) -> str:
    """A Chinese character is as wide as two letters."""
    widths = np.cumsum([2 if ord(letter) > 0x2E7F else 1 for letter in words])
    return words if widths[-1] <= longest else words[: (widths < longest).sum()] + "…"


def miniatures(instance: Instance, plans: Plans) -> Node:
    """Every plan as a small heatmap above its value. Plans that look alike are alike."""
    best, limits = plans.values.max(), np.maximum(cell_limits(instance), 1)
    return el(
        "div.tiles",
        [
            el(
                f"div.miniature.{'best' if value == best else ''}",
                _miniature(tensor / limits),
                el("span", ("★ " if value == best else "") + instance.money.bare(value)),
            )
            for tensor, value in zip(plans.tensors, plans.values, strict=True)
        ],
    )


def _miniature(shares: Floats) -> Node:
    agents, tasks, resources = shares.shape
    levels = np.ceil(_SHADES * shares).astype(int)
    outlines: dict[tuple[int, int], str] = {}
    for (agent, task, resource), level in np.ndenumerate(levels):
        if level:
            square = f"M{resource * tasks + task} {agent}h1v1h-1z"
            outlines[resource, level] = outlines.get((resource, level), "") + square
    paths = [
        el("path", d=outline, fill=resource_colour(resource), opacity=level / _SHADES)
        for (resource, level), outline in sorted(outlines.items())
    ]
    return el("svg", paths, viewBox=f"0 0 {tasks * resources} {agents}", preserveAspectRatio="none")
