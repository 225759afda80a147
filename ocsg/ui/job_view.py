"""A background job on a page: its state, its progress, Stop, and the live redraw."""

from collections.abc import Callable

import streamlit as st

from ocsg.ui.server.jobs import ABANDONED_AFTER_SECONDS, POOL, Job
from ocsg.ui.text import literal, show_error


def watch(
    job: Job,
    draw: Callable[[], None] = lambda: None,
    *,
    key: str,
    every: float = 0.5,
    detail: Callable[[], str] = lambda: "",
    stop_button: bool = True,
    words: bool = True,
) -> None:
    """Show an active job's progress, call `draw` about `every` so many seconds, and rerun the whole
    page once the job has ended. `detail` gives plain text for the progress bar."""
    interval = _interval(every)

    @st.fragment(run_every=interval)
    def live() -> None:
        job.touch()
        if not job.active or _interval(every) > 2 * interval:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            share = min(1.0, max(0.0, job.progress()))
            st.progress(share, literal(_status(job, detail)) if words else None)
            if stop_button:
                st.button("Stop", key=f"{key}_stop", icon=":material/stop:", on_click=job.stop)
        draw()

    live()


def _interval(every: float) -> float:
    """Redraws share one core, so a full classroom gets fewer of them each."""
    return max(every, min(2.5, POOL.job_count / 12))


def show_outcome(job: Job | None) -> None:
    """Say so if the last job failed or was abandoned."""
    if job and job.error:
        show_error(job.error, f"{literal(job.label)} failed.")
    elif job and job.state == "abandoned":
        st.info(
            f"{literal(job.label)} was stopped, as no page had been open on it for "
            f"{ABANDONED_AFTER_SECONDS // 60} minutes. What it had found is kept."
        )


def _status(job: Job, detail: Callable[[], str]) -> str:
    if job.ending:
        return "Stopping…"
    if job.state == "preparing":
        return f"{job.label} starts by itself once the solvers are compiled…"
    if job.state == "queued":
        return f"{job.label} is queued: the server is busy with other large jobs."
    return detail() or f"{job.label} is running…"
