"""What the next annealing works on: another set of tasks to serve, or a few related tasks."""

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.search.knapsack import packed
from ocsg.solvers.search.task_choice import MOST_OVERHEAD, OVERHEAD_SPREAD
from ocsg.solvers.search.with_rules.board import Board
from ocsg.solvers.search.with_rules.cooling import Seating


def other_tasks(
    board: Board,
    demand: Ints,
    supply: Ints,
    served: Flags,
    overhead: float,
    children: int,
    rng: np.random.Generator,
) -> Work[Flags]:
    """The required tasks, and a knapsack's choice among the others on their margins less a guess
    at their costs. `overhead` is what a served task costs on average beyond its lowest prices."""
    tasks = board.tasks
    # The costs may be the same for each task, grow with its size, or lie in between.
    sizes = (demand.sum(axis=1) / max(1, demand.sum() / len(demand))) ** rng.random()
    guess = overhead * sizes * rng.normal(MOST_OVERHEAD * rng.random(), OVERHEAD_SPREAD, len(tasks))
    # Rules may keep units from where they are needed, so half the time hold back some of the idle.
    idle = np.maximum(supply - demand[served].sum(axis=0), 0) * max(0, rng.uniform(-1, 1))
    left = np.maximum(supply - idle.astype(np.int64) - demand[tasks.required].sum(axis=0), 0)
    chosen = yield from packed((tasks.margin - guess) * tasks.optional, demand, left, children, rng)
    return np.asarray(chosen | tasks.required)


def related_tasks(board: Board, seating: Seating, count: int, rng: np.random.Generator) -> Flags:
    """So many served tasks, which tend to share members, and as large a share of the others."""
    members, served = seating.members.astype(np.float32), seating.served
    chosen = np.zeros_like(served)
    for _ in range(min(count, served.sum())):
        shared = members @ members[chosen].any(axis=0).astype(np.float32)
        chosen[np.argmax((shared + _STRANGER) * rng.random(len(served)) * (served & ~chosen))] = (
            True
        )
    waiting = board.tasks.optional & ~served
    return chosen | (waiting & (rng.random(len(served)) < count / max(1, served.sum())))


# A task that shares no member counts as sharing this many, so that it is chosen now and then.
_STRANGER = 1.0
