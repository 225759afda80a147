"""Each job is driven by hand, so that it is stopped at a known point."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from ocsg import Solution
from ocsg.analysis.comparison import plan_comparison
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.comparison.places import was_stopped
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import RankingInquiry, ScenarioInquiry
from ocsg.analysis.what_if.worth import Difference
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.launch import start_race
from ocsg.ui.studies import start_study
from ocsg.ui.what_if import kept_answers
from ocsg.ui.what_if.asking import ask
from ocsg.ui.what_if.kept_answers import answers, drop_unfinished, keep


class Driven(Workspace):
    def start_job(self, slot, label, lanes, subject=None, **options):
        self.lane, self.subject = next(iter(lanes)), subject

    def work(self, until=lambda: False):
        with closing(self.lane) as lane:
            next((True for _ in lane if until()), None)


@pytest.fixture
def workspace(two_sites):
    workspace = Driven("owner", two_sites)
    workspace.add_run(Solution(instance=two_sites, contributions=np.zeros((3, 2, 2), int)))
    return workspace


def rank(workspace, kind="agents", factor=1.25, stop=False):
    inquiry = RankingInquiry(workspace.selected, kind, factor, iterations=2_000)
    ask(workspace, kind, inquiry)
    workspace.work(until=lambda: stop and inquiry.result)
    return inquiry.result


@pytest.mark.parametrize("kind", ["agents", "resources"])
def test_a_stopped_ranking_leaves_the_finished_one(workspace, kind):
    finished = rank(workspace, kind)
    assert len(rank(workspace, kind, stop=True).ranks) == 1

    assert list(workspace.studies.values()) == [finished]


def test_a_stopped_answer_to_another_question_stands_beside_the_finished_one(workspace):
    finished = rank(workspace, "resources")
    rank(workspace, "resources", 1.5, stop=True)
    stopped = rank(workspace, "resources", 2, stop=True)
    assert list(workspace.studies.values()) == [finished, stopped]

    drop_unfinished(workspace, "resources")
    assert list(workspace.studies.values()) == [finished]


def test_what_a_stopped_proof_adds_is_kept_and_no_estimate_undoes_it(workspace):
    estimate = rank(workspace)
    ranks = list(estimate.ranks)
    place = next(place for place, rank in enumerate(ranks) if not rank.difference.proved)
    ranks[place] = replace(
        ranks[place], difference=Difference(*[ranks[place].difference.amount] * 3)
    )

    keep(workspace, "what_if_proof", replace(estimate, ranks=tuple(ranks), finished=False))
    keep(workspace, "what_if_again", estimate)

    (kept,) = answers(workspace, "agents")
    assert kept.finished and kept.ranks[place].difference.proved


def test_a_stopped_scenario_pushes_no_finished_one_out(workspace, monkeypatch):
    monkeypatch.setattr(kept_answers, "MOST_SCENARIOS", 2)
    for reward, finished in (10, True), (20, True), (30, False), (40, False):
        answer = ScenarioInquiry(
            workspace.selected, Change(reward={"Dam": reward}), 1, 9
        ).complete()
        keep(workspace, f"what_if_{reward}", replace(answer, finished=finished))

    assert [a.change.reward["Dam"] for a in answers(workspace, "scenario")] == [10, 20, 40]


def test_a_better_base_plan_is_kept_although_there_is_no_answer_yet(workspace):
    inquiry = RankingInquiry(workspace.selected, "agents", iterations=2_000)
    ask(workspace, "agents", inquiry)
    workspace.work(until=lambda: inquiry.base.worth.value == 79)

    assert inquiry.result is None
    assert (workspace.selected.value, workspace.selected_run.label) == (79, "#2 improved from #1")


def test_a_finished_comparison_stays_until_the_next_is_complete(workspace):
    planned = plan_comparison(workspace.instance, ["greedy", "de"], 2, Budget(60))
    start_study(workspace, "comparison", planned)
    workspace.work()
    finished = workspace.studies["comparison"]

    for _ in range(2):
        start_study(workspace, "comparison", replace(planned, seed=5))
        workspace.work(until=lambda: workspace.studies["comparison"].trials)
        assert workspace.studies["comparison_finished"] is finished
    stopped = workspace.studies["comparison"]
    assert stopped.verdict.startswith("So far, after 1 of 4 runs")
    assert workspace.bounds.of(workspace.instance) == stopped.bound

    start_study(workspace, "comparison", stopped)
    workspace.work()
    assert [study.seed for study in workspace.studies.values()] == [5]


def test_a_finished_race_stays_when_the_next_is_stopped(workspace):
    start_race(workspace, 1, {"generations": 20}, 0)
    workspace.work()
    start_race(workspace, 2, {"generations": 20}, 1_000)
    workspace.work(until=lambda: workspace.subject.shown)

    assert {race.seed: was_stopped(race) for race in workspace.studies.values()} == {
        1: False,
        2: True,
    }
