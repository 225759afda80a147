"""The paper's repair within the rules. docs/model.md lists the changes.

The pins are set aside first, so that no move can take them away, and are put back at the end. In
between, genes and demands are what comes on top of the pins.
"""

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.compiled.draws import uniform
from ocsg.solvers.compiled.kernel import kernel
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.de.fast_repair import Scratch, rank_by_cover, shuffle_tasks
from ocsg.solvers.de.with_rules.extension import Extension
from ocsg.solvers.de.with_rules.fitness import value_tasks
from ocsg.solvers.de.with_rules.team import mend_team, new_team
from ocsg.solvers.plans.problem import Genes, Problem

# The paper's moves make large teams, which can use up every agent's tasks before the last required
# task has its turn. Such a plan is sometimes built again from new, small teams. Always doing so
# would leave nothing to inherit while no plan is valid.
_CHANCE_OF_FRESH_START = 0.25


@kernel
def repair_with_rules(
    problem: Problem, extension: Extension, genes: Genes, key: int, scratch: Scratch
) -> None:
    """Make `genes` keep every rule, except that required tasks may be left with their pins only."""
    required = extension.rules.required
    shuffle_tasks(key, scratch.order)
    for afresh in (False, True):
        _restock(extension, scratch)
        missed = _serve_tasks(extension, genes, required, afresh, key, scratch)
        if not missed or uniform(key, len(required) + 1) >= _CHANCE_OF_FRESH_START:
            break
    # Any rule can crowd a task out, so the optional ones are ranked as when supply is short.
    rank_by_cover(problem, genes, scratch.order, scratch.cover)
    # After a fresh start they get new teams too: their genes counted on other remainders.
    _serve_tasks(extension, genes, ~required, afresh, key, scratch)
    if extension.rules.fixed_cost.any():
        _drop_unprofitable_agents(problem, extension, genes, scratch)


@no_alloc
def _restock(extension: Extension, scratch: Scratch) -> None:
    _, unpinned, ledger = extension
    resources, agents = unpinned.capacity.shape
    for agent in range(agents):
        ledger.total_left[agent] = unpinned.total[agent]
        ledger.jobs_left[agent] = unpinned.jobs_left[agent]
        for resource in range(resources):
            scratch.remainder[resource, agent] = unpinned.capacity[resource, agent]


@no_alloc
def _serve_tasks(
    extension: Extension, genes: Genes, chosen: Flags, afresh: bool, key: int, scratch: Scratch
) -> int:
    """The `chosen` tasks, in `scratch.order`. Returns how many of them could not be served."""
    missed = 0
    for task in scratch.order:
        if chosen[task]:
            served = not afresh and mend_team(extension, genes, task, key, scratch)
            served = served or new_team(extension, genes, task, key, scratch)
            _book(extension, genes, task, served, scratch)
            missed += not served
    return missed


@no_alloc_inlined
def _book(extension: Extension, genes: Genes, task: int, served: bool, scratch: Scratch) -> None:
    """Charge the task's team to its agents, or empty it; then put its pins back."""
    rules, unpinned, ledger = extension
    _, resources, agents = genes.shape
    for agent in range(agents):
        given = 0
        for resource in range(resources):
            amount = genes[task, resource, agent] * served
            genes[task, resource, agent] = amount + rules.pins[task, resource, agent]
            scratch.remainder[resource, agent] -= amount
            given += amount
        ledger.total_left[agent] -= given
        ledger.jobs_left[agent] -= given > 0 and not unpinned.pinned[task, agent]


@no_alloc
def _drop_unprofitable_agents(
    problem: Problem, extension: Extension, genes: Genes, scratch: Scratch
) -> None:
    """Empty all the tasks of an agent, if they earn less than the fixed costs that this saves.

    The paper's repair serves every task that it can. With fixed costs, the best plan may not.
    """
    tasks, resources, agents = genes.shape
    value_tasks(problem, extension, genes, scratch.entries)
    members, tasks_held = (
        extension.ledger.members,
        scratch.member,
    )  # Reused as counts.
    for agent in range(agents):
        tasks_held[agent] = 0
        for task in range(tasks):
            tasks_held[agent] += members[task, agent]
    for agent in range(agents):
        if tasks_held[agent] and _loses_money(extension, agent, tasks_held, scratch.entries):
            for task in range(tasks):
                for member in range(agents if members[task, agent] else 0):
                    tasks_held[member] -= members[task, member]
                    members[task, member] = False
                    for resource in range(resources):
                        genes[task, resource, member] = 0


@no_alloc_inlined
def _loses_money(extension: Extension, agent: int, tasks_held: Genes, shared: Ints) -> bool:
    """`tasks_held` is each agent's number of tasks. `shared` is scratch space, one per agent."""
    rules, _, ledger = extension
    tasks, agents = ledger.members.shape
    earned = 0.0
    for task in range(tasks):
        if ledger.members[task, agent]:
            if rules.required[task]:
                return False
            earned += ledger.values[task]
    for other in range(agents):
        shared[other] = 0
    for task in range(tasks):
        for other in range(agents if ledger.members[task, agent] else 0):
            shared[other] += ledger.members[task, other]
    for other in range(agents):
        if 0 < shared[other] == tasks_held[other]:  # It would be left without a task too.
            earned -= rules.fixed_cost[other]
    return earned < 0
