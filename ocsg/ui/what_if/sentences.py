"""Sentences, each under the name of what it is about."""

from collections.abc import Mapping

import streamlit as st

from ocsg.ui.text import literal

_MOST_IN_VIEW = 8
_SCROLL_PIXELS = 300


def show_by_task(sentences: Mapping[str, str], things: str = "tasks") -> None:
    lines = [f"- **{literal(name)}:** {literal(words)}" for name, words in sentences.items()]
    with st.container(
        height=_SCROLL_PIXELS if len(lines) > _MOST_IN_VIEW else "content", border=False
    ):
        st.markdown("\n".join(lines))
    if len(lines) > _MOST_IN_VIEW:
        st.caption(f"Scroll the list for all {len(lines):,} {things}.")
