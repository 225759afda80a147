"""Single runs of a comparison: open one in Inspect, or set two side by side."""

import json

import numpy as np
import streamlit as st

from ocsg.analysis.comparison.entries import settings_text
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.difference import difference
from ocsg.charts.heatmap import difference_heatmaps
from ocsg.charts.window import Window, opening_window
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import duration
from ocsg.ui.chart import chart
from ocsg.ui.remembered import remembered
from ocsg.ui.router import go_to
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal


def show_runs(workspace: Workspace, comparison: Comparison) -> None:
    aim, money = comparison.aim, comparison.instance.money
    if any(trial.plan for trial in comparison.trials):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            run = _run_input(comparison, "Run, best first", rank=None, width=560)
            if st.button("Open in Inspect", icon=":material/grid_on:"):
                workspace.add_run(comparison.solution(run))
                go_to("inspect")
    outcomes = [trial.outcome for trial in comparison.trials]
    rows = comparison.run_table()
    show_table(
        [
            ("Run", rows["run"]),
            ("Solver", rows["entry"]),
            ("Seed", rows["seed"].astype(str)),
            (money.heading(aim.label), aim.sign * rows["value"] + 0),
            *([("Note", outcomes)] if any(outcomes) else []),
            ("Evaluations", rows["evaluations"]),
            ("Time", rows["seconds"].map(duration)),
            ("Settings that repeat it", rows["settings"].map(json.loads).map(settings_text)),
        ],
        money=money,
        counts=("Run", "Evaluations"),
    )


def show_side_by_side(comparison: Comparison) -> None:
    if not any(trial.plan for trial in comparison.trials):
        failed = all(trial.error for trial in comparison.trials)
        st.info("Every run failed." if failed else "No run found a valid plan.")
        return
    left, right = st.columns(2)
    with left:
        before = comparison.solution(_run_input(comparison, "From this plan", rank=1))
    with right:
        after = comparison.solution(_run_input(comparison, "To this plan", rank=0))
    change, moves = difference(before, after), after.contributions - before.contributions
    if not moves.any():
        st.info("These two runs found the very same plan.")
        return
    sign = comparison.aim.sign
    by = f"{change.money(abs(change.total))} {'more' if sign * change.total > 0 else 'less'}"
    verb = "is worth" if sign > 0 else "costs"
    verdict = f"The second {verb} {by if change.total else 'the same'}."
    st.markdown(f"**{literal(verdict)}** {literal(change.sentence)}")
    instance = comparison.instance
    window = _window_input(instance, moves)
    figure = difference_heatmaps(instance, before.contributions, after.contributions, window)
    chart(figure, "plan_difference", description="Units that move between the two plans")
    some = len(window.agents) < len(instance.agents)
    st.caption(
        "Units more (+) or fewer (−) that each agent gives to each task in the second plan."
        + f" Shown: the {len(window.agents)} agents for whom most changes here." * some
    )


def _window_input(instance: Instance, moves: Ints) -> Window:
    """A small plan is drawn whole; of a large one, the chosen tasks and resources."""
    window = opening_window(moves)
    if window.shape[1:] == instance.shape[1:]:
        return window
    tasks, resources = (
        np.array(
            column.multiselect(
                label,
                range(len(names)),
                first.tolist(),
                format_func=names.__getitem__,
                max_selections=len(first),
                **remembered(f"compare_{label}", (names, first.tolist())),
            )
            or first
        )
        for column, label, names, first in zip(
            st.columns([3, 2]),
            ("Tasks shown", "Resources shown"),
            (instance.tasks, instance.resources),
            (window.tasks, window.resources),
            strict=True,
        )
    )
    return Window(opening_window(moves[:, tasks][:, :, resources]).agents, tasks, resources)


def _run_input(
    comparison: Comparison, label: str, rank: int | None, width: int | None = None
) -> int:
    """At first, the best run of the entry with that rank; with None, the best of all."""
    aim, money = comparison.aim, comparison.instance.money
    ranked = sorted((t for t in comparison.trials if t.plan), key=lambda trial: -trial.value)
    labels = {
        trial.number + 1: f"Run {trial.number + 1}: {comparison.entry_of(trial.number).label}, "
        f"seed {comparison.seed_of(trial.number)}, {aim.noun} {aim.text(trial.value, money)}"
        for trial in ranked
    }
    standings = [standing for standing in comparison.standings if standing.values]
    if rank is None:
        first = 0
    elif rank < len(standings):
        first = ranked.index(max(standings[rank].with_plan, key=lambda trial: trial.value))
    else:
        first = len(ranked) - 1
    return st.selectbox(
        label,
        list(labels),
        first,
        format_func=labels.__getitem__,
        width=width or "stretch",
        **remembered(f"compare_{label}", labels),
    )
