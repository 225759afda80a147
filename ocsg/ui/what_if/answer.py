"""What every answer shows: progress, the verdict, how sure it is, and whether it is out of date."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal
from ocsg.ui.what_if.asking import PROOF_SECONDS, ask_for_proof, ended_early
from ocsg.ui.what_if.kept_answers import Topic, answers, drop_unfinished, slot, topic_of


def show_live_or_kept(
    workspace: Workspace, topic: Topic, kept: Any, show: Callable[[Workspace, Any], None]
) -> None:
    """While the topic's job runs, its progress and its answer so far; otherwise `kept`."""
    job = workspace.active_job(slot(topic))
    if not job:
        show_outcome(workspace.jobs.get(slot(topic)))
        _show_if_stopped(workspace, topic)
        if kept:
            show(workspace, kept)
        return
    inquiry = job.subject

    def draw() -> None:
        if answer := inquiry.result or (inquiry.effort.prove and kept):
            show(workspace, answer)

    watch(job, draw, key=slot(topic), every=0.4, detail=lambda: f"{inquiry.stage}…")


def _show_if_stopped(workspace: Workspace, topic: Topic) -> None:
    kept = answers(workspace, topic)
    if kept and words.is_unfinished(kept[-1]):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Stopped early.** This is what it had found.", width="content")
            if topic != "scenario" and len(kept) > 1:  # Scenarios have a list to choose from.
                st.button(
                    "Back to the finished answer",
                    key=f"back_{topic}",
                    icon=":material/undo:",
                    on_click=drop_unfinished,
                    args=(workspace, topic),
                )
    elif ended_early(workspace, topic) and slot(topic) not in workspace.jobs:  # Or that says why.
        rest = "The finished answer stays." if kept else "It had no answer yet."
        st.caption(f":material/stop_circle: The last try was stopped early. {rest}")


def show_verdict(workspace: Workspace, answer: Scenario | Ranking) -> None:
    st.subheader(literal(words.verdict(answer)), anchor=False)
    if reasons := words.reasons(answer):
        st.markdown(literal(reasons))
    proved, topic = words.is_proved(answer), topic_of(answer)
    with st.container(horizontal=True, vertical_alignment="center"):
        if proved:
            st.badge("Proved", icon=":material/verified:", color="green")
        else:
            st.badge(words.standing(answer), icon=":material/help:", color="orange")
        st.caption(literal(words.grounds(answer)), width="content")
        # A ranking that lacks rows needs the question asked again, not a proof.
        if not proved and not words.coverage(answer) and not workspace.active_job(slot(topic)):
            st.button(
                "Try to prove it",
                key=f"prove_{topic}",
                type="tertiary",
                icon=":material/gavel:",
                help=f"Gives the exact solver up to {PROOF_SECONDS} seconds for each case. You can "
                "stop it at any time.",
                on_click=ask_for_proof,
                args=(workspace, answer),
            )
    if small_print := f"{words.caution(answer)} {words.assumptions(answer)}".strip():
        st.caption(small_print)
    if note := words.base_note(answer):
        st.info(literal(note), icon=":material/trending_up:")


def show_if_outdated(workspace: Workspace, answer: Scenario | Ranking) -> None:
    base, current = answer.before, workspace.selected
    if base.instance != workspace.instance:
        st.warning(
            "The problem has changed since this was worked out. Ask again for the problem as it "
            "is now.",
            icon=":material/history:",
        )
    elif (
        current
        and not workspace.active_job(slot(topic_of(answer)))
        and not np.array_equal(current.contributions, base.contributions)
    ):
        other = literal(words.plan_of_value(base.value, answer))
        st.caption(f"This compares with {other}, which is not the current plan.")
