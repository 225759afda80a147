"""A finished run: its value, what to do next, and a replay."""

import numpy as np
import streamlit as st

from ocsg.charts.convergence import Curve
from ocsg.model.aim import aim_of
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, duration, number
from ocsg.model.saved_run import SavedRun
from ocsg.ui.remembered import remembered
from ocsg.ui.router import go_to
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.launch import (
    CHALLENGE_SECONDS,
    LONGER_SECONDS,
    start_challenge,
    start_longer_proof,
)
from ocsg.ui.solve.pictures import COLUMNS, heatmap_caption, show_pictures
from ocsg.ui.text import literal


def show_headline(workspace: Workspace, run: SavedRun) -> None:
    solution, aim = workspace.bounds.on_plan(run.solution), aim_of(run.solution.instance)
    value = literal(aim.text(solution.value, solution.instance.money))
    facts = [
        solution.guarantee or "without overlap" * solution.disjoint,
        "stopped early" if solution.stopped else "",
        f"{solution.score.served.sum()} of {counted(len(solution.instance.tasks), 'task')} served",
        f"{duration(solution.seconds)} of solving",
        f"run {literal(run.label)}",
    ]
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        st.markdown(
            f"**{aim.label} {value}** · " + " · ".join(filter(None, facts)),
            width="stretch",
        )
        if solution.disjoint or not (solution.proved_optimal or solution.solver == "exact"):
            st.button(
                "Can this be beaten?",
                icon=":material/trophy:",
                help=f"Gives the exact solver up to {CHALLENGE_SECONDS} seconds to find a better "
                "plan, and to prove how good any plan could be.",
                on_click=start_challenge,
                args=(workspace, run),
            )
        elif not solution.proved_optimal:
            st.button(
                "Try longer for a proof",
                icon=":material/more_time:",
                help=f"Starts again from this plan, with {LONGER_SECONDS} seconds or more.",
                on_click=start_longer_proof,
                args=(workspace, run),
            )
        if st.button("Inspect the plan", icon=":material/grid_on:"):
            go_to("inspect")
    if solution.value == 0 and not (solution.proved_optimal or solution.instance.has_rules):
        advice = "" if solution.solver in ("search", "exact") else " Search may well find one."
        st.info(f"No coalition here earns more than it costs, and a loss counts as 0.{advice}")


@st.fragment
def show_replay(run: SavedRun, others: list[Curve]) -> None:
    solution, history = run.solution, run.solution.history
    curve = Curve(run.label, solution.solver, history)
    pictures, plan, step = st.container(), solution.contributions, None
    slider, words = st.columns(COLUMNS)
    caption = heatmap_caption(solution.instance, plan)
    steps = history["step"][~np.isnan(history["best"])]  # Before them there was no plan to show.
    if len(steps) > 1 and history.frames and steps[-1] > steps[0]:
        first, last = int(steps[0]), int(steps[-1])
        label = f"Replay: drag to an earlier {'generation' if curve.generational else 'step'}"
        chosen = slider.slider(label, first, last, last, **remembered("replay", (run.number, last)))
        caption += f"  \n{literal(_figures_at(history, chosen, solution.instance))}"
        if chosen < last:
            plan, step = history.frame_at(chosen).contributions(solution.instance.shape), chosen
    words.caption(caption)
    for note in solution.notes:
        st.caption(f":material/info: {literal(note)}")
    with pictures:
        show_pictures(solution.instance, plan, curve, others, marked_step=step)


def _figures_at(history: History, step: int, instance: Instance) -> str:
    row = max(0, int(np.searchsorted(history["step"], step, side="right")) - 1)
    aim = aim_of(instance)
    money = instance.money.fitting(history["mean"][row], history["bound"][row])
    phrases = {
        "best": lambda value: f"Best {aim.text(value, money)}",
        "mean": lambda value: f"mean {aim.text(value, money)}",
        "worst": lambda value: f"worst {aim.text(value, money)}",
        "bound": lambda value: f"this run's bound {aim.text(value, money)}",
        "diversity": lambda value: f"diversity {number(value)} units",
        "evaluations": lambda value: f"{value:,.0f} evaluations",
        "seconds": lambda value: f"{duration(value)} of solving",
        "repair_seconds": lambda value: f"{duration(value)} of it in repair",
    }
    known = {name: history[name][row] for name in phrases if np.isfinite(history[name][row])}
    return " · ".join(phrases[name](value) for name, value in known.items())
