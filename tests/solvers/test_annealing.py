"""The annealing's running accounts and its shortcuts, against working everything out afresh."""

import numpy as np
import pytest

from ocsg import generate
from ocsg.solvers.plans.flows import network_of
from ocsg.solvers.plans.plan import empty_plan, settled
from ocsg.solvers.plans.problem import problem_of
from ocsg.solvers.search.annealing import anneal, begin
from ocsg.solvers.search.schedule import schedule_for
from ocsg.solvers.search.state import SERVED, VALUE, state_of


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize(("tasks", "supply"), [(5, 1.0), (9, 0.7), (64, 0.1)])
def test_running_accounts_match_the_coalitions(tasks, supply, disjoint):
    instance = generate(10, tasks, 3, supply, unit_cost=(1, 3), reward=(400, 410))
    problem = problem_of(instance)
    plan, served = empty_plan(problem), np.arange(tasks) >= tasks - 4
    network = network_of(problem, plan.genes, served)
    list(settled(network))
    schedule = schedule_for(problem, plan, 4, 10**5, np.random.default_rng(0))
    state = state_of(problem, network, served, schedule, 1, disjoint=disjoint)
    begin(state)
    first_margins, values = state.margin[served].sum(), set()
    for last_move in range(200, 20_000, 200):
        anneal(state, last_move)
        members = (state.joined >> np.arange(tasks)[:, None] & 1).astype(float)
        flow, now_served = network.flow[:, :, :-2], state.tasks[: state.counts[SERVED]]
        talk = (members @ instance.communication * members).sum() / 2
        spent = (flow * network.price[:, :-2]).sum()
        gain = state.margin[now_served].sum() - first_margins
        assert state.figures[VALUE] == pytest.approx(gain - talk - spent)
        assert np.array_equal(state.cover, members @ instance.capacity)
        assert np.array_equal(network.flow.sum(axis=2), instance.demand)
        assert (flow.any(axis=1) <= members).all()
        assert (flow.sum(axis=0) <= problem.capacity).all()
        assert not disjoint or members.sum(axis=0).max() == 1
        values.add(round(state.figures[VALUE]))
    assert len(values) > 5
