"""Download buttons. A file is made when it is asked for, not at every redraw."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsg.files.writing import instance_bytes, solution_bytes
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.ui.reading_notes import with_current_notes
from ocsg.ui.server.workspace import Workspace


def download(label: str, make: Callable[[], bytes | str], file_name: str, **options: Any) -> None:
    options = {"icon": ":material/download:", "on_click": "ignore"} | options
    st.download_button(label, make, file_name, **options)


def file_stem(instance: Instance) -> str:
    return re.sub(r"\W+", "-", instance.name.lower()).strip("-")[:60] or "problem"


def problem_downloads(instance: Instance) -> None:
    stem = file_stem(instance)
    with st.popover("Download", icon=":material/download:"):
        for label, suffix in ("Workbook, also a template", ".xlsx"), ("JSON", ".json"):
            make = partial(instance_bytes, instance, suffix)
            download(label, make, stem + suffix, width="stretch")


def plan_downloads(workspace: Workspace, solution: Solution) -> None:
    """The report, with the workspace's studies, and the plan in each format."""
    stem = file_stem(solution.instance)
    with st.popover("Download", icon=":material/download:"):
        for label, ending, suffix in (
            ("Report to forward or print (HTML)", "report", ".html"),
            ("Plan as a workbook", "plan", ".xlsx"),
            ("Plan as CSV", "plan", ".csv"),
            ("Solution, to reopen (JSON)", "solution", ".json"),
        ):
            make = partial(_plan_bytes, workspace, solution, suffix)
            download(label, make, f"{stem}-{ending}{suffix}", width="stretch")


def _plan_bytes(workspace: Workspace, solution: Solution, suffix: str) -> bytes:
    solution = replace(solution, instance=with_current_notes(workspace, solution.instance))
    bounds = workspace.bounds
    studies = {key: bounds.on_study(study) for key, study in list(workspace.studies.items())}
    return solution_bytes(bounds.on_plan(solution), suffix, studies)
