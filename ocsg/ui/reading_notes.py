"""Shows, beside every result, what was left out or assumed when its problem was read."""

from dataclasses import replace
from html import escape

import streamlit as st

from ocsg.analysis.reading_notes import HEADING, reading_notes
from ocsg.model.instance import Instance
from ocsg.ui.server.workspace import Workspace


def with_current_notes(workspace: Workspace, instance: Instance) -> Instance:
    """A result on the present problem gets its notes as they are now: read anew, or cleared."""
    notes = workspace.instance.reading_notes
    if instance != workspace.instance or instance.reading_notes == notes:
        return instance
    return replace(instance, reading_notes=notes)


def show_reading_notes(workspace: Workspace, instance: Instance) -> None:
    """As running text, which takes a third of the lines of a list. Past five lines it scrolls."""
    with st.container(key="reading_notes"):  # Always there: a page whose place shifts blinks.
        if notes := reading_notes(with_current_notes(workspace, instance)):
            count = f" ({len(notes)})" if len(notes) > 1 else ""
            items = "".join(f"<li>{escape(note)}</li> " for note in notes)
            st.html(
                f'<div class="ocsg-reading-notes" role="note" tabindex="0">'
                f"<b>{HEADING}{count}:</b> <ul>{items}</ul></div>"
            )


def show_notes_to_clear(workspace: Workspace) -> None:
    """For the Problem page."""
    if not workspace.instance.reading_notes:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        show_reading_notes(workspace, workspace.instance)
        st.button(
            "Clear notes",
            icon=":material/clear_all:",
            help="Results, reports and exports show them until then. Undo brings them back.",
            on_click=lambda: workspace.set_instance(replace(workspace.instance, reading_notes=())),
        )
