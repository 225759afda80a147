"""What every page says about the server and the workspace, when there is something to say."""

import streamlit as st

from ocsg.ui.server import warm_up
from ocsg.ui.server.store import STORE
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal

_HEARTBEAT_SECONDS = 20


def show_notices(workspace: Workspace) -> None:
    # Always the same two containers: a page whose place shifts is rebuilt, and blinks.
    with st.container(key="notices"):
        if warning := st.session_state.pop("arrival_warning", None):
            st.warning(warning, icon=":material/link_off:")
        if STORE.crowded:
            st.warning(
                "**This server is nearly full.** When it is, the workspaces unvisited for longest "
                "are dropped. Download yours under Workspace to keep it."
            )
        if workspace.nearly_full and workspace.runs:
            st.warning(
                f"**This workspace is full.** A new run may drop the oldest, starting with "
                f"{literal(workspace.runs[0].label)}. Download or remove runs under Workspace."
            )
    with st.container(key="compiling"):
        if warm_up.pending(rules=workspace.instance.has_rules):
            _compiling(workspace.instance.has_rules)


@st.fragment(run_every=1)
def _compiling(rules: bool) -> None:
    if not warm_up.pending(rules=rules):
        st.rerun()  # Ends the polling.
    done, turns = warm_up.progress(rules=rules)
    st.badge(
        f"Compiling the solvers: {done} of {turns}",
        icon=":material/hourglass_top:",
        color="orange",
        help="Only the first start is slow. Anything you start meanwhile begins by itself as soon "
        "as its solver is ready.",
    )


def keep_jobs_alive(workspace: Workspace) -> None:
    """A job is not abandoned while any page of its workspace is open."""
    if workspace.active_jobs:
        st.fragment(run_every=_HEARTBEAT_SECONDS)(lambda: workspace.touch())()
