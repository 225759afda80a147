"""A valid plan with its accounts, as the greedy construction and the search hand it around."""

from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc
from ocsg.solvers.plans.flows import Network, lowest_costs, network_of, prices_of, settle
from ocsg.solvers.plans.problem import Genes, Problem

Result = TypeVar("Result")
# A long computation, as a generator that returns its result. Every few milliseconds it yields the
# number of iterations done since its last yield, at least one. A run can pause or stop there.
Work = Generator[int, None, Result]


class Plan(NamedTuple):
    genes: Genes  # tasks x resources x agents: the amounts given
    served: Flags  # Per task: it has a coalition. A task that demands nothing has none.
    values: Floats  # Per task: its reward less its costs, or 0 if it earns nothing.

    @property
    def value(self) -> float:
        return float(self.values.sum())

    @property
    def members(self) -> Flags:
        """Tasks x agents: whether the agent gives the task anything."""
        return np.logical_or.reduce(self.genes > 0, axis=1)


def margins_of(problem: Problem) -> Floats:
    """Per task, the most that serving it could earn: its reward less its demand at the lowest unit
    costs. It is 0 if that is a loss, or if the task demands nothing or more than there is."""
    margins = problem.reward - (problem.demand * lowest_costs(problem)).sum(axis=1)
    possible = problem.demand.any(axis=1) & (problem.demand <= problem.supply).all(axis=1)
    return np.maximum(margins, 0.0) * possible


def plan_of(problem: Problem, genes: Genes) -> Plan:
    """The plan with these amounts. It keeps `genes` without copying, and clears in it the tasks
    that fall short of their demand or earn nothing."""
    tasks, _, agents = genes.shape
    plan = Plan(genes, np.zeros(tasks, np.bool_), np.zeros(tasks))
    _account(problem, plan, np.empty(agents, np.uint16))
    return plan


def empty_plan(problem: Problem) -> Plan:
    return plan_of(problem, np.zeros((len(problem.reward), *problem.capacity.shape), np.int32))


def settled(network: Network) -> Work[None]:
    """Mend all the network's flows, with pauses, until they are the cheapest."""
    resource = 0
    while (resource := settle(network, resource)) < len(network.left):
        yield 1


def cheapest(problem: Problem, plan: Plan) -> Work[Plan]:
    """The same coalitions, or parts of them, with the amounts that cost least."""
    if not prices_of(problem).any():
        return plan
    while True:
        network = network_of(problem, plan.genes, plan.served)
        yield from settled(network)
        before, plan = plan, plan_of(problem, network.flow[:, :, :-2].copy())
        # Costs may have moved to a task that now earns nothing, and has freed its units.
        if (plan.served == before.served).all():
            return plan


@no_alloc
def _account(problem: Problem, plan: Plan, members: Ints) -> None:
    """Fill the plan's `served` and `values`, and clear its failed tasks. `members` is scratch."""
    genes = plan.genes
    tasks, resources, agents = genes.shape
    for task in range(tasks):
        net, complete, size = problem.reward[task], True, 0
        # `members` first holds a flag per agent, and is then overwritten with the list of members.
        for agent in range(agents):
            members[agent] = 0
        for resource in range(resources):
            given = 0
            for agent in range(agents):
                given += genes[task, resource, agent]
                members[agent] |= genes[task, resource, agent] > 0
            complete &= given == problem.demand[task, resource]
        for agent in range(agents):
            if members[agent]:
                for resource in range(resources):
                    net -= genes[task, resource, agent] * problem.unit_cost[resource, agent]
                for place in range(size):
                    net -= problem.communication[agent, members[place]]
                members[size] = agent
                size += 1
        if complete and net > 0:
            plan.served[task], plan.values[task] = size > 0, net
            continue
        for place in range(size):
            for resource in range(resources):
                genes[task, resource, members[place]] = 0
