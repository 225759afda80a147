"""The screen between opening tables and using them: what each was taken for, open to correction."""

import streamlit as st

from ocsg.model.instance import Instance
from ocsg.ui.problem.kind_choice import TAB_KEY
from ocsg.ui.problem.review.outcome import show_outcome
from ocsg.ui.problem.review.pending import Pending, set_pending
from ocsg.ui.problem.review.source_card import show_source
from ocsg.ui.server.workspace import Workspace


def show_review(workspace: Workspace, pending: Pending) -> None:
    review = pending.review
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Check how your tables were read", anchor=False, width="stretch")
        st.button("Cancel", on_click=_cancel, args=(pending,))
        # Without a callback, so that a price that was typed just before the click is applied first.
        is_ready = review.instance is not None and not pending.typing_error
        pressed = st.button(
            "Use this problem", type="primary", icon=":material/check:", disabled=not is_ready
        )
    if pressed and is_ready and review.instance:
        _use(workspace, pending.named(review.instance))
    work, outcome = st.columns([2, 1], gap="medium")
    with outcome.container(border=True, key="review_outcome"):
        show_outcome(pending)
    with work:
        for source in review.layout.sources if review.layout else []:
            show_source(pending, source)


def _cancel(pending: Pending) -> None:
    set_pending(None)
    st.session_state[TAB_KEY] = pending.tab


def _use(workspace: Workspace, instance: Instance) -> None:
    workspace.set_instance(instance)
    set_pending(None)
    st.session_state[TAB_KEY] = "Edit"
    st.rerun()
