"""Listing and choosing runs."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from ocsg.analysis.comparison.entries import settings_text
from ocsg.model.phrases import duration, number
from ocsg.model.saved_run import SavedRun
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table


def run_choice(workspace: Workspace, runs: Sequence[SavedRun], label: str, **options: Any) -> None:
    """Chooses the workspace's current plan."""
    labels = {run.number: f"{run.label}: value {number(run.solution.value)}" for run in runs[::-1]}
    selected = workspace.selected_run
    # A job or another page may have changed the choice.
    st.session_state.run_choice = selected.number if selected in runs and selected else None

    def choose() -> None:
        workspace.selected_number = st.session_state.run_choice

    st.selectbox(
        label, labels, format_func=labels.__getitem__, key="run_choice", on_change=choose, **options
    )


def show_runs(runs: Sequence[SavedRun], *, with_problem: bool = False) -> None:
    solutions = [run.solution for run in runs[::-1]]
    problems = [("Problem", [solution.instance.name for solution in solutions])]
    settings = [settings_text(solution.settings) for solution in solutions]
    show_table(
        [
            ("Run", [run.label for run in runs[::-1]]),
            *(problems if with_problem else []),
            ("Value", [solution.value for solution in solutions]),
            ("Note", [s.guarantee or ("stopped early" if s.stopped else "") for s in solutions]),
            ("Solving time", [duration(solution.seconds) for solution in solutions]),
            ("Evaluations", [solution.evaluations for solution in solutions]),
            ("Settings that repeat it", settings),
        ]
    )
