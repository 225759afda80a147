"""The fitness of a repaired plan under rules: its value, as `model/scoring.py` defines it."""

from ocsg.model.arrays import Ints
from ocsg.solvers.compiled.no_alloc import no_alloc
from ocsg.solvers.de.with_rules.extension import Extension
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.population.generations import MISSED_TASK


@no_alloc
def fitness_with_rules(problem: Problem, extension: Extension, genes: Genes, team: Ints) -> float:
    """A plan that misses required tasks gets MISSED_TASK for each, and nothing else. So all that
    miss equally many tie, and selection lets them drift until one misses fewer."""
    missed = value_tasks(problem, extension, genes, team)
    if missed:
        return missed * MISSED_TASK
    members, total = extension.ledger.members, 0.0
    for value in extension.ledger.values:
        total += value
    for agent in range(members.shape[1]):
        for task in range(members.shape[0]):
            if members[task, agent]:
                total -= extension.rules.fixed_cost[agent]
                break
    return total


@no_alloc
def value_tasks(problem: Problem, extension: Extension, genes: Genes, team: Ints) -> int:
    """Fill the ledger's `members` and `values`. Returns how many required tasks are not served.

    `team` is scratch space, one per agent.
    """
    tasks, resources, agents = genes.shape
    rules, members, missed = extension.rules, extension.ledger.members, 0
    for task in range(tasks):
        net, short, size = problem.reward[task], 0, 0
        for agent in range(agents):
            members[task, agent] = False
        for resource in range(resources):
            short += problem.demand[task, resource]
            for agent in range(agents):
                members[task, agent] |= genes[task, resource, agent] > 0
        for agent in range(agents):
            if members[task, agent]:
                net -= rules.joining_cost[task, agent]
                for resource in range(resources):
                    short -= genes[task, resource, agent]
                    net -= genes[task, resource, agent] * rules.price[task, resource, agent]
                for place in range(size):
                    net -= problem.communication[agent, team[place]]
                team[size] = agent
                size += 1
        counts = short == 0 and (net > 0 or rules.required[task])
        extension.ledger.values[task] = net if counts else 0.0
        missed += short > 0 and rules.required[task]
    return missed
