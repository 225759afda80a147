"""One sheet or file in the review: its kind, and each column's role beside its first values."""

from collections import Counter

import streamlit as st

from ocsg.files.tables.layout import Columns, Layout, Source
from ocsg.files.tables.roles import REPEATABLE, Meaning, Role, TableKind
from ocsg.ui.problem.review.cells import show_cells, show_first_values
from ocsg.ui.problem.review.labels import KINDS, role_label, role_options
from ocsg.ui.problem.review.pending import Pending
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import PRIVATE
from ocsg.ui.text import literal

_COLUMNS_AT_ONCE = 20
_NARROWEST, _WIDEST, _LIST_MARGINS, _LETTER = 135, 240, 40, 7
_DOUBT = ":orange[:material/help:]"


def show_source(pending: Pending, source: Source) -> None:
    layout = pending.review.layout
    lists = source.shown_lists if layout and layout.is_complete else []
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{literal(source.name)}**", width="stretch")
            _kind_choice(pending, source)
        if source.doubt and not source.chosen:
            st.markdown(f"{_DOUBT} This table {literal(source.doubt)}")
        faulty = pending.review.faulty_cells(source.grid)
        if faulty or source.matrix or not lists:
            show_cells(source.grid, faulty, with_first_rows=bool(source.matrix) or not lists)
        if source.kind == TableKind.TRANSPORT and source.holds:
            st.caption(f"The inner cells: {KINDS[source.holds].lower()}.")
        for own in lists:
            if layout:
                _show_columns(pending, layout, source, own)


def _kind_choice(pending: Pending, source: Source) -> None:
    key = f"review_{pending.token}_{source.name}"
    st.selectbox(
        f"Kind of {literal(source.name)}",
        KINDS,
        # Not "Ignore": choosing that is what lets the other tables be read without this one.
        list(KINDS).index(source.kind) if source.kind else None,
        placeholder="Not read: choose its kind",
        format_func=KINDS.__getitem__,
        key=key,
        on_change=lambda: pending.take_for(source.name, st.session_state[key]),
        label_visibility="collapsed",
        width=290,
    )


def _show_columns(pending: Pending, layout: Layout, source: Source, own: Columns) -> None:
    table = own.table
    columns = [c for c in table.columns if c in own.meanings or table.cells(c)]
    meanings = {column: own.meanings.get(column, Meaning(Role.IGNORE)) for column in columns}
    doubtful = [column for column in columns if meanings[column].others]
    if len(source.shown_lists) > 1:
        st.caption(f"The {own.kind}")
    if len(columns) > _COLUMNS_AT_ONCE:
        key = f"{PRIVATE}review_all_{source.name}_{own.kind}"
        if not st.toggle(f"Show all {len(columns):,} columns", **remembered(key)):
            columns = _most_telling(meanings)
    width = _width_for([meanings[column] for column in columns])
    with st.grid(5, min_column_width=width, gap="xsmall"):
        for column in columns:
            with st.container(gap=None):
                show_first_values(table, column, column in doubtful)
                options = role_options(layout, own, meanings[column])
                _role_choice(pending, source, own, column, options)
    for column in columns:
        if column in doubtful:
            st.markdown(
                f"{_DOUBT} **{literal(own.heading(column))}** {literal(meanings[column].doubt)}"
            )


def _most_telling(meanings: dict[int, Meaning]) -> list[int]:
    """The doubtful columns and the rare roles, so that no reward hides behind forty resources."""
    counts = Counter(meaning.role for meaning in meanings.values())
    ranked = sorted(meanings, key=lambda c: (not meanings[c].others, counts[meanings[c].role]))
    return sorted(ranked[:_COLUMNS_AT_ONCE])


def _width_for(meanings: list[Meaning]) -> int:
    """In pixels. A closed list cuts off its text, and with it the name of the resource."""
    letters = max((len(role_label(str(meaning))) for meaning in meanings), default=0)
    return min(max(_NARROWEST, _LIST_MARGINS + _LETTER * letters), _WIDEST)


def _role_choice(
    pending: Pending, source: Source, own: Columns, column: int, options: list[str]
) -> None:
    name = source.key_of(own, column)
    key = f"review_{pending.token}_{name}"

    def correct() -> None:
        role = st.session_state[key]
        # A role that only one column can have moves here from where it was chosen before.
        rivals = [c for c, m in own.meanings.items() if str(m) == role and m.role not in REPEATABLE]
        dropped = {source.key_of(own, rival) for rival in rivals}
        kept = {k: r for k, r in pending.choices.columns.items() if k not in dropped}
        pending.correct(columns=kept | {name: role})

    heading = own.heading(column) or own.table.grid.column_name(column)
    st.selectbox(
        f"Role of {literal(heading)} in {literal(source.name)}",
        options,
        format_func=role_label,
        key=key,
        on_change=correct,
        label_visibility="collapsed",
    )
