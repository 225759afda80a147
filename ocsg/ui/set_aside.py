"""Finished results wait here while a new study runs, in case that one never finishes."""

import streamlit as st

from ocsg.ui.server.workspace import Workspace


def set_aside(workspace: Workspace, key: str) -> None:
    workspace.studies[_aside(key)] = workspace.studies[key]


def drop_set_aside(workspace: Workspace, key: str) -> None:
    workspace.studies.pop(_aside(key), None)


def offer_way_back(workspace: Workspace, key: str) -> None:
    def bring_back() -> None:
        if finished := workspace.studies.get(_aside(key)):  # Not after a second click.
            workspace.studies[key] = finished
            drop_set_aside(workspace, key)

    if _aside(key) in workspace.studies:
        st.button(
            "Back to the finished results",
            key=f"{key}_back",
            icon=":material/undo:",
            help="The results from before are kept. This shows them again, and drops these.",
            on_click=bring_back,
        )


def _aside(key: str) -> str:
    return f"{key}_finished"
