"""Lesson 2: the contribution tensor, its slices, and what one cell means."""

import numpy as np

from ocsg.analysis.lesson.breeding import random_tensor, repaired
from ocsg.analysis.lesson.faults import faults_of
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.sentences import named
from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted
from ocsg.model.scoring import score
from ocsg.ui.learn.drawings import stack
from ocsg.ui.learn.in_depth.other_encodings import other_encodings
from ocsg.ui.learn.nodes import Node, row
from ocsg.ui.learn.place import Place, Shape
from ocsg.ui.learn.slices import Slices, crowded, meaning
from ocsg.ui.learn.slide import Lesson, Slide

_CLICK = "Click any cell to ask about it."
_ALL = slice(None)


def _slides(instance: Instance, place: Place) -> list[Slide]:
    drawn, key = random_tensor(instance, place.seed)
    plan, _ = repaired(instance, drawn, key)
    cell = agent, task, resource = place.cell_in(instance.shape, int(plan.argmax()))
    who, what = instance.agents[agent], instance.tasks[task]
    units = instance.resources[resource]

    def picture(*part: int | slice, block: bool = False) -> Node:
        marked = np.zeros(instance.shape, bool)
        marked[part] = True
        return _views(Slices(instance, plan, marked, clickable=True), marked, block)

    agents, tasks, resources = instance.shape
    members = score(instance, plan).members
    return [
        Slide(
            "A plan is a block of numbers",
            f"There is one whole number for every agent, task and resource: {agents} × {tasks} × "
            f"{resources} = {counted(plan.size, 'cell')}. This block is the tensor. The marked "
            f"cell says that {meaning(instance, cell, plan[cell])}.",
            picture(*cell, block=True),
            f"{_CLICK} The paper calls a cell a gene, and writes it w(i, j, k): agent i, task j, "
            f"resource k. The marked one is w({agent + 1}, {task + 1}, {resource + 1}).",
        ),
        Slide(
            "One slice per resource",
            f"A block is hard to read, so we lay its layers side by side. The marked slice is all "
            f"about {units}: a row for each agent, and a column for each task.",
            picture(_ALL, _ALL, resource),
            f"{_CLICK} A deeper colour is a larger amount.",
        ),
        Slide(
            "A row must fit what the agent holds",
            f"{who} gives {_sum(plan[agent, :, resource])} {units} and holds "
            f"{instance.capacity[agent, resource]}. What is left is the agent's remainder. "
            "Giving more than one holds would be a conflict.",
            picture(agent, _ALL, resource),
            _CLICK,
        ),
        Slide(
            "A column must match what the task needs",
            f"{what} gets {_sum(plan[:, task, resource])} {units} and needs "
            f"{instance.demand[task, resource]}. A served task gets exactly what it needs of every "
            "resource; an unserved one gets nothing.",
            picture(_ALL, task, resource),
            _membership(instance, plan, cell),
        ),
        Slide(
            "The coalitions are in the numbers",
            f"Whoever gives a task anything, in any slice, is in its coalition. {what} has "
            f"{named(instance.agents, members[:, task]) or 'nobody'}. "
            "An agent with numbers under several tasks overlaps.",
            picture(_ALL, task, _ALL),
            f"{_CLICK} In this plan the agents who overlap are: "
            f"{named(instance.agents, members.sum(axis=1) > 1) or 'none'}.",
        ),
        other_encodings(instance, plan),
        _random(instance, drawn),
    ]


def _views(slices: Slices, marked: Flags, block: bool) -> Node:
    """The tensor as a block and as slices; where both do not fit, `block` says which."""
    views = stack(slices.instance, slices.tensor, marked), slices.draw()
    return row(views[not block] if crowded(slices.instance) else views)


def _sum(parts: Ints) -> str:
    return f"{' + '.join(map(str, parts))} = {parts.sum()}" if len(parts) > 1 else str(parts[0])


def _membership(instance: Instance, plan: Ints, cell: Shape) -> Question:
    task, resource = cell[1:]
    gives = score(instance, plan).members[:, task]
    # The telling case: nothing in the marked column, but something in another slice.
    agent = int(np.argmax((plan[:, task, resource] == 0) * (1 + gives)))
    who, what, member = instance.agents[agent], instance.tasks[task], bool(gives[agent])
    why = (
        f"{who} gives {what} some {named(instance.resources, plan[agent, task] > 0)}, and one "
        "unit of anything makes a member."
        if member
        else f"{who} gives {what} nothing in any slice."
    )
    return Question(
        f"Is {who} in {what}'s coalition?",
        (QuizOption("Yes", member, why), QuizOption("No", not member, why)),
    )


def _random(instance: Instance, drawn: Ints) -> Slide:
    tally = faults_of(instance, drawn).tally
    outcome = f"This one has {tally}." if tally else "This one happens to break no rule."
    unmarked = np.zeros(instance.shape, bool)
    return Slide(
        "Random tensors break the rules",
        "The algorithm starts from random tensors. Each cell is drawn by itself, from 0 up to the "
        f"lesser of what the agent holds and what the task needs: equation (7). {outcome}",
        _views(Slices(instance, drawn), unmarked, block=False),
        "Hardly any random tensor is valid, so throwing the bad ones away would leave nothing. "
        "The paper repairs them instead. Change the seed, at the top, to draw another.",
    )


LESSON = Lesson("The encoding", _slides)
