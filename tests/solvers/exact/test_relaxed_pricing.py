"""Relaxed pricing against brute force. A run may be stopped anywhere, so every bound must hold."""

import math
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

from ocsg import generate, solve
from ocsg.model.scoring import score
from ocsg.model.steps import in_steps
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.exact import coalitions, relaxation, relaxed_pricing
from ocsg.solvers.exact.column_generation import improving_prices
from ocsg.solvers.exact.existence.first_plan import first_plan
from ocsg.solvers.exact.messages import ProofJob
from ocsg.solvers.exact.proof import prove
from ocsg.solvers.exact.relaxation import relaxation_of
from ocsg.solvers.exact.sizes import Methods, methods_for
from tests.solvers.exact.test_proof_with_rules import MONEY, assert_proves, solvable
from tests.support.membership_optimum import membership_optimum

RELAXED = Methods(pricing=True, whole_model=False, relaxed=True)


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(relaxed_pricing, "_PASSES", relaxed_pricing._PASSES[:2])
    monkeypatch.setattr(relaxed_pricing, "_MOST_ROUNDS", 3)


def priced(instance, plan, disjoint=False):
    """The relaxation, and the known coalitions and value in its terms."""
    accounts = score(instance, plan)
    problem = relaxation_of(instance, disjoint, accounts.total)
    return problem, accounts.members[:, problem.tasks], problem.scaled(accounts.total)


def bounds(instance, disjoint=False):
    whole = in_steps(instance)
    problem, known, value = priced(whole, first_plan(whole, disjoint), disjoint)
    if not len(problem.tasks) or not problem.money.total:
        return []
    found = relaxed_pricing.relaxed_prices(problem, known, value, math.inf)
    return [problem.true_bound(prices.bound) for prices in found]


@pytest.mark.parametrize("fault", ["none", "blind searches", "lots", "small money", "odd money"])
def test_every_bound_holds_under_random_rules(fault, hurried, monkeypatch):
    if fault == "blind searches":
        monkeypatch.setattr(coalitions, "_PROMISING_NODES", 0)
    if fault == "lots":
        monkeypatch.setattr(relaxation, "MOST_UNITS", 2)
    factor, met = {"small money": 1e-6, "odd money": np.pi * 1e9}.get(fault, 1), 0
    for instance, disjoint, best in solvable(range(70), talk=True)[:24]:
        scaled = replace(instance, **{name: getattr(instance, name) * factor for name in MONEY})
        found = [bound / factor for bound in bounds(scaled, disjoint)]
        assert all(bound >= best - 1e-11 for bound in found)
        met += any(bound < best + 0.1 for bound in found)
    assert met >= 5  # So a bound that is a little too low would show.


def test_a_proof_that_runs_out_of_time_anywhere_tells_true_bounds(hurried, monkeypatch):
    instance = generate(4, 3, 2, seed=3, unit_cost=(1, 3), communication=(0, 30))
    best, nothing, lowest = membership_optimum(instance), np.zeros(instance.shape, int), set()
    monkeypatch.setattr(coalitions, "_NODES_AT_ONCE", 3)
    for ticks in range(0, 300, 12):
        clock, told = SimpleNamespace(monotonic=count().__next__), []
        for module in ("coalitions", "relaxed_pricing", "priced_proof", "proof"):
            monkeypatch.setattr(f"ocsg.solvers.exact.{module}.time", clock)
        prove(ProofJob(instance, False, nothing, RELAXED, ticks), told.append)
        lowest.add(min((news.bound for news in told), default=math.inf))
    assert min(lowest) >= best
    assert math.inf in lowest
    assert len(lowest) > 3


def test_the_later_stages_finish_the_proof_from_relaxed_prices(hurried):
    for instance, disjoint, best in solvable(range(70), talk=True)[24:]:
        assert_proves(instance, best, RELAXED, disjoint)


@pytest.mark.parametrize("extras", [{"supply": 0.8}, {"supply": 1.15, "add": "all"}])
def test_the_bound_comes_close_to_that_of_the_best_prices(extras):
    instance = generate(20, 6, 2, seed=1, **extras)
    problem, known, value = priced(
        instance, solve(instance, iterations=20_000, solver="search").contributions
    )
    *_, best = improving_prices(problem, known, math.inf)
    *_, relaxed = relaxed_pricing.relaxed_prices(problem, known, value, math.inf)
    gain = problem.scaled(cheap_bound(instance)) - best.bound
    assert -problem.step < relaxed.bound - best.bound < 0.03 * gain


@pytest.mark.parametrize(
    ("shape", "pricing", "relaxed"),
    [((30, 4, 2), True, False), ((100, 20, 4), True, True), ((300, 60, 5), False, False)],
)
def test_the_size_decides_on_the_pricing(shape, pricing, relaxed):
    methods = methods_for(generate(*shape, 1.15))
    assert (methods.pricing, methods.relaxed) == (pricing, relaxed)
