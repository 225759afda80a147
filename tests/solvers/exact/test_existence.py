"""Verdicts on whether there is a plan, and the conflicts that are named if there is none."""

from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance
from ocsg.model.rules import Rule, rules_of, with_rules, without_rules
from ocsg.model.steps import plan_in_units
from ocsg.solvers.exact import relaxation
from ocsg.solvers.exact.existence import conflicts, first_plan
from ocsg.solvers.exact.messages import FirstPlanJob
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

INF = np.inf


def news_of(instance, disjoint=False):
    told = []
    conflicts.plan_or_conflict(FirstPlanJob(instance, disjoint), told.append)
    return told


def allow_a_plan(instance, rules, disjoint):
    """By brute force, which is quicker if the tasks that no rule names are made hopeless."""
    named = np.isin(instance.tasks, [rule.task for rule in rules if rule.task])
    bare = without_rules(instance, rules_of(instance))
    bare = replace(bare, max_members=np.where(named, INF, 0))
    return optimum_by_hand(with_rules(bare, rules), disjoint) is not None


def assert_right_verdict(instance, disjoint):
    """Returns whether there is a plan."""
    told = news_of(instance, disjoint)
    if told[-1].plan is not None:
        value_by_hand(instance, plan_in_units(instance, told[-1].plan), disjoint)
        return True
    error = told[-1].no_plan
    assert error.proved
    assert "did not finish" not in str(error)
    assert set(error.rules) <= set(rules_of(instance))
    assert error.disjoint <= disjoint
    assert not allow_a_plan(instance, error.rules, error.disjoint)
    for rule in error.rules:
        assert allow_a_plan(instance, set(error.rules) - {rule}, error.disjoint), rule
    assert not error.disjoint or allow_a_plan(instance, error.rules, False)
    assert all(set(error.rules) <= set(news.no_plan.rules) for news in told)
    return False


def crowded_instance(seed):
    """Enough supply, so that a conflict takes several limits."""
    rng = np.random.default_rng(seed)
    limits = {
        "allowed": rng.random((4, 2)) < 0.6,
        "total": rng.integers(0, 3, 4),
        "max_tasks": rng.integers(0, 3, 4),
        "max_members": rng.integers(1, 4, 2),
    }
    return Instance(
        capacity=rng.integers(1, 3, (4, 2)),
        demand=rng.integers(1, 3, (2, 2)),
        required=True,
        **{kind: limit for kind, limit in limits.items() if rng.random() < 0.6},
    )


@pytest.mark.parametrize(("make", "count"), [(ruled_instance, 60), (crowded_instance, 14)])
@pytest.mark.parametrize("disjoint", [False, True])
def test_each_verdict_is_true_and_each_conflict_needs_all_its_rules(make, count, disjoint):
    verdicts = {assert_right_verdict(make(seed), disjoint) for seed in range(count)}
    assert verdicts == {False, True}


def test_a_milp_on_rounded_amounts_gives_the_same_verdicts(monkeypatch):
    monkeypatch.setattr(relaxation, "MOST_UNITS", 1)
    verdicts = {assert_right_verdict(crowded_instance(seed), True) for seed in range(25, 35)}
    assert verdicts == {False, True}


def valley(**changes):
    parts = {
        "agents": ["North", "South", "East"],
        "tasks": ["Dam", "Town", "Farm"],
        "resources": ["Crew", "Pumps"],
        "capacity": [[6, 2], [5, 2.5], [9, 1]],
        "demand": [[8, 1], [6, 1.5], [1, 0]],
        "reward": [0, 0, 5],
        "required": [True, True, False],
    }
    return Instance(**parts | changes)


def pin(agent, task, *at_least):
    return {"agent": agent, "task": task, "at_least": at_least}


NOT_EAST = [[1, 1, 0], [1, 1, 1], [0, 0, 1]]
NOT_EAST_AT_DAM = [[1, 1, 1], [1, 1, 1], [0, 1, 1]]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (
            {"allowed": NOT_EAST},
            "Dam and Town are both required and need 14 Crew; those allowed there hold 11",
        ),
        (
            {"demand": [[8, 5.75], [6, 0], [1, 0]]},
            "Dam is required and needs 5.75 Pumps; all agents together hold 5.5",
        ),
        (
            {"total": [5, 5, 6]},
            "Dam and Town are both required and need 16.5 of Crew and Pumps together; all agents "
            "can give 16 within their totals",
        ),
        (
            {"allowed": NOT_EAST_AT_DAM, "max_members": [1, INF, INF]},
            "Dam is required and needs 8 Crew, but may have only 1 member; such a team of those "
            "allowed there can give at most 6",
        ),
        (
            {"demand": [[10, 0], [10, 0], [1, 0]], "max_tasks": 1},
            "Dam and Town are both required and need at least 4 members with Crew in all; the "
            "agents can fill only 3 places within their limits on tasks",
        ),
        (
            {"allowed": NOT_EAST_AT_DAM, "pins": [pin("North", "Town", 4, 0)]},
            "Dam is required and needs 8 Crew; those allowed there hold 7 besides what is pinned "
            "to Town",
        ),
        (
            {"allowed": NOT_EAST_AT_DAM, "pins": [pin("East", "Dam", 1, 0)]},
            "East is pinned to Dam, but East may not serve Dam",
        ),
        (
            {"pins": [pin("North", "Dam", 4, 0), pin("North", "Town", 2.5, 0)]},
            "North is pinned to give 6.5 Crew to Dam and Town, but holds only 6",
        ),
        (
            {"pins": [pin("South", "Town", 0, 2)]},
            "South is pinned to give 2 Pumps to Town, which needs only 1.5",
        ),
        (
            {"pins": [pin("South", "Dam", 2, 0.5)], "total": [INF, 2.25, INF]},
            "South is pinned to give 2.5 to Dam, but may give only 2.25 in total",
        ),
        (
            {"pins": [pin("East", "Town", 2, 0)], "max_members": [1, INF, INF]},
            "With what the agents hold, these rules cannot all be kept: Dam must be served; "
            "East gives Town at least 2 Crew; Dam has at most 1 member",
        ),
    ],
)
def test_common_conflicts_are_explained_in_the_users_figures(changes, reason):
    assert str(news_of(valley(**changes))[-1].no_plan) == f"No valid plan exists. {reason}."


def test_the_ban_on_overlap_is_named_only_if_it_is_needed():
    pins = [pin("North", "Dam", 0, 0.5), pin("North", "Town", 1, 0)]
    error = news_of(valley(pins=pins), disjoint=True)[-1].no_plan
    assert error.disjoint
    assert error.rules == (
        Rule("pins", (0, 0.5), "North", "Dam"),
        Rule("pins", (1, 0), "North", "Town"),
    )
    assert "no agent may be in more than one coalition" in str(error)
    assert not news_of(valley(pins=[pin("South", "Town", 0, 2)]), True)[-1].no_plan.disjoint


def test_one_missing_unit_in_a_billion_is_a_conflict():
    held, needed = [[499_999_999], [500_000_000], [7]], [[10**9]]
    instance = Instance(capacity=held, demand=needed, required=True, max_members=2)
    assert "at most 999,999,999" in str(news_of(instance)[-1].no_plan)
    assert news_of(replace(instance, max_members=3))[-1].plan.sum() == 10**9


def test_thousands_of_forbidden_pairs_take_few_trials(monkeypatch):
    trials, decide = [], conflicts.first_plan
    monkeypatch.setattr(conflicts, "first_plan", lambda *job: trials.append(job) or decide(*job))
    allowed = np.random.default_rng(0).random((200, 30)) < 0.6
    allowed[:, 7:9] = (np.arange(200) < 3)[:, None]
    instance = Instance(capacity=[[5]] * 200, demand=[[8]] * 30, required=True, allowed=allowed)
    error = news_of(instance)[-1].no_plan
    assert "T8 and T9 are both required and need 16 R1; those allowed there hold 15." in str(error)
    assert len(error.rules) == 2 + 2 * 197
    assert len(trials) < 100


def test_a_conflict_that_cannot_be_narrowed_down_says_so(monkeypatch):
    monkeypatch.setattr(first_plan, "MOST_ENTRIES", 0)  # No MILP is affordable.
    error = news_of(valley(demand=[[10, 0], [10, 0], [1, 0]], max_tasks=1))[-1].no_plan
    assert error.proved
    assert "did not finish" in str(error)
