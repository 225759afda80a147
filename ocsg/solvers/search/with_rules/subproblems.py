"""A few tasks of a large problem with rules as a problem of their own.

As in `search/subproblems.py`, the other tasks keep their amounts. They also keep their share of
each agent's total and seats, and pay the fixed costs of the agents that they use.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.instance import Instance
from ocsg.model.validation import is_valid
from ocsg.solvers.plans.problem import Genes, contributions_of
from ocsg.solvers.search.subproblems import Part, parts_of, with_amounts
from ocsg.solvers.search.with_rules.round import Candidate, candidate_of


class Subproblem(NamedTuple):
    instance: Instance
    plan: Candidate
    part: Part


def subproblems_of(
    instance: Instance, genes: Genes, count: int, rng: np.random.Generator, *, disjoint: bool
) -> list[Subproblem]:
    members, given = np.asarray(genes.any(axis=1)), genes.sum(axis=0, dtype=np.int64).T
    left = instance.capacity - given
    total_left = instance.total - given.sum(axis=1)
    seats_left = np.minimum(instance.max_tasks, 1 if disjoint else np.inf) - members.sum(axis=0)
    helpful = left.any(axis=1) & (total_left > 0) & (seats_left > 0)
    waiting = np.asarray(~members.any(axis=1) & instance.demand.any(axis=1))
    subproblems = []
    for part in parts_of(members, waiting, helpful, count, rng):
        tasks, agents = part
        seats, own = np.ix_(agents, tasks), contributions_of(genes[tasks][:, :, agents])
        own_seats = own.any(axis=2).sum(axis=1)
        smaller = Instance(
            capacity=left[agents] + own.sum(axis=1),
            demand=instance.demand[tasks],
            reward=instance.reward[tasks],
            unit_cost=instance.unit_cost[agents],
            communication=instance.communication[np.ix_(agents, agents)],
            required=instance.required[tasks],
            max_members=instance.max_members[tasks],
            max_tasks=seats_left[agents] + own_seats,
            total=total_left[agents] + own.sum(axis=(1, 2)),
            fixed_cost=instance.fixed_cost[agents] * (members.sum(axis=0)[agents] == own_seats),
            allowed=instance.allowed[seats],
            delivery_cost=instance.delivery_cost[seats],
            joining_cost=instance.joining_cost[seats],
            pins=instance.pins[seats],
        )
        subproblems.append(Subproblem(smaller, candidate_of(smaller, own), part))
    return subproblems


def merged(
    instance: Instance,
    plan: Candidate,
    subproblem: Subproblem,
    result: Candidate,
    *,
    disjoint: bool,
) -> Candidate:
    """The whole `plan`, with the subproblem's tasks served as in `result`. It stays as it is if it
    has changed meanwhile, so that the result no longer fits or would be a loss."""
    if np.array_equal(result.genes, subproblem.plan.genes):
        return plan
    whole = contributions_of(with_amounts(plan.genes, subproblem.part, result.genes))
    if not is_valid(instance, whole) or (disjoint and whole.any(axis=2).sum(axis=1).max() > 1):
        return plan
    candidate = candidate_of(instance, whole)
    return candidate if candidate.value >= plan.value else plan
