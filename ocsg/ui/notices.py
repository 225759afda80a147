"""What every page says about the server and the workspace, when there is something to say."""

from collections.abc import Callable

import streamlit as st

from ocsg.model.phrases import listed
from ocsg.ui.own_workspaces import name_of, offer_recent
from ocsg.ui.server import warm_up
from ocsg.ui.server.saving.saver import Saver
from ocsg.ui.server.store import STORE
from ocsg.ui.server.visitor import ARRIVAL_WARNING
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal

_HEARTBEAT_SECONDS = 20


def show_notices(workspace: Workspace, *, is_home: bool) -> None:
    # Always the same two containers: a page whose place shifts is rebuilt, and blinks.
    with st.container(key="notices"):
        if warning := st.session_state.get(ARRIVAL_WARNING):
            _until_seen(warning, "link_off", lambda: st.session_state.pop(ARRIVAL_WARNING, None))
        if workspace.interrupted:
            _report_interruption(workspace)
        if STORE.saver:
            _report_saving(workspace, STORE.saver)
        if STORE.crowded and not STORE.is_saving:
            st.warning(
                "**This server is nearly full.** When it is, the workspaces unvisited for longest "
                "are dropped. Download yours under Workspace to keep it."
            )
        if workspace.nearly_full and workspace.runs:
            st.warning(
                f"**This workspace is full.** A new run may drop the oldest, starting with "
                f"{literal(workspace.runs[0].label)}. Download or remove runs under Workspace."
            )
        if is_home and STORE.saver and STORE.is_saving:
            _warn_of_going(workspace, STORE.saver)
        if is_home:
            offer_recent(workspace)
    with st.container(key="compiling"):
        if warm_up.pending(rules=workspace.instance.has_rules):
            _compiling(workspace.instance.has_rules)


def _report_interruption(workspace: Workspace) -> None:
    jobs = [*dict.fromkeys(workspace.interrupted)]
    _until_seen(
        f"**Interrupted when the server stopped:** {literal(listed(jobs))}. All that had finished "
        "is kept. A study can go on from its page; start anything else again.",
        "power_off",
        lambda: setattr(workspace, "interrupted", ()),
    )


def _report_saving(workspace: Workspace, saver: Saver) -> None:
    if trouble := saver.trouble:
        st.warning(
            f"**Your work is not being saved.** {literal(str(trouble))} Meanwhile, download it "
            "under Workspace to keep it.",
            icon=":material/save:",
        )
    elif left_out := saver.left_out_of(workspace):
        st.warning(
            f"**Not saved, through a fault in ocsg:** {listed(left_out)}. The rest is saved.",
            icon=":material/save:",
        )


def _warn_of_going(workspace: Workspace, saver: Saver) -> None:
    going = [name_of(entry) for entry in STORE.owned_by(workspace.owner) if saver.going_soon(entry)]
    if going and st.session_state.get("told_of_going") != going:
        _until_seen(
            f"**Soon to be deleted, for age or to make room:** {literal(listed(going, most=3))}. "
            "To keep a workspace, open it from the list under Workspace.",
            "auto_delete",
            lambda: st.session_state.update(told_of_going=going),
        )


def _until_seen(warning: str, icon: str, on_seen: Callable[[], object]) -> None:
    """A page redraws by itself too, and would take a passing notice away before it is read."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(warning, icon=f":material/{icon}:")
        if st.button("OK", key=f"seen_{icon}"):
            on_seen()
            st.rerun()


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
