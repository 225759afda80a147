"""Runs questions in the background, and keeps their answers in the workspace."""

import secrets
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import Any, Literal

from ocsg.analysis.what_if.inquiry import Inquiry
from ocsg.analysis.what_if.questions import RankingInquiry, ScenarioInquiry
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.analysis.what_if.worth import Worth
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run
from ocsg.ui.server.workspace import Workspace

Topic = Literal["overlap", "scenario", "agents", "resources", "rules"]

MOST_SCENARIOS = 8
PROOF_SECONDS = 10
_MOST_SCENARIO_BYTES = 48 * 2**20


def slot(topic: Topic) -> str:
    """Names the topic's job, and begins the keys of its answers."""
    return f"what_if_{topic}"


def answers(workspace: Workspace, topic: Topic) -> list[Any]:
    """The oldest first."""
    return list(_kept(workspace, topic).values())


def ask(workspace: Workspace, topic: Topic, inquiry: Inquiry[Any]) -> None:
    workspace.start_job(
        slot(topic),
        "The question",
        [_lane(workspace, topic, inquiry)],
        progress=lambda: inquiry.progress,
        solvers=inquiry.solvers,
        memory=max(Run(inquiry.instance, solver).memory for solver in inquiry.solvers),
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


def with_known_bound(workspace: Workspace, plan: Solution) -> Solution:
    """What an earlier answer proved about this problem need not be proved again."""
    known = [] if plan.disjoint else [plan]
    known += [
        answer.before
        for answer in list(workspace.studies.values())
        if isinstance(answer, Scenario | Ranking) and answer.before.instance == plan.instance
    ]
    bounds = [Worth.of(solution).bound for solution in known if solution.bound is not None]
    return replace(plan, bound=min(bounds)) if bounds and not plan.proved_optimal else plan


def topic_of(answer: Scenario | Ranking) -> Topic:
    if isinstance(answer, Ranking):
        return answer.kind
    return "overlap" if answer.change.disjoint else "scenario"


def _kept(workspace: Workspace, topic: Topic) -> dict[str, Any]:
    return {
        key: answer
        for key, answer in list(workspace.studies.items())
        if isinstance(answer, Scenario | Ranking) and topic_of(answer) == topic
    }


def _lane(workspace: Workspace, topic: Topic, inquiry: Inquiry[Any]) -> Iterator[float]:
    key = f"{slot(topic)}_{secrets.token_hex(4)}"
    try:
        with closing(inquiry.slices()) as slices:
            for wait in slices:
                _keep(workspace, key, inquiry.result)
                yield wait
    finally:
        _keep(workspace, key, inquiry.result)
        if inquiry.result and inquiry.result.improved:
            _take_better_plan(workspace, inquiry.result.before)


def _keep(workspace: Workspace, key: str, answer: Scenario | Ranking | None) -> None:
    """It replaces an earlier answer to the same question; scenarios pile up to a limit."""
    if answer is None or workspace.studies.get(key) is answer:
        return
    others = _kept(workspace, topic_of(answer))
    others.pop(key, None)
    workspace.studies[key] = answer
    room = min(MOST_SCENARIOS, _MOST_SCENARIO_BYTES // answer.nbytes) - 1
    for other_key, other in reversed(others.items()):
        differs = topic_of(answer) == "scenario" and _question(other) != _question(answer)
        if differs and room > 0:
            room -= 1
        else:
            workspace.studies.pop(other_key, None)


def _question(scenario: Any) -> tuple[object, object]:
    return scenario.before.instance, scenario.change


def _take_better_plan(workspace: Workspace, plan: Solution) -> None:
    """Unless the user has moved on to another problem, or to a plan as good."""
    current = workspace.selected
    same_problem = current and current.instance == plan.instance == workspace.instance
    if current and same_problem and Worth.of(plan).over(Worth.of(current)) > 0:
        workspace.add_run(plan)
