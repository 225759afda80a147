"""The editor's tables of pairs: two agents, or an agent and a task."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from ocsg.model.errors import InputError
from ocsg.ui.number_field import number_field, read_number
from ocsg.ui.problem import edits
from ocsg.ui.problem.kinds import ADDITIONS
from ocsg.ui.problem.pair_edits import PairGrid, dash_remarks, pin_sheet, unfinished_pins, with_pins
from ocsg.ui.problem.sheet_editor import ROWS_HINT, column_page, edit_sheet
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import show_error

_NEWCOMERS = "A new agent or task starts at 0."


def edit_links(workspace: Workspace) -> None:
    partners = column_page("Agents", len(workspace.instance.agents))
    edit_sheet(
        workspace,
        ("communication", partners),
        partial(edits.link_sheet, partners=partners),
        partial(edits.with_links, partners=partners),
        fixed_rows=True,
    )
    st.caption("What two agents pay for each task that they share. Each pair stands once.")
    _one_cost_form(workspace, "communication", "One cost for every pair")


def edit_allowed(workspace: Workspace) -> None:
    _edit_grid(workspace, "allowed", column_page("Tasks", len(workspace.instance.tasks)))
    st.caption("An agent (row) may serve a task (column) only where the box is ticked.")
    with st.container(horizontal=True):
        for label, allowed in ("Allow all", True), ("Forbid all", False):
            st.button(label, on_click=_set_throughout, args=(workspace, "allowed", allowed))


def edit_joining(workspace: Workspace) -> None:
    _edit_grid(workspace, "joining_cost", column_page("Tasks", len(workspace.instance.tasks)))
    st.caption(f"Paid once if an agent (row) gives anything to a task (column). {_NEWCOMERS}")
    _one_cost_form(workspace, "joining_cost", "One cost for every pair")


def edit_delivery(workspace: Workspace) -> None:
    instance, resource = workspace.instance, None
    with st.container(horizontal=True):
        tasks = column_page("Tasks", len(instance.tasks))
        if len(instance.resources) > 1:
            names = {-1: "All resources alike"} | dict(enumerate(instance.resources))
            chosen = st.selectbox(
                "Costs for",
                names,
                format_func=names.__getitem__,
                width=220,
                **remembered("costs_for", names),
            )
            resource = None if chosen < 0 else chosen
    _edit_grid(workspace, "delivery_cost", tasks, resource)
    words = (
        f"Per unit from an agent (row) to a task (column), on top of the unit cost. {_NEWCOMERS}"
    )
    if resource is None and np.isnan(edits.shared_delivery_cost(workspace.instance)).any():
        words += (
            " **An empty cell differs by resource:** choose a resource above to see it. A number "
            "typed here sets them all."
        )
    st.caption(words)
    _one_cost_form(workspace, "delivery_cost", "One cost for every pair and resource")


def edit_pins(workspace: Workspace) -> None:
    edit_sheet(workspace, "pins", pin_sheet, with_pins, remarks=unfinished_pins)
    st.caption(
        f"The agent gives the task at least these amounts, so the task must be served. {ROWS_HINT} "
        "You can also pin by clicking a cell of a plan on Inspect."
    )


def _edit_grid(workspace: Workspace, name: str, tasks: range, resource: int | None = None) -> None:
    grid = PairGrid(ADDITIONS[name], tasks, resource)
    edit_sheet(workspace, grid, grid.sheet, grid.applied, fixed_rows=True, remarks=dash_remarks)


def _one_cost_form(workspace: Workspace, name: str, label: str) -> None:
    with (
        st.form(f"every_{name}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        cost = number_field(label, 1, width=250)
        submitted = st.form_submit_button("Set all")
    if submitted:
        try:
            _set_throughout(workspace, name, read_number(cost, label))
        except InputError as error:
            show_error(InputError(error.problems[0]), "Not applied.")
        else:
            st.rerun()


def _set_throughout(workspace: Workspace, name: str, value: Any) -> None:
    workspace.set_instance(replace(workspace.instance, **{name: value}))
