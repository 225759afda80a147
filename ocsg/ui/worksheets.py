"""The Learn page's download of worksheets and their key."""

import streamlit as st

from ocsg.analysis.worksheet.sheets import (
    DEFAULT_STUDENTS,
    MOST_STUDENTS,
    make_sheets,
    seed_warning,
)
from ocsg.files.export.worksheet import learn_address, link_warning, sheets_and_key_zip
from ocsg.model.errors import InputError
from ocsg.model.phrases import counted
from ocsg.ui.downloads import download
from ocsg.ui.text import literal

_MADE = "worksheets_made"


def worksheet_download() -> None:
    with st.container(key="worksheets"), st.popover("Worksheets", icon=":material/print:"):
        _choices()


@st.fragment
def _choices() -> None:
    st.caption(
        "A different case for each student, to work by hand: a repair, a plan's value, a mutation, "
        "a crossover and a selection. You get the sheets and a key, to print from the browser."
    )
    left, right = st.columns([2, 3])
    students = left.number_input("Students", 1, MOST_STUDENTS, DEFAULT_STUDENTS)
    seed = right.text_input(
        "Seed of an earlier set",
        type="password",  # This page is often on a projector.
        autocomplete="off",
        placeholder="Empty for a new set",
        help="It is on the first page of a key, and makes that set again.",
    )
    linked = st.checkbox(
        "Print a link that opens each repair in Learn",
        help="Learn shows the answer to question 1, so this suits practice and not a test.",
    )
    address = st.text_input("Address for students", st.context.url or "") if linked else None
    try:
        link = None if address is None else learn_address(address)
        for warning in filter(None, (seed_warning(seed), link and link_warning(link))):
            st.warning(literal(warning))
        _make(students, seed, link)
    except InputError as error:
        st.error(literal(str(error)))


def _make(students: int, seed: str, link: str | None) -> None:
    # In two steps: a download button alone would miss what was typed just before the click.
    request = students, seed, link
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Make the sheets"):
            with st.spinner("Working out the key"):
                made = make_sheets(students, seed)
                st.session_state[_MADE] = request, made.label, sheets_and_key_zip(made, link)
        made_for, label, packed = st.session_state.get(_MADE, (None, "", b""))
        if made_for == request:
            title = f"Set {label}: {counted(students, 'sheet')} and the key (ZIP)"
            download(title, lambda: packed, f"worksheets-{label}.zip", type="primary")
