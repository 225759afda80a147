"""Editing the problem in tables. A good edit applies at once; a bad one changes nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ocsg.files.text.names import tidy
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_MONEY
from ocsg.model.phrases import number
from ocsg.ui.problem import edits
from ocsg.ui.server.workspace import Workspace, new_token
from ocsg.ui.tables import table_height
from ocsg.ui.text import show_error

_PARTNERS_PER_PAGE = 20
_ROWS = "Type in the last row to add one; tick a row's left edge and press Delete to remove it."


@dataclass
class _Draft:
    """Streamlit's editor holds changes against the frame it was first given, so that must stay."""

    table: str
    base: Instance
    sheet: edits.EditableTable
    frame: pd.DataFrame  # As last seen.
    result: Instance  # The last good problem that the edits gave.
    error: InputError | None = None
    key: str = field(default_factory=lambda: f"editor_{new_token()}")


def show_editor(workspace: Workspace) -> None:
    table = st.segmented_control(
        "Table",
        ["Agents", "Tasks", "Resources", "Communication", "Name and story"],
        default="Agents",
        required=True,
        key="problem_table",
        label_visibility="collapsed",
        persist_state="session",
    )
    if table == "Agents":
        _edit(workspace, table, edits.agent_sheet, edits.with_agents)
        st.caption(
            f"What each agent holds, and what a unit of it costs. {_ROWS} A new agent's "
            f"communication costs start at {number(edits.usual_link(workspace.instance))}."
        )
    elif table == "Tasks":
        _edit(workspace, table, edits.task_sheet, edits.with_tasks)
        st.caption(f"What each task needs, and what it pays if it gets all of it. {_ROWS}")
    elif table == "Resources":
        _edit(workspace, table, edits.resource_sheet, edits.with_resources)
        st.caption(f"The kinds of resource. Agents and Tasks follow. {_ROWS}")
    elif table == "Communication":
        _edit_links(workspace)
    else:
        _edit_story(workspace)


def _edit(
    workspace: Workspace,
    table: str,
    sheet_of: Callable[[Instance], edits.EditableTable],
    apply: Callable[[Instance, pd.DataFrame], Instance],
    *,
    fixed_rows: bool = False,
) -> None:
    draft: _Draft | None = st.session_state.get("problem_draft")
    if (
        draft is None
        or draft.table != table
        or draft.result is not workspace.instance
        or draft.key not in st.session_state  # The editor left the screen, and forgot its edits.
    ):
        sheet = sheet_of(workspace.instance)
        draft = _Draft(table, workspace.instance, sheet, sheet.frame, workspace.instance)
        st.session_state.problem_draft = draft
    message = st.container()
    frame = st.data_editor(
        draft.sheet.frame,
        key=draft.key,
        column_config=_columns(draft.sheet, pinned=fixed_rows),
        num_rows="fixed" if fixed_rows else "dynamic",
        disabled=[edits.NAME] if fixed_rows else False,
        hide_index=True,
        placeholder="",
        # Never from the edited rows: a new height makes a new widget, which forgets the edits.
        height=table_height(min(len(draft.sheet.frame) + (0 if fixed_rows else 3), 11)),
    )
    if not frame.equals(draft.frame):
        draft.frame, draft.error = frame, None
        try:
            draft.result = apply(draft.base, frame)
            workspace.set_instance(draft.result)
        except InputError as error:
            draft.error = error
    if draft.error:
        with message:
            show_error(draft.error, "Not applied; the last good problem is still in place.")


def _columns(sheet: edits.EditableTable, pinned: bool) -> dict[str, Any]:
    numbers = {
        key: st.column_config.NumberColumn(heading, default=sheet.defaults.get(key), format="%.12g")
        for key, heading in sheet.headings.items()
    }
    name = st.column_config.TextColumn(sheet.headings[edits.NAME], pinned=pinned)
    return numbers | {edits.NAME: name, edits.ORIGIN: None}


def _edit_links(workspace: Workspace) -> None:
    everyone = range(len(workspace.instance.agents))
    pages = [
        everyone[start : start + _PARTNERS_PER_PAGE] for start in everyone[::_PARTNERS_PER_PAGE]
    ]
    partners = pages[0]
    if len(pages) > 1:
        partners = st.selectbox(
            "Columns", pages, format_func=lambda page: f"Agents {page[0] + 1} to {page[-1] + 1}"
        )
    _edit(
        workspace,
        f"Communication {partners}",
        partial(edits.link_sheet, partners=partners),
        partial(edits.with_links, partners=partners),
        fixed_rows=True,
    )
    st.caption("What two agents pay for each task that they share. Each pair stands once.")
    with (
        st.form("every_pair", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        cost = st.number_input("One cost for every pair", 0.0, MAX_MONEY, 1.0, 1.0, "%g", width=200)
        if st.form_submit_button("Set all"):
            workspace.set_instance(replace(workspace.instance, communication=cost))  # type: ignore[arg-type]
            st.rerun()


def _edit_story(workspace: Workspace) -> None:
    instance = workspace.instance
    with st.form("story", border=False):
        name = st.text_input("Name", instance.name)
        description = st.text_area(
            "Story, and the units of amounts and money", instance.description
        )
        if st.form_submit_button("Save"):
            workspace.set_instance(
                replace(instance, name=tidy(name), description=tidy(description))
            )
