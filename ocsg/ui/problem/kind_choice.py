"""Ticking the kinds of rule and cost that the editor shows. A plain problem shows none."""

import streamlit as st

from ocsg.ui.problem.kinds import ADDITIONS, COSTS, RULES, Addition
from ocsg.ui.server.workspace import Workspace, new_token

TAB_KEY, TABLE_KEY = "problem_tab", "problem_table"
_MENU_KEY, _SHOWN = "problem_kinds_menu", "problem_kinds"


def shown_additions(workspace: Workspace) -> list[Addition]:
    """Those in use, and those that were ticked or in use since this problem was opened.

    So a column stays when its last entry is cleared, and goes when another problem comes.
    """
    instance = workspace.instance
    problem, earlier = workspace.choices.get(_SHOWN, (None, []))
    ticked = earlier if problem == instance.name else []
    names = [name for name in ADDITIONS if name in ticked or instance.uses(name)]
    workspace.choices[_SHOWN] = [instance.name, names]
    return [ADDITIONS[name] for name in names]


def kind_menu(workspace: Workspace) -> None:
    shown = shown_additions(workspace)
    token = _token_for(shown)
    with st.popover("Add rules or costs", icon=":material/add:", key=_MENU_KEY, on_change="rerun"):
        for heading, additions in ("Rules", RULES), ("Costs", COSTS):
            with st.container(gap=None):
                st.caption(heading)
                for addition in additions:
                    st.checkbox(
                        f"**{addition.heading}:** {addition.meaning}",
                        addition in shown,
                        key=f"problem_kind_{addition.name}_{token}",
                        on_change=_remove if addition in shown else _add,
                        args=(workspace, addition),
                    )
        st.caption("Untick a kind to remove it from the problem.")


def _token_for(shown: list[Addition]) -> str:
    """Other kinds get new tick boxes. A closed menu goes on sending the ticks that it last had,
    and on the same boxes they would count as clicks, and remove another problem's rules."""
    drawn, token = st.session_state.get("problem_kind_boxes", (None, ""))
    if drawn != shown:
        token = new_token()
        st.session_state.problem_kind_boxes = shown, token
    return token


def _add(workspace: Workspace, addition: Addition) -> None:
    problem, names = workspace.choices[_SHOWN]
    workspace.choices[_SHOWN] = [problem, [*names, addition.name]]
    st.session_state.update({TAB_KEY: "Edit", TABLE_KEY: addition.table, _MENU_KEY: False})


def _remove(workspace: Workspace, addition: Addition) -> None:
    problem, names = workspace.choices[_SHOWN]
    workspace.choices[_SHOWN] = [problem, [name for name in names if name != addition.name]]
    if workspace.instance.uses(addition.name):
        workspace.set_instance(addition.replaced(workspace.instance, addition.field.default))
        st.toast(f"Removed the {addition.field.title}. Undo brings them back.")
