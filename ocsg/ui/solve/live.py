"""A run in progress."""

import math
from functools import partial

import streamlit as st

from ocsg.charts.convergence import Curve
from ocsg.model.aim import aim_of
from ocsg.model.phrases import duration
from ocsg.ui.job_view import watch
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.pacing import PacedRun
from ocsg.ui.solve.pictures import COLUMNS, heatmap_caption, show_pictures


def show_live(workspace: Workspace, job: Job, others: list[Curve]) -> None:
    paced: PacedRun = job.subject
    run = paced.run
    if run.instance != workspace.instance:
        st.info("The problem has changed since this run began. The run goes on with the old one.")
        others = []

    def draw() -> None:
        if (history := paced.history).frames and len(history):
            plan = history.frames[-1].contributions(run.instance.shape)
            show_pictures(
                run.instance,
                plan,
                Curve("This run", run.solver.name, history),
                others,
                last_step=None if run.context.time_limit else paced.steps,
            )
            left, right = st.columns(COLUMNS)
            plans = "valid plans" if run.instance.has_rules else "plans"
            band = f" The band spans all the {plans} being bred." if run.solver.generational else ""
            left.caption(f"{aim_of(run.instance).better.capitalize()} is better.{band}")
            right.caption(heatmap_caption(run.instance, plan))
        elif len(history):
            st.info(
                "**No valid plan is known yet.** Every plan tried so far breaks a rule or leaves "
                "out a required task. The pictures appear with the first one that does not.",
                icon=":material/hourglass_top:",
            )

    detail = partial(_detail, workspace, paced)
    watch(job, draw, key="solve", every=0.4, detail=detail, stop_button=False)


def _detail(workspace: Workspace, paced: PacedRun) -> str:
    run = paced.run
    if not len(history := paced.history):
        return ""
    aim, best = aim_of(run.instance), history["best"][-1]
    text = partial(aim.text, money=run.instance.money)
    parts = ["No valid plan yet" if math.isnan(best) else f"Best {aim.noun} so far {text(best)}"]
    if math.isfinite(bound := history["bound"][-1]):
        disjoint = getattr(run.settings, "disjoint", False)
        if best <= (known := workspace.bounds.of(run.instance, disjoint)):
            bound = min(bound, known)
        among = " without overlap" if disjoint else ""
        parts.append(f"no plan{among} {aim.beating} than {text(bound)}")
    if run.solver.generational:
        parts.append(f"generation {history['step'][-1]:,.0f} of {paced.steps:,}")
    parts.append(f"{history['evaluations'][-1]:,.0f} plans tried")
    return " · ".join([*parts, f"{duration(history['seconds'][-1])} of solving"])
