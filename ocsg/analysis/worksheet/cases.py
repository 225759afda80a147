"""From a code to a small repair that has one right answer.

Codes are printed on paper, so what a code gives must never change: not the ranges below, the order
of the throws, nor what makes a case fit. Cases of another kind need codes of another length.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ocsg.analysis.worksheet.codes import read_code
from ocsg.analysis.worksheet.dice import Dice
from ocsg.model.arrays import Ints
from ocsg.model.frozen import read_only
from ocsg.model.instance import Instance
from ocsg.solvers.de.plain_repair import Kind, Move, moves_in_order

_AGENTS = ("Ada", "Ben", "Cleo", "Dan")
_TASKS = ("Roof", "Shed", "Fence")
_RESOURCES = ("Labour", "Wood")

CHANGES: tuple[Kind, ...] = ("cap", "top-up", "outsider", "trim")  # The moves that change a cell.
# Every student gets about the same amount of work.
_FEWEST_CHANGES, MOST_CHANGES = 7, 10
_TENSORS_PER_PROBLEM = 20  # Some problems have no tensor that fits.


@dataclass(frozen=True, eq=False)
class Case:
    """A tensor whose repair meets no tie, and needs a cap, a top-up, an outsider and a trim that
    takes back only part of an offer. No task is skipped, and each needs every resource."""

    code: str
    instance: Instance
    tensor: Ints  # The offers, before the repair.
    order: tuple[int, ...]  # Of the tasks.
    moves: tuple[Move, ...]  # From "start" to "done", as `trace_repair` gives them.

    @property
    def repaired(self) -> Ints:
        return self.moves[-1].tensor


@lru_cache(maxsize=256)
def case_of(code: str) -> Case:
    """Raises an InputError for a mistyped code. `codes.code_from` makes codes."""
    code = read_code(code)
    dice = Dice(f"case/{code}")
    while True:
        instance = _problem(dice, f"Case {code}")
        for _ in range(_TENSORS_PER_PROBLEM):
            tensor, order = read_only(_offers(dice, instance)), task_order(dice)
            moves = _until_a_tie(moves_in_order(instance, tensor, order))
            if _fits(moves):
                return Case(code, instance, tensor, order, moves)


def offer_limits(instance: Instance) -> Ints:
    """The most that each cell may hold, by equation (7)."""
    return np.minimum(instance.capacity[:, None], instance.demand)


def task_order(dice: Dice) -> tuple[int, ...]:
    return tuple(dice.shuffled(range(len(_TASKS))))


def _problem(dice: Dice, name: str) -> Instance:
    agents, tasks, resources = len(_AGENTS), len(_TASKS), len(_RESOURCES)
    while True:
        capacity, demand = dice.table(2, 9, agents, resources), dice.table(4, 9, tasks, resources)
        if (capacity.sum(axis=0) > demand.sum(axis=0)).all():  # Equation (3), with some to spare.
            break
    pair_costs = np.triu(dice.table(1, 5, agents, agents), 1)
    return Instance(
        capacity=capacity,
        demand=demand,
        reward=(5 * dice.table(8, 12, tasks)).astype(float),
        unit_cost=dice.table(1, 3, agents, resources).astype(float),
        communication=(pair_costs + pair_costs.T).astype(float),
        agents=_AGENTS,
        tasks=_TASKS,
        resources=_RESOURCES,
        name=name,
    )


def _offers(dice: Dice, instance: Instance) -> Ints:
    """As in equation (7), but one or two agents offer a task nothing, and so are outsiders."""
    tensor = dice.up_to(offer_limits(instance))
    for task in range(len(_TASKS)):
        outsiders = dice.shuffled(range(len(_AGENTS)))[: dice.between(1, 2)]
        tensor[outsiders, task] = 0
    return tensor


def _until_a_tie(moves: Iterator[Move]) -> tuple[Move, ...]:
    made = []
    for move in moves:
        if move.rivals:
            break
        made.append(move)
    return tuple(made)


def _fits(moves: tuple[Move, ...]) -> bool:
    kinds = Counter(move.kind for move in moves)
    # Picking the only candidate would not show that a student knows whom to pick.
    real_choices = {move.kind for before, move in pairwise(moves) if _candidates(before, move) > 1}
    return (
        moves[-1].kind == "done"
        and _FEWEST_CHANGES <= sum(kinds[kind] for kind in CHANGES) <= MOST_CHANGES
        and "cap" in kinds
        and real_choices == {"top-up", "outsider"}
        and any(move.kind == "trim" and move.tensor[move.cell] > 0 for move in moves)
    )


def _candidates(before: Move, move: Move) -> int:
    """How many agents could have made a top-up, or joined as the outsider."""
    able = before.remainder[:, move.resource] > 0
    if move.kind == "top-up":
        return int((able & before.members[:, move.task]).sum())
    return int(able.sum()) if move.kind == "outsider" else 0
