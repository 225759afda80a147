"""The bounds by which the annealing turns moves down, against a linear program for the amounts.

A bound that is too high breaks no plan. It only hides good moves, which no other test would see.
"""

import numba
import numpy as np
import pytest
from scipy.optimize import linprog

from ocsg import generate
from ocsg.solvers.plans.flows import network_of
from ocsg.solvers.plans.plan import empty_plan, settled
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.search.annealing import anneal, begin
from ocsg.solvers.search.bounds import bound_by_cover, bound_by_strain
from ocsg.solvers.search.moves import MOVE_CYCLE, propose
from ocsg.solvers.search.schedule import schedule_for
from ocsg.solvers.search.state import CHANGES, OPENED, SERVED, state_of

AGENTS, TASKS, RESOURCES, SERVED_TASKS = 7, 5, 2, 3
TOLERANCE = 1e-6


@numba.njit
def propose_and_bound(state, kind, bits, by_cover, by_strain):
    """Propose a move and write its bounds per resource. False if the move makes no sense.

    These kernels can only be called from compiled code."""
    if propose(state, kind, bits) == np.inf:
        return False
    bound_by_cover(state)
    for resource in range(RESOURCES):
        by_cover[resource] = state.least_change[resource]
    if state.counts[OPENED] < 0:
        bound_by_strain(state)
    for resource in range(RESOURCES):
        by_strain[resource] = state.least_change[resource]
    return True


def states_of_an_annealing(instance, disjoint, rng):
    """The state with empty coalitions, with half-built ones, and with good ones."""
    problem = problem_of(instance)
    plan, served = empty_plan(problem), np.arange(TASKS) < SERVED_TASKS
    network = network_of(problem, plan.genes, served)
    list(settled(network))
    schedule = schedule_for(problem, plan, SERVED_TASKS, 2_000, rng)
    state = state_of(problem, network, served, schedule, rng.integers(2**62), disjoint=disjoint)
    begin(state)
    for last_move in (0, 70, 2_000):
        anneal(state, last_move)
        yield state


def coalitions_of(state):
    """Who is a member (tasks x agents), and which tasks are served."""
    members = (state.joined >> np.arange(TASKS)[:, None] & 1).astype(bool)
    return members, np.isin(np.arange(TASKS), state.tasks[: state.counts[SERVED]])


def coalitions_after_the_move(state):
    members, served = coalitions_of(state)
    for task, agent, joins in state.changes[: state.counts[CHANGES]]:
        assert members[task, agent] != joins
        members[task, agent] = joins
    if state.counts[OPENED] >= 0:
        served[state.changes[0, 0]], served[state.counts[OPENED]] = False, True
    return members, served


def least_costs(instance, penalty, members, served):
    """Per resource, the least that the amounts and the missing units can cost.

    The columns are resources x tasks x givers, and the last giver stands for missing units."""
    costs = np.ma.array(instance.unit_cost.T, mask=instance.capacity.T == 0)
    prices = (costs - costs.min(axis=1, keepdims=True)).filled(0)
    prices = np.c_[prices, prices.max(axis=1) + penalty]
    may_give = np.tile(np.c_[members, np.ones(TASKS, bool)].ravel(), RESOURCES)
    given_by_agents = np.tile(np.eye(AGENTS, AGENTS + 1), TASKS)
    result = linprog(
        np.tile(prices, TASKS).ravel(),
        A_ub=np.kron(np.eye(RESOURCES), given_by_agents),
        b_ub=instance.capacity.T.ravel(),
        A_eq=np.kron(np.eye(RESOURCES * TASKS), np.ones(AGENTS + 1)),
        b_eq=(instance.demand.T * served).ravel(),
        bounds=[(0, None if allowed else 0) for allowed in may_give],
    )
    assert result.success
    return (result.x.reshape(RESOURCES, TASKS, -1) * prices[:, None]).sum(axis=(1, 2))


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize("unit_cost", [(1, 1), (1, 5)])
@pytest.mark.parametrize(("supply", "seed"), [(0.5, 1), (0.7, 2), (1.3, 3)])
def test_no_bound_exceeds_the_true_change(supply, seed, unit_cost, disjoint):
    instance = generate(
        AGENTS, TASKS, RESOURCES, supply, seed, unit_cost=unit_cost, reward=(900, 910)
    )
    rng = np.random.default_rng(seed)
    by_cover, by_strain = np.zeros((2, RESOURCES))
    checked = tightened = 0
    for state in states_of_an_annealing(instance, disjoint, rng):
        before = least_costs(instance, state.penalty, *coalitions_of(state))
        for kind in range(MOVE_CYCLE):
            if not propose_and_bound(state, kind, rng.integers(2**63), by_cover, by_strain):
                continue
            after = least_costs(instance, state.penalty, *coalitions_after_the_move(state))
            assert (by_cover <= after - before + TOLERANCE).all()
            assert (by_strain <= after - before + TOLERANCE).all()
            checked += 1
            tightened += (by_strain > by_cover + TOLERANCE).any()
    # Or the assertions above would say little.
    assert checked > 80
    assert tightened > 10
