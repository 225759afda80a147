"""What to compare, how often, and on what budget."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from ocsg.analysis.benchmark import DEFAULT_RUNS as RUNS_ACROSS
from ocsg.analysis.benchmark import plan_benchmark
from ocsg.analysis.comparison import DEFAULT_RUNS, plan_comparison
from ocsg.analysis.comparison.entries import (
    MISFIT_SECONDS,
    Budget,
    Request,
    grid_requests,
    left_out_note,
    numbers_in,
)
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.study import MAX_RUNS, Study
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_EVALUATIONS, MAX_SEED
from ocsg.solvers.interface import PAPER_EVALUATIONS
from ocsg.solvers.registry import all_solvers, get_solver
from ocsg.ui.compare.benchmark import controls as benchmark
from ocsg.ui.compare.entrants import entrant_settings, entrants_input, solver_name
from ocsg.ui.number_field import check_typed, decimal_input
from ocsg.ui.remembered import forget_controls, remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import start_button, start_study
from ocsg.ui.text import literal, show_error

SLOT = "comparison"
_MODES = ("Solvers", "Grid over F and Cr", "Across problems")
_BUDGETS = ("Equal evaluations", "Equal time")
_BUDGET_HELP = (
    "**Equal evaluations:** every run may score the same number of plans; the paper's setting "
    f"gives {PAPER_EVALUATIONS:,}. Results are the same on any machine. It fits differential "
    "evolution, random plans, the two swarms and your own solvers. Search gets as many of its "
    f"much cheaper iterations, and Exact gets {MISFIT_SECONDS:g} seconds.\n\n"
    "**Equal time:** fits every solver, and is the fair choice with Search or Exact. Results "
    "depend on the machine and on what else it is doing.\n\nGreedy makes one pass either way."
)
_RUNS_HELP = "Each run has its own seed. The paper uses 30; under 6 can rarely show a difference."
_FIRST_CHOICES = {
    "mode": _MODES[0],
    "f": "0.2, 0.4, 0.6, 0.8, 1",
    "cr": "0.1, 0.3, 0.5, 0.7, 0.9",
    "runs": DEFAULT_RUNS,
    "runs_across": RUNS_ACROSS,
    "seed": 1,
    "budget": _BUDGETS[0],
    "evaluations": PAPER_EVALUATIONS,
    "seconds": 0.5,
}


class _Form:
    """Widgets that open with the usual choices, or with those that another page has filled in."""

    def __init__(self, workspace: Workspace) -> None:
        self.last = _FIRST_CHOICES | workspace.choices.get("compare", {})
        self.now: dict[str, Any] = {}

    def ask(self, name: str, widget: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        if "index" not in options:
            options["value"] = self.last[name]
        self.now[name] = widget(*arguments, **remembered(f"compare_{name}"), **options)
        return self.now[name]

    def choose(self, name: str, label: str, choices: tuple[str, ...], **options: Any) -> Any:
        first = choices.index(self.last[name])
        return self.ask(name, st.selectbox, label, choices, index=first, **options)


def show_controls(workspace: Workspace) -> bool:
    """Returns whether the user has chosen to compare across problems."""
    form = _Form(workspace)
    mode, choices = st.columns([1, 5])
    with mode:
        chosen = form.choose("mode", "Compare", _MODES)
    grid, across = chosen == _MODES[1], chosen == _MODES[2]
    slot = benchmark.SLOT if across else SLOT
    with choices, st.container(horizontal=True):
        if grid:
            form.ask("f", st.text_input, "Values of the step size F (the paper's is 0.6)")
            form.ask("cr", st.text_input, "Values of the crossover rate Cr (the paper's is 0.9)")
        else:
            form.now["entrants"] = entrants_input(form.last.get("entrants"))
    if across:
        form.now["groups"] = benchmark.groups_input(form.last.get("groups"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _budget_input(form)
        name, hint = ("runs_across", benchmark.RUNS_HELP) if across else ("runs", _RUNS_HELP)
        runs = form.ask(name, st.number_input, "Runs each", 1, MAX_RUNS, help=hint, width=130)
        seed = form.ask("seed", st.number_input, "First seed", 0, MAX_SEED, width=130)
        if not grid:
            earlier = form.last.get("settings", {})
            form.now["settings"] = entrant_settings(form.now["entrants"], earlier)
        pressed = start_button(workspace, slot)
    if pressed:
        _start(workspace, slot, form.now, runs, seed)
    elif not across:
        _warn_of_left_out(workspace, form.now.get("entrants", ()))
    return across


def _start(workspace: Workspace, slot: str, choices: dict[str, Any], runs: int, seed: int) -> None:
    try:
        check_typed(choices)
        budget = Budget(choices.get("evaluations"), choices.get("seconds"))
        design = _requests(choices), runs, budget, seed
        if slot == SLOT:
            planned: Study = plan_comparison(workspace.instance, *design)
        else:
            planned = plan_benchmark(benchmark.problems_in(choices["groups"]), *design)
    except InputError as error:
        show_error(error, "It cannot start.")
        return
    start_study(workspace, slot, planned)
    st.rerun()


def fill_controls_from(workspace: Workspace, comparison: Comparison) -> None:
    """From another page: its entries, budget and seed, with the usual number of runs."""
    offered = {solver.name for solver in all_solvers()}
    settings = {e.solver: dict(e.settings) for e in comparison.entries if e.solver in offered}
    workspace.choices["compare"] = {
        "entrants": list(settings),
        "settings": settings,
        "evaluations": comparison.budget.evaluations,
        "seed": comparison.seed,
    }
    forget_controls("compare_")


def _warn_of_left_out(workspace: Workspace, entrants: Sequence[str]) -> None:
    """Unless the results below say so already."""
    instance, shown = workspace.instance, workspace.studies.get(SLOT)
    names = dict.fromkeys(map(solver_name, entrants))
    declining = tuple(name for name in names if get_solver(name).refusal(instance))
    if declining and not (shown and shown.left_out == declining):
        st.caption(f":material/info: {literal(left_out_note(instance, declining))}")


def _budget_input(form: _Form) -> None:
    if form.choose("budget", "Budget", _BUDGETS, help=_BUDGET_HELP, width=188) == _BUDGETS[1]:
        form.ask("seconds", decimal_input, "Seconds a run", 0.01, 3600.0, width=150)
    else:
        label = "Evaluations a run"
        form.ask("evaluations", st.number_input, label, 1, MAX_EVALUATIONS, step=3000, width=150)


def _values(text: str, what: str) -> list[float]:
    """In '0,2; 0,6' the commas are decimal marks, and in '0.2,0.6' they part the numbers."""
    if "." not in text and not re.search(r"\d,\d+,\d", text):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return numbers_in(text, what)


def _requests(choices: dict[str, Any]) -> list[Request]:
    if choices["mode"] == _MODES[1]:
        return grid_requests(_values(choices["f"], "F"), _values(choices["cr"], "Cr"))
    return [(solver_name(entrant), settings) for entrant, settings in choices["settings"].items()]
