"""Each method of proof on problems with rules, in this process, against brute force."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from ocsg import Instance
from ocsg.model.steps import in_steps, plan_in_units
from ocsg.solvers.exact import combined_proof, priced_proof, relaxation
from ocsg.solvers.exact.existence.first_plan import first_plan
from ocsg.solvers.exact.messages import ProofJob
from ocsg.solvers.exact.proof import prove
from ocsg.solvers.exact.sizes import Methods, methods_for
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

MONEY = ("reward", "unit_cost", "communication", "fixed_cost", "delivery_cost", "joining_cost")
BILLION = 10**9


@cache
def solvable(seeds, talk):
    """Problems that have a plan, each with a setting of `disjoint` and its optimum."""
    cases = []
    for seed in seeds:
        instance, disjoint = ruled_instance(seed), seed % 3 == 0
        links = np.triu(np.random.default_rng(seed).integers(1, 6, instance.communication.shape), 1)
        instance = replace(instance, communication=(links + links.T) * talk)
        if (best := optimum_by_hand(instance, disjoint)) is not None:
            cases.append((instance, disjoint, best))
    return cases


def assert_proves(instance, best, methods=None, disjoint=False, start=None):
    """The proof starts from a plan that was made with no regard to money."""
    whole, told = in_steps(instance), []
    plan = first_plan(whole, disjoint) if start is None else np.array(start)
    prove(ProofJob(whole, disjoint, plan, methods or methods_for(whole), 600), told.append)
    plan = next((news.plan for news in reversed(told) if news.plan is not None), plan)
    optimum = pytest.approx(best, rel=1e-12, abs=1e-13 * instance.reward.sum())
    assert value_by_hand(instance, plan_in_units(instance, plan), disjoint) == optimum
    assert told[-1].bound == optimum
    assert min(news.bound for news in told) == optimum


def test_random_rules_with_communication(methods):
    for instance, disjoint, best in solvable(range(70), talk=True):
        assert_proves(instance, best, methods, disjoint)


def test_random_rules_without_communication():
    for instance, disjoint, best in solvable(range(70, 130), talk=False):
        assert_proves(instance, best, disjoint=disjoint)


def test_amounts_that_are_rounded_to_lots(methods, monkeypatch):
    monkeypatch.setattr(relaxation, "MOST_UNITS", 2)
    for instance, disjoint, best in solvable(range(70), talk=True)[:20]:
        assert_proves(instance, best, methods, disjoint)


def test_lists_that_are_cut_short(monkeypatch):
    monkeypatch.setattr(combined_proof, "_MOST_COMBINED", 2)
    monkeypatch.setattr(priced_proof, "_MOST_MODELLED", (3, 4))
    for instance, disjoint, best in solvable(range(70), talk=True)[20:]:
        assert_proves(instance, best, Methods(True, True), disjoint)


@pytest.mark.parametrize("factor", [1e-6, 1e12, np.pi])
def test_any_scale_of_money(factor):
    for instance, disjoint, best in solvable(range(70), talk=True)[:20]:
        scaled = replace(instance, **{name: getattr(instance, name) * factor for name in MONEY})
        assert_proves(scaled, best * factor, Methods(True, True), disjoint)


def depots(**changes):
    """Three depots, of which any two can serve one site."""
    parts = {"capacity": [[2]] * 3, "demand": [[3]], "required": True, "unit_cost": 0}
    return Instance(**parts | changes)


def test_a_start_that_pays_a_prohibitive_cost_hides_no_small_gain():
    instance = depots(delivery_cost=[[1e25], [1.5], [1.25]])
    assert_proves(instance, -(2 * 1.25 + 1.5), start=[[[2]], [[1]], [[0]]])


def test_a_gain_of_a_cent_in_a_million_is_found():
    instance = depots(fixed_cost=[500_000.02, 500_000.01, 500_000])
    assert_proves(instance, -1_000_000.01, start=[[[2]], [[0]], [[1]]])


def test_one_missing_unit_in_a_billion_opens_a_depot():
    instance = depots(capacity=[[BILLION - 1], [1], [5]], demand=[[BILLION]], fixed_cost=[1, 7, 9])
    assert_proves(instance, -8, start=[[[BILLION - 1]], [[0]], [[1]]])


def test_a_total_that_is_one_unit_short_in_a_billion_costs_a_member():
    half = BILLION // 2
    instance = Instance(
        capacity=[[half + 1, half], [1, 1], [1, 1]],
        demand=[[half + 1, half - 1]],
        required=True,
        unit_cost=0,
        total=[BILLION - 1, np.inf, np.inf],
        joining_cost=[[0], [4], [3]],
    )
    assert_proves(instance, -3, start=[[[half, half - 1]], [[1, 0]], [[0, 0]]])


def test_a_task_that_does_not_cover_a_fixed_cost_is_given_up():
    instance = Instance(capacity=[[1]], demand=[[1]], reward=[0.5], fixed_cost=2)
    assert_proves(instance, 0, start=[[[1]]])
