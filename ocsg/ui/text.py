"""Users' text on a page. Streamlit reads labels and messages as Markdown; names must not be."""

import re
from collections.abc import Iterable

import streamlit as st

from ocsg.model.errors import InputError

_LONGEST_TITLE = 60


def literal(text: str) -> str:
    """Markdown that shows `text` as it is. The style sheet makes the code span read as text."""
    text = " ".join(text.splitlines()).strip()
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if text else ""


def show_title(title: str, problem_name: str) -> None:
    """The style sheet greys the name: Markdown's own colouring would trip over a bracket in it."""
    name = (
        problem_name if len(problem_name) <= _LONGEST_TITLE else problem_name[:_LONGEST_TITLE] + "…"
    )
    st.title(f"{title} {literal(name)}", anchor=False)


def show_error(error: InputError, heading: str = "That cannot be used.") -> None:
    st.error(_message(heading, str(error).splitlines()), icon=":material/error:")


def show_warnings(warnings: Iterable[str], heading: str = "") -> None:
    if lines := str(InputError(*warnings)).splitlines():
        st.warning(_message(heading, lines), icon=":material/warning:")


def _message(heading: str, lines: list[str]) -> str:
    opening = f"**{heading}** " if heading else ""
    if len(lines) == 1:
        return opening + literal(lines[0])
    return opening + "".join(f"\n- {literal(line)}" for line in lines)
