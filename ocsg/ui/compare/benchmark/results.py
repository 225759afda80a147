"""A benchmark's verdict, ranking and gaps, while it runs and afterwards."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ocsg.analysis.benchmark import views
from ocsg.analysis.benchmark.caveats import caveats, failure_notes, surprises
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.charts.benchmark import gaps_by_problem
from ocsg.charts.comparison import MOST_DRAWN
from ocsg.files.export.latex import benchmark_to_latex
from ocsg.files.problem_sets import load_problems
from ocsg.model.errors import InputError
from ocsg.ui.chart import chart
from ocsg.ui.compare.benchmark.controls import SLOT
from ocsg.ui.compare.plans import show_runs
from ocsg.ui.remembered import remembered, remembered_tabs
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import show_study, study_downloads
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal, show_error, show_warnings

_MOST_ROWS = 30  # The whole set, with no scrolling inside a table.


def show_benchmark(workspace: Workspace) -> None:
    show_study(workspace, SLOT, partial(_show_results, workspace), every=1)


def point_to_benchmark(workspace: Workspace) -> None:
    """Or one that came with a saved file, or is still running, would seem to be lost."""
    if SLOT in workspace.studies:
        st.caption("You also have results on many problems: under Compare, choose Across problems.")


def _show_results(workspace: Workspace) -> None:
    benchmark: Benchmark | None = workspace.bounds.on_study(workspace.studies.get(SLOT))
    if benchmark is None:
        _show_the_set()
        return
    if not benchmark.trials:
        return
    live = bool(workspace.active_job(SLOT))
    with st.container():
        st.info(f"**{literal(benchmark.verdict)}**", icon=":material/gavel:")
        for surprise in surprises(benchmark):
            st.success(literal(surprise), icon=":material/trophy:")
        show_warnings(failures := list(failure_notes(benchmark)))
        others = [caveat for caveat in caveats(benchmark) if caveat not in failures]
        notes, files = st.columns([7, 1], vertical_alignment="center")
        notes.caption(literal(" ".join([views.setup_text(benchmark), *others])))
        if not live:
            with files:
                latex = partial(benchmark_to_latex, benchmark)
                study_downloads(SLOT, benchmark, latex, {"Gaps": benchmark.problem_table})
    if live:
        _show_overview(benchmark)
        return
    shows: dict[str, Callable[[Benchmark], None]] = {
        "Overview": _show_overview,
        "Every problem": _show_gaps,
        "Every run": partial(_show_runs, workspace),
    }
    tabs = st.tabs(list(shows), **remembered_tabs("benchmark_tab"))
    for tab, show in zip(tabs, shows.values(), strict=True):
        if tab.open:
            with tab:
                show(benchmark)


def _show_the_set() -> None:
    st.info(
        "A solver that wins on one problem may lose on the next. Press **Start** to rank the "
        "solvers on the chosen groups of these generated problems."
    )
    try:
        show_table(views.readable_problems(load_problems()[0]), _MOST_ROWS)
    except InputError as error:
        show_error(error, "The benchmark set cannot be used.")
    st.caption(
        "No plan can beat the bound: that is proved. For a folder of your own problems, run "
        "**ocsg benchmark FOLDER**."
    )


def _show_overview(benchmark: Benchmark) -> None:
    if benchmark.placings:
        show_table(views.readable_summary(benchmark))
        st.caption(views.friedman_text(benchmark))
    if any(trial.plan for trial in benchmark.trials):
        chart(gaps_by_problem(benchmark), "gaps", description="Each solver's gap on each problem")
        some = len(benchmark.taking_part) > MOST_DRAWN
        st.caption(
            f"{literal(views.gap_note(benchmark))} A solver has no mark where it has no plan."
            + f" Shown: the best {MOST_DRAWN} solvers." * some
        )
    if benchmark.placings:
        st.caption(f"**Reading the table.** {views.SUMMARY_NOTE}")


def _show_gaps(benchmark: Benchmark) -> None:
    show_table(views.readable_gaps(benchmark), _MOST_ROWS)
    st.caption(literal(views.gap_note(benchmark)))


def _show_runs(workspace: Workspace, benchmark: Benchmark) -> None:
    begun = {c.problem.name: c.comparison for c in benchmark.contests if c.standings}
    name = st.selectbox("Problem", list(begun), width=320, **remembered("benchmark_problem"))
    show_runs(workspace, begun[name])
