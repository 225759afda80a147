"""Puts the deck on the page, and has its slow results worked out in the background."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st

from ocsg.ui.job_view import show_outcome, watch
from ocsg.ui.learn import course, examples
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.shared_results import SharedResult
from ocsg.ui.server import warm_up
from ocsg.ui.server.visitor import TOKEN_PARAMETER
from ocsg.ui.server.workspace import Workspace

_SLOT = "learn"
_DECK, _REQUEST = "learn_deck", "learn_request"


def show_lessons(workspace: Workspace) -> None:
    # The link is read once. From then on the deck writes the URL, without asking the server.
    request = st.session_state.setdefault(_REQUEST, st.query_params.to_dict())
    place = Place.read(request)
    # A worksheet's case brings its own problem, so the visitor's must not get in its way.
    example = "tiny" if place.on_a_case else place.example
    instance = examples.built_in().get(example, workspace.instance)
    lesson = course.LESSONS[place.lesson]
    uncompiled = warm_up.pending(lesson.kernels)
    wanted = lesson.background(instance) if examples.teachable(instance) else []
    missing = [shared for shared in wanted if shared.result is None]
    _component(st.runtime.get_instance())(
        key=_DECK,
        data={
            "place": place.model_dump(),
            "defaults": Place.read({}).model_dump(),
            "serial": str(request.get("serial", "")),
            "lessons": list(course.LESSONS),
            "token_parameter": TOKEN_PARAMETER,
            "header": course.header(place, workspace.instance),
            "deck": course.deck(place, instance, compiled=not uncompiled),
        },
        on_request_change=_remember,
    )
    if uncompiled:  # These first: most slides need nothing else.
        _work_out(workspace, [], uncompiled)
    elif missing:
        _work_out(workspace, missing, [name for shared in missing for name in shared.solvers])


def _remember() -> None:
    """Kept apart from the component's own state, which a page switch drops."""
    if request := st.session_state[_DECK].get("request"):
        st.session_state[_REQUEST] = request


def _work_out(workspace: Workspace, missing: list[SharedResult], solvers: list[str]) -> None:
    job = workspace.jobs.get(_SLOT)
    if job and job.error and job.subject == missing:
        with st.container(key="lesson_fault"):
            show_outcome(job)
            if st.button("Try again"):
                del workspace.jobs[_SLOT]
                st.rerun()
        return
    if not (job and job.active):  # One for another lesson ends first: it may be another tab's.
        job = workspace.start_job(
            _SLOT,
            "The lesson's calculation",
            [_one_after_another(missing)],
            progress=lambda: sum(f.result is not None for f in missing) / max(len(missing), 1),
            solvers=solvers,
            subject=missing,
        )
    with st.container(key="lesson_progress"):
        watch(job, key=_SLOT, stop_button=False, words=False)  # The slide says what it waits for.


def _one_after_another(background: list[SharedResult]) -> Iterator[float]:
    for shared in background:
        yield from shared.slices()


@cache
def _component(runtime: object) -> Any:
    """Registered once per Streamlit runtime."""

    def read(*names: str) -> str:
        folder = files("ocsg.ui.learn") / "assets"
        return "\n".join((folder / name).read_text("utf-8") for name in names)

    return st.components.v2.component(
        "ocsg_lesson",
        html=read("deck.html"),
        css=read("deck.css", "tensors.css", "pictures.css"),
        js=read("patch.js", "link.js", "deck.js"),
    )
