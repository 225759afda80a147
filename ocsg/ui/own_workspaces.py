"""This browser's workspaces: the recent ones on the first screen, and all of them to manage."""

import time
from datetime import date
from html import escape

import streamlit as st

from ocsg.model.phrases import counted
from ocsg.ui.server.saving.database import Entry, SavingError
from ocsg.ui.server.saving.saver import entry_of
from ocsg.ui.server.store import STORE
from ocsg.ui.server.visitor import TOKEN_PARAMETER
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal

_MOST_OFFERED, _MOST_LISTED = 3, 5
_UNITS = (("day", 86_400), ("hour", 3_600), ("minute", 60))


def offer_recent(workspace: Workspace) -> None:
    """One line, which goes once something is done in this workspace."""
    if not workspace.has_work and (entries := STORE.owned_by(workspace.owner)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            links = "".join(map(_link, entries[:_MOST_OFFERED]))
            st.html(f"<nav class='ocsg-recent'><span>Carry on with</span>{links}</nav>")
            if len(entries) > _MOST_OFFERED:
                st.page_link("pages/workspace.py", label=f"All {len(entries):,}")


def show_own_workspaces(workspace: Workspace) -> None:
    st.subheader("This browser's workspaces", anchor=False)
    others = [entry for entry in STORE.owned_by(workspace.owner) if entry.token != workspace.token]
    entries, rows = [entry_of(workspace), *others], st.container(gap="xsmall")
    if len(entries) > _MOST_LISTED and not st.toggle(f"Show all {len(entries):,}"):
        del entries[_MOST_LISTED:]
    for entry in entries:
        with rows.container(horizontal=True, vertical_alignment="center"):
            link = _link(entry, is_open=entry.token == workspace.token)
            st.html(f"<div class='ocsg-recent'>{link}</div>", width=560)
            if fate := _fate(entry):
                st.caption(fate, width=300)
            if st.button("Delete", icon=":material/delete:", key=f"delete_{entry.token}"):
                _confirm_deletion(entry)


def name_of(entry: Entry) -> str:
    return entry.name or "Unnamed problem"


def _link(entry: Entry, *, is_open: bool = False) -> str:
    """A real link: the page loads afresh, so no control carries its value over."""
    facts = [*_contents(entry), "open here" if is_open else _time_since(entry.visited)]
    address = f"./?{TOKEN_PARAMETER}={entry.token}"
    name = escape(name_of(entry))
    return f"<a href='{escape(address)}'><b>{name}</b> <small>{' · '.join(facts)}</small></a>"


def _contents(entry: Entry) -> list[str]:
    runs = [counted(entry.runs, "run")] if entry.runs else []
    studies = f"{entry.studies} {'study' if entry.studies == 1 else 'studies'}"
    return [*runs, studies] if entry.studies else runs


def _time_since(moment: float) -> str:
    for unit, seconds in _UNITS:
        if (count := int((time.time() - moment) // seconds)) > 0:
            return f"{counted(count, unit)} ago"
    return "just now"


def _fate(entry: Entry) -> str:
    if STORE.saver is None or not STORE.is_saving:
        return ""
    if STORE.saver.going_soon(entry):
        return ":orange[Goes soon, unless you open it]"
    day = date.fromtimestamp(STORE.saver.retention.expiry(entry))
    return f"Kept until {day.day} {day:%B %Y}"


@st.dialog("Delete this workspace for good?")
def _confirm_deletion(entry: Entry) -> None:
    contents = "".join(f", {words}" for words in _contents(entry))
    st.markdown(f"**{literal(name_of(entry))}**{contents}")
    st.markdown(
        "It is erased from the server, and its link stops working. This cannot be undone. Copies "
        "that were made from its link are not affected."
    )
    with st.container(horizontal=True):
        confirmed = st.button("Delete for good", type="primary", icon=":material/delete_forever:")
        if st.button("Keep it"):
            st.rerun()
    if confirmed:
        try:
            STORE.delete(entry.token, st.session_state.workspace.owner)
        except SavingError as error:
            st.error(f"**It was not deleted.** {literal(str(error))}", icon=":material/error:")
        else:
            st.rerun()
