"""Opening a saved solution."""

import streamlit as st

from ocsg.files.reading import read_instance
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import show_error, show_warnings


def solution_upload(workspace: Workspace) -> None:
    # A new key empties the uploader, so that the same file can be opened again.
    key = f"solution_upload_{st.session_state.setdefault('solutions_opened', 0)}"
    st.file_uploader(
        "A solution saved as JSON. It is checked and scored afresh.",
        key=key,
        max_upload_size=MAX_FILE_BYTES // 2**20,
        on_change=_open,
        args=(workspace, key),
    )


def show_upload_outcome() -> None:
    outcome = st.session_state.pop("solution_upload_outcome", ())
    if isinstance(outcome, InputError):
        show_error(outcome, "That solution could not be opened. Nothing has changed.")
    else:
        show_warnings(outcome, "Opened, but please check:")


def _open(workspace: Workspace, key: str) -> None:
    if (upload := st.session_state[key]) is None:
        return
    st.session_state.solutions_opened += 1
    st.session_state.open_solution = False
    try:
        reading = read_instance([(upload.name, upload.getvalue())])
        if reading.solution is None:
            raise InputError(f"{upload.name} holds a problem but no plan. Open it under Problem.")
    except InputError as error:
        st.session_state.solution_upload_outcome = error
        return
    workspace.set_instance(reading.instance)
    st.toast(f"Opened as run #{workspace.add_run(reading.solution).number}, with its problem.")
    st.session_state.solution_upload_outcome = reading.warnings
