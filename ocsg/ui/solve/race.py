"""A race on Solve, while it runs and afterwards: lines, standings and two plans."""

import numpy as np
import pandas as pd
import streamlit as st

from ocsg.analysis.comparison.places import notes_on, outcome_of, places_in
from ocsg.analysis.comparison.race import RACE_KEY, Race
from ocsg.analysis.comparison.result import Comparison
from ocsg.charts.heatmap import plan_heatmaps
from ocsg.charts.race import race_lines
from ocsg.charts.window import opening_window
from ocsg.model.phrases import listed
from ocsg.solvers.readings import has_readings
from ocsg.solvers.registry import get_solver
from ocsg.ui.chart import chart
from ocsg.ui.compare.controls import fill_controls_from
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.remembered import remembered
from ocsg.ui.router import go_to
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.set_aside import offer_way_back
from ocsg.ui.solve.launch import RACE_SLOT, close_race
from ocsg.ui.text import literal

_MOST_AGENTS, _MOST_COLUMNS = 16, 16


def show_race(workspace: Workspace, job: Job | None) -> bool:
    """Returns whether there was one to show. It stays until it is closed or a run starts."""
    if job:
        if is_race := isinstance(job.subject, Race):
            _show_live(workspace, job)
        return is_race
    race: Comparison | None = workspace.bounds.on_study(workspace.studies.get(RACE_KEY))
    show_outcome(workspace.jobs.get(RACE_SLOT))
    if not race or not race.complete or race.instance != workspace.instance:
        return False
    with st.container():
        _show_headline(workspace, race)
        _show_field(workspace, race, live=False)
    return True


def _show_live(workspace: Workspace, job: Job) -> None:
    race: Race = job.subject
    if race.planned.instance != workspace.instance:
        st.info("The problem has changed since this race began. It goes on with the old one.")

    def detail() -> str:
        if race.shown == race.budget and (behind := race.still_working):
            return f"Waiting for {listed(behind)}"
        return f"Racing: {race.shown:,} of {race.budget:,} evaluations each"

    def draw() -> None:
        if race.shown:
            _show_field(workspace, race.so_far(), live=True)

    watch(job, draw, key=RACE_SLOT, every=0.5, detail=detail, stop_button=False)


def _show_headline(workspace: Workspace, race: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(outcome_of(race))}**", width="stretch")
        if st.button("Compare over many seeds", icon=":material/leaderboard:"):
            fill_controls_from(workspace, race)
            go_to("compare")
        offer_way_back(workspace, RACE_KEY)
        st.button("Close", icon=":material/close:", on_click=close_race, args=(workspace,))


def _show_field(workspace: Workspace, race: Comparison, *, live: bool) -> None:
    has_plans = any(trial.plan for trial in race.trials)
    left, right = st.columns(2, gap="medium")
    with left:
        if has_plans:
            description = f"Best {race.aim.noun} so far, by solver"
            chart(race_lines(race), "race", description=description)
        elif live:
            st.info("No solver has a valid plan yet.", icon=":material/hourglass_top:")
        else:
            st.info(
                "Choose the solver **Exact** and press **Run**. It looks harder for a plan, and "
                "can name the rules in conflict."
            )
    with right:
        _show_standings(race)
        st.markdown(
            f"**One seed proves little.** This is seed {race.seed}; another may change the order."
        )
        for failure in race.failures.values():
            st.error(literal(failure), icon=":material/error:")
        notes = [*([] if live else [*notes_on(race), race.zero_note]), *_notes_on_entries(race)]
        st.caption(f"{race.aim.better.capitalize()} is better. {literal(' '.join(notes))}")
    if has_plans:
        _show_two_plans(workspace, race, live=live)


def _show_standings(race: Comparison) -> None:
    places, aim, money = places_in(race), race.aim, race.instance.money
    rows = [
        {
            "Place": str(place.rank or "–"),
            "Solver": literal(place.label),
            aim.label: literal(aim.text(place.trial.value, money))
            if place.rank
            else place.trial.outcome,
            "Behind by": literal(money(place.behind)) if place.behind > 0 else "",
            "Evaluations": f"{place.trial.evaluations:,}",
        }
        for place in places
    ]
    with st.container(key="standings"):
        st.table(pd.DataFrame(rows), border="horizontal", hide_index=True)


def _notes_on_entries(race: Comparison) -> list[str]:
    notes = [race.left_out_note] if race.left_out else []
    ours = (get_solver(entry.solver) for entry in race.entries if not entry.own)
    if rebuilt := [solver.title for solver in ours if has_readings(solver)]:
        notes.append(
            f"{listed(rebuilt)} are rebuilt from outlines, not their authors' code. “Plain” is "
            "the reading that was fitted to the paper's results."
        )
    return notes


def _show_two_plans(workspace: Workspace, race: Comparison, *, live: bool) -> None:
    instance, labels = race.instance, [entry.label for entry in race.entries]
    columns, plans = st.columns(2, gap="medium"), []
    for side, column in enumerate(columns):
        with column, st.container(horizontal=True, vertical_alignment="bottom"):
            label = st.selectbox(
                ("Plan on the left", "Plan on the right")[side],
                labels,
                min(side, len(labels) - 1),
                **remembered(f"race_plan_{side}"),
            )
            trial = race.trials[labels.index(label)]
            plans.append(trial.plan.contributions(instance.shape) if trial.plan else None)
            if st.button(
                "Inspect",
                key=f"race_inspect_{side}",
                icon=":material/grid_on:",
                disabled=live or not trial.plan,
            ):
                workspace.add_run(race.solution(trial.number + 1))
                go_to("inspect")
    # One window for both, so that the same place means the same cell.
    together = sum((plan for plan in plans if plan is not None), np.zeros(instance.shape))
    window = opening_window(together, _MOST_AGENTS, _MOST_COLUMNS)
    for side, (column, plan) in enumerate(zip(columns, plans, strict=True)):
        with column:
            if plan is None:
                st.info("It has no valid plan to show.")
                continue
            figure = plan_heatmaps(instance, plan, window, totals=False)
            description = "Units that each agent gives to each task"
            chart(figure, f"race_heatmap_{side + 1}", description=description)
    st.caption(
        "Each solver's best plan: the units that each agent (row) gives to each task (column)."
        + " These are parts of them; Inspect has the whole." * (window.shape != instance.shape)
    )
