"""Tiny problems with random mixes of all rules, and their values and optima in plain Python.

Nothing here uses the product's scoring, validation or steps.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np

from ocsg import Instance


def ruled_instance(seed, most=(3, 3, 2)):
    """Each rule and cost is in about 4 of 10 problems. About a third have no valid plan."""
    rng = np.random.default_rng([seed, 11])
    agents, tasks, resources = (int(rng.integers(max(1, top - 1), top + 1)) for top in most)
    step = rng.choice([1, 1, 1, 0.5, 0.125])
    links = np.triu(rng.integers(0, 6, (agents, agents)), 1)
    pins = np.zeros((agents, tasks, resources))
    pins.flat[rng.integers(pins.size, size=rng.integers(1, 3))] = step

    def limits(count, low, high):
        return np.where(rng.random(count) < 0.7, rng.integers(low, high, count), np.inf)

    extras = {
        "required": rng.random(tasks) < 0.6,
        "max_members": limits(tasks, 1, agents + 1),
        "max_tasks": limits(agents, int(rng.random() < 0.9), tasks + 1),
        "total": limits(agents, 1, 7) * step,
        "fixed_cost": rng.integers(0, 12, agents),
        "allowed": rng.random((agents, tasks)) < 0.75,
        "delivery_cost": rng.integers(0, 30, (agents, tasks, resources)) / 10,
        "joining_cost": rng.integers(0, 8, (agents, tasks)),
        "pins": pins,
        "communication": links + links.T,
        "unit_cost": rng.integers(0, 4, (agents, resources)),
    }
    chosen = {name: array for name, array in extras.items() if rng.random() < 0.4}
    reward = rng.integers(0, 300, tasks) / 10
    if rng.random() < 0.2:
        reward, chosen["required"] = reward * 0, True
    return Instance(
        capacity=rng.integers(0, 6, (agents, resources)) * step,
        demand=rng.integers(0, 4, (tasks, resources)) * step,
        reward=reward,
        **chosen,
    )


def value_by_hand(instance, plan, disjoint=False):
    """Asserts that the plan keeps every rule."""
    agents, tasks, resources = instance.shape
    plan = [[[_exact(x) for x in cell] for cell in row] for row in np.asarray(plan).tolist()]
    value = 0.0
    for j in range(tasks):
        gifts = [plan[i][j] for i in range(agents)]
        if any(map(any, gifts)) or _must_serve(instance, j) or not instance.demand[j].any():
            assert _task_keeps_rules(instance, j, gifts), f"task {j}"
            value += _task_value(instance, j, gifts)
    for i in range(agents):
        given = [sum(cell[k] for cell in plan[i]) for k in range(resources)]
        joined = sum(map(any, plan[i]))
        assert _agent_keeps_rules(instance, i, given, joined, disjoint), f"agent {i}"
        value -= instance.fixed_cost[i] * (joined > 0)
    return value


def optimum_by_hand(instance, disjoint=False):
    """The best value of all plans; None if no plan keeps the rules."""
    agents, tasks, resources = instance.shape
    amounts = [*instance.capacity.flat, *instance.demand.flat, *instance.pins.flat, *instance.total]
    step = Fraction(1, int(np.lcm.reduce([_exact(x).denominator for x in amounts if x < np.inf])))

    @cache
    def ways(j):
        splits = [list(_splits(_exact(need), agents, step)) for need in instance.demand[j]]
        teams = (list(zip(*columns, strict=True)) for columns in product(*splits))
        valid = [gifts for gifts in teams if _task_keeps_rules(instance, j, gifts)]
        unserved = [] if _must_serve(instance, j) else [([(0,) * resources] * agents, 0.0)]
        return unserved + [(gifts, _task_value(instance, j, gifts)) for gifts in valid]

    @cache
    def may_give(i, given, joined):
        return _agent_keeps_rules(instance, i, given, joined, disjoint)

    @cache
    def best(j, books):
        if j == tasks:
            return -sum(instance.fixed_cost[i] for i, (_, joined) in enumerate(books) if joined)
        found = -np.inf
        for gifts, value in ways(j):
            after = tuple(
                (tuple(map(sum, zip(given, gift, strict=True))), joined + any(gift))
                for (given, joined), gift in zip(books, gifts, strict=True)
            )
            if all(may_give(i, *entry) for i, entry in enumerate(after)):
                found = max(found, value + best(j + 1, after))
        return found

    value = best(0, (((0,) * resources, 0),) * agents)
    return None if value == -np.inf else float(value)


def _exact(amount):
    return Fraction(repr(float(amount)))


def _splits(amount, parts, step):
    if parts == 1:
        yield (amount,)
        return
    for first in range(int(amount / step) + 1):
        for rest in _splits(amount - first * step, parts - 1, step):
            yield (first * step, *rest)


def _must_serve(instance, j):
    return instance.required[j] or instance.pins[:, j].any()


def _task_keeps_rules(instance, j, gifts):
    members = [i for i, gift in enumerate(gifts) if any(gift)]
    received = [sum(column) for column in zip(*gifts, strict=True)]
    return (
        received == [_exact(need) for need in instance.demand[j]]
        and len(members) <= instance.max_members[j]
        and all(instance.allowed[i, j] for i in members)
        and all(
            float(units) >= instance.pins[i, j, k]
            for i, gift in enumerate(gifts)
            for k, units in enumerate(gift)
        )
    )


def _agent_keeps_rules(instance, i, given, joined, disjoint):
    return (
        all(float(units) <= held for units, held in zip(given, instance.capacity[i], strict=True))
        and float(sum(given)) <= instance.total[i]
        and joined <= min(instance.max_tasks[i], 1 if disjoint else np.inf)
    )


def _task_value(instance, j, gifts):
    members = [i for i, gift in enumerate(gifts) if any(gift)]
    net = instance.reward[j] - sum(instance.communication[p] for p in combinations(members, 2))
    for i in members:
        net -= instance.joining_cost[i, j]
        for k, units in enumerate(gifts[i]):
            net -= float(units) * (instance.unit_cost[i, k] + instance.delivery_cost[i, j, k])
    return net if _must_serve(instance, j) else max(net, 0.0)
