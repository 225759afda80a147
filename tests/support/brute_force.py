"""The model again in plain Python, sharing no code with the package."""

from functools import cache
from itertools import combinations, product


def coalition_value(instance, task, amounts):
    """`amounts[resource][agent]` must meet the task's demand."""
    members = [i for i in range(len(instance.agents)) if any(column[i] for column in amounts)]
    net = instance.reward[task]
    for resource, column in enumerate(amounts):
        net -= sum(column[i] * instance.unit_cost[i, resource] for i in members)
    net -= sum(instance.communication[i, h] for i, h in combinations(members, 2))
    return max(0.0, float(net))


def checked_value(instance, contributions):
    """The value of a plan, asserting that it is valid."""
    assert (contributions >= 0).all()
    assert (contributions.sum(axis=1) <= instance.capacity).all()
    total = 0.0
    for task, demand in enumerate(instance.demand.tolist()):
        amounts = contributions[:, task].T.tolist()
        received = [sum(column) for column in amounts]
        assert received == demand or not any(received)
        if received == demand:
            total += coalition_value(instance, task, amounts)
    return total


def optimum(instance, disjoint=False):
    """The best value, by trying every way to serve or skip each task in turn."""

    @cache
    def best(task, left):
        if task == len(instance.tasks):
            return 0.0
        value = best(task + 1, left)
        for amounts in product(*map(splits, instance.demand[task].tolist(), left)):
            busy = [disjoint and any(given) for given in zip(*amounts, strict=True)]
            rest = tuple(
                tuple(0 if busy[i] else held - column[i] for i, held in enumerate(holdings))
                for holdings, column in zip(left, amounts, strict=True)
            )
            value = max(value, coalition_value(instance, task, amounts) + best(task + 1, rest))
        return value

    return best(0, tuple(map(tuple, instance.capacity.T.tolist())))


@cache
def splits(total, limits):
    if not limits:
        return [()] if total == 0 else []
    return [
        (first, *rest)
        for first in range(min(total, limits[0]) + 1)
        for rest in splits(total - first, limits[1:])
    ]
