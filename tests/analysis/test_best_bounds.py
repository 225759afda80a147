import json
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg import Solution
from ocsg.analysis.best_bounds import BestBounds
from ocsg.analysis.comparison.views import setup_text
from ocsg.analysis.what_if import words
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.solvers.run import Run
from ocsg.ui.server.workspace import Workspace
from tests.support.what_if import three_depots


def idle(instance, **claims):
    return Solution(instance=instance, contributions=np.zeros(instance.shape, int), **claims)


def depots_plan(mill_from, **claims):
    """It costs 11.5 from depot 0, which is the least, and 14.5 from depot 1."""
    amounts = np.zeros((3, 2, 1))
    amounts[mill_from, 0], amounts[2, 1] = 1.5, 2
    return Solution(instance=three_depots(), contributions=amounts, **claims)


def test_the_tightest_bound_wins_in_any_order(two_sites):
    plans = [idle(two_sites, bound=bound) for bound in (90, 80, 100)]
    for order in plans, plans[::-1]:
        bounds = BestBounds().including(order)
        assert [bounds.on_plan(plan).bound for plan in plans] == [80, 80, 80]
    assert [plan.bound for plan in plans] == [90, 80, 100]


def test_a_bound_holds_for_its_own_numbers_under_any_names(two_sites):
    bounds = BestBounds().including([idle(two_sites, bound=80)])

    assert bounds.of(replace(two_sites, agents=("A", "B", "C"))) == 80
    for change in {"reward": [60, 46]}, {"max_tasks": 1}, {"communication": 0}:
        assert bounds.on_plan(idle(replace(two_sites, **change))).bound is None


def test_a_bound_without_overlap_says_nothing_about_other_plans(two_sites):
    apart = {"settings": {"disjoint": True}}
    bounds = BestBounds().including([idle(two_sites, bound=40, **apart)])

    assert bounds.on_plan(idle(two_sites)).bound is None
    assert bounds.on_plan(idle(two_sites, **apart)).bound == 40


def test_the_best_bound_on_a_cost_is_the_highest():
    bounds = BestBounds().including([depots_plan(1, bound=-5), depots_plan(1, bound=-11.5)])

    assert bounds.on_plan(depots_plan(1)).guarantee == "within 20.69% of the best possible"
    assert bounds.on_plan(depots_plan(0)).guarantee == "proved optimal"


def test_a_claim_that_a_plan_has_beaten_does_not_spread():
    plans = [depots_plan(1, bound=-14.5, proved_optimal=True), depots_plan(0)]
    for order in plans, plans[::-1]:
        assert BestBounds().including(order).on_plan(depots_plan(1)).bound is None


@pytest.mark.parametrize(("removed", "version"), [([], 1), ([1], 4)])
def test_a_bound_outlives_its_run_in_a_copy_and_a_file(two_sites, removed, version):
    workspace = Workspace("owner", two_sites)
    workspace.add_run(idle(two_sites, bound=80))
    workspace.add_run(idle(two_sites, bound=90))
    workspace.remove_runs(removed)
    copy = workspace.copy_for("guest")

    content = workspace_to_json(SavedWorkspace(two_sites, copy.runs, 2, {}, copy.bounds))
    saved, _ = read_workspace("saved", content)

    assert saved.bounds.of(two_sites) == 80
    assert json.loads(content)["version"] == version


def test_studies_are_measured_against_a_proof_from_elsewhere(two_sites):
    """By brute force the best plan is worth 79."""
    ranking = ocsg.rank_agents(two_sites, iterations=2_000)
    comparison = ocsg.compare(two_sites, ["greedy"], runs=1, workers=1)
    bounds = BestBounds().including([ranking, comparison])
    assert bounds.of(two_sites) > 79
    bounds = bounds.including([idle(two_sites, bound=79)])

    assert "No plan is worth more than 79." in setup_text(bounds.on_study(comparison))
    for rank in bounds.on_study(ranking).ranks:
        assert rank.difference.least == rank.value - 79
    assert any(rank.difference.least < rank.value - 79 for rank in ranking.ranks)


def test_a_scenario_takes_each_side_s_own_bound(two_sites):
    scenario = ocsg.what_if(two_sites, communication=2, iterations=2_000)
    proofs = [idle(two_sites, bound=79), idle(scenario.changed, bound=scenario.after.value)]

    half = BestBounds().including(proofs[1:]).on_study(scenario)
    assert half.after.proved_optimal and half.before.bound == scenario.before.bound > 79
    assert words.is_proved(BestBounds().including(proofs).on_study(scenario))


@pytest.mark.parametrize(
    ("earlier", "carried"),
    [
        ({"bound": 80}, True),
        ({"bound": 80, "settings": {"disjoint": True}}, False),
        ({"bound": 10}, False),  # The run's first plan beats it.
    ],
)
def test_a_run_goes_on_from_the_bound_of_its_start(two_sites, earlier, carried):
    run = Run(two_sites, "exact", start=idle(two_sites, **earlier))
    with closing(run.slices()) as slices:
        next(slices)

    stopped = run.solution()
    assert (stopped.bound == 80) == carried and stopped.bound >= 80
    assert stopped.history["bound"][-1] == stopped.bound
