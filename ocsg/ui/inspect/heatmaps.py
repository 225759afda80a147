"""The plan as heatmaps, where a click steers it."""

import streamlit as st

from ocsg.charts.heatmap import plan_heatmaps
from ocsg.charts.window import Window
from ocsg.model.solution import Solution
from ocsg.ui.chart import Click, chart
from ocsg.ui.inspect.paging import choose_window, panel_rows
from ocsg.ui.inspect.steering.dialog import WHOLE_TASK, open_dialog
from ocsg.ui.inspect.steering.job import can_steer
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace


def show_heatmaps(workspace: Workspace, solution: Solution) -> None:
    steerable = can_steer(workspace, solution)
    # A rule is marked as soon as it is made, on the plan from before.
    problem = workspace.instance if steerable else solution.instance
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scale = st.segmented_control(
            "Cells show",
            ["Units", "Share of capacity"],
            default="Units",
            required=True,
            label_visibility="collapsed",
            **remembered("inspect_scale"),
        )
        window = choose_window(solution)
        if window.shape == problem.shape:
            st.caption(
                "What each agent (row) gives to each task (column); the edges have the totals."
                + " Click a cell or a task to forbid, pin or require it." * steerable
            )
    if excerpt := window.excerpt(problem.shape):
        st.caption(f"{excerpt} The totals at the edges count the whole plan.")
    for row, part in enumerate(panel_rows(window)):
        figure = plan_heatmaps(problem, solution.contributions, part, share=scale != "Units")
        key, description = f"heatmaps_{row + 1}", "What each agent gives to each task"
        if click := chart(figure, key, description=description, clickable=steerable):
            _open_at(click, part)


def _open_at(click: Click, window: Window) -> None:
    """The last row has the tasks' totals and the last column the agents'."""
    rows, columns, panels = window.shape
    if 0 <= click.x < columns - 0.5 and click.panel < panels:
        on_agent = click.y is not None and 0 <= click.y < rows
        agent = int(window.agents[round(click.y or 0)]) if on_agent else WHOLE_TASK
        open_dialog(int(window.tasks[round(click.x)]), agent, int(window.resources[click.panel]))
