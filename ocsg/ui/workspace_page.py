"""The Workspace page: share it, save and open it, and make room in it."""

from urllib.parse import urlsplit

import streamlit as st

from ocsg.files.json.workspace import (
    MAX_WORKSPACE_BYTES,
    SavedWorkspace,
    read_workspace,
    workspace_to_json,
)
from ocsg.model.errors import InputError
from ocsg.model.phrases import counted
from ocsg.model.saved_run import MOST_RUNS
from ocsg.ui.downloads import download, file_stem
from ocsg.ui.run_list import show_runs
from ocsg.ui.server.store import EXPIRES_AFTER_HOURS, STORE
from ocsg.ui.server.visitor import TOKEN_PARAMETER, move_to
from ocsg.ui.server.workspace import MOST_RUN_BYTES, Workspace
from ocsg.ui.text import show_error, show_warnings


def show_sharing(workspace: Workspace) -> None:
    st.subheader("Share", anchor=False)
    st.markdown(
        "Whoever opens this link in another browser gets their own copy of your problem and "
        "results. Nothing they do changes yours."
    )
    st.code(_link(workspace), language=None, wrap_lines=True)
    if urlsplit(st.context.url or "").hostname in ("127.0.0.1", "localhost", "::1"):
        st.caption(
            "This address works on this computer only. For a class, start with "
            "**ocsg app \\-\\-host 0.0.0.0** and open it by this computer's name or IP address."
        )


def show_saving(workspace: Workspace) -> None:
    st.subheader("Save", anchor=False)
    st.markdown(
        f"{_how_long_it_lasts()} One file keeps the problem, "
        f"{counted(len(workspace.runs), 'run')}, and any comparisons and what-if answers."
    )

    def content() -> bytes:
        saved = SavedWorkspace(
            workspace.instance,
            workspace.runs,
            workspace.selected_number,
            dict(workspace.studies),
            workspace.bounds,
        )
        return workspace_to_json(saved)

    name = f"{file_stem(workspace.instance)}-workspace.json"
    download("Download the workspace", content, name, type="primary")


def _how_long_it_lasts() -> str:
    if STORE.saver and STORE.is_saving:
        return (
            f"The server saves as you work, and keeps it for {STORE.saver.retention.days} days "
            "after your last visit, or until it needs the room."
        )
    return (
        "A refresh loses nothing, but this server forgets a workspace when it stops, or "
        f"{EXPIRES_AFTER_HOURS} hours after your last visit."
    )


def show_opening(workspace: Workspace) -> None:
    st.subheader("Open", anchor=False)
    with st.form("open_workspace", border=False, clear_on_submit=True):
        upload = st.file_uploader("A saved workspace", max_upload_size=MAX_WORKSPACE_BYTES // 2**20)
        pressed = st.form_submit_button("Open")
    if pressed and upload:
        _open(workspace, upload.name, upload.getvalue())
    elif pressed:
        st.info("Choose a file first.")
    if opened := st.session_state.pop("workspace_opened", None):
        link, warnings = opened
        st.success(f"Opened. [The workspace you had]({link}) keeps its own link.")
        show_warnings(warnings, "Please check:")


def _open(workspace: Workspace, name: str, content: bytes) -> None:
    try:
        saved, warnings = read_workspace(name, content)
    except InputError as error:
        show_error(error, "That could not be opened. Nothing has changed.")
        return
    opened = Workspace(workspace.owner, saved.instance)
    opened.runs, opened.selected_number = saved.runs, saved.selected
    opened.studies, opened.bounds = dict(saved.studies), saved.bounds
    move_to(opened)
    st.session_state.workspace_opened = _link(workspace), warnings
    st.rerun()


def show_contents(workspace: Workspace) -> None:
    st.subheader("Runs", anchor=False)
    st.caption(
        f"A workspace keeps up to {MOST_RUNS} runs or {MOST_RUN_BYTES // 2**20} MB of them, and "
        "warns before the oldest would go."
    )
    if not workspace.runs:
        st.page_link("pages/solve.py", label="None yet: go to Solve", icon=":material/play_circle:")
        return
    show_runs(workspace, workspace.runs, with_problem=True)
    labels = {run.number: run.label for run in workspace.runs}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.multiselect("Runs to remove", labels, format_func=labels.__getitem__, width=480)
        st.button(
            "Remove",
            icon=":material/delete:",
            disabled=not chosen,
            on_click=workspace.remove_runs,
            args=(chosen,),
        )


def _link(workspace: Workspace) -> str:
    home = (st.context.url or "").removesuffix("/workspace")
    return f"{home}/?{TOKEN_PARAMETER}={workspace.token}"
