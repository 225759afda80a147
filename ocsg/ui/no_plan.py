"""A run that ended without a valid plan: why, and the one click that leads on."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import streamlit as st

from ocsg.model.errors import NoPlanError
from ocsg.model.rules import Rule, without_rules
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal

_MOST_BUTTONS = 6


class RunAgain(Protocol):
    """Starts the run again, on the workspace's problem as it is by then."""

    def __call__(self, *, exact: bool = False, allow_overlap: bool = False) -> None:
        """With `exact` it uses the exact solver; with `allow_overlap` it drops `disjoint`."""


def show_no_plan(
    workspace: Workspace,
    error: NoPlanError,
    run_again: RunAgain,
    *,
    was_exact: bool = False,
    key: str = "no_plan",
) -> None:
    """`error` is a job's `no_plan`, and must be about the workspace's present problem."""
    heading = "The rules cannot all hold." if error.proved else "No plan was found."
    st.warning(f"**{heading}** {literal(str(error))}", icon=":material/block:")
    if not error.proved:
        st.button(
            "Run the exact solver" + " for longer" * was_exact,
            key=f"{key}_exact",
            type="primary",
            icon=":material/verified:",
            on_click=lambda: run_again(exact=True),
        )
    elif error.rules or error.disjoint:
        _offer_to_relax(workspace, error, run_again, key)


def _offer_to_relax(
    workspace: Workspace, error: NoPlanError, run_again: RunAgain, key: str
) -> None:
    instance = workspace.instance

    def relax(rule: Rule) -> None:
        if workspace.instance == instance:  # Another tab may have changed it.
            workspace.set_instance(without_rules(instance, [rule]))
            words = literal(rule.in_words(instance))
            st.toast(f"Rule dropped: {words}. Undo is on the Problem page.", duration="long")
            run_again()

    st.markdown("**Drop one of these rules,** and run again:")
    with st.container(horizontal=True):
        for place, rule in enumerate(error.rules[:_MOST_BUTTONS]):
            _rule_button(rule.in_words(instance), f"{key}_{place}", partial(relax, rule))
        if error.disjoint:
            words = "No agent joins more than one task"
            _rule_button(words, f"{key}_overlap", lambda: run_again(allow_overlap=True))
    if others := error.rules[_MOST_BUTTONS:]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            place = st.selectbox(
                f"More rules in the conflict ({len(others):,})",
                range(len(others)),
                format_func=lambda place: others[place].in_words(instance),
                key=f"{key}_other_{instance.checksum}",
                width=480,
            )
            _rule_button("Drop this rule", f"{key}_other", partial(relax, others[place]))


def _rule_button(words: str, key: str, relax: Callable[[], None]) -> None:
    st.button(literal(words), key=key, icon=":material/lock_open:", on_click=relax)
