"""A comparison's verdict, charts and table, while it runs and afterwards."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.views import (
    SUMMARY_NOTE,
    Axis,
    grid_of,
    p_text,
    readable_summary,
    setup_text,
)
from ocsg.charts.comparison import MOST_DRAWN, convergence_bands, grid_heatmap, value_boxes
from ocsg.files.export.latex import comparison_to_latex
from ocsg.ui.chart import chart
from ocsg.ui.compare.controls import SLOT
from ocsg.ui.compare.plans import show_runs, show_side_by_side
from ocsg.ui.downloads import file_stem
from ocsg.ui.reading_notes import show_reading_notes, with_current_notes
from ocsg.ui.remembered import remembered, remembered_tabs
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import study_downloads
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal

_AXES: dict[Axis, str] = {"evaluations": "Evaluations", "seconds": "Time"}


def show_results(workspace: Workspace) -> None:
    comparison: Comparison | None = workspace.bounds.on_study(workspace.studies.get(SLOT))
    if comparison is None:
        st.info(
            "One run proves little, as most solvers depend on chance. Press **Start** to run each "
            "many times on the same budget, and see whether one is clearly better."
        )
        st.page_link("pages/problem.py", label="Use another problem", icon=":material/table_edit:")
        return
    if not comparison.trials:
        return
    live = bool(workspace.active_job(SLOT))
    with st.container():
        if comparison.instance != workspace.instance:
            st.warning(_why_stale(workspace, comparison))
        st.info(f"**{literal(comparison.verdict)}**", icon=":material/gavel:")
        if zero_note := comparison.zero_note:
            st.markdown(literal(zero_note))
        show_reading_notes(workspace, comparison.instance)
        if not live and not any(trial.plan or trial.error for trial in comparison.trials):
            st.page_link(
                "pages/solve.py",
                label="On Solve, Exact finds a plan or names the rules in conflict",
                icon=":material/play_circle:",
            )
        notes, files = st.columns([7, 1], vertical_alignment="center")
        caveats = [caveat for caveat in comparison.caveats if caveat != zero_note]
        notes.caption(literal(" ".join([setup_text(comparison), *caveats])))
        if not live:
            with files:
                stem = f"{file_stem(comparison.instance)}-comparison"
                instance = with_current_notes(workspace, comparison.instance)
                latex = lambda: comparison_to_latex(replace(comparison, instance=instance))  # noqa: E731
                pairs = {"Pairs": comparison.pair_table}
                study_downloads(stem, comparison, latex, pairs, instance.reading_notes)
    if live:
        _show_overview(comparison)
        return
    views: dict[str, Callable[[Comparison], None]] = {
        "Overview": _show_overview,
        "Every run": partial(show_runs, workspace),
        "Two plans side by side": show_side_by_side,
        "All pairs": _show_pairs,
    }
    tabs = st.tabs(list(views), **remembered_tabs("compare_tab"))
    for tab, show in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                show(comparison)


def _why_stale(workspace: Workspace, comparison: Comparison) -> str:
    old = comparison.instance
    name = literal(old.name or old.size_text)
    if old.name == workspace.instance.name:
        return f"The problem has changed since. These results are for {name} as it was."
    return f"These results are for another problem, {name}."


def _show_overview(comparison: Comparison) -> None:
    noun = comparison.aim.noun
    if grid := grid_of(comparison):
        chart(grid_heatmap(grid), "f_and_cr", description=f"Mean {noun} at each F and Cr")
        st.caption(
            f"The mean {noun} that differential evolution reaches at each F and Cr; ★ is best."
        )
    show_table([(str(name), column) for name, column in readable_summary(comparison).items()])
    if not any(trial.plan for trial in comparison.trials):
        return
    left, right = st.columns([4, 3])
    with left:
        _show_convergence(comparison)
    with right:
        chart(value_boxes(comparison), "final_values", description=f"Final {noun} of every run")
        some = len(comparison.standings) > MOST_DRAWN
        st.caption(
            "A dot per run; the box holds the middle half."
            + f" Both charts show {MOST_DRAWN} entries, from the best to the worst." * some
        )
    st.caption(f"**Reading the table.** {SUMMARY_NOTE}")


def _show_convergence(comparison: Comparison) -> None:
    picture = st.container()
    usual: Axis = "evaluations" if comparison.budget.evaluations else "seconds"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("The median run; the band holds the middle half.", width="stretch")
        along = st.segmented_control(
            "Against",
            list(_AXES),
            format_func=_AXES.__getitem__,
            default=usual,
            required=True,
            label_visibility="collapsed",
            **remembered(f"compare_axis_{usual}"),
        )
        logarithmic = st.toggle("Log scale", **remembered("compare_log"))
    with picture:
        chart(
            convergence_bands(comparison, along, logarithmic=logarithmic),
            "median_convergence",
            description=f"Best {comparison.aim.noun} so far, by solver",
            revision=f"{along} {logarithmic} {id(comparison.entries)}",
        )


def _show_pairs(comparison: Comparison) -> None:
    if not 2 <= len(comparison.standings) <= 3 * MOST_DRAWN + 1:
        few = len(comparison.standings) < 2
        st.info("This needs two solvers." if few else "Too many pairs to show: use Download.")
        return
    pairs = comparison.pair_table()
    show_table(
        [
            ("First", pairs["first"]),
            ("Second", pairs["second"]),
            ("Clear difference", pairs["clear"].map({True: "yes", False: "no"})),
            ("p", pairs["p"].map(p_text)),
            ("p, corrected", pairs["p_corrected"].map(p_text)),
            ("Chance that the first wins", pairs["effect"].map("{:.0%}".format)),
            ("Effect", pairs["effect_size"]),
        ]
    )
    st.caption("Two-sided Wilcoxon rank-sum tests, with Bonferroni correction for all these pairs.")
