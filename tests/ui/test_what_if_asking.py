from dataclasses import replace

import numpy as np
import pytest

from ocsg import Solution
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import ScenarioInquiry
from ocsg.ui.server import warm_up
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.what_if import asking, kept_answers
from tests.support.waiting import wait_until


@pytest.fixture
def workspace(two_sites, monkeypatch):
    monkeypatch.setattr(warm_up, "start", lambda: None)
    monkeypatch.setattr(warm_up, "pending", lambda solvers, rules: [])
    workspace = Workspace("owner", two_sites)
    workspace.add_run(Solution(instance=two_sites, contributions=np.zeros((3, 2, 2), int)))
    return workspace


def ask(workspace, reward, plan=None):
    change = Change(reward={"Dam": reward})
    asking.ask(workspace, "scenario", ScenarioInquiry(plan or workspace.selected, change, 1, 2_000))
    wait_until(lambda: not workspace.active_jobs)


def rewards_kept(workspace):
    return [answer.change.reward["Dam"] for answer in kept_answers.answers(workspace, "scenario")]


def test_a_better_base_plan_becomes_the_current_one_once(workspace):
    ask(workspace, 70)
    ask(workspace, 80)

    assert [run.solution.value for run in workspace.runs] == [0, 79]
    assert workspace.selected.value == 79


def test_no_plan_is_added_for_a_problem_that_was_left(workspace, two_sites):
    plan = workspace.selected
    workspace.set_instance(replace(two_sites, reward=[1, 2]))

    ask(workspace, 70, plan)

    assert len(workspace.runs) == 1
    assert rewards_kept(workspace) == [70]


def test_the_latest_scenarios_are_kept_each_once(workspace, monkeypatch):
    monkeypatch.setattr(kept_answers, "MOST_SCENARIOS", 3)
    for reward in 10, 20, 30, 40, 30:
        ask(workspace, reward)

    assert rewards_kept(workspace) == [20, 40, 30]
