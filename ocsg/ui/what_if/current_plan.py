"""The plan that questions start from, and finding one."""

from typing import Any

import streamlit as st

from ocsg.analysis.what_if.questions import default_iterations
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.problem.overview import show_story
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.launch import SLOT, start_run
from ocsg.ui.text import literal

_THOROUGHNESS = 4  # Times the effort of one case of a question: every answer builds on this plan.
_MOST_SECONDS = 10  # Only a large problem gets that far.


def show_no_plan(workspace: Workspace) -> None:
    if stale := workspace.selected_run:
        st.info(
            f"The problem has changed since run {literal(stale.label)}, so it needs a new plan."
        )
    st.markdown(
        "Read a plan in plain words, and ask what would change it: an agent dropping out, more "
        "supply, a different reward. First it takes a plan."
    )
    find_plan_button(workspace, "Find a plan", type="primary")
    show_search(workspace)
    with st.container(border=True):
        show_story(workspace.instance)


def find_plan_button(
    workspace: Workspace, label: str, start: Solution | None = None, **look: Any
) -> None:
    def find() -> None:
        settings = {"iterations": _THOROUGHNESS * default_iterations(workspace.instance)}
        fitting = start if start and start.instance == workspace.instance else None
        start_run(
            workspace,
            Run(workspace.instance, "search", settings, time_limit=_MOST_SECONDS, start=fitting),
        )

    busy = bool(workspace.active_job(SLOT))
    st.button(label, icon=":material/search:", on_click=find, disabled=busy, **look)


def show_search(workspace: Workspace) -> None:
    with st.container():
        if job := workspace.active_job(SLOT):
            watch(job, key="what_if_search", every=0.3)
        else:
            show_outcome(workspace.jobs.get(SLOT))
