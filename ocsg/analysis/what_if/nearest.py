"""Among plans of equal value, one near an old plan, so that noise is not shown as change.

Distance is the sum of the differences of all amounts. Small integer programs propose nearer plans;
they work to a tolerance, so the caller checks and scores each proposal before it takes it. They
count in whole steps.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ocsg.analysis.what_if.sharing import shared_again
from ocsg.analysis.what_if.teams import replanned
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Flags, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.refitting import fitted

MOST_SEATS = 36  # Agents times tasks, open to change in one program.
MOST_AMOUNTS = 400  # Those seats times resources.
MOST_GROUPS = 24
_FEW_AGENTS = 8  # Pairs grow with the square, and are what makes a program slow.
MOST_SINGLE_TASKS = 12


def distance(plan: Amounts, old: Amounts) -> float:
    return float(rounded(np.abs(plan - old).sum()))


def proposals(
    instance: Instance, current: Callable[[], Ints], old: Ints, disjoint: bool
) -> Iterator[Ints | None]:
    """Plans that may be as good as `current()` and nearer `old`; None where none was found."""
    yield from _from_the_old_plan(instance, current, old, disjoint)
    for resource in np.eye(len(instance.resources), dtype=np.bool_):
        if (current() != old)[:, :, resource].any():
            yield shared_again(instance, current(), old, resource)
    tried: set[tuple[int, ...]] = set()
    for task in _changed_tasks(current(), old):
        seats = _seats_around(task, current(), old, _room(instance))
        group = tuple(np.flatnonzero(seats.any(axis=0)).tolist())
        if group and group not in tried and len(tried) < MOST_GROUPS:
            tried.add(group)
            yield replanned(instance, current(), seats, current(), old, disjoint)


def _from_the_old_plan(
    instance: Instance, current: Callable[[], Ints], old: Ints, disjoint: bool
) -> Iterator[Ints | None]:
    """Try to reach the value by touching only the tasks that must change, and one more."""
    if (kept := fitted(instance, old, disjoint)) is None:
        return
    forced = _changed_tasks(kept, old)
    others = [task for task in _changed_tasks(current(), old) if task not in forced]
    spare = (instance.capacity - kept.sum(axis=1)).sum(axis=1)
    for tasks in [forced, *([*forced, task] for task in others[:MOST_SINGLE_TASKS])]:
        if distance(current(), old) <= distance(kept, old):
            return
        members = (old[:, tasks] + current()[:, tasks]).sum(axis=(1, 2)) > 0
        agents = np.lexsort((-spare, ~members))[
            : min(_room(instance) // max(1, len(tasks)), 2 * _FEW_AGENTS)
        ]
        if tasks and old[agents][:, tasks].sum() == old[:, tasks].sum():
            seats = np.zeros(old.shape[:2], dtype=np.bool_)
            seats[agents[:, None], tasks] = True
            yield replanned(instance, kept, seats, current(), old, disjoint)


def _changed_tasks(plan: Ints, old: Ints) -> list[int]:
    return np.flatnonzero((plan != old).any(axis=(0, 2))).tolist()


def _room(instance: Instance) -> int:
    return min(MOST_SEATS, MOST_AMOUNTS // len(instance.resources))


def _seats_around(task: int, plan: Ints, old: Ints, room: int) -> Flags:
    """Which agents may join which tasks: all of a small problem, or else the old and new members
    of `task` and of the changed tasks that trade most with it."""
    agents, tasks, _ = plan.shape
    moved = np.asarray((plan != old).any(axis=2))
    if not moved[:, task].any():
        return np.zeros_like(moved)
    if agents * tasks <= room and agents <= _FEW_AGENTS:
        return np.ones_like(moved)
    members, seats = (plan + old).sum(axis=2) > 0, np.zeros_like(moved)
    trade = moved[moved[:, task]].sum(axis=0) + moved.any(axis=0)
    trade[task] += 1
    for other in np.argsort(-trade, kind="stable")[: np.count_nonzero(trade)]:
        if seats.sum() + members[:, other].sum() > room:
            break
        seats[:, other] = members[:, other]
    return seats
