"""Tables that have been opened and not yet used, with the user's corrections so far."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

import streamlit as st

from ocsg.files.reading import Files, open_files
from ocsg.files.tables.choices import Choices
from ocsg.files.tables.review import Review, Tables, review_tables
from ocsg.files.tables.roles import TableKind
from ocsg.files.text.names import tidy
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.ui.server.workspace import Upload, new_token
from ocsg.ui.text import literal, show_error

_KEY = "tables_in_review"


@dataclass(frozen=True)
class Pending:
    files: Files
    tables: Tables
    tab: str  # Of the Problem page, to which Cancel returns.
    choices: Choices = field(default_factory=Choices)
    typing_error: str = ""  # Of a price on the screen that is no number.
    # Part of each widget's key. One correction can change other guesses, and their widgets with it.
    token: str = field(default_factory=new_token)

    @property
    def upload(self) -> Upload:
        return Upload(self.files, self.tab, self.choices)

    @cached_property
    def review(self) -> Review:
        return review_tables(self.tables, self.choices)

    def named(self, instance: Instance) -> Instance:
        """After its file, so that its report and its workspace can be told from others."""
        file = PurePath(self.files[0][0])
        if instance.name or len(self.files) > 1 or not file.suffix:  # Pasted text has none.
            return instance
        return replace(instance, name=tidy(file.stem.replace("_", " ")))

    def correct(self, **changes: Any) -> None:
        set_pending(Pending(self.files, self.tables, self.tab, replace(self.choices, **changes)))

    def take_for(self, name: str, kind: TableKind) -> None:
        kinds = {**self.choices.tables, name: kind}
        self._read_again(self.tables, replace(self.choices, tables=kinds))

    def decode_as(self, encoding: str) -> None:
        try:
            tables = open_files(self.files, encoding)
        except InputError as error:
            st.toast(f"The files cannot be read that way. {literal(error.problems[0])}")
            self.correct()
            return
        if isinstance(tables, Tables):
            # Tables that share a file are named by their titles, which may now be spelt otherwise.
            layout = review_tables(tables, Choices()).layout
            names = {source.name for source in layout.sources} if layout else set()
            kinds = {name: kind for name, kind in self.choices.tables.items() if name in names}
            self._read_again(tables, replace(self.choices, encoding=encoding, tables=kinds))

    def _read_again(self, tables: Tables, choices: Choices) -> None:
        """A chosen role is kept while its table keeps its kind: it need not fit another."""
        guessed = review_tables(tables, replace(choices, columns={}))
        before, after = _kinds_by_column(self.review), _kinds_by_column(guessed)
        kept = {k: role for k, role in choices.columns.items() if after.get(k) == before.get(k)}
        set_pending(Pending(self.files, tables, self.tab, replace(choices, columns=kept)))


def _kinds_by_column(review: Review) -> dict[str, TableKind]:
    return {
        source.key_of(own, column): own.kind
        for source in (review.layout.sources if review.layout else [])
        for own in source.shown_lists
        for column in own.table.columns
    }


def pending_tables() -> Pending | None:
    """After a refresh, or a correction in another tab, the workspace's upload is read again."""
    upload: Upload | None = st.session_state.workspace.upload
    pending: Pending | None = st.session_state.get(_KEY)
    if upload != (pending and pending.upload):
        pending = upload and _reopened(upload)
        set_pending(pending)
    return pending


def set_pending(pending: Pending | None) -> None:
    st.session_state[_KEY] = pending
    st.session_state.workspace.upload = pending and pending.upload


def _reopened(upload: Upload) -> Pending | None:
    try:
        tables = open_files(upload.files, upload.choices.encoding)
    except InputError as error:  # An older ocsg may have taken what this one refuses.
        show_error(error, "The tables that you were checking could not be read again.")
        return None
    if not isinstance(tables, Tables):
        return None
    return Pending(upload.files, tables, upload.tab, upload.choices)
