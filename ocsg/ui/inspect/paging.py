"""Chooses the part of a large plan to draw. A small plan is drawn whole, with no controls."""

import numpy as np
import streamlit as st

from ocsg.charts.style import short_names
from ocsg.charts.window import MOST_AGENTS, Window
from ocsg.model.arrays import Ints
from ocsg.model.solution import Solution
from ocsg.ui.remembered import remembered

_MOST_COLUMNS = 21  # Cells and totals across a projector's width.
_MOST_TASKS = 20
_MOST_RESOURCES = 8
_LONGEST_NAME = 13


def choose_window(solution: Solution, *, by_resource: bool = True) -> Window:
    """For pictures with a row per agent."""
    instance = solution.instance
    resources = 1 if len(instance.tasks) > _MOST_TASKS else _MOST_RESOURCES
    largest = MOST_AGENTS, _MOST_TASKS, resources if by_resource else len(instance.resources)
    return window_within(solution, *largest)


def window_within(
    solution: Solution, most_agents: int, most_tasks: int, most_resources: int
) -> Window:
    instance = solution.instance
    agents, tasks, resources = map(np.arange, instance.shape)
    tasks = _page("Tasks", tasks, instance.tasks, most_tasks)
    resources = _page("Resources", resources, instance.resources, most_resources)
    if len(agents) > most_agents:
        givers = np.flatnonzero(solution.contributions[:, tasks][:, :, resources].any(axis=(1, 2)))
        chosen = st.container(width="content")
        only_givers = st.toggle("Only agents that give here", True, **remembered("inspect_givers"))
        with chosen:
            pool = givers if only_givers and len(givers) else agents
            agents = _page("Agents", pool, instance.agents, most_agents)
    return Window(agents, tasks, resources)


def panel_rows(window: Window) -> list[Window]:
    """The window's resources, split into rows of panels that fit the page."""
    across = max(1, _MOST_COLUMNS // (len(window.tasks) + 1))
    rows = -(-len(window.resources) // across)
    return [
        Window(window.agents, window.tasks, resources)
        for resources in np.array_split(window.resources, rows)
    ]


def _page(label: str, places: Ints, names: tuple[str, ...], size: int) -> Ints:
    if len(places) <= size:
        return places
    pages: dict[str, Ints] = {}
    for start in range(0, len(places), size):
        page = places[start : start + size]
        ends = short_names([names[place] for place in dict.fromkeys(page[[0, -1]])], _LONGEST_NAME)
        pages[f"{len(pages) + 1} of {-(-len(places) // size)}: {' to '.join(ends)}"] = page
    return pages[
        st.selectbox(label, pages, width=290, **remembered(f"inspect_{label}", list(pages)))
    ]
