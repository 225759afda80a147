"""Listing and choosing runs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from ocsg.analysis.comparison.entries import settings_text
from ocsg.model.aim import aim_of
from ocsg.model.money import Money
from ocsg.model.phrases import duration
from ocsg.model.saved_run import SavedRun
from ocsg.model.solution import Solution
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal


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


def why_stale(workspace: Workspace, run: SavedRun) -> str:
    """As Markdown, for a run that is not on the workspace's problem."""
    name, label = run.solution.instance.name, literal(run.label)
    if name == workspace.instance.name:
        return f"The problem has changed since run {label}."
    return f"Run {label} is for another problem, {literal(name or 'with no name')}."


def with_best_bound(workspace: Workspace, run: SavedRun) -> SavedRun:
    return replace(run, solution=workspace.bounds.on_plan(run.solution))


def show_runs(
    workspace: Workspace, runs: Sequence[SavedRun], *, with_problem: bool = False
) -> None:
    solutions = [workspace.bounds.on_plan(run.solution) for run in runs[::-1]]
    problems = [("Problem", [solution.instance.name for solution in solutions])]
    settings = [settings_text(solution.settings) for solution in solutions]
    show_table(
        [
            ("Run", [run.label for run in runs[::-1]]),
            *(problems if with_problem else []),
            *_value_columns(solutions),
            ("Note", list(map(_note, solutions))),
            ("Solving time", [duration(s.seconds) if s.seconds else "" for s in solutions]),
            ("Evaluations", [solution.evaluations for solution in solutions]),
            ("Settings that repeat it", settings),
        ],
        money=Money(decimals=max(solution.instance.money.decimals for solution in solutions)),
        counts=["Evaluations"],
    )


def _note(solution: Solution) -> str:
    return ", ".join(filter(None, [solution.guarantee, "stopped early" * solution.stopped]))


def _worth(solution: Solution) -> str:
    aim = aim_of(solution.instance)
    return f"{aim.noun} {aim.text(solution.value, solution.instance.money)}"


def _value_columns(solutions: Sequence[Solution]) -> list[tuple[str, list[float | None]]]:
    """Values and total costs never share a column, as one is better high and the other low. Nor
    do two currencies."""
    columns: dict[str, list[float | None]] = {}
    for row, solution in enumerate(solutions):
        aim, money = aim_of(solution.instance), solution.instance.money
        column = columns.setdefault(money.heading(aim.label), [None] * len(solutions))
        column[row] = aim.sign * solution.value + 0
    return list(columns.items())
