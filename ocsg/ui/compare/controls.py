"""What to compare, how often, and on what budget."""

from typing import Any

import streamlit as st

from ocsg.analysis.comparison import DEFAULT_RUNS, plan_comparison
from ocsg.analysis.comparison.entries import (
    MAX_EVALUATIONS,
    MISFIT_SECONDS,
    PAPER_EVALUATIONS,
    Budget,
    Request,
    grid_requests,
    numbers_in,
)
from ocsg.analysis.study import MAX_RUNS
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_SEED
from ocsg.ui.compare.entrants import entrant_settings, entrants_input
from ocsg.ui.studies import start_button, start_study
from ocsg.ui.text import show_error
from ocsg.ui.workspace import Workspace

SLOT = "comparison"
_MODES = ("Solvers", "Grid over F and Cr")
_BUDGETS = ("Equal evaluations", "Equal time")
_BUDGET_HELP = (
    "**Equal evaluations:** every run may score the same number of plans; the paper's setting "
    f"gives {PAPER_EVALUATIONS:,}. Results are the same on any machine. It fits differential "
    "evolution, random plans and the two swarms. Search gets as many of its much cheaper "
    f"iterations, and Exact gets {MISFIT_SECONDS:g} seconds.\n\n"
    "**Equal time:** fits every solver, and is the fair choice with Search or Exact. Results "
    "depend on the machine and on what else it is doing.\n\nGreedy makes one pass either way."
)
_FIRST_CHOICES = {
    "mode": _MODES[0],
    "f": "0.2, 0.4, 0.6, 0.8, 1",
    "cr": "0.1, 0.3, 0.5, 0.7, 0.9",
    "runs": DEFAULT_RUNS,
    "seed": 1,
    "budget": _BUDGETS[0],
    "evaluations": PAPER_EVALUATIONS,
    "seconds": 0.5,
}


def show_controls(workspace: Workspace) -> None:
    # Read once per session: a widget whose default moves would lose what was typed into it.
    last = st.session_state.setdefault(
        "compare_initial", _FIRST_CHOICES | workspace.choices.get("compare", {})
    )
    now: dict[str, Any] = {}

    def ask(name: str, widget: Any, label: str, *options: Any, **more: Any) -> Any:
        first = (
            {"index": options[0].index(last[name])}
            if widget == st.selectbox
            else {"value": last[name]}
        )
        now[name] = widget(
            label, *options, key=f"compare_{name}", persist_state="session", **first, **more
        )
        return now[name]

    with st.container(horizontal=True, vertical_alignment="top"):
        grid = ask("mode", st.selectbox, "Compare", _MODES, width=190) == _MODES[1]
        if grid:
            ask("f", st.text_input, "Values of the step size F (the paper's is 0.6)")
            ask("cr", st.text_input, "Values of the crossover rate Cr (the paper's is 0.9)")
        else:
            now["entrants"] = entrants_input(last.get("entrants"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by_time = ask("budget", st.selectbox, "Budget", _BUDGETS, help=_BUDGET_HELP, width=190)
        if by_time == _BUDGETS[1]:
            seconds = ask(
                "seconds", st.number_input, "Seconds a run", 0.01, 3600.0, step=0.5, width=150
            )
            budget = Budget(seconds=seconds)
        else:
            limits = 1, MAX_EVALUATIONS
            budget = Budget(
                ask(
                    "evaluations",
                    st.number_input,
                    "Evaluations a run",
                    *limits,
                    step=3000,
                    width=150,
                )
            )
        runs_help = (
            "Each run has its own seed. The paper uses 30; under 6 can rarely show a difference."
        )
        runs = ask("runs", st.number_input, "Runs each", 1, MAX_RUNS, help=runs_help, width=130)
        seed = ask("seed", st.number_input, "First seed", 0, MAX_SEED, width=130)
        if not grid:
            now["settings"] = entrant_settings(now["entrants"], last.get("settings", {}))
        pressed = start_button(workspace, SLOT)
    if not pressed:
        return
    try:
        planned = plan_comparison(workspace.instance, _requests(now), runs, budget, seed)
    except InputError as error:
        show_error(error, "It cannot start.")
        return
    workspace.choices["compare"] = now
    start_study(workspace, SLOT, planned)
    st.rerun()


def _requests(choices: dict[str, Any]) -> list[Request]:
    if choices["mode"] == _MODES[1]:
        return grid_requests(numbers_in(choices["f"], "F"), numbers_in(choices["cr"], "Cr"))
    return [(entrant.split()[0], settings) for entrant, settings in choices["settings"].items()]
