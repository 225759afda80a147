"""Runs questions in the background, and hands on what they find."""

import secrets
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from ocsg.analysis.what_if.inquiry import Inquiry
from ocsg.analysis.what_if.questions import RankingInquiry, ScenarioInquiry
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.analysis.what_if.worth import Worth
from ocsg.model.solution import Solution
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.what_if.kept_answers import Topic, keep, slot, topic_of

PROOF_SECONDS = 10
_JOB_LABELS: dict[Topic, str] = {
    "overlap": "The question about overlap",
    "scenario": "The question about a change",
    "agents": "The ranking of agents",
    "resources": "The search for the bottleneck",
    "rules": "The ranking of rules",
}


def ask(workspace: Workspace, topic: Topic, inquiry: Inquiry[Any]) -> None:
    workspace.bounds.inform(inquiry)
    workspace.start_job(
        slot(topic),
        _JOB_LABELS[topic],
        [_lane(workspace, topic, inquiry)],
        progress=lambda: inquiry.progress,
        solvers=inquiry.solvers,
        memory=inquiry.memory,
        subject=inquiry,
        rules=inquiry.meets_rules,
    )


def ask_for_proof(workspace: Workspace, answer: Scenario | Ranking) -> None:
    plan, seed, iterations = answer.before, answer.effort.seed, answer.effort.iterations
    inquiry = (
        ScenarioInquiry(plan, answer.change, seed, iterations, PROOF_SECONDS)
        if isinstance(answer, Scenario)
        else RankingInquiry(
            plan, answer.kind, answer.factor, seed, iterations, PROOF_SECONDS, answer.about
        )
    )
    ask(workspace, topic_of(answer), inquiry)


def ended_early(workspace: Workspace, topic: Topic) -> bool:
    """Whether the topic's last question was stopped, or failed."""
    return bool(workspace.choices.get(f"{slot(topic)}_ended_early"))


def _lane(workspace: Workspace, topic: Topic, inquiry: Inquiry[Any]) -> Iterator[float]:
    key, offered = f"{slot(topic)}_{secrets.token_hex(4)}", None
    workspace.choices[f"{slot(topic)}_ended_early"] = True
    try:
        with closing(inquiry.slices()) as slices:
            for wait in slices:
                if inquiry.result and inquiry.result is not offered:
                    keep(workspace, key, offered := inquiry.result)
                yield wait
        workspace.choices[f"{slot(topic)}_ended_early"] = False
    finally:
        if inquiry.result and inquiry.result is not offered:
            keep(workspace, key, inquiry.result)
        if inquiry.base.has_plan:  # Also if it was stopped before it had any answer.
            _take_base_plan(workspace, inquiry.base.solution(inquiry.effort.seed), inquiry.given)


def _take_base_plan(workspace: Workspace, plan: Solution, given: Solution | None) -> None:
    """If it is better, unless the user has moved on to another problem, or to a plan as good."""
    workspace.keep_bounds(plan)
    current = workspace.selected_run
    if not current or not current.solution.instance == plan.instance == workspace.instance:
        return
    rivals = filter(None, [given, current.solution])
    if all(Worth.of(plan).over(Worth.of(rival)) > 0 for rival in rivals):
        workspace.add_run(plan, title=f"improved from #{current.number}")
