"""One editable table on the page. A good edit applies at once; a bad one changes nothing."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.ui.problem.lost_in_paste import watch_pastes
from ocsg.ui.problem.sheet import NAME, ORIGIN, Column, Sheet
from ocsg.ui.problem.typed_cells import as_text, read_frame, text_frame
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace, new_token
from ocsg.ui.tables import table_height
from ocsg.ui.text import show_error, show_warnings

ROWS_HINT = "Type in the last row to add one; tick a row's left edge and press Delete to remove it."
_COLUMNS_PER_PAGE = 20
_MOST_ROWS_IN_VIEW = 11


@dataclass
class _Draft:
    """Streamlit's editor holds changes against the frame it was first given, so that must stay."""

    view: Hashable
    base: Instance
    sheet: Sheet
    given: pd.DataFrame  # The sheet, with its numbers as text.
    frame: pd.DataFrame  # As last seen.
    result: Instance  # The last good problem that the edits gave.
    error: InputError | None = None
    warnings: list[str] = field(default_factory=list)
    lost_in_paste: list[str] = field(default_factory=list)  # Shown until the next paste.
    key: str = field(default_factory=lambda: f"editor_{new_token()}")


def edit_sheet(
    workspace: Workspace,
    view: Hashable,
    sheet_of: Callable[[Instance], Sheet],
    apply: Callable[[Instance, pd.DataFrame], Instance],
    *,
    fixed_rows: bool = False,
    remarks: Callable[[pd.DataFrame], list[str]] = lambda _: [],
) -> None:
    """`view` tells this table, with its present columns, from any other."""
    draft: _Draft | None = st.session_state.get("problem_draft")
    if (
        draft is None
        or draft.view != view
        or draft.result is not workspace.instance
        or draft.key not in st.session_state  # The editor left the screen, and forgot its edits.
    ):
        sheet = sheet_of(workspace.instance)
        given = text_frame(sheet)
        draft = _Draft(view, workspace.instance, sheet, given, given, workspace.instance)
        st.session_state.problem_draft = draft
    message = st.container()
    columns = {key: _config(column, fixed_rows) for key, column in draft.sheet.columns.items()}
    frame = st.data_editor(
        draft.given,
        key=draft.key,
        column_config=columns | {ORIGIN: None},
        num_rows="fixed" if fixed_rows else "dynamic",
        disabled=[NAME] if fixed_rows else False,
        hide_index=True,
        placeholder="",
        # Never from the edited rows: a new height makes a new widget, which forgets the edits.
        height=table_height(
            min(len(draft.sheet.frame) + (0 if fixed_rows else 3), _MOST_ROWS_IN_VIEW)
        ),
    )
    if not frame.equals(draft.frame):
        draft.frame, draft.error = frame, None
        try:
            usable, warnings = read_frame(draft.sheet, draft.given, frame)
            draft.warnings = [*warnings, *remarks(usable)]
            draft.result = apply(draft.base, usable)
            workspace.set_instance(draft.result)
        except InputError as error:
            draft.error = error
    if draft.error:
        with message:
            show_error(draft.error, "Not applied; the last good problem is still in place.")
    if (lost := watch_pastes(draft.sheet, draft.key, fixed_rows)) is not None:
        draft.lost_in_paste = lost
    # Below the table, which would otherwise jump under the hand that is filling in a row.
    with st.container():
        show_warnings([*draft.lost_in_paste, *([] if draft.error else draft.warnings)])


def column_page(kind: str, count: int) -> range:
    """Which of many agents or tasks are the table's columns."""
    everyone = range(count)
    pages = [everyone[start : start + _COLUMNS_PER_PAGE] for start in everyone[::_COLUMNS_PER_PAGE]]
    if len(pages) == 1:
        return pages[0]
    by_label = {f"{kind} {page[0] + 1} to {page[-1] + 1}": page for page in pages}
    return by_label[st.selectbox("Columns", by_label, width=220, **remembered(f"columns_{kind}"))]


def _config(column: Column, pinned: bool) -> Any:
    types, heading = st.column_config, column.heading
    match column.holds:
        case "text":
            return types.TextColumn(heading, pinned=pinned)
        case "choice":
            return types.SelectboxColumn(heading, options=column.choices)
        case "flag":
            return types.CheckboxColumn(heading, default=bool(column.default), help=column.help)
    default = as_text(column.default)
    return types.TextColumn(heading, default=default, help=column.help, alignment="right")
