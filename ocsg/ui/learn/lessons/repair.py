"""Lesson 3: the repair, one move at a time."""

from collections.abc import Sequence

import numpy as np

from ocsg.analysis.lesson.breeding import random_tensor
from ocsg.analysis.lesson.faults import faults_of
from ocsg.analysis.lesson.questions import Question, predict
from ocsg.analysis.lesson.sentences import sentence
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_SEED
from ocsg.solvers.de.plain_repair import Move, trace_repair
from ocsg.ui.learn.in_depth.theorems import repair_always_works, repair_is_quick
from ocsg.ui.learn.nodes import Node, button, el, row
from ocsg.ui.learn.place import Place, tensor_from, tensor_text
from ocsg.ui.learn.pseudocode import RULES, pseudocode, pseudocode_at
from ocsg.ui.learn.slices import Slices
from ocsg.ui.learn.slide import Lesson, Slide

_LEGEND = (
    "An outline marks what this move changed: 5→2 was 5 and is now 2. A ● marks a member of the "
    "current task's coalition. Pale columns wait their turn."
)


def _slides(instance: Instance, place: Place) -> list[Slide]:
    drawn, key = random_tensor(instance, place.seed)
    typed = tensor_from(place.tensor, instance.shape)
    tensor = drawn if typed is None else typed
    moves = trace_repair(instance, tensor, key)
    slides = [_broken(instance, tensor, typed is not None)]
    for count, (move, after) in enumerate(zip(moves, [*moves[1:], None], strict=True), 1):
        aside = (after and predict(instance, move, after)) or _LEGEND
        slides.append(move_slide(instance, moves[:count], aside))
    return [*slides, repair_is_quick(instance, moves), repair_always_works(instance, moves)]


def move_slide(instance: Instance, moves: Sequence[Move], aside: Question | str) -> Slide:
    """The last of these moves."""
    before, move = moves[max(len(moves) - 2, 0)], moves[-1]
    marked = np.zeros(instance.shape, bool)
    if move.kind == "leave":
        marked[move.agent, move.task] = True
    waiting = waiting_after(instance, moves)
    slices = Slices(instance, move.tensor, marked, move=move, before=before, waiting=waiting)
    task = f"{instance.tasks[move.task]}: " if move.task >= 0 else ""
    return Slide(
        task + RULES[move.kind].title,
        sentence(instance, before, move),
        row(slices.draw(), pseudocode_at(instance, before, move)),
        aside,
    )


def waiting_after(instance: Instance, moves: Sequence[Move]) -> frozenset[int]:
    """The tasks that have not had their turn."""
    return frozenset(range(len(instance.tasks))) - {move.task for move in moves}


def _broken(instance: Instance, tensor: Ints, typed: bool) -> Slide:
    tally = faults_of(instance, tensor).tally
    whose = "Your tensor" if typed else "This random tensor"
    note = "These are the rules of the repair. At each step the one at work is marked."
    return Slide(
        "Before the repair",
        f"{whose} {f'has {tally}' if tally else 'breaks no rule'}. Press Next to watch the "
        "repair, or first type numbers of your own into the cells.",
        row(Slices(instance, tensor, typed_into="tensor").draw(), pseudocode(instance, note)),
        "“Over” is a conflict: an agent gives more than it holds. A task that is “short” cannot be "
        "done, and “extra” is waste.",
    )


def _knobs(instance: Instance, place: Place) -> list[Node]:
    typed = tensor_from(place.tensor, instance.shape) is not None
    seed = place.seed if typed else (place.seed + 1) % (MAX_SEED + 1)
    empty = tensor_text(np.zeros(instance.shape, np.int64))
    return [
        el("span", "Start again from"),
        button(
            "a random tensor" if typed else "another random tensor", seed=seed, tensor="", step=1
        ),
        button("an empty one, to type in", tensor=empty, step=1),
    ]


LESSON = Lesson("Repair", _slides, _knobs)
