"""Sentences about tasks, each under its task's name."""

from collections.abc import Mapping

import streamlit as st

from ocsg.ui.text import literal

_MOST_IN_VIEW = 8
_SCROLL_PIXELS = 300


def show_by_task(sentences: Mapping[str, str]) -> None:
    lines = [f"- **{literal(task)}:** {literal(words)}" for task, words in sentences.items()]
    with st.container(
        height=_SCROLL_PIXELS if len(lines) > _MOST_IN_VIEW else "content", border=False
    ):
        st.markdown("\n".join(lines))
    if len(lines) > _MOST_IN_VIEW:
        st.caption(f"Scroll the list for all {len(lines):,} tasks.")
