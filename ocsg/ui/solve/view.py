"""What the page shows below the controls: a live run, a result, a race, or the problem."""

import streamlit as st

from ocsg.charts.convergence import Curve
from ocsg.model.saved_run import SavedRun
from ocsg.solvers.run import Run
from ocsg.ui.job_view import show_outcome
from ocsg.ui.no_plan import show_no_plan
from ocsg.ui.problem.overview import show_impossibility, show_rules, show_story, show_supply
from ocsg.ui.remembered import remembered
from ocsg.ui.run_list import run_choice, show_runs, why_stale, with_best_bound
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.challenge import show_challenge
from ocsg.ui.solve.controls import set_controls_to
from ocsg.ui.solve.launch import SLOT, start_again
from ocsg.ui.solve.live import show_live
from ocsg.ui.solve.race import show_race
from ocsg.ui.solve.result import show_headline, show_replay

_WAYS_IN = (
    ("what_if", "**Deciding?** Get the plan in plain words", "alt_route"),
    ("learn", "**Teaching?** Step through the algorithm", "school"),
    ("compare", "**Researching?** Compare solvers fairly", "leaderboard"),
)


def show_state(workspace: Workspace, job: Job | None) -> None:
    """If `job` has ended since the controls were drawn, watching it redraws the whole page."""
    if show_race(workspace, job):
        return
    runs = workspace.runs_on_problem()
    selected, state = workspace.selected_run, st.container()
    overlaid = _earlier_runs(workspace, runs)
    others = [
        Curve(run.label, run.solution.solver, run.solution.history)
        for run in overlaid
        if (job or run is not selected) and len(run.solution.history)
    ]
    with state:
        if job:
            show_live(workspace, job, others)
            return
        show_outcome(workspace.jobs.get(SLOT))
        no_plan = _show_if_no_plan(workspace)
        if runs and selected:
            if no_plan:
                st.caption("From an earlier run:")
            show_headline(workspace, selected)
            rival = workspace.run(selected.challenges)
            if rival and rival in runs:
                show_challenge(workspace, rival, selected)
            show_replay(with_best_bound(workspace, selected), others)
        elif not no_plan:
            _show_problem(workspace, selected)


def _show_if_no_plan(workspace: Workspace) -> bool:
    """Returns whether the last run was on this problem, and ended without a plan."""
    job = workspace.jobs.get(SLOT)
    if not (job and job.no_plan and job.subject.run.instance == workspace.instance):
        return False
    earlier: Run = job.subject.run

    def run_again(*, exact: bool = False, allow_overlap: bool = False) -> None:
        set_controls_to(start_again(workspace, earlier, exact=exact, allow_overlap=allow_overlap))

    show_no_plan(workspace, job.no_plan, run_again, was_exact=earlier.solver.name == "exact")
    st.page_link("pages/problem.py", label="Edit the problem", icon=":material/table_edit:")
    return True


def _show_problem(workspace: Workspace, stale: SavedRun | None) -> None:
    if stale:
        st.info(
            f"{why_stale(workspace, stale)} Press **Run** to solve the present one; "
            "the earlier result stays under Inspect."
        )
    show_impossibility(workspace.instance)
    story, supply = st.columns(2, border=True)
    with story:
        show_story(workspace.instance)
        show_rules(workspace.instance)
        st.markdown("Press **Run** to watch a plan take shape.")
        st.page_link("pages/problem.py", label="Use another problem", icon=":material/table_edit:")
    with supply:
        show_supply(workspace.instance)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for stem, label, icon in _WAYS_IN:
            st.page_link(f"pages/{stem}.py", label=label, icon=f":material/{icon}:")


def _earlier_runs(workspace: Workspace, runs: list[SavedRun]) -> list[SavedRun]:
    """Lists this problem's runs, and returns those chosen for the overlay."""
    if not runs:
        return []
    st.subheader("Runs on this problem")
    by_number = {run.number: run for run in runs}
    shown, overlay = st.columns(2)
    with shown:
        run_choice(workspace, runs, "Show")
    numbers = overlay.multiselect(
        "Overlay on the plot",
        list(by_number),
        format_func=lambda number: by_number[number].label,
        placeholder="Choose earlier runs",
        **remembered("solve_overlay"),
    )
    show_runs(workspace, runs)
    return [by_number[number] for number in numbers]
