"""Finds this visitor's workspace: the link names it, and any browser but its owner gets a copy."""

import streamlit as st

from ocsg.files.examples import DEFAULT_EXAMPLE, load_example
from ocsg.ui.server.browser import BROWSER_KEY, this_browser
from ocsg.ui.server.saving.saver import UnreadableError
from ocsg.ui.server.store import EXPIRES_AFTER_HOURS, STORE
from ocsg.ui.server.workspace import Workspace

TOKEN_PARAMETER = "w"
ARRIVAL_WARNING = "arrival_warning"


def current_workspace() -> Workspace | None:
    """None while a link must wait for the browser to say who it is."""
    if "workspace" not in st.session_state:
        if (arrived := _arrive()) is None:
            return None
        st.session_state.workspace = arrived
    if st.session_state.workspace.deleted:
        move_to(new_workspace())
        st.toast("The workspace was deleted. This is a new one.", icon=":material/delete:")
    workspace: Workspace = st.session_state.workspace
    STORE.keep(workspace)
    # A page switch drops the parameter, and a refresh needs it.
    if st.query_params.get(TOKEN_PARAMETER) != workspace.token:
        st.query_params[TOKEN_PARAMETER] = workspace.token
    return workspace


def new_workspace() -> Workspace:
    return Workspace(this_browser().name, load_example(DEFAULT_EXAMPLE))


def move_to(workspace: Workspace) -> None:
    """Nothing of the one before stays in this session."""
    browser = this_browser()
    st.session_state.clear()
    st.session_state.update({BROWSER_KEY: browser, "workspace": workspace})


def _arrive() -> Workspace | None:
    browser, token = this_browser(), st.query_params.get(TOKEN_PARAMETER)
    if not token:
        return new_workspace()
    try:
        linked = STORE.get(token)
    except UnreadableError as error:
        return _in_place_of_unreadable(error)
    if linked is None:
        st.session_state[ARRIVAL_WARNING] = _why_not_found()
        return new_workspace()
    if not browser.certain:
        return None
    if linked.owner == browser.name:
        return linked
    st.toast(
        "This is your own copy of a shared workspace. What you change stays yours.",
        icon=":material/content_copy:",
        duration="long",
    )
    return linked.copy_for(browser.name)


def _in_place_of_unreadable(error: UnreadableError) -> Workspace:
    extent, this = (" whole", "a copy of the rest") if error.rest else ("", "a new one")
    st.session_state[ARRIVAL_WARNING] = (
        f"**That workspace could not be read{extent}.** {error} It stays on disk as it is, and "
        f"this is {this}."
    )
    return error.rest.copy_for(this_browser().name) if error.rest else new_workspace()


def _why_not_found() -> str:
    if STORE.saver is None:
        reason = (
            "**That link has expired.** This server keeps a workspace until it stops, or until "
            f"{EXPIRES_AFTER_HOURS} hours after its last visit."
        )
    elif STORE.saver.is_open:
        reason = (
            "**That link has expired.** Its workspace was deleted, was unvisited for too long, or "
            "is on another server."
        )
    else:
        reason = "**That link cannot be opened** until this server can read its saved workspaces."
    return (
        f"{reason} This is a new one; if you saved the old one as a file, open it under Workspace."
    )
