"""Opening a problem from files or from pasted text."""

from functools import partial

import streamlit as st

from ocsg.files.export.starters import STARTERS, starter_workbook
from ocsg.files.reading import Files, Reading, open_files
from ocsg.files.tables.review import Tables
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.ui.downloads import download
from ocsg.ui.problem.kind_choice import TAB_KEY
from ocsg.ui.problem.review.pending import Pending, set_pending
from ocsg.ui.problem.sources import KEPT
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import PRIVATE, Workspace
from ocsg.ui.text import literal, show_error, show_warnings

_PASTED_EXAMPLE = (
    "Person\tHours\tRate\nAda\t40\t80\nBo\t30\t55\n\nProject\tHours\tFee\nAudit\t45\t4000"
)


def show_upload(workspace: Workspace) -> None:
    with st.form("upload", border=False, clear_on_submit=True):
        uploads = st.file_uploader(
            "Your workbook or CSV tables as they are, or a JSON problem or solution",
            accept_multiple_files=True,
            max_upload_size=MAX_FILE_BYTES // 2**20,
        )
        pressed = st.form_submit_button("Open", type="primary")
    if pressed and uploads:
        _open(workspace, [(upload.name, upload.getvalue()) for upload in uploads])
    elif pressed:
        st.info("Choose a file first.")
    st.caption(
        "You will see how each table and column was read, and can correct it. "
        "Or start from one of these workbooks:"
    )
    with st.grid(3):
        for name, description in STARTERS.items():
            with st.container(border=True, gap="xsmall", height="stretch"):
                download(name.capitalize(), partial(starter_workbook, name), f"{name}.xlsx")
                st.caption(f"{description}.")


def show_paste(workspace: Workspace) -> None:
    text = st.text_area(
        "Cells copied from a spreadsheet, with an empty line between tables, or a problem as JSON",
        height=240,
        placeholder=_PASTED_EXAMPLE,
        **remembered(f"{PRIVATE}pasted"),
    )
    if st.button("Use this text", type="primary"):
        _open(workspace, [("The pasted text", text.encode(errors="replace"))])


def _open(workspace: Workspace, files: Files) -> None:
    """Tables go to the review, unless they are our own template."""
    try:
        opened = open_files(files)
        if isinstance(opened, Tables):
            pending = Pending(files, opened, st.session_state[TAB_KEY])
            review = pending.review
            if not review.has_tables:
                raise InputError(*review.errors)
            if not (review.instance and review.is_template):
                set_pending(pending)
                st.rerun()
            opened = Reading(pending.named(review.instance))
    except InputError as error:
        show_error(error, f"That could not be read. {KEPT}")
        return
    workspace.set_instance(opened.instance)
    plan = ""
    if opened.solution:
        plan = f" Its saved plan is run #{workspace.add_run(opened.solution).number}."
    name = literal(opened.instance.name or "the problem")
    st.success(f"Opened {name}: {opened.instance.size_text}.{plan}")
    show_warnings(opened.warnings, "Please check:")
