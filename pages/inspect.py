from functools import partial

import streamlit as st

from ocsg.analysis.rule_summary import rule_count
from ocsg.ui.downloads import plan_downloads
from ocsg.ui.inspect import views
from ocsg.ui.inspect.accounts import show_accounts
from ocsg.ui.inspect.heatmaps import show_heatmaps
from ocsg.ui.inspect.opening import show_upload_outcome, solution_upload
from ocsg.ui.inspect.rules import show_rules
from ocsg.ui.inspect.steering.dialog import open_dialog, show_dialog_if_open
from ocsg.ui.inspect.steering.job import can_steer, step_shown_with
from ocsg.ui.inspect.steering.moves import show_moves
from ocsg.ui.inspect.steering.panel import show_steering
from ocsg.ui.inspect.summary import show_summary
from ocsg.ui.remembered import remembered_tabs
from ocsg.ui.router import go_to, routed_workspace
from ocsg.ui.run_list import run_choice

VIEWS = {
    "Accounts": show_accounts,
    "Coalitions": views.show_overlap,
    "What is left": views.show_remainders,
    "Tensor in 3D": views.show_tensor,
}

workspace = routed_workspace()
solution = workspace.selected

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Inspect the plan", anchor=False, width="stretch")
    if solution:
        run_choice(workspace, workspace.runs, "Run", label_visibility="collapsed", width=320)
        if can_steer(workspace, solution):
            st.button("Steer", icon=":material/alt_route:", on_click=open_dialog)
        plan_downloads(workspace, solution)
    with st.popover(
        "Open a solution", icon=":material/upload:", key="open_solution", on_change="rerun"
    ):
        solution_upload(workspace)
with st.container():
    show_upload_outcome()

if solution is None:
    st.info("There is no plan yet. Run a solver, or open a saved solution.")
    if st.button("Go to Solve", type="primary", icon=":material/play_circle:"):
        go_to("solve")
    st.stop()

with st.container():
    show_summary(workspace, solution)
with st.container():
    show_steering(workspace, solution)

step = step_shown_with(workspace, solution)
shown = {"Heatmaps": partial(show_heatmaps, workspace, solution)}
if step and step.plan:
    shown["What moved"] = partial(show_moves, step)
shown |= {title: partial(show, solution) for title, show in VIEWS.items()}
if rule_count(solution.instance):
    shown["Rules"] = partial(show_rules, solution)
tabs = st.tabs(list(shown), **remembered_tabs("inspect_tab"))
for tab, show in zip(tabs, shown.values(), strict=True):
    if tab.open:
        with tab:
            show()
show_dialog_if_open(workspace, solution)
