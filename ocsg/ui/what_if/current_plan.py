"""The plan that questions start from, and finding one."""

from functools import partial
from typing import Any

import streamlit as st

from ocsg.analysis.what_if.questions import default_iterations
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.no_plan import show_no_plan
from ocsg.ui.problem.overview import show_story
from ocsg.ui.run_list import why_stale
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.launch import SLOT, start_run

_THOROUGHNESS = 4  # Times the effort of one case of a question: every answer builds on this plan.
_MOST_SECONDS = 10  # Only a large problem gets that far.
_PROOF_SECONDS = 30


def show_first_step(workspace: Workspace) -> None:
    if stale := workspace.selected_run:
        st.info(f"{why_stale(workspace, stale)} The present one needs a plan of its own.")
    st.markdown(
        "Read a plan in plain words, and ask what would change it: an agent dropping out, more "
        "supply, a different reward. First it takes a plan."
    )
    if not _show_why_none_was_found(workspace):
        find_plan_button(workspace, "Find a plan", type="primary")
    show_search(workspace)
    with st.container(border=True):
        show_story(workspace.instance)


def find_plan_button(
    workspace: Workspace, label: str, start: Solution | None = None, **look: Any
) -> None:
    busy, find = bool(workspace.active_job(SLOT)), partial(_search, workspace, start)
    st.button(label, icon=":material/search:", on_click=find, disabled=busy, **look)


def show_search(workspace: Workspace) -> None:
    with st.container():
        if job := workspace.active_job(SLOT):
            watch(job, key="what_if_search", every=0.3)
        else:
            show_outcome(workspace.jobs.get(SLOT))


def _search(workspace: Workspace, start: Solution | None = None) -> None:
    settings = {"iterations": _THOROUGHNESS * default_iterations(workspace.instance)}
    fitting = start if start and start.instance == workspace.instance else None
    run = Run(workspace.instance, "search", settings, time_limit=_MOST_SECONDS, start=fitting)
    start_run(workspace, run)


def _show_why_none_was_found(workspace: Workspace) -> bool:
    """Returns whether the last run on this problem ended without a plan."""
    job = workspace.jobs.get(SLOT)
    if not (job and job.no_plan and not job.no_plan.disjoint):
        return False
    failed: Run = job.subject.run
    if failed.instance != workspace.instance:
        return False
    was_exact = failed.solver.name == "exact"

    def run_again(*, exact: bool = False, allow_overlap: bool = False) -> None:
        # With one rule dropped there may be another conflict, and only `exact` can name it.
        seconds = _PROOF_SECONDS + (2 * failed.context.elapsed if exact and was_exact else 0)
        start_run(workspace, Run(workspace.instance, "exact", time_limit=seconds))

    show_no_plan(workspace, job.no_plan, run_again, was_exact=was_exact, key="what_if_no_plan")
    return True
