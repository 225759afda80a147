"""What the Compare and Paper pages do alike. A study's slot names both its job and its result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.study import RunQueue, Study, default_workers
from ocsg.files.export.csv_table import table_to_csv
from ocsg.model.phrases import counted
from ocsg.ui.downloads import download
from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.server.jobs import SMALL_JOB_BYTES
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.set_aside import drop_set_aside, offer_way_back, set_aside

# A notice on any page may name them, so each says where it is.
_JOB_NAMES = {
    "comparison": "The comparison",
    "benchmark": "The comparison across problems",
    "reproduction": "The study on Paper",
}


def start_study(workspace: Workspace, slot: str, study: Study) -> None:
    """Do the runs that the study lacks, on every core."""
    if _holds_finished(workspace.studies.get(slot)) and not _holds_finished(study):
        set_aside(workspace, slot)
    workspace.studies[slot] = shown = study

    def publish(latest: Study) -> None:
        nonlocal shown
        if workspace.studies.get(slot) is shown:  # Not if the user has removed or replaced it.
            workspace.studies[slot] = shown = latest
            if latest.complete:
                drop_set_aside(workspace, slot)

    def lane() -> Iterator[float]:
        try:
            yield from queue.lane()
        finally:
            workspace.keep_bounds(queue.study)

    queue, runs, lanes = RunQueue(study, publish), study.first_round(), default_workers(study)
    largest = max(run.memory for run in runs)
    workspace.start_job(
        slot,
        _JOB_NAMES[slot],
        [lane() for _ in range(lanes)],
        progress=lambda: len(queue.study.trials) / study.total,
        solvers={run.solver.name for run in runs},
        memory=lanes * largest if largest > SMALL_JOB_BYTES else largest,
        subject=queue,
        rules=any(run.instance.has_rules for run in runs),
    )


def _holds_finished(study: Study | None) -> bool:
    """A follow-up carries the finished reproduction that it follows."""
    return study is not None and (study.complete or isinstance(study, FollowUp))


def start_button(workspace: Workspace, slot: str) -> bool:
    warning = "The new results replace those below once they are complete."
    return st.button(
        "Start",
        type="primary",
        icon=":material/play_arrow:",
        disabled=bool(workspace.active_job(slot)),
        help=warning if slot in workspace.studies else None,
        width=120,
    )


def show_study(workspace: Workspace, slot: str, draw: Callable[[], None], every: float) -> None:
    """Call `draw` live while the study runs, and once when it does not."""
    if job := workspace.active_job(slot):
        detail = lambda: f"{job.subject.study.progress_text} done"  # noqa: E731
        watch(job, draw, key=slot, every=every, detail=detail)
        return
    with st.container():
        show_outcome(workspace.jobs.get(slot))
        study: Study | None = workspace.studies.get(slot)
        if study and not study.complete:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**Stopped** after {study.progress_text}.")
                if study.can_resume:
                    st.button(
                        f"Do the remaining {counted(study.total - len(study.trials), 'run')}",
                        icon=":material/resume:",
                        on_click=start_study,
                        args=(workspace, slot, study),
                    )
                else:
                    st.caption("It cannot go on: saved results hold no code for your own solvers.")
                offer_way_back(workspace, slot)
        draw()


def study_downloads(
    stem: str,
    study: Study,
    latex: Callable[[], str],
    more_tables: Mapping[str, Callable[[], pd.DataFrame]],
    reading_notes: Sequence[str] = (),
) -> None:
    tables = {"Runs": study.run_table, "Summary": study.summary_table, **more_tables}
    with st.popover("Download", icon=":material/download:"):
        for name, table in tables.items():
            file_name = f"{stem}-{name.lower()}.csv"
            download(
                f"{name} as CSV", partial(_csv, table, reading_notes), file_name, width="stretch"
            )
        download("Summary as LaTeX", latex, f"{stem}-summary.tex", width="stretch")
        st.caption("Each chart has its own SVG and PNG buttons.")


def _csv(table: Callable[[], pd.DataFrame], reading_notes: Sequence[str]) -> bytes:
    return table_to_csv(table(), reading_notes)
