"""The row of controls: solver, seed, pace, settings, Run, Race and Stop."""

import math
from typing import Any

import streamlit as st

from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_SEED
from ocsg.solvers.choice import chosen_solver
from ocsg.solvers.interface import Solver
from ocsg.solvers.registry import DEFAULT_SOLVER, all_solvers, get_solver
from ocsg.solvers.run import Run
from ocsg.ui.number_field import check_typed, decimal_input
from ocsg.ui.remembered import remembered
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.settings_form import settings_inputs, solvers_help
from ocsg.ui.solve.launch import RACE_SLOT, SLOT, start_race, start_run
from ocsg.ui.text import literal, show_error

_ROLES = {
    "paper": "the paper's",
    "decision": "for real decisions",
    "baseline": "baseline",
    "reconstruction": "reconstructed baseline",
    "own": "your own",
}
_PACES = {"Watchable": 8, "Slow": 30, "Full speed": 0}
_SMALL_CELLS = 2_000
_RACE_HELP = (
    "Differential evolution against its baselines, side by side. Each tries the same number of "
    "plans."
)


def show_controls(workspace: Workspace) -> Job | None:
    """Returns the job that the buttons were drawn for."""
    job = workspace.active_job(SLOT) or workspace.active_job(RACE_SLOT)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        solver = _solver_input()
        seed = st.number_input(
            "Seed",
            0,
            MAX_SEED,
            1,
            help="Fixes the random draws. The same seed and settings give the same plan here, on "
            "the command line and in Python.",
            width=125,
            **remembered("solve_seed"),
        )
        pace = _pace_input(workspace, solver)
        with st.popover("Settings", icon=":material/tune:"):
            settings, options = _settings(workspace, solver)
        buttons = st.container(horizontal=True, width="content")
    if refusal := solver.refusal(workspace.instance):
        st.info(f"{literal(refusal)} Choose another solver.", icon=":material/info:")
    # Started before the buttons are drawn, so that no second pass of the page is needed.
    if st.session_state.get("solve_run") and not job and not refusal:
        try:
            check_typed(settings, options)
            as_last_edited = chosen_solver(solver.name)
            run = Run(workspace.instance, as_last_edited, settings, seed=seed, **options)
            job = start_run(workspace, run, pace)
        except InputError as error:
            show_error(error, "It cannot run with these settings.")
    if st.session_state.get("solve_race") and not job:
        try:
            check_typed(settings)
            job = start_race(workspace, seed, settings if solver.name == "de" else {}, pace)
        except InputError as error:
            show_error(error, "The race cannot start.")
    buttons.button(
        "Run",
        key="solve_run",
        type="primary",
        icon=":material/play_arrow:",
        disabled=bool(job or refusal),
        width=130,
    )
    buttons.button(
        "Race",
        key="solve_race",
        icon=":material/sports_score:",
        help=_RACE_HELP,
        disabled=bool(job),
    )
    if buttons.button("Stop", icon=":material/stop:", disabled=not job) and job:
        job.stop()
    return job


def set_controls_to(run: Run) -> None:
    """For a run that another button started. Call it before the controls are drawn."""
    st.session_state.solve_solver = run.solver.name
    if hasattr(run.settings, "disjoint"):
        st.session_state[f"solve_{run.solver.name}_disjoint"] = run.settings.disjoint


def _solver_input() -> Solver:
    labels = {solver.name: f"{solver.title} ({_ROLES[solver.role]})" for solver in all_solvers()}
    name = st.selectbox(
        "Solver",
        list(labels),
        list(labels).index(DEFAULT_SOLVER),
        format_func=labels.__getitem__,
        help=solvers_help(all_solvers()),
        width=330,
        **remembered("solve_solver"),
    )
    return get_solver(name)


def _pace_input(workspace: Workspace, solver: Solver) -> float:
    """A solver without steps ignores it; a race does not."""
    small = math.prod(workspace.instance.shape) <= _SMALL_CELLS
    if not solver.step_setting:
        return _PACES["Watchable" if small else "Full speed"]
    pace = st.selectbox(
        "Pace",
        list(_PACES),
        0 if small else len(_PACES) - 1,
        help="A small problem is solved in a blink. Watchable spreads the run over "
        f"{_PACES['Watchable']} seconds and Slow over {_PACES['Slow']}. The pauses change neither "
        "the result nor the reported time.",
        width=140,
        **remembered(f"solve_pace_{small}"),
    )
    return _PACES[pace]


def _settings(workspace: Workspace, solver: Solver) -> tuple[dict[str, Any], dict[str, Any]]:
    st.caption(literal(solver.summary), width=420)
    with st.grid(2, width=420):
        settings = settings_inputs(solver, "solve")
        usual = solver.default_time_limit(workspace.instance, solver.settings())
        options: dict[str, Any] = {
            "time_limit": decimal_input(
                "Time limit (s)",
                0.01,
                86_400.0,
                None,
                placeholder="None" if usual is None else f"{usual:g}",
                help="The run ends after this much solving time, and keeps its best plan.",
                **remembered(f"solve_{solver.name}_time_limit"),
            )
        }
    earlier = workspace.selected_run
    if (
        solver.takes_start
        and earlier
        and earlier.solution.instance == workspace.instance
        and st.toggle(f"Start from run #{earlier.number}", **remembered("solve_start"))
    ):
        options["start"] = workspace.bounds.on_plan(earlier.solution)
    return settings, options
