"""Where steering stands: rules that wait for a plan, the work under way, or its outcome."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ocsg.analysis.steering.replanning import Replanning, Steering
from ocsg.analysis.steering.rule_changes import rule_change
from ocsg.analysis.steering.words import change_in_words, earlier_plan_note, price
from ocsg.analysis.what_if import words
from ocsg.model.solution import Solution
from ocsg.ui.inspect.steering import job
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.no_plan import show_no_plan
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal


def show_steering(workspace: Workspace, plan: Solution) -> None:
    """Nothing, until a rule has been changed."""
    # In this order: a job that has ended has also left its step.
    running, step = workspace.active_job(job.SLOT), job.step_shown_with(workspace, plan)
    if workspace.selected is not plan:  # It ended while this page was being drawn.
        st.rerun()
    waiting = plan.instance != workspace.instance and job.can_steer(workspace, plan)
    if not (step or waiting):
        return
    change = step.change if step else rule_change(plan.instance, workspace.instance)
    with st.container(border=True, gap="xsmall", key="steering"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            heading = f"**{literal(change_in_words(change, workspace.instance))}**"
            before = " The plan below is from before." * waiting
            st.markdown(heading + before, width="stretch", wrap=True)
            if not (step or running):
                st.button(
                    "Plan again",
                    type="primary",
                    icon=":material/play_arrow:",
                    on_click=job.plan_again,
                    args=(workspace, plan),
                )
            _way_back(workspace, plan)
        if running:
            watch(running, key=job.SLOT, every=0.4, detail=partial(_status, running.subject))
            return
        show_outcome(workspace.jobs.get(job.SLOT))
        if step and step.no_plan:
            run_again = partial(job.plan_again, workspace, plan)
            tried = bool(step.answer.effort.prove)
            show_no_plan(workspace, step.no_plan, run_again, was_exact=tried)
        elif step:
            _show_price(workspace, step)


def _status(work: Replanning) -> str:
    step = work.result
    return f"{work.inquiry.stage}… {price(step) if step and step.plan else ''}"


def _way_back(workspace: Workspace, plan: Solution) -> None:
    if job.can_step_back(workspace):
        st.button("Undo", icon=":material/undo:", on_click=job.step_back, args=(workspace,))
    elif plan.instance != workspace.instance:
        st.button("Go back to its rules", on_click=job.set_rules, args=(workspace, plan.instance))


def _show_price(workspace: Workspace, step: Steering) -> None:
    step = replace(step, answer=workspace.bounds.on_study(step.answer))
    answer = step.answer
    with st.container(horizontal=True, vertical_alignment="center"):
        if answer.difference.proved:
            st.badge("Proved", icon=":material/verified:", color="green")
        else:
            st.badge(words.standing(answer), icon=":material/help:", color="orange")
        st.markdown(literal(price(step)), width="content")
        if not answer.difference.proved:
            st.button(
                "Try to prove it",
                type="tertiary",
                icon=":material/gavel:",
                help=f"Gives the exact solver up to {job.PROOF_SECONDS} seconds with the change, "
                "and as long without. You can stop it at any time.",
                on_click=lambda: job.plan_again(
                    workspace,
                    step.given,
                    exact=True,
                    allow_overlap=not (step.plan and step.plan.disjoint),
                ),
            )
    doubts = [] if answer.difference.proved else [words.grounds(answer), words.caution(answer)]
    if notes := " ".join(filter(None, [*doubts, earlier_plan_note(step)])):
        st.caption(literal(notes))
