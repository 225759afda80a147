"""Among plans of equal value, one near an old plan, so that noise is not shown as change.

Distance is the sum of the differences of all amounts. Small integer programs propose nearer plans;
they work to a tolerance, so the caller scores each proposal afresh before it takes it.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ocsg.analysis.what_if.distance_program import DistanceProgram
from ocsg.analysis.what_if.teams import replanned
from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.greedy.refitting import fitted

MOST_SEATS = 36  # Agents times tasks, open to change in one program.
MOST_AMOUNTS = 400  # Those seats times resources.
MOST_GROUPS = 24
_FEW_AGENTS = 8  # Pairs grow with the square, and are what makes a program slow.
MOST_SINGLE_TASKS = 12


def distance(plan: Ints, old: Ints) -> int:
    return int(np.abs(plan - old).sum())


def proposals(
    instance: Instance, current: Callable[[], Ints], old: Ints, disjoint: bool
) -> Iterator[Ints | None]:
    """Plans that may be as good as `current()` and nearer `old`; None where none was found."""
    yield from _from_the_old_plan(instance, current, old, disjoint)
    for resource in range(len(instance.resources)):
        if (current() != old)[:, :, resource].any():
            yield _same_teams(instance, current(), old, resource)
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


def _same_teams(instance: Instance, plan: Ints, old: Ints, resource: int) -> Ints | None:
    """Share one resource out again. It is a flow, so the amounts come out whole by themselves."""
    accounts, held = score(instance, plan), instance.capacity[:, resource]
    agents, tasks = np.nonzero(accounts.members & (held > 0)[:, None])
    program = DistanceProgram()
    cells = np.array(
        [
            program.amount(held[i], old[i, j, resource], whole=False)
            for i, j in zip(agents, tasks, strict=True)
        ],
        dtype=np.int64,
    )
    for agent in np.unique(agents):
        program.add_row([(cell, 1) for cell in cells[agents == agent]], high=held[agent])
    for task in np.unique(tasks):
        need = instance.demand[task, resource]
        program.add_row([(cell, 1) for cell in cells[tasks == task]], need, need)
    prices = instance.unit_cost[agents, resource] * (accounts.net > 0)[tasks]
    prices = np.minimum(prices, instance.reward[tasks])  # Or one that is never paid sets the scale.
    if prices.any():
        prices /= prices.max()
        spent = prices @ plan[agents, tasks, resource]
        program.add_row(zip(cells, prices, strict=True), high=spent)
    if (found := program.nearest()) is None:
        return None
    proposal = plan.copy()
    proposal[agents, tasks, resource] = np.rint(found[cells])
    return proposal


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
