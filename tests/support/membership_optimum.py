"""The optimum of a problem with few agents and tasks but amounts of any size, in fractions."""

from fractions import Fraction
from itertools import combinations, product


def membership_optimum(instance, disjoint=False):
    """Tries every coalition for every task, the most promising combinations first."""
    agents = range(len(instance.agents))
    groups = [set(group) for size in range(len(agents) + 1) for group in combinations(agents, size)]
    options = [
        [(0, None), *_options(instance, task, groups)] for task in range(len(instance.tasks))
    ]
    candidates = [(sum(worth for worth, _ in choice), choice) for choice in product(*options)]
    best = Fraction(0)
    for worth, choice in sorted(candidates, key=lambda candidate: -candidate[0]):
        if worth <= best:
            break
        served = {task: group for task, (_, group) in enumerate(choice) if group is not None}
        if disjoint and any(one & other for one, other in combinations(served.values(), 2)):
            continue
        costs = [_cost(instance, served, k) for k in range(len(instance.resources))]
        if None not in costs:
            best = max(best, worth - sum(costs))
    return float(best)


def _options(instance, task, groups):
    for group in groups:
        if (instance.capacity[list(group)].sum(axis=0) >= instance.demand[task]).all():
            talk = sum(Fraction(instance.communication[pair]) for pair in combinations(group, 2))
            yield Fraction(instance.reward[task]) - talk, group


def _cost(instance, served, resource):
    """Agents give all they can, cheapest first, pushing earlier gifts on to other tasks."""
    needs = {task: int(instance.demand[task, resource]) for task in served}
    gifts, cost = {}, 0

    def give(agent, most, visited):
        for task in [task for task in served if agent in served[task] and task not in visited]:
            visited.add(task)
            amount = min(most, needs[task])
            needs[task] -= amount
            for other in served[task] - {agent}:
                if not amount and gifts.get((other, task)):
                    amount = give(other, min(most, gifts[other, task]), visited)
                    gifts[other, task] -= amount
            if amount:
                gifts[agent, task] = gifts.get((agent, task), 0) + amount
                return amount
        return 0

    for agent in instance.unit_cost[:, resource].argsort().tolist():
        left = int(instance.capacity[agent, resource])
        while left and (amount := give(agent, left, set())):
            left -= amount
            cost += amount * Fraction(instance.unit_cost[agent, resource])
    return None if any(needs.values()) else cost
