"""The smaller views of a plan, one per tab."""

import numpy as np
import streamlit as st

from ocsg.charts import tensor
from ocsg.charts.membership import membership_dots
from ocsg.charts.window import Window
from ocsg.model.amounts import rounded
from ocsg.model.phrases import listed
from ocsg.model.quantities import resource_heading
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.inspect.paging import choose_window, window_within
from ocsg.ui.tables import show_table


def show_overlap(solution: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        window = choose_window(solution, by_resource=False)
        st.caption(_overlap_caption(solution, window))
    with st.container(width=max(560, 200 + 70 * len(window.tasks))):
        chart(membership_dots(solution, window), "coalitions", description="Who works on what")


def _overlap_caption(solution: Solution, window: Window) -> str:
    members = solution.score.members
    shown = members[np.ix_(window.agents, window.tasks)].sum()
    words = "A column's dots are a task's coalition."
    if shown < members[:, window.tasks].sum():
        words = "A column's dots are a task's members among these agents; there are more."
    among = " among these tasks" * (len(window.tasks) < members.shape[1])
    excerpt = window.excerpt(solution.instance.shape)
    return f"{words} A line marks an agent that overlaps{among}. {excerpt}"


def show_remainders(solution: Solution) -> None:
    instance, left = solution.instance, solution.remainders
    tasks = [
        listed([instance.tasks[j] for j in np.flatnonzero(joined)]) or "nothing"
        for joined in solution.score.members
    ]
    show_table(
        [
            ("Agent", ["All agents", *instance.agents]),
            *(
                (resource_heading(instance, k, "left"), [left[:, k].sum(), *left[:, k]])
                for k in range(len(instance.resources))
            ),
            *_limits_left(solution),
            ("Works on", ["", *tasks]),
        ]
    )


def _limits_left(solution: Solution) -> list[tuple[str, list[float]]]:
    """A column for each kind of limit on agents, empty for those that have none."""
    instance = solution.instance
    used = {
        "total": ("Left of its total", solution.contributions.sum(axis=(1, 2))),
        "max_tasks": ("Tasks it may still join", solution.score.members.sum(axis=1)),
    }
    return [
        (heading, [np.nan, *np.where(np.isinf(left), np.nan, left)])
        for name, (heading, taken) in used.items()
        if instance.uses(name)
        for left in [rounded(getattr(instance, name) - taken)]
    ]


def show_tensor(solution: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        window = window_within(
            solution, tensor.MOST_AGENTS, tensor.MOST_TASKS, tensor.MOST_RESOURCES
        )
    excerpt = window.excerpt(solution.instance.shape)
    st.caption(
        f"{'A part of the' if excerpt else 'The whole'} plan as the paper encodes it, "
        "w(agent, task, resource): a slice per resource, with agents across and tasks from back to "
        f"front. An empty cell is 0. {excerpt}"
    )
    figure = tensor.tensor_slices(solution.instance, solution.contributions, window)
    chart(figure, "tensor", description="The plan as a stack of slices, one per resource")
