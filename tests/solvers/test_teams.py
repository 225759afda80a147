"""The annealing of teams that share no agent, and the subproblems of a batch."""

from itertools import product

import numpy as np
import pytest

import ocsg
from ocsg import Instance, generate
from ocsg.solvers.plans.plan import empty_plan, plan_of
from ocsg.solvers.plans.problem import genes_of, problem_of
from ocsg.solvers.search.subproblems import Subproblem, merged
from ocsg.solvers.search.teams import cooling
from ocsg.solvers.search.teams.cooling import TeamAnnealer
from ocsg.solvers.search.teams.turns import TeamTurns


def annealed(instance, served, iterations, start=None):
    problem = problem_of(instance)
    plan = empty_plan(problem) if start is None else plan_of(problem, genes_of(start))
    work = TeamAnnealer(problem).annealed(plan, served, iterations, np.random.default_rng(0))
    while True:
        try:
            next(work)
        except StopIteration as end:
            return plan_of(problem, end.value)


@pytest.mark.parametrize(("agents", "supply"), [(63, 1.3), (64, 0.6), (130, 1.0), (2, 1.0)])
def test_running_accounts_match_the_teams(agents, supply, monkeypatch):
    instance, usual, seen = generate(agents, 12, 3, supply), cooling.exchange, set()

    def checked(teams, *arguments):
        usual(teams, *arguments)
        count = len(teams.size) - 1
        members = teams.team_of[:-1] == np.arange(count)[:, None]
        lack = instance.demand[teams.task_of[:count]] - members @ instance.capacity
        assert np.array_equal(teams.lack[:-1], lack)
        assert np.array_equal(teams.links[:-1, :agents], members @ instance.communication)
        assert teams.burden[:-1] == pytest.approx((teams.penalty[:-1] * lack.clip(0)).sum(axis=1))
        assert sorted(teams.task_of) == list(range(12))
        for row, listed, size in zip(members, teams.members, teams.size, strict=False):
            assert sorted(listed[: size + 1]) == [*np.flatnonzero(row), agents]
        seen.add(teams.team_of.tobytes() + teams.task_of.tobytes())

    monkeypatch.setattr(cooling, "exchange", checked)
    annealed(instance, np.arange(12) < 9, 20_000, ocsg.solve(instance, "greedy").contributions)
    assert len(seen) > 3


def test_two_teams_are_the_best_of_all_divisions():
    teams = np.array(list(product(range(3), repeat=9)))[:, None, :] == np.arange(2)[:, None]
    for seed in range(5):
        instance = generate(9, 2, 2, 1.5, seed)
        covering = teams[(teams @ instance.capacity >= instance.demand).all(axis=(1, 2))]
        talk = (covering @ instance.communication * covering).sum(axis=(1, 2)) / 2
        best = instance.reward.sum() - instance.demand.sum() - talk.min()
        assert annealed(instance, np.ones(2, bool), 100_000).value == best


def test_it_gives_up_the_poorest_tasks_when_there_are_too_few_agents():
    rewards = [900, 100, 800, 100, 700]
    instance = Instance(capacity=[[1]] * 9, demand=[[3]] * 5, reward=rewards, communication=1)
    assert list(annealed(instance, np.ones(5, bool), 50_000).served) == [1, 0, 1, 0, 1]


def test_they_improve_the_search_where_agents_are_many(monkeypatch):
    instance = generate(350, 70, 4, 1.15)
    with_teams = ocsg.solve(instance, "search", iterations=2_000_000)
    monkeypatch.setattr(TeamTurns, "are_due", lambda *arguments: False)
    assert with_teams.value > ocsg.solve(instance, "search", iterations=2_000_000).value


@pytest.mark.parametrize(
    ("held", "disjoint", "fits"), [(1, False, False), (2, False, True), (2, True, False)]
)
def test_two_subproblems_do_not_both_get_what_only_one_can_have(held, disjoint, fits):
    problem = problem_of(Instance(capacity=[[held]], demand=[[1], [1]], reward=[5, 5]))
    alone = problem_of(Instance(capacity=[[held]], demand=[[1]], reward=[5]))
    plan, result = empty_plan(problem), plan_of(alone, np.ones((1, 1, 1), np.int32))
    for task in range(2):
        subproblem = Subproblem(alone, empty_plan(alone), np.array([task]), np.array([0]))
        plan = merged(problem, plan, subproblem, result, disjoint=disjoint)
    assert list(plan.served) == [True, fits]
