"""Supply against demand, in words.

Each obstacle named here is certain. Rules can also clash in ways that no sum shows, so with rules
the words never promise that a task can be served.
"""

from weakref import WeakKeyDictionary

import numpy as np

from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Flags
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount, counted, listed
from ocsg.model.quantities import quantity
from ocsg.model.validation import violations_of_pins

_LIMITING_RULES = ("allowed", "max_members", "max_tasks", "total", "pins")

# A page asks several times at each redraw. Weak keys keep no large problem in memory.
_obstructed_tasks: WeakKeyDictionary[Instance, Flags] = WeakKeyDictionary()


def amounts(instance: Instance, units: Amounts) -> str:
    """'3 Crew and 2 Pumps', without the zeros."""
    present = np.flatnonzero(rounded(units)).tolist()
    return listed([quantity(instance, k, units[k]) for k in present])


def supply_sentences(instance: Instance) -> list[str]:
    if troubles := shortfalls(instance):
        return troubles
    supply, demand = _totals(instance)
    tight = [instance.resources[k] for k in np.flatnonzero((supply == demand) & (demand > 0))]
    spare = f" There is none to spare of {listed(tight)}." if tight else ""
    if any(map(instance.uses, _LIMITING_RULES)):
        return [f"Added up, there is enough of every resource; the rules limit its use.{spare}"]
    return [f"There is enough of every resource to serve all tasks at once.{spare}"]


def shortfalls(instance: Instance) -> list[str]:
    """Why not every task can be served; empty if the sums show no reason."""
    sentences = []
    if short := _shortage(instance, np.ones(len(instance.tasks), dtype=np.bool_)):
        sentences.append(f"Supply falls short: {short}.")
        if not instance.must_serve.all():
            sentences[0] += (
                " Not every task can be served, so the solvers also choose which to leave out."
            )
    obstructed = _obstructed(instance)
    beyond = np.asarray((instance.demand > _totals(instance)[0]).any(axis=1))
    for tasks, why in (
        (beyond, "even for all agents together"),
        (obstructed & ~beyond, "under the rules"),
    ):
        if tasks.any():
            sentences.append(f"Out of reach {why}: {_task_names(instance, tasks)}.")
    return sentences


def impossibility(instance: Instance) -> str:
    """That there is no valid plan, and why; empty if the sums do not show it."""
    reason = _why_no_plan(instance) if instance.has_rules else ""
    return reason and f"There is no valid plan: {reason}"


def obstacle(instance: Instance, task: int) -> str:
    """Why no plan can serve a task, as a clause; empty if the sums show no reason."""
    demand = instance.demand[task]
    if lacking := amounts(instance, np.maximum(demand - instance.capacity.sum(axis=0), 0)):
        return f"it needs {lacking} more than all the agents together hold"
    if not instance.has_rules:
        return ""
    may_join = instance.allowed[:, task] & (instance.max_tasks > 0)
    held = instance.capacity[may_join]
    if lacking := amounts(instance, np.maximum(demand - held.sum(axis=0), 0)):
        return f"it needs {lacking} more than the agents that may serve it hold"
    # The most that each agent could give it: of each resource, and of all together.
    each = np.minimum(np.minimum(held, demand), instance.total[may_join, None])
    in_all = np.minimum(each.sum(axis=1), instance.total[may_join])
    offers, needs = np.column_stack([each, in_all]), np.append(demand, demand.sum())
    if (rounded(offers.sum(axis=0) - needs) < 0).any():
        return "it needs more than the agents that may serve it can give within their totals"
    seats = int(min(instance.max_members[task], len(offers)))
    largest = -np.sort(-offers, axis=0)[:seats]
    if (rounded(largest.sum(axis=0) - needs) < 0).any():
        return (
            f"it may have at most {counted(seats, 'member')}, and so few cannot give all it needs"
        )
    return ""


def _obstructed(instance: Instance) -> Flags:
    if (flags := _obstructed_tasks.get(instance)) is None:
        flags = np.array([bool(obstacle(instance, task)) for task in range(len(instance.tasks))])
        _obstructed_tasks[instance] = flags
    return flags


def _totals(instance: Instance) -> tuple[Amounts, Amounts]:
    return rounded(instance.capacity.sum(axis=0)), rounded(instance.demand.sum(axis=0))


def _shortage(instance: Instance, tasks: Flags) -> str:
    """What these tasks together need and cannot get; empty if nothing."""
    supply, demand = _totals(instance)[0], rounded(instance.demand[tasks].sum(axis=0))
    short = [
        f"{instance.resources[k]} by {amount(demand[k] - supply[k])} {instance.unit_of(k)}".rstrip()
        + f" ({amount(supply[k])} of {amount(demand[k])})"
        for k in np.flatnonzero(demand > supply).tolist()
    ]
    if short:
        return listed(short, most=5)
    most = np.minimum(instance.capacity.sum(axis=1), instance.total).sum()
    if rounded(most - demand.sum()) < 0:
        return (
            f"within their totals the agents can give {amount(most)} of the "
            f"{amount(demand.sum())} needed in all"
        )
    return ""


def _why_no_plan(instance: Instance) -> str:
    for task in np.flatnonzero(_obstructed(instance) & instance.must_serve).tolist():
        return f"{instance.tasks[task]} must be served, but {obstacle(instance, task)}."
    if instance.must_serve.any() and _shortage(instance, instance.must_serve):
        return "the tasks that must be served need more than the agents can give."
    for fault in violations_of_pins(instance):
        return f"the pins alone go too far. {fault}"
    return ""


def _task_names(instance: Instance, chosen: Flags) -> str:
    return listed([instance.tasks[j] for j in np.flatnonzero(chosen)])
