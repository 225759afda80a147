"""The answers that a workspace holds, and which gives way to which."""

from dataclasses import replace
from typing import Any, Literal

from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.ui.server.workspace import Workspace

Topic = Literal["overlap", "scenario", "agents", "resources", "rules"]

MOST_SCENARIOS = 8
_MOST_SCENARIO_BYTES = 48 * 2**20


def slot(topic: Topic) -> str:
    """Names the topic's job, and begins the keys of its answers."""
    return f"what_if_{topic}"


def topic_of(answer: Scenario | Ranking) -> Topic:
    if isinstance(answer, Ranking):
        return answer.kind
    return "overlap" if answer.change.disjoint else "scenario"


def answers(workspace: Workspace, topic: Topic) -> list[Any]:
    """The oldest first, each as sure as the workspace's bounds make it."""
    return [workspace.bounds.on_study(answer) for answer in _kept(workspace, topic).values()]


def keep(workspace: Workspace, key: str, answer: Scenario | Ranking) -> None:
    """It replaces the topic's earlier answers, but an unfinished one never a finished one.
    Scenarios pile up to a limit."""
    workspace.keep_bounds(answer)
    others = _kept(workspace, topic_of(answer))
    for other in others.values():
        if other.finished and other.subject == answer.subject:
            answer = _better_of(workspace, other, answer)
    workspace.studies[key] = answer
    others.pop(key, None)
    _make_room(workspace, answer, others)


def drop_unfinished(workspace: Workspace, topic: Topic) -> None:
    for key, answer in _kept(workspace, topic).items():
        if not answer.finished:
            workspace.studies.pop(key, None)


def _better_of(
    workspace: Workspace, finished: Scenario | Ranking, new: Scenario | Ranking
) -> Scenario | Ranking:
    """Of two answers to one question."""
    old_view, new_view = map(workspace.bounds.on_study, (finished, new))
    if new.finished:  # A ranking's proofs are kept nowhere else.
        return finished if isinstance(new, Ranking) and old_view.is_surer_than(new_view) else new
    # A proof that was stopped holds the whole finished answer, and what it has added to it.
    return replace(new, finished=True) if new_view.is_surer_than(old_view) else finished


def _make_room(workspace: Workspace, answer: Scenario | Ranking, others: dict[str, Any]) -> None:
    piles_up = topic_of(answer) == "scenario"
    room = min(MOST_SCENARIOS, _MOST_SCENARIO_BYTES // answer.nbytes) - 1 if piles_up else 0
    safe = [key for key, other in others.items() if other.finished and not answer.finished]
    room -= len(safe)
    for key, other in reversed(others.items()):
        if key in safe:
            continue
        if other.subject != answer.subject and room > 0:
            room -= 1
        else:
            workspace.studies.pop(key, None)


def _kept(workspace: Workspace, topic: Topic) -> dict[str, Any]:
    return {
        key: answer
        for key, answer in list(workspace.studies.items())
        if isinstance(answer, Scenario | Ranking) and topic_of(answer) == topic
    }
