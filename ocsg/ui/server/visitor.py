"""Finds this visitor's workspace: the link names it, and a cookie says whose browser this is."""

import re

import streamlit as st

from ocsg.files.examples import DEFAULT_EXAMPLE, load_example
from ocsg.ui.server.store import EXPIRES_AFTER_HOURS, STORE
from ocsg.ui.server.workspace import Workspace, new_token

TOKEN_PARAMETER = "w"
_COOKIE = "ocsg_browser"
_COOKIE_SECONDS = 30 * 24 * 3600


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = _arrive()
    workspace: Workspace = st.session_state.workspace
    STORE.keep(workspace)
    # A page switch drops the parameter, and a refresh needs it.
    if st.query_params.get(TOKEN_PARAMETER) != workspace.token:
        st.query_params[TOKEN_PARAMETER] = workspace.token
    return workspace


def remember_browser(workspace: Workspace) -> None:
    cookie = f"{_COOKIE}={workspace.owner}; path=/; max-age={_COOKIE_SECONDS}; samesite=lax"
    st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)


def _arrive() -> Workspace:
    cookie = str(st.context.cookies.get(_COOKIE, ""))
    browser = cookie if re.fullmatch(r"[\w-]{22}", cookie, re.ASCII) else new_token()
    token = st.query_params.get(TOKEN_PARAMETER)
    linked = STORE.get(token) if token else None
    if linked and linked.owner == browser:
        return linked
    if linked:
        st.toast(
            "This is your own copy of a shared workspace. What you change stays yours.",
            icon=":material/content_copy:",
            duration="long",
        )
        return linked.copy_for(browser)
    if token:
        st.session_state.arrival_warning = (
            f"**That link has expired.** A workspace lasts until the server stops, or until "
            f"{EXPIRES_AFTER_HOURS} hours after its last visit. This is a new one; if you saved "
            "the old one as a file, open it under Workspace."
        )
    return Workspace(browser, load_example(DEFAULT_EXAMPLE))
