"""Listing and choosing runs."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from ocsg.analysis.comparison.entries import settings_text
from ocsg.model.aim import aim_of
from ocsg.model.phrases import duration
from ocsg.model.saved_run import SavedRun
from ocsg.model.solution import Solution
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table


def run_choice(workspace: Workspace, runs: Sequence[SavedRun], label: str, **options: Any) -> None:
    """Chooses the workspace's current plan."""
    labels = {run.number: f"{run.label}: {_worth(run.solution)}" for run in runs[::-1]}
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
            *_value_columns(solutions),
            ("Note", [s.guarantee or ("stopped early" if s.stopped else "") for s in solutions]),
            ("Solving time", [duration(solution.seconds) for solution in solutions]),
            ("Evaluations", [solution.evaluations for solution in solutions]),
            ("Settings that repeat it", settings),
        ]
    )


def _worth(solution: Solution) -> str:
    aim = aim_of(solution.instance)
    return f"{aim.noun} {aim.text(solution.value)}"


def _value_columns(solutions: Sequence[Solution]) -> list[tuple[str, list[float | None]]]:
    """Values and total costs never share a column, as one is better high and the other low."""
    aims = [aim_of(solution.instance) for solution in solutions]
    pairs = list(zip(solutions, aims, strict=True))
    return [
        (aim.label, [aim.sign * s.value + 0 if own is aim else None for s, own in pairs])
        for aim in dict.fromkeys(aims)
    ]
