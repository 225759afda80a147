"""A tensor as one table per resource, with each agent's and each task's totals at the edges."""

import json
from dataclasses import dataclass

import numpy as np

from ocsg.charts.style import resource_colour
from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT
from ocsg.solvers.de.plain_repair import Move
from ocsg.ui.learn.nodes import Child, Node, el, row
from ocsg.ui.learn.place import Shape


def crowded(instance: Instance) -> bool:
    """Whether its slices, each with names and totals, leave little room beside them."""
    _, tasks, resources = instance.shape
    return resources * (tasks + 3) > 14


def shade(amount: float, top: float) -> str:
    return f"--shade:{min(1, abs(amount) / max(top, 1)):.2f}"


def name(text: str) -> Node:
    """Cut short where it does not fit, and whole on hover."""
    return el("span.name", text, title=text)


def meaning(instance: Instance, cell: Shape, amount: int) -> str:
    agent, task, resource = cell
    return (
        f"{instance.agents[agent]} gives {amount} {instance.resources[resource]} "
        f"to {instance.tasks[task]}"
    )


def follow(instance: Instance, cell: Shape) -> str:
    """The `data-set` of a cell that a click makes the followed one."""
    return json.dumps({"cell": int(np.ravel_multi_index(cell, instance.shape))})


@dataclass(frozen=True)
class Slices:
    instance: Instance
    tensor: Ints
    marked: Flags | None = None  # Cells to outline.
    typed_into: str | None = None  # The field of the place that typing changes.
    clickable: bool = False
    # In a repair: the move on show, the one before it, and the tasks not yet taken.
    move: Move | None = None
    before: Move | None = None
    waiting: frozenset[int] = frozenset()
    gaps_told: bool = True  # In practice, how far a task is from its needs would be the answer.

    def draw(self) -> Node:
        return row(map(self._slice, range(len(self.instance.resources))))

    @property
    def _earlier(self) -> Ints:
        return self.before.tensor if self.before else self.tensor

    def _slice(self, resource: int) -> Node:
        instance = self.instance
        tasks = range(len(instance.tasks))
        head = [el(f"th.{self._turn(task)}", name(instance.tasks[task])) for task in tasks]
        top = int(instance.demand[:, resource].max())
        edge = [el("th.edge", "Holds"), el("th", "Left")]
        body = [
            el(
                "tr",
                self._agent(agent),
                [self._cell((agent, task, resource), top) for task in tasks],
                self._stock(agent, resource),
            )
            for agent in range(len(instance.agents))
        ]
        # From the problem, not the tensor, so that no step changes a column's width.
        largest = max(instance.capacity.max(), instance.demand.max())
        return el(
            f"table.slice.{'nameless' if resource and crowded(instance) else ''}",
            el("caption", name(instance.resources[resource])),
            el("thead", el("tr", el("td"), head, edge)),
            el("tbody", body),
            self._foot(resource),
            style=f"--colour:{resource_colour(resource)};--digits:{len(str(largest))}",
        )

    def _turn(self, task: int) -> str:
        if self.move and task == self.move.task:
            return "current"
        return "later" if task in self.waiting else ""

    def _agent(self, agent: int) -> Node:
        move = self.move
        member = move and move.task >= 0 and move.members[agent, move.task]
        dot = el("span.dot", "●" if member else "", title="A member" if member else None)
        return el("th", el("div.agent", name(self.instance.agents[agent]), dot), scope="row")

    def _cell(self, cell: Shape, top: int) -> Node:
        instance, was, amount = self.instance, int(self._earlier[cell]), int(self.tensor[cell])
        content = _amount(was, amount)
        if self.typed_into:
            content = el(
                "input",
                type="number",
                min=0,
                max=MAX_AMOUNT,
                value=amount,
                data_tensor=self.typed_into,
                data_index=np.ravel_multi_index(cell, instance.shape),
                aria_label=f"{instance.resources[cell[2]]} from {instance.agents[cell[0]]} "
                f"to {instance.tasks[cell[1]]}",
            )
        marked = was != amount or (self.marked is not None and self.marked[cell])
        return el(
            f"td.cell.{self._turn(cell[1])}.{'marked' if marked else ''}",
            content,
            style=shade(amount, top),
            title=meaning(instance, cell, amount),
            data_set=follow(instance, cell) if self.clickable else None,
        )

    def _stock(self, agent: int, resource: int) -> list[Node]:
        holds = int(self.instance.capacity[agent, resource])
        left = holds - int(self.tensor[agent, :, resource].sum())
        if self.move:
            left = int(self.move.remainder[agent, resource])
        before = int(self.before.remainder[agent, resource]) if self.before else left
        if left < 0:
            remainder = el("td.bad", f"{-left} over")
        else:
            remainder = el("td.left", _amount(before, left))
        return [el("td.edge", str(holds)), remainder]

    def _foot(self, resource: int) -> Node:
        gets, needs = self.tensor[:, :, resource].sum(axis=0), self.instance.demand[:, resource]
        got = self._earlier[:, :, resource].sum(axis=0)
        rows = [el("th", "Gets")], [el("th", "Needs")], [el("td")]
        for task in range(len(needs)):
            kind = f"td.{self._turn(task)}"
            rows[0].append(el(kind, _amount(got[task], gets[task])))
            rows[1].append(el(kind, str(needs[task])))
            rows[2].append(self._verdict(task, int(gets[task] - needs[task])))
        return el("tfoot", [el("tr", cells) for cells in rows])

    def _verdict(self, task: int, extra: int) -> Node:
        turn = self._turn(task)
        if turn == "later":
            return el("td.note.later", "waits")
        if extra == 0:
            return el(f"td.note.good.{turn}", "✓ exact")
        if turn != "current" and not self.tensor[:, task].any():
            return el("td.note", "unserved")
        size = f"{abs(extra)} " if self.gaps_told else ""
        return el(f"td.bad.{turn}", size + ("extra" if extra > 0 else "short"))


def _amount(was: int, now: int) -> Child:
    return str(now) if was == now else (el("span.was", f"{was}→"), el("b", str(now)))
